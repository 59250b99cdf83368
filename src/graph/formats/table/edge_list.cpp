#include <algorithm>
#include <set>
#include <utility>

#include "graph/formats/position_keys.hpp"
#include "graph/formats/table/edge_rows.hpp"
#include "graph/formats/table/readers.hpp"
#include "graph/formats/words.hpp"

namespace misca::graph::formats {
namespace {

void warn_of_half_edges(EdgeRows& rows, const std::vector<bool>& joined) {
  Draft& draft = rows.draft;
  std::erase_if(rows.single_rows, [&](const auto& row) {
    const Vertex vertex = draft.edges[row.first].first;
    return vertex == no_label || !joined[vertex];
  });
  if (rows.single_rows.empty()) return;
  const auto [entry, line] = rows.single_rows[0];
  draft.warn(line, "skipped {} with only one end of an edge, such as {}",
             counted(rows.single_rows.size(), "row"),
             excerpt(rows.labels[draft.edges[entry].first]));
}

/// One edge between words may be a header that has no rows, and two rows of three numbers may be
/// the sources and the targets.
void doubt_short_table(const Source& source, const Layout& layout, const EdgeColumns& columns,
                       const LabelTable& labels, Draft& draft) {
  if (draft.edges.size() == 2 && columns.width == 3 && columns.header.width() == 0 &&
      std::ranges::count_if(layout.sample, is_all_integers) == 2)
    draft.warn(
        0, "took each row for an edge; if each column is one, say --format transposed-edgelist");
  if (draft.edges.size() != 1 || columns.numeric || columns.header.width() > 0 ||
      layout.separator == by_brackets)
    return;
  const std::string_view a = labels[draft.edges[0].first];
  const std::string_view b = labels[draft.edges[0].second];
  if (source.options.radius || are_usual_headings(a, b) || (position_key(a) && position_key(b))) {
    source.fail_at<Mismatch>(0,
                             "there are only the headings {} and {}, and no rows (--format "
                             "edgelist reads them as an edge)",
                             excerpt(a), excerpt(b));
  }
  draft.warn(0, "took {} and {} for the only edge; if they are headings, the table has no rows",
             excerpt(a), excerpt(b));
}

/// A matrix that was turned into three columns has a row for every pair, joined or not.
void warn_of_zero_weights(const Source& source, std::uint64_t zero_weights, Draft& draft) {
  if (zero_weights == 0) return;
  const std::uint64_t pairs = std::uint64_t{draft.size} * (draft.size - 1) / 2;
  if (!source.forced && draft.edges.size() >= pairs &&
      Graph(draft.size, draft.edges).edge_count() == pairs) {
    source.fail_at(0,
                   "every pair is listed, some with the value 0. Remove the rows that are no "
                   "edges, or give --format edgelist to keep them all");
  }
  draft.warn(0, "kept {} of weight 0", counted(zero_weights, "edge"));
}

/// Warns of what may be a slip of the hand.
void warn_of_labels(const Source& source, const Layout& layout, const EdgeColumns& columns,
                    const LabelTable& labels, const std::vector<Vertex>& order,
                    const std::vector<Vertex>& lone, Draft& draft) {
  if (order.size() == layout.stated_vertices) return;
  if (layout.stated_vertices > 0) {
    draft.warn(0, "the header promises {} and the file names {}",
               counted(layout.stated_vertices, "vertex"), order.size());
  }
  if (!lone.empty()) {
    draft.warn(0, "took {} with a single label, such as {}, for isolated vertices",
               counted(lone.size(), "row"), excerpt(labels[lone[0]]));
  }
  for (const std::string_view missing : {"NA", "NaN", "nan", "None", "null"}) {
    if (!columns.numeric && labels.find(missing))
      draft.warn(0, "took '{}' for a vertex; leave the cell empty if it stands for none", missing);
  }
  if (!columns.numeric || columns.fractions) return;
  constexpr std::size_t rows_of_a_data_frame = 6;
  if (may_have_pandas_header(layout) && columns.header.width() == 0 && columns.from == 0 &&
      layout.sample.size() >= rows_of_a_data_frame && !source.forced) {
    draft.warn(layout.sample[0].line,
               "{} was read as an edge; if it is the header that pandas adds, remove it",
               excerpt(layout.sample[0].text()));
  }
  for (const Vertex number : order) {
    const std::string_view label = labels[number];
    const auto value = label.size() > 1 && label[0] == '0' ? parse_count(label) : std::nullopt;
    if (is_integer(label) && !(value && labels.find(std::to_string(*value)))) continue;
    draft.warn(0, "{} is a vertex of its own among the plain integers", excerpt(label));
    return;
  }
}

Draft read_edge_table(Source& source, const Layout& layout, const EdgeColumns& columns,
                      RowKind doubt) {
  if (!source.forced) refuse_other_tables(source, layout, columns);
  EdgeRows rows = read_edge_rows(source, layout, columns, doubt);
  Draft& draft = rows.draft;
  const LabelTable& labels = rows.labels;
  std::vector<Vertex> order;
  std::vector<Vertex> lone;
  std::vector<bool> listed(labels.size());
  std::vector<bool> joined(labels.size());
  for (const auto& [u, v] : draft.edges) {
    for (const Vertex end : {u, v}) {
      if (end == no_label) continue;
      if (!listed[end]) order.push_back(end);
      listed[end] = true;
      if (v != no_label) joined[end] = true;
    }
    if (u != no_label && v == no_label) lone.push_back(u);
  }
  warn_of_half_edges(rows, joined);
  std::erase_if(draft.edges, [](Edge edge) { return edge.second == no_label; });
  const bool insisted = source.forced || columns.declared;
  if (!insisted) doubt_short_table(source, layout, columns, labels, draft);
  if (draft.edges.empty() && !insisted) source.fail_at<Mismatch>(0, "there are no edges");
  if (std::erase_if(lone, [&](Vertex v) { return joined[v]; }) > 0 && columns.numeric &&
      !insisted) {
    source.fail_at<Mismatch>(0,
                             "some rows hold a single vertex that has edges elsewhere, so it is no "
                             "plain edge list (--format edgelist insists)");
  }
  warn_of_labels(source, layout, columns, labels, order, lone, draft);
  draft.stated = layout.stated;
  draft.directed = contains(layout.comments, "# directed");
  draft.certain = columns.declared;
  assign_vertices(draft, labels, std::move(order));
  if (!layout.stated) warn_of_unused_numbers(draft);
  warn_of_similar_labels(draft, source);
  warn_of_zero_weights(source, rows.zero_weights, draft);
  return std::move(draft);
}

/// Whether the table is as good an edge list without its first column, which counts the rows.
bool may_follow_row_numbers(const Layout& layout, const EdgeColumns& columns) {
  if (columns.width < 3 || columns.fractions || layout.separator == by_brackets ||
      !has_row_numbers(layout.sample, true) || find_edge_columns(layout).header.width() > 0) {
    return false;
  }
  std::set<std::pair<std::string_view, std::string_view>> edges;
  std::set<std::string_view> seconds;
  std::size_t steps = 0;
  for (const Row& row : layout.sample) {
    const auto number = parse_count(row[0]);
    if (!number) continue;
    if (row.width() != columns.width || is_integer(row[1]) != is_integer(row[2]) ||
        row[1] == row[2] || !edges.emplace(row[1], row[2]).second) {
      return false;
    }
    seconds.insert(row[2]);
    steps += parse_count(row[1]) == *number + 1 ? 1 : 0;
  }
  // A chain or a ring with weights counts its rows too, and weights are often all the same.
  return edges.size() >= 3 && steps + 1 < edges.size() && seconds.size() > 1;
}

}  // namespace

Draft read_edge_list(Source& source, const Layout& layout) {
  return read_edge_table(source, layout, find_edge_columns(layout),
                         source.forced ? RowKind::data : RowKind::doubtful);
}

Draft read_numbered_edge_list(Source& source, const Layout& layout) {
  EdgeColumns columns = columns_after_row_numbers(layout);
  if (!source.forced && !may_follow_row_numbers(layout, columns))
    source.fail_at<Mismatch>(0, "the first column does not count the edges");
  // Forced or not, a row without a number is no edge.
  const auto is_numbered = [](const Row& row) { return is_integer(row[0]); };
  const auto first = std::ranges::find_if(columns.body, is_numbered);
  if (first != columns.body.begin()) columns.header = first[-1];
  return read_edge_table(source, layout, columns, RowKind::text);
}

Draft read_annotated_edge_list(Source& source, const Layout& layout) {
  return read_edge_table(source, layout, find_edge_columns(layout), RowKind::text);
}

}  // namespace misca::graph::formats
