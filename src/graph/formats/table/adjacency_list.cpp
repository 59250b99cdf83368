#include <algorithm>
#include <set>

#include "graph/formats/labels.hpp"
#include "graph/formats/table/readers.hpp"
#include "graph/formats/words.hpp"

namespace misca::graph::formats {
namespace {

/// Whether the vertex is set apart from its neighbours, as in `0: 1 2` and `0 : [1, 2]`.
bool has_colon(const Row& row) {
  const std::string text = row.text() + ' ';
  std::string_view vertex = std::string_view(text).substr(0, text.find(": "));
  return vertex.size() < text.size() && !take_word(vertex).empty() && take_word(vertex).empty();
}

/// All rows have one, but for a title such as nauty's.
bool has_colon_form(std::span<const Row> rows) {
  if (rows.size() > 2 && !has_colon(rows[0])) rows = rows.subspan(1);
  return rows.size() >= 2 && std::ranges::all_of(rows, has_colon);
}

void split_after_colon(Row& row) {
  std::string text;
  for (const std::string& field : row.fields) text += field + ' ';
  const auto is_punctuation = [](char c) {
    return c == ':' || c == ',' || c == ';' || is_opening_bracket(c) || is_closing_bracket(c);
  };
  std::ranges::replace_if(text, is_punctuation, ' ');
  split_fields(text, by_white_space, row);
}

}  // namespace

Draft read_adjacency_list(Source& source, const Layout& layout) {
  const bool colons = has_colon_form(layout.sample);
  const bool named = source.forced || colons || source.extension == "adjlist";
  Draft draft{.mirrored = true, .certain = colons};
  LabelTable labels(source);
  std::vector<bool> has_row;
  std::vector<Vertex> order;
  std::set<std::size_t> widths;
  bool integers = true;
  RowReader rows = layout.rows(source);
  for (Row row; rows.next(row);) {
    if (colons && !has_colon(row)) {
      if (!order.empty()) source.fail<Mismatch>("expected a vertex and a colon");
      draft.skipped.add(row.line, row.text());
      continue;
    }
    if (colons) split_after_colon(row);
    if (row[0].empty()) source.fail<Mismatch>("the row names no vertex");
    const Vertex vertex = labels.add(row[0]);
    for (std::size_t i = 1; i < row.width(); ++i) {
      if (row[i].empty()) continue;
      if (row[i] == row[0] && !named) source.fail<Mismatch>("a vertex is its own neighbour");
      if (row[i].starts_with('{') || (row.keyed && row[i].ends_with('}')))
        source.fail<Mismatch>("a list of neighbours holds no edge data");
      draft.add_edge(source, vertex, labels.add(row[i]));
    }
    has_row.resize(labels.size());
    if (has_row[vertex] && !source.forced)
      source.fail<Mismatch>("{} has a second row", excerpt(row[0]));
    if (!has_row[vertex]) order.push_back(vertex);
    has_row[vertex] = true;
    widths.insert(row.width());
    integers = integers && is_all_integers(row);
  }
  // Rows of one length are edges with weights, unless every number in them has a row too.
  const bool closed = order.size() == labels.size();
  const bool wide = !widths.empty() && *widths.rbegin() > 2;
  const bool ragged = integers && widths.size() > 1 && wide;
  const bool lists = layout.separator == by_brackets
                         ? !layout.sample.empty() && layout.sample[0].keyed && (ragged || closed)
                         : ragged || (closed && (wide || widths.size() > 1));
  if (!named && !lists) source.fail<Mismatch>("the rows are no lists of neighbours");
  draft.certain = draft.certain || (closed && wide && widths.size() > 2);
  for (Vertex v = 0; v < labels.size(); ++v) {
    if (!has_row[v]) order.push_back(v);
  }
  assign_vertices(draft, labels, std::move(order));
  return draft;
}

}  // namespace misca::graph::formats
