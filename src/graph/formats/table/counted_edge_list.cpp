#include <algorithm>

#include "graph/formats/table/readers.hpp"
#include "graph/formats/words.hpp"

namespace misca::graph::formats {
namespace {

/// `N M`, `N N M`, `N` above `M`, or `N` alone.
struct CountHeader {
  std::uint64_t vertices = 0;
  std::optional<StatedEdges> stated;
  std::size_t rows = 0;     ///< Down to its end, with any title.
  bool stands_out = false;  ///< It has another width than the edges.
};

CountHeader find_count_header(const Source& source, const Layout& layout) {
  const std::span<const Row> sample = layout.sample;
  const auto first = std::ranges::find_if(sample, is_all_integers);
  constexpr std::string_view not_found = "there is no line 'VERTICES EDGES'";
  if (first == sample.end() || first->width() > 3 || layout.separator == by_brackets ||
      (first->width() == 3 && (*first)[0] != (*first)[1]))
    source.fail_at<Mismatch>(0, not_found);
  const bool stacked = first->width() == 1 && first + 1 != sample.end() && first[1].width() == 1;
  const auto last = stacked ? first + 1 : first;
  const auto vertices = parse_count((*first)[0]);
  const auto edges = parse_count(last->fields.back());
  if (!vertices || !edges) source.fail_at<Mismatch>(0, not_found);
  CountHeader header{.vertices = *vertices,
                     .rows = static_cast<std::size_t>(last - sample.begin()) + 1};
  if (stacked || first->width() > 1) header.stated = {*edges, last->line};
  const auto body = sample.subspan(header.rows);
  header.stands_out = !body.empty() && std::ranges::none_of(body, [&](const Row& row) {
    return row.width() == first->width() && is_integer(row[0]);
  });
  return header;
}

/// Whether the header is more than a first edge that happens to have large labels.
bool is_believable(const CountHeader& header, std::uint64_t rows, std::uint64_t largest) {
  if (rows == 0) return false;
  // A lone number that equals the number of rows may count those instead.
  if (!header.stated) return header.vertices != rows || largest + 1 >= header.vertices;
  const std::uint64_t edges = header.stated->edges;
  const double most_edges = static_cast<double>(header.vertices) * header.vertices;
  if (edges == rows || (2 * edges == rows && header.stands_out)) return true;
  return edges > rows && edges <= most_edges &&
         (header.stands_out || (edges > header.vertices + 1 && rows >= header.vertices / 2 &&
                                largest + 1 >= header.vertices && rows >= 5));
}

}  // namespace

Draft read_counted_edge_list(Source& source, const Layout& layout) {
  const CountHeader header = find_count_header(source, layout);
  Draft draft{.stated = header.stated};
  RowReader rows = layout.rows(source);
  Row row;
  for (std::size_t i = 0; i < header.rows && rows.next(row); ++i) {
    if (!is_all_integers(row)) draft.skipped.add(row.line, row.text());
  }
  std::uint64_t largest = 0;
  bool has_zero = false;
  bool after_prose = false;
  while (rows.next(row)) {
    const auto u = parse_count(row[0]);
    const auto v = parse_count(row[1]);
    if (!u && !parse_number(row[0])) {
      draft.skipped.add(row.line, row.text());
      after_prose = true;
      continue;
    }
    if (!u || !v || after_prose)
      source.fail<Mismatch>("expected an edge between two numbered vertices");
    if (row.width() > 3 && !source.forced) source.fail<Mismatch>("the row is too long for an edge");
    largest = std::max({largest, *u, *v});
    has_zero = has_zero || *u == 0 || *v == 0;
    if (largest > header.vertices || (has_zero && largest == header.vertices)) {
      source.fail<Mismatch>("the edge leaves a graph of {}", counted(header.vertices, "vertex"));
    }
    draft.add_edge(source, static_cast<Vertex>(*u), static_cast<Vertex>(*v));
    draft.dropped_weights += row.width() > 2 ? 1 : 0;
  }
  if (!source.forced && !is_believable(header, draft.edges.size(), largest)) {
    source.fail<Mismatch>("the first row does not count the vertices and edges");
  }
  draft.size = source.checked_vertices(header.vertices);
  draft.numbered_from_one = !has_zero;
  if (!header.stated && largest + (has_zero ? 1 : 0) < header.vertices) {
    draft.warn(layout.sample[header.rows - 1].line,
               "took the first number for the count of vertices");
  }
  draft.certain =
      header.stands_out && (!header.stated || header.stated->edges <= draft.edges.size());
  return draft;
}

}  // namespace misca::graph::formats
