#include "store/csv.hpp"

#include <algorithm>
#include <ostream>

#include "base/text.hpp"

namespace misca::store {
namespace {

std::string csv_field(const Cell& cell) {
  const auto* text = std::get_if<std::string>(&cell);
  if (text == nullptr) return to_text(cell);
  const auto in_word = [](char c) { return (c >= 'a' && c <= 'z') || c == '_'; };
  if (std::all_of(text->begin(), text->end(), in_word)) return *text;
  // A spreadsheet evaluates a cell that starts like a formula, even in quotes.
  std::string field = base::trim(*text).find_first_of("=+-@") == 0 ? "\"'" : "\"";
  for (const char c : base::printable(*text)) field.append(c == '"' ? 2 : 1, c);
  return field + '"';
}

}  // namespace

void write_csv(std::ostream& out, const Schema& schema, const Rows& rows) {
  std::string line;
  const auto end_line = [&] {
    line.back() = '\n';
    out << line;
    line.clear();
  };
  for (const Column& column : schema.columns) line.append(base::printable(column.name)) += ',';
  end_line();
  rows([&](const Row& row) {
    for (const Cell& cell : row.cells) line.append(csv_field(cell)) += ',';
    end_line();
  });
}

}  // namespace misca::store
