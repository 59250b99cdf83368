#include <algorithm>

#include "base/hash.hpp"
#include "graph/formats/table/readers.hpp"
#include "graph/formats/words.hpp"

namespace misca::graph::formats {

// Nothing names the vertex of a row, so the lists prove themselves only by being mutual.
Draft read_neighbour_lists(Source& source, const Layout& layout) {
  constexpr std::string_view no_lists = "the rows are no lists of the numbers of neighbours";
  const auto is_of_usual_width = [width = usual_width(layout.sample)](const Row& row) {
    return row.width() == width || !is_integer(row[0]);
  };
  // A long list of edges is not worth a second pass.
  if (!source.forced && layout.separator != by_brackets && layout.sample.size() >= sample_rows &&
      std::ranges::all_of(layout.sample, is_of_usual_width))
    source.fail_at<Mismatch>(0, no_lists);

  Draft draft{.mirrored = true};
  std::uint64_t lowest = 1;
  std::uint64_t highest = 0;
  RowReader rows = layout.rows(source);
  for (Row row; rows.next(row);) {
    if (row[0] == empty_brackets) row.fields.clear();
    if (layout.separator != by_brackets && !parse_number(row[0])) {
      draft.skipped.add(row.line, row.text());
      continue;
    }
    for (const std::string& field : row.fields) {
      const std::uint64_t neighbour = parse_whole(field).value_or(UINT64_MAX);
      if (neighbour > source.options.vertex_limit || row.keyed) source.fail<Mismatch>(no_lists);
      lowest = std::min(lowest, neighbour);
      highest = std::max(highest, neighbour);
      draft.edges.emplace_back(draft.size, neighbour);
    }
    if (++draft.size > source.options.vertex_limit ||
        draft.edges.size() > source.options.edge_limit)
      source.reject(source.forced, "the lists are longer than the limit");
  }
  const auto are_mutual_from = [&](Vertex first) {
    std::uint64_t asymmetry = 0;  // A sum of hashes that cancel between the two ends of an edge.
    for (const auto& [row, v] : draft.edges) {
      const Vertex u = row + first;
      if (u == v) return false;
      asymmetry += base::hash_of(u, v) - base::hash_of(v, u);
    }
    return asymmetry == 0 && !draft.edges.empty();
  };
  draft.numbered_from_one = lowest > 0 && (highest == draft.size || are_mutual_from(1));
  const Vertex first = draft.numbered_from_one ? 1 : 0;
  if (highest >= draft.size + first || !(source.forced || are_mutual_from(first)))
    source.fail_at<Mismatch>(0, no_lists);
  for (Edge& edge : draft.edges) edge.first += first;
  return draft;
}

}  // namespace misca::graph::formats
