#include <algorithm>
#include <cmath>
#include <numeric>
#include <set>

#include "base/text.hpp"
#include "graph/formats/atoms.hpp"
#include "graph/formats/table/atom_columns.hpp"
#include "graph/formats/table/edge_columns.hpp"
#include "graph/formats/table/readers.hpp"
#include "graph/formats/words.hpp"

namespace misca::graph::formats {
namespace {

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
          (columns.label != 0 || row.keyed || columns.header.line > 0))
        return true;
      has_points = has_points || row[axis].find_first_of(".,") < row[axis].size();
      step = std::gcd(step, static_cast<std::uint64_t>(std::min(std::abs(value), 0x1p53)));
      values.insert(value);
    }
  }
  if (count == 0) return false;
  const bool has_names = columns.label == 0 && columns.header.line == 0 && !layout.sample[0].keyed;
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
    if (row.is(columns.header) || row.line == columns.counts_line) continue;
    const bool in_list = layout.separator == by_brackets;
    const bool is_atom = row.line >= columns.header.line && columns.holds_atom(row);
    const bool has_number = std::ranges::any_of(
        columns.axes, [&](std::size_t axis) { return parse_number(row[axis]).has_value(); });
    const bool started = !atoms.positions.empty();
    const bool is_unknown = is_one_of(row[columns.axes[0]], {"nan", "na", "inf"}) ||
                            is_spreadsheet_error(row[columns.axes[0]]);
    const bool spoilt = (has_number || is_unknown) && row.line >= columns.header.line &&
                        (started ? !row.after_gap && !prose && row.width() <= columns.width
                                 : row.width() == columns.width || columns.header.line > 0);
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
  if ((columns.header.line == 0 || columns.weight) && !columns.label &&
      std::ranges::all_of(layout.sample, may_be_edge)) {
    draft.warn(
        0,
        "took the rows for positions, as --radius is given; --format edgelist reads them as edges");
  }
  if (columns.header.line == 0 && may_have_pandas_header(layout))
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
