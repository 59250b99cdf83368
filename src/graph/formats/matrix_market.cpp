#include <fmt/core.h>

#include <utility>

#include "base/text.hpp"
#include "graph/formats/readers.hpp"
#include "graph/formats/words.hpp"

namespace misca::graph::formats {
namespace {

struct MarketHeader {
  bool dense = false;
  bool general = true;
  bool skew = false;
  bool pattern = false;
  std::uint64_t entries = 0;
  std::uint64_t line = 0;
};

std::string_view next_market_line(Source& source) {
  while (const auto line = source.text.line()) {
    const std::string_view text = base::trim(*line);
    if (!text.empty() && text[0] != '%' && text[0] != '#') return text;
  }
  return {};
}

MarketHeader read_market_header(Source& source, Draft& draft) {
  std::string banner = base::lower(source.text.ahead(head_bytes));
  banner.erase(0, banner.find("matrixmarket"));
  banner = banner.substr(0, banner.find('\n'));
  const auto says = [&](std::string_view word) { return banner.find(word) != std::string::npos; };
  MarketHeader header{.dense = says("array"),
                      .general = !says("symmetric") && !says("hermitian"),
                      .skew = says("skew"),
                      .pattern = says("pattern") || banner.empty()};
  std::string_view sizes = next_market_line(source);
  const auto rows = parse_count(take_word(sizes));
  const auto columns = parse_count(take_word(sizes));
  const auto entries = header.dense ? 0 : parse_count(take_word(sizes));
  if (!rows || !columns || !entries) source.fail("expected the line 'ROWS COLUMNS ENTRIES'");
  if (*rows != *columns) {
    source.fail(
        fmt::format("a matrix of {} × {} is not square, and so is no graph", *rows, *columns));
  }
  draft.size = source.checked_vertices(*rows);
  const std::uint64_t triangle = *rows * (header.skew ? *rows - 1 : *rows + 1) / 2;
  header.entries = !header.dense    ? source.checked_edges(*entries)
                   : header.general ? *rows * *rows
                                    : triangle;
  header.line = source.text.line_number();
  return header;
}

Vertex take_market_index(std::string_view& line, Vertex size, const Source& source) {
  const std::string_view word = take_word(line);
  if (word.empty()) source.fail("an entry needs a row and a column; the file may be truncated");
  const std::uint64_t index = parse_count(word).value_or(0);
  if (index < 1 || index > size) {
    source.fail(fmt::format("{} is none of the vertices 1 to {}", excerpt(word), size));
  }
  return static_cast<Vertex>(index - 1);
}

/// Whether a real or complex value is other than zero.
bool is_nonzero_value(std::string_view value, const Source& source) {
  bool nonzero = false;
  for (auto word = take_word(value); !word.empty(); word = take_word(value)) {
    const auto number = parse_number(word);
    if (!number) source.fail(excerpt(word) + " is no finite number");
    nonzero = nonzero || *number != 0;
  }
  return nonzero;
}

}  // namespace

bool looks_like_matrix_market(std::string_view head) {
  while (head.starts_with('%') || head.starts_with('#') || (!head.empty() && is_blank(head[0]))) {
    std::string_view line = take_line(head);
    const std::string word = base::lower(take_word(line));
    if (word.ends_with("%matrixmarket")) return true;
  }
  return false;
}

void read_matrix_market(Source& source, const Emit& emit) {
  Draft draft{.numbered_from_one = true};
  const MarketHeader header = read_market_header(source, draft);
  draft.mirrored = draft.directed = header.general;
  std::uint64_t entries = 0;
  std::uint64_t zeros = 0;
  Edge place{header.skew ? 1 : 0, 0};  // A dense matrix goes down its columns.
  for (auto line = next_market_line(source); !line.empty(); line = next_market_line(source)) {
    if (entries >= header.entries) {
      if (std::string_view rest = line; parse_number(take_word(rest))) {
        source.fail(
            fmt::format("there are more entries than the {} in the header", header.entries));
      }
      draft.skipped.add(source.text.line_number(), line);
      continue;
    }
    ++entries;
    if (!header.dense) {
      place.first = take_market_index(line, draft.size, source);
      place.second = take_market_index(line, draft.size, source);
    }
    const bool valued = !base::trim(line).empty();
    const bool nonzero = header.pattern || !valued || is_nonzero_value(line, source);
    if (nonzero) draft.add_edge(source, place.first, place.second);
    draft.weights += valued && nonzero && parse_number(base::trim(line)) != 1 ? 1 : 0;
    zeros += nonzero || header.dense ? 0 : 1;
    if (header.dense && ++place.first == draft.size) {
      ++place.second;
      place.first = header.general ? 0 : place.second + (header.skew ? 1 : 0);
    }
  }
  if (entries < header.entries) {
    report_truncation(source, header.line,
                      fmt::format("the header promises {} entries and the file holds {}",
                                  header.entries, entries),
                      draft.warnings);
  }
  if (zeros > 0)
    draft.warnings.push_back(
        source.message(0, "took " + counted(zeros, "stored zero") + " for no edge"));
  emit(std::move(draft));
}

}  // namespace misca::graph::formats
