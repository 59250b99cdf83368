#include <algorithm>
#include <cmath>
#include <numeric>
#include <set>
#include <utility>

#include "base/text.hpp"
#include "graph/formats/atoms.hpp"
#include "graph/formats/position_keys.hpp"
#include "graph/formats/table/edge_columns.hpp"
#include "graph/formats/table/readers.hpp"
#include "graph/formats/words.hpp"

namespace misca::graph::formats {
namespace {

/// Of a table that does not name its axes.
constexpr std::size_t widest_atom_row = 6;

struct AtomColumns {
  std::vector<std::size_t> axes;
  std::vector<double> micrometres{1, 1, 1};  ///< In the unit of each axis.
  std::optional<std::size_t> label;
  std::optional<std::size_t> filling;
  std::optional<std::size_t> weight;
  std::size_t width = 0;
  std::uint64_t header_line = 0;
  std::uint64_t counts_line = 0;  ///< Of `ATOMS DIMENSIONS`.
  bool named = false;

  bool holds_atom(const Row& row) const {
    const auto is_number = [&](std::size_t axis) { return parse_number(row[axis]).has_value(); };
    return row.line != header_line && std::ranges::all_of(axes, is_number);
  }
};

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
  // Split at its spaces, "x (nm)" is two fields.
  for (std::size_t i = 1; i < header.width() && layout.separator == by_white_space; ++i) {
    if (header[i].empty() || !is_opening_bracket(header[i][0]) || header.width() > 100) continue;
    header.fields[i - 1] += header.fields[i];
    header.fields.erase(header.fields.begin() + i);
  }
  AtomColumns columns{.width = header.width(), .header_line = header.line, .named = true};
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
    columns.header_line = top.line;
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

/// Whether the first column counts the rows, or rises in integers beside numbers of another kind.
bool is_numbered(const Layout& layout, const AtomColumns& columns) {
  std::vector<std::uint64_t> numbers;
  bool only_integers = true;
  for (const Row& row : layout.sample) {
    if (!columns.holds_atom(row)) continue;
    const auto number = parse_count(row[0]);
    if (!number || (!numbers.empty() && *number <= numbers.back())) return false;
    numbers.push_back(*number);
    only_integers = only_integers && is_all_integers(row);
  }
  return numbers.size() >= 2 &&
         (!only_integers || (numbers[0] <= 1 && numbers.back() - numbers[0] + 1 == numbers.size()));
}

/// Without --radius, whether the rows are more likely positions than edges.
bool suggests_positions(const Layout& layout, const AtomColumns& columns) {
  std::string title = layout.comments;
  std::set<double> values;
  std::set<std::string_view> labels;
  std::size_t count = 0;
  std::uint64_t step = 0;
  bool origin = false;
  bool has_points = false;
  for (const Row& row : layout.sample) {
    if (!columns.holds_atom(row) && count == 0) title += base::lower(row.text());
    if (!columns.holds_atom(row)) continue;
    ++count;
    labels.insert(row[0]);
    origin = origin || (parse_number(row[0]) == 0 && parse_number(row[1]) == 0);
    for (const std::size_t axis : {columns.axes[0], columns.axes[1]}) {
      const double value = parse_number(row[axis]).value_or(0);
      if (value != std::floor(value) &&
          (columns.label != 0 || row.keyed || columns.header_line > 0))
        return true;
      has_points = has_points || row[axis].find_first_of(".,") < row[axis].size();
      step = std::gcd(step, static_cast<std::uint64_t>(std::min(std::abs(value), 0x1p53)));
      values.insert(value);
    }
  }
  if (count == 0) return false;
  const bool has_names = columns.label == 0 && columns.header_line == 0 && !layout.sample[0].keyed;
  if (columns.named || (has_names && labels.size() == count && count > 1)) return true;
  const bool odd_for_labels = *values.begin() < 0 || step > 1;
  const bool titled = contains(title, "position") || contains(title, "coord");
  return titled || (origin && (has_points || odd_for_labels)) || (has_points && odd_for_labels);
}

/// Semicolons between the columns speak for them, unless the numbers show otherwise.
bool has_decimal_commas(const Layout& layout) {
  bool has_points = false;
  for (const Row& row : layout.sample) {
    for (const std::string& field : row.fields) {
      if (!parse_number(field)) continue;
      if (contains(field, ",") && !may_mark_thousands(field, ',')) return true;
      has_points = has_points || (contains(field, ".") && !may_mark_thousands(field, '.'));
    }
  }
  return layout.separator == ';' && !has_points;
}

Draft read_atom_rows(Source& source, const Layout& layout, const AtomColumns& columns) {
  Draft atoms;
  if (columns.weight && has_decimal_commas(layout)) atoms.weights.thousands_mark = '.';
  std::optional<Row> prose;
  RowReader rows = layout.rows(source);
  for (Row row; rows.next(row);) {
    if (row.line == columns.counts_line) atoms.skipped.add(row.line, row.text());
    if (row.line == columns.header_line || row.line == columns.counts_line) continue;
    const bool in_list = layout.separator == by_brackets;
    const bool is_atom = row.line > columns.header_line && columns.holds_atom(row);
    const bool has_number = std::ranges::any_of(
        columns.axes, [&](std::size_t axis) { return parse_number(row[axis]).has_value(); });
    const bool started = !atoms.positions.empty();
    const bool is_unknown = is_one_of(row[columns.axes[0]], {"nan", "na", "inf"}) ||
                            is_spreadsheet_error(row[columns.axes[0]]);
    const bool spoilt = (has_number || is_unknown) && row.line > columns.header_line &&
                        (started ? !row.after_gap && !prose && row.width() <= columns.width
                                 : row.width() == columns.width || columns.header_line > 0);
    if (is_atom ? prose || row.width() > columns.width : spoilt || in_list) {
      const Row& bad = prose ? *prose : row;
      source.fail_at(bad.line, "{} is no position of {} numbers", excerpt(bad.text()),
                     columns.axes.size());
    }
    const bool is_summary = columns.label && started &&
                            is_one_of(row[*columns.label], {"total", "sum", "mean", "average"});
    if (!is_atom || is_summary) {
      atoms.skipped.add(row.line, row.text());
      if (!is_atom && started && !prose) prose = row;
      continue;
    }
    if (columns.filling && !is_one_of(row[*columns.filling], {"1", "1.0", "true"})) {
      if (!is_one_of(row[*columns.filling], {"0", "0.0", "false"}))
        source.fail("a filling is 0 or 1");
      continue;
    }
    if (columns.weight) {
      const std::size_t place = atoms.positions.size();
      atoms.weights.add(source, place,
                        columns.label ? std::string(row[*columns.label]) : std::to_string(place),
                        row[*columns.weight], row.line);
    }
    Position& position = atoms.positions.emplace_back();
    for (std::size_t i = 0; i < columns.axes.size(); ++i) {
      position[i] = parse_number(row[columns.axes[i]]).value_or(0) * columns.micrometres[i];
    }
    if (columns.label) atoms.labels.emplace_back(row[*columns.label]);
    source.checked_vertices(atoms.positions.size());
  }
  return atoms;
}

/// Warns of what a table without headings leaves open.
void warn_of_assumptions(const Layout& layout, const AtomColumns& columns, Draft& draft) {
  if (columns.named) return;
  const auto may_be_edge = [&](const Row& row) {
    return !columns.holds_atom(row) ||
           (parse_count(row[0]) && parse_count(row[1]) && row[0] != row[1]);
  };
  if ((columns.header_line == 0 || columns.weight) && !columns.label &&
      std::ranges::all_of(layout.sample, may_be_edge)) {
    draft.warn(
        0,
        "took the rows for positions, as --radius is given; --format edgelist reads them as edges");
  }
  if (columns.header_line == 0 && may_have_pandas_header(layout))
    draft.warn(0,
               "took the first row for an atom; if it is the header that pandas adds, remove it");
  const auto is_raised = [&](const Position& p) { return p[2] != draft.positions[0][2]; };
  if (layout.separator != by_brackets && std::ranges::any_of(draft.positions, is_raised))
    draft.warn(0, "took the third number of each row for z");
  if (columns.axes.size() == 3 && columns.width == 3 &&
      (draft.size == 2 || (draft.size == 3 && std::ranges::any_of(draft.positions, is_raised))))
    draft.warn(
        0, "took each row for an atom; if each is an axis, say --format transposed-coordinates");
}

Draft read_atom_table(Source& source, const Layout& layout, bool numbered) {
  AtomColumns columns = find_atom_columns(layout, source.options.radius.has_value());
  const auto is_atom = [&](const Row& row) { return columns.holds_atom(row); };
  bool fits = (columns.named && source.options.radius) ||
              (columns.axes.size() >= 2 && std::ranges::any_of(layout.sample, is_atom));
  if (fits && !source.forced && !columns.named) {
    const auto same_width = [&](const Row& row) {
      return row.width() == columns.width || columns.weight || !is_all_integers(row) ||
             !is_atom(row);
    };
    fits = !find_edge_columns(layout).declared && std::ranges::all_of(layout.sample, same_width);
  }
  if (numbered && fits && !columns.named && !columns.label) {
    fits = source.forced || (source.options.radius && is_numbered(layout, columns));
    columns.label = 0;
    columns.axes.erase(columns.axes.begin());
  } else if (numbered) {
    fits = fits && source.forced;
  }
  if (!fits || columns.axes.size() < 2 || columns.axes.size() > 3 ||
      !(source.forced || source.options.radius || suggests_positions(layout, columns))) {
    source.fail_at<Mismatch>(0, "the rows are no positions of two or three numbers");
  }
  require_radius(source);
  Draft draft = join_atoms(read_atom_rows(source, layout, columns), source);
  if (!source.forced) warn_of_assumptions(layout, columns, draft);
  return draft;
}

}  // namespace

Draft read_coordinates(Source& source, const Layout& layout) {
  return read_atom_table(source, layout, false);
}

Draft read_numbered_coordinates(Source& source, const Layout& layout) {
  return read_atom_table(source, layout, true);
}

}  // namespace misca::graph::formats
