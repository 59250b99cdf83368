#include <algorithm>
#include <utility>

#include "graph/formats/atoms.hpp"
#include "graph/formats/position_keys.hpp"
#include "graph/formats/table/edge_columns.hpp"
#include "graph/formats/table/readers.hpp"
#include "graph/formats/words.hpp"

// Tables that become ordinary ones once their cells are rearranged, and are then read as such.
namespace misca::graph::formats {
namespace {

/// A table that is written anew. Semicolons stay, as they speak for decimal commas.
class NewTable {
 public:
  explicit NewTable(const Layout& layout) : separator_(layout.separator == ';' ? ';' : '\t') {}

  /// The row keeps its line if that is still to come, for messages.
  void add(const Row& row) {
    for (; lines_ + 1 < row.line; ++lines_) text_ += row.after_gap ? "\n" : "#\n";
    for (const std::string& field : row.fields) {
      const bool plain = field.empty() || parse_number(field);
      text_ += plain ? "" : "\"";
      for (const char c : field) text_.append(c == '"' ? 2 : 1, c);
      text_.append(plain ? "" : "\"") += separator_;
    }
    text_ += '\n';
    ++lines_;
  }

  Draft read(const Source& outer, Draft (*reader)(Source&, const Layout&),
             const std::string& remark = "") {
    Source source = outer.with_text(std::move(text_), remark);
    return reader(source, find_layout(source, separator_));
  }

 private:
  char separator_;
  std::string text_;
  std::uint64_t lines_ = 0;
};

constexpr std::size_t most_transposed_rows = 7;

/// The few long rows of a transposed table, without its title and the prose below.
std::vector<Row> long_rows(Source& source, const Layout& layout, SkippedText& skipped) {
  const auto has_data = [&](const Row& row) {
    return parse_number(row[1]) || layout.separator != by_white_space;
  };
  std::size_t width = 2;
  for (const Row& row : layout.sample) width = std::max(width, has_data(row) ? row.width() : 0);
  std::vector<Row> found;
  RowReader rows = layout.rows(source);
  for (Row row; found.size() <= most_transposed_rows && rows.next(row);) {
    if (row.width() == width) {
      found.push_back(row);
    } else if (parse_number(row[0]) || (row.width() > 2 && parse_number(row[1])) ||
               layout.separator == by_brackets) {
      return {};
    } else {
      skipped.add(row.line, row.text());
    }
  }
  if (found.size() > most_transposed_rows) found.clear();
  return found;
}

/// `names_columns` tells whether the first cells of the rows are the headings that this kind has.
/// Without them, up to `most_rows` rows of numbers fit if they are too long to be read as they are.
Draft read_transposed(Source& source, const Layout& layout, bool (*names_columns)(const Row&),
                      std::size_t most_rows, Draft (*reader)(Source&, const Layout&)) {
  SkippedText skipped;
  const std::vector<Row> rows = long_rows(source, layout, skipped);
  Row column;
  for (const Row& row : rows) column.fields.emplace_back(row[0]);
  const auto is_number = [](const std::string& field) { return parse_number(field).has_value(); };
  const auto holds_numbers = [&](const Row& row) {
    return std::all_of(row.fields.begin() + 1, row.fields.end(), is_number);
  };
  const auto holds_bits = [](const Row& row) {  // As a mask does.
    return std::all_of(row.fields.begin() + 1, row.fields.end(), [](const std::string& f) {
      return parse_number(f) == 0 || parse_number(f) == 1;
    });
  };
  const bool named = rows.size() >= 2 && rows[0].width() > 2 && names_columns(column);
  const bool too_long = rows.size() >= 2 && rows.size() <= most_rows && rows[0].width() > 3 &&
                        std::ranges::any_of(column.fields, is_number) &&
                        std::ranges::all_of(rows, holds_numbers) &&
                        !std::ranges::all_of(rows, holds_bits);
  if (rows.size() < 2 || !(named || too_long || source.forced))
    source.fail_at<Mismatch>(0, "the rows are no columns of a transposed table");
  NewTable table(layout);
  for (std::size_t i = 0; i < rows[0].width(); ++i) {
    for (std::size_t j = 0; j < rows.size(); ++j) column.fields[j] = rows[j][i];
    table.add(column);
  }
  Draft draft = table.read(source, reader, " (transposed)");
  for (Warning& warning : draft.warnings) warning.line = 0;
  if (!named && !source.forced)
    draft.warn(0, "the rows are too long for one edge or atom, so each column was taken for one");
  if (skipped.lines > 0) draft.skipped = skipped;
  draft.certain = named && rows[0].width() > 3;
  return draft;
}

bool names_axes(const Row& headings) {
  const auto has_axis = [&](std::size_t axis) {
    return std::ranges::any_of(headings.fields, [&](const std::string& heading) {
      return position_key(heading).value_or(PositionKey()).axis == axis;
    });
  };
  return has_axis(0) && has_axis(1);
}

bool names_ends(const Row& headings) {
  const EdgeColumns columns = find_edge_columns({.separator = ',', .sample = {headings}});
  return columns.declared && columns.from + 1 == columns.to;
}

struct PointColumn {
  std::size_t index = 0;
  const Row* header = nullptr;  ///< If that names it.
};

/// The column of points that its heading calls so, or else the only one. 0,5 needs that
/// heading to be a point and no number.
std::optional<PointColumn> find_point_column(const Layout& layout) {
  const std::span<const Row> rows =
      std::span(layout.sample).first(std::min<std::size_t>(layout.sample.size(), 50));
  const auto is_other_header = [](const Row& row) { return row.width() <= 50 && names_axes(row); };
  if (std::ranges::any_of(rows, is_other_header)) return std::nullopt;
  std::vector<std::size_t> found;
  for (std::size_t i = 0; i < std::min<std::size_t>(usual_width(rows), 50); ++i) {
    const auto first =
        std::ranges::find_if(rows, [&](const Row& row) { return !split_point(row[i]).empty(); });
    const bool has_numbers =
        std::ranges::any_of(rows, [&](const Row& row) { return parse_number(row[i]).has_value(); });
    if (first == rows.end()) continue;
    const auto header = std::find_if(rows.begin(), first, [&](const Row& row) {
      return position_key(row[i]) && !position_key(row[i]).value_or(PositionKey()).axis;
    });
    if (header != first) return {{i, &*header}};
    if (!has_numbers) found.push_back(i);
  }
  return found.size() == 1 ? std::optional(PointColumn{found[0]}) : std::nullopt;
}

}  // namespace

Draft read_transposed_edge_list(Source& source, const Layout& layout) {
  Draft draft = read_transposed(source, layout, names_ends, 2, read_edge_list);
  draft.mirrored = true;  // PyTorch Geometric lists both directions.
  return draft;
}

Draft read_transposed_coordinates(Source& source, const Layout& layout) {
  return read_transposed(source, layout, names_axes, 3, read_coordinates);
}

Draft read_point_column(Source& source, const Layout& layout) {
  const std::optional<PointColumn> found = find_point_column(layout);
  if (!found || !(found->header != nullptr || source.options.radius || source.forced))
    source.fail_at<Mismatch>(0, "no one column holds points such as \"0.5, 1\"");
  require_radius(source);
  const std::size_t column = found->index;
  const auto first = std::ranges::find_if(
      layout.sample, [&](const Row& row) { return !split_point(row[column]).empty(); });
  const std::size_t axes = split_point((*first)[column]).size();
  const Row* header = found->header;
  if (header == nullptr && first != layout.sample.begin() && first[-1].width() >= first->width())
    header = &first[-1];
  NewTable table(layout);
  RowReader rows = layout.rows(source);
  for (Row row; rows.next(row);) {
    std::vector<std::string> cells = split_point(row[column]);
    if (header != nullptr && row.is(*header)) {
      const std::string heading = position_key(row[column]) ? row.fields[column] : "";
      for (std::size_t axis = 0; axis < axes; ++axis)
        cells.push_back("xyz"[axis] + (' ' + heading));
    } else if (cells.size() != axes && row.line > first->line && row.width() >= first->width() &&
               (!row.after_gap || !cells.empty())) {
      source.fail("{} is no position of {} numbers", excerpt(row[column]), axes);
    }
    if (!cells.empty()) {
      const auto place = row.fields.erase(row.fields.begin() + column);
      row.fields.insert(place, cells.begin(), cells.end());
    }
    table.add(row);
  }
  Draft draft = table.read(source, read_coordinates);
  draft.certain = true;
  return draft;
}

}  // namespace misca::graph::formats
