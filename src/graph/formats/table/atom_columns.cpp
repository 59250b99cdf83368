#include "graph/formats/table/atom_columns.hpp"

#include <utility>

#include "graph/formats/position_keys.hpp"
#include "graph/formats/table/edge_columns.hpp"
#include "graph/formats/vertex_weights.hpp"

namespace misca::graph::formats {
namespace {

/// Of a table that does not name its axes.
constexpr std::size_t widest_atom_row = 6;

/// In most rows of this width.
bool holds_numbers(const Layout& layout, std::size_t width, std::size_t column) {
  int balance = 0;
  for (const Row& row : layout.sample) {
    if (row.width() == width) balance += parse_number(row[column]) ? 1 : -1;
  }
  return balance >= 0;
}

/// Finds the columns that their headings show to be no axes.
void find_other_columns(const Row& header, AtomColumns& columns) {
  if (header[0].empty()) columns.label = 0;
  for (std::size_t i = header.width(); i-- > 0;) {
    const std::string name = plain_name(header[i]);
    if (is_one_of(name, {"name", "label", "id", "atom", "qubit", "site", "node", "vertex"}))
      columns.label = i;
    if (is_one_of(name, {"filling", "filled", "occupied", "occupation", "occupancy"}))
      columns.filling = i;
    if (names_weight(header[i]) || (!columns.weight && is_one_of(name, {"w", "wt"})))
      columns.weight = i;
  }
}

/// Under a header such as row,col,weight the axes are the other columns, if they hold numbers.
void find_axes_beside_weights(const Row& header, const Layout& layout, AtomColumns& columns) {
  columns.named = false;
  columns.axes.clear();
  columns.micrometres = {1, 1, 1};
  for (std::size_t i = 0; i < header.width(); ++i) {
    if (i != columns.label && i != columns.filling && i != columns.weight &&
        holds_numbers(layout, columns.width, i))
      columns.axes.push_back(i);
  }
  if (columns.axes.size() < 2) return;
  const std::string_view a = header[columns.axes[0]];
  const std::string_view b = header[columns.axes[1]];
  const bool are_sites = is_one_of(a, {"row", "i"});
  // Under u,v the weights are those of edges, and "Sites without weights" is a title.
  const bool is_title = layout.separator == by_white_space && std::max(a.size(), b.size()) > 3;
  if (!are_sites && (is_title || are_usual_headings(a, b))) columns.axes.clear();
}

std::optional<AtomColumns> columns_by_headings(Row header, const Layout& layout, bool has_radius) {
  AtomColumns columns{.header = header, .named = true};
  // Split at its spaces, "x (nm)" is two fields.
  for (std::size_t i = 1; i < header.width() && layout.separator == by_white_space; ++i) {
    if (header[i].empty() || !is_opening_bracket(header[i][0]) || header.width() > 100) continue;
    header.fields[i - 1] += header.fields[i];
    header.fields.erase(header.fields.begin() + i);
  }
  columns.width = header.width();
  // R and pandas may leave out the heading of their row names.
  const std::size_t width = usual_width(layout.sample);
  if (header.width() + 1 == width && header.line > 0 &&
      (header.quoted || has_row_numbers(layout.sample, false))) {
    header.fields.insert(header.fields.begin(), "");
    ++columns.width;
  }
  if (layout.separator == by_white_space && header.width() != width) return {};
  for (std::size_t axis = 0; axis < 3; ++axis) {
    for (std::size_t i = 0; i < header.width() && columns.axes.size() == axis; ++i) {
      const PositionKey key = position_key(header.fields[i]).value_or(PositionKey());
      if (key.axis != axis) continue;
      columns.micrometres[axis] = key.micrometres.value_or(1);
      columns.axes.push_back(i);
    }
  }
  find_other_columns(header, columns);
  if (columns.axes.size() < 2 && has_radius && header.width() == width &&
      width <= widest_atom_row && columns.weight && holds_numbers(layout, width, *columns.weight))
    find_axes_beside_weights(header, layout, columns);
  return columns.axes.size() >= 2 ? std::optional(columns) : std::nullopt;
}

/// The columns that hold numbers in most rows are the axes, and one of words holds the labels.
AtomColumns columns_by_content(const Layout& layout) {
  AtomColumns columns{.width = usual_width(layout.sample)};
  if (layout.sample.empty()) return columns;
  // pandas and R put an empty heading over their row names, and 0,1 or V1,V2 over the rest.
  const Row& top = layout.sample[0];
  const bool indexed = top[0].empty() && top.width() == columns.width &&
                       (!parse_number(top[1]) || (top[1] == "0" && top[2] == "1"));
  if (indexed || (may_have_pandas_header(layout) &&
                  std::none_of(layout.sample.begin() + 1, layout.sample.end(), is_all_integers))) {
    columns.header = top;
  }
  if (indexed || top.keyed) columns.label = 0;
  columns.counts_line = top.width() == 2 && top[0] == std::to_string(layout.sample.size() - 1) &&
                                top[1] == std::to_string(columns.width) &&
                                layout.separator != by_brackets
                            ? top.line
                            : 0;
  for (std::size_t i = columns.label ? 1 : 0; i < std::min(columns.width, widest_atom_row); ++i) {
    if (holds_numbers(layout, columns.width, i)) {
      columns.axes.push_back(i);
    } else if (std::exchange(columns.label, i)) {
      return {};
    }
  }
  return columns;
}

}  // namespace

AtomColumns find_atom_columns(const Layout& layout, bool has_radius) {
  for (std::size_t i = 0; i < std::min<std::size_t>(layout.sample.size(), 30); ++i) {
    const auto columns = columns_by_headings(layout.sample[i], layout, has_radius);
    const auto has_coordinate = [&](const Row& row) {
      return parse_number(row[columns->axes[0]]) || parse_number(row[columns->axes[1]]);
    };
    if (columns && std::any_of(layout.sample.begin() + i, layout.sample.end(), has_coordinate))
      return *columns;
  }
  return columns_by_headings(layout.last_comment, layout, has_radius)
      .value_or(columns_by_content(layout));
}

}  // namespace misca::graph::formats
