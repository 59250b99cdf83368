#include <fmt/format.h>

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

/// Some collections have put the line of sizes in a comment. That counts if it is the last one, and
/// the next line is an entry.
bool has_sizes_in_comment(std::string_view head, std::uint64_t& line) {
  const auto is_sizes = [](std::string_view text) {
    const auto rows = parse_count(take_word(text));
    return rows && rows == parse_count(take_word(text)) && parse_count(take_word(text)) &&
           take_word(text).empty();
  };
  bool found = false;
  for (std::uint64_t number = 1; !head.empty(); ++number) {
    const std::string_view text = take_line(head);
    if (text.empty()) continue;
    if (text[0] != '%') return found && !is_sizes(text);
    found = is_sizes(text.substr(1));
    line = number;
  }
  return false;
}

MarketHeader read_market_header(Source& source, Draft& draft) {
  std::string banner = base::lower(source.text.ahead(head_bytes));
  banner.erase(0, banner.find("matrixmarket"));
  banner = banner.substr(0, banner.find('\n'));
  MarketHeader header{.dense = contains(banner, "array"),
                      .general = !contains(banner, "symmetric") && !contains(banner, "hermitian"),
                      .skew = contains(banner, "skew"),
                      .pattern = contains(banner, "pattern") || banner.empty()};
  std::string_view sizes;
  if (std::uint64_t line = 0;
      !header.dense && has_sizes_in_comment(source.text.ahead(head_bytes), line)) {
    while (source.text.line_number() < line) sizes = base::trim(source.text.line().value_or(""));
    sizes.remove_prefix(1);
    draft.warn(line, "took the size of the matrix from a comment");
  } else {
    sizes = next_market_line(source);
  }
  const auto rows = parse_count(take_word(sizes));
  const auto columns = parse_count(take_word(sizes));
  const auto entries = header.dense ? 0 : parse_count(take_word(sizes));
  if (!rows || !columns || !entries) source.fail("expected the line 'ROWS COLUMNS ENTRIES'");
  if (*rows != *columns) {
    source.fail("a matrix of {} × {} is not square, and so is no graph", *rows, *columns);
  }
  draft.size = source.checked_vertices(*rows);
  const std::uint64_t triangle = *rows * (header.skew ? *rows - 1 : *rows + 1) / 2;
  header.entries = !header.dense    ? source.checked_edges(*entries)
                   : header.general ? *rows * *rows
                                    : triangle;
  header.line = source.text.line_number();
  return header;
}

/// Whether a real or complex value is other than zero.
bool is_nonzero_value(std::string_view value, const Source& source) {
  bool nonzero = false;
  for (auto word = take_word(value); !word.empty(); word = take_word(value)) {
    const auto number = parse_number(word);
    if (!number) source.fail("{} is no finite number", excerpt(word));
    nonzero = nonzero || *number != 0;
  }
  return nonzero;
}

}  // namespace

bool looks_like_matrix_market(std::string_view head) {
  while (head.starts_with('%') || head.starts_with('#') || (!head.empty() && is_blank(head[0]))) {
    std::string_view line = take_line(head);
    if (base::lower(take_word(line)).ends_with("%matrixmarket")) return true;
  }
  return false;
}

void read_matrix_market(Source& source, const Emit& emit) {
  Draft draft{.numbered_from_one = true};
  const MarketHeader header = read_market_header(source, draft);
  draft.mirrored = draft.directed = header.general;
  std::uint64_t entries = 0;
  std::uint64_t zeros = 0;
  Edge place{header.skew ? 2 : 1, 1};  // A dense matrix goes down its columns.
  for (auto line = next_market_line(source); !line.empty(); line = next_market_line(source)) {
    if (entries >= header.entries) {
      if (std::string_view rest = line; parse_number(take_word(rest))) {
        source.fail("there are more entries than the {} in the header", header.entries);
      }
      draft.skipped.add(source.text.line_number(), line);
      continue;
    }
    ++entries;
    if (!header.dense) {
      for (Vertex* index : {&place.first, &place.second}) {
        if (line.empty())
          source.fail("an entry needs a row and a column; the file may be truncated");
        *index = source.vertex_number(take_word(line), 1, draft.size);
      }
    }
    const bool valued = !base::trim(line).empty();
    const bool nonzero = header.pattern || !valued || is_nonzero_value(line, source);
    if (nonzero) draft.add_edge(source, place.first, place.second);
    draft.dropped_weights += valued && nonzero && parse_number(base::trim(line)) != 1 ? 1 : 0;
    zeros += nonzero || header.dense ? 0 : 1;
    if (header.dense && ++place.first > draft.size) {
      ++place.second;
      place.first = header.general ? 1 : place.second + (header.skew ? 1 : 0);
    }
  }
  if (entries < header.entries) {
    draft.report_truncation(source, header.line,
                            fmt::format("the header promises {} entries and the file holds {}",
                                        header.entries, entries));
  }
  if (zeros > 0) draft.warn(0, "took {} for no edge", counted(zeros, "stored zero"));
  emit(std::move(draft));
}

}  // namespace misca::graph::formats
