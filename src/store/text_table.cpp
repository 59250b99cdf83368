#include "store/text_table.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <ostream>

#include "base/text.hpp"

namespace misca::store {
namespace {

std::string table_text(const Cell& cell, const Column& column) {
  if (std::holds_alternative<std::monostate>(cell)) return "-";
  const auto* real = std::get_if<double>(&cell);
  if (real == nullptr) return base::printable(to_text(cell));
  if (column.parameter || column.name == "mis_weight" || column.name == "best_weight")
    return fmt::format("{:.12g}", *real);
  if (column.name.ends_with("_err")) return fmt::format("{:.2g}", *real);
  if (column.name.ends_with("seconds")) return fmt::format("{:.{}f}", *real, *real < 100 ? 2 : 0);
  // A probability just under 1 must not read as certainty.
  return fmt::format("{:.{}g}", *real, std::abs(*real - 1) < 1e-6 ? 12 : 6);
}

std::size_t characters_in(std::string_view text) {
  return std::count_if(text.begin(), text.end(), [](char c) { return (c & 0xc0) != 0x80; });
}

/// What the first pass learns of a column.
struct ColumnSurvey {
  Cell first;
  bool known = false;
  bool varies = false;
  std::size_t width = 0;
};

}  // namespace

void write_table(std::ostream& out, const Schema& schema, const Rows& rows,
                 std::uint64_t max_rows) {
  const std::vector<Column>& columns = schema.columns;
  std::vector<ColumnSurvey> surveys(columns.size());
  std::uint64_t count = 0;
  rows([&](const Row& row) {
    for (std::size_t i = 0; i < columns.size(); ++i) {
      ColumnSurvey& survey = surveys[i];
      if (count == 0) survey.first = row.cells[i];
      survey.known = survey.known || !std::holds_alternative<std::monostate>(row.cells[i]);
      survey.varies = survey.varies || row.cells[i] != survey.first;
      if (count >= max_rows) continue;
      survey.width = std::max({survey.width, columns[i].name.size(),
                               characters_in(table_text(row.cells[i], columns[i]))});
    }
    ++count;
  });

  // The columns before the first parameter describe the graph. If rows share it, it stands once.
  const auto graph_columns =
      static_cast<std::size_t>(std::ranges::find_if(columns, &Column::parameter) - columns.begin());
  const bool one_graph = count > 1 && graph_columns < columns.size() &&
                         std::none_of(surveys.begin(), surveys.begin() + graph_columns,
                                      [](const ColumnSurvey& survey) { return survey.varies; });

  std::vector<std::size_t> shown;
  std::string shared;
  for (std::size_t i = 0; i < columns.size(); ++i) {
    const Column& column = columns[i];
    const bool is_input = column.parameter || (one_graph && i < graph_columns);
    if (is_input ? surveys[i].varies : column.in_table && surveys[i].known) {
      shown.push_back(i);
    } else if (is_input && column.in_table && surveys[i].known) {
      shared += fmt::format("{}{} = {}", shared.empty() ? "" : ", ", base::printable(column.name),
                            table_text(surveys[i].first, column));
    }
  }
  if (!shared.empty()) out << shared << "\n\n";

  const auto write_line = [&](const auto& text_of) {
    std::string line;
    for (const std::size_t i : shown) {
      const std::string text = text_of(i);
      const std::string padding(surveys[i].width - std::min(surveys[i].width, characters_in(text)),
                                ' ');
      line.append(columns[i].kind == Kind::text ? text + padding : padding + text).append("  ");
    }
    out << line.substr(0, line.find_last_not_of(' ') + 1) << '\n';
  };
  write_line([&](std::size_t i) { return base::printable(columns[i].name); });
  std::uint64_t written = 0;
  rows([&](const Row& row) {
    if (written++ >= max_rows) return;
    write_line([&](std::size_t i) { return table_text(row.cells[i], columns[i]); });
  });
  if (count > max_rows) out << fmt::format("… and {} more rows\n", count - max_rows);
}

}  // namespace misca::store
