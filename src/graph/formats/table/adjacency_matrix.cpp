#include <fmt/format.h>

#include <algorithm>

#include "base/hash.hpp"
#include "graph/formats/labels.hpp"
#include "graph/formats/table/readers.hpp"
#include "graph/formats/words.hpp"

namespace misca::graph::formats {
namespace {

std::optional<double> matrix_entry(std::string_view cell) {
  if (cell.empty() || cell == "0") return 0;
  if (const auto value = parse_number(cell)) return value;
  if (is_one_of(cell, {"true", "false"})) return is_one_of(cell, {"true"}) ? 1 : 0;
  return std::nullopt;
}

bool is_matrix_entry(std::string_view cell) { return matrix_entry(cell).has_value(); }

bool has_entries_from(const Row& row, std::size_t column) {
  return std::all_of(row.fields.begin() + column, row.fields.end(), is_matrix_entry);
}

struct MatrixFrame {
  std::size_t rows_above = 0;
  std::size_t size = 0;
  std::vector<std::string> column_labels;
  bool row_labels = false;
  bool bit_strings = false;  ///< Nothing parts the entries of a row.
};

bool is_bit_string(const Row& row, std::size_t length) {
  return row.width() == 1 && row[0].size() == length &&
         row[0].find_first_not_of("01") == std::string_view::npos;
}

void part_bits(Row& row) {
  const std::string bits(row[0]);
  row.fields.clear();
  for (const char bit : bits) row.fields.emplace_back(1, bit);
}

/// R calls the columns V1, V2, … or X1, X2, … where it calls the rows 1, 2, ….
Row without_prefix_of_r(const Row& header) {
  Row numbers = header;
  const std::size_t first = header[0].empty() ? 1 : 0;
  for (std::size_t i = first; i < header.width(); ++i) {
    numbers.fields[i] = std::to_string(i + 1 - first);
    if (header[i] != 'V' + numbers.fields[i] && header[i] != 'X' + numbers.fields[i]) return header;
  }
  return numbers;
}

/// The frame of a matrix whose first row or whose column labels are `rows[0]`.
std::optional<MatrixFrame> frame_at(std::span<const Row> rows) {
  if (const std::size_t size = rows[0][0].size();
      size >= 3 && rows.size() >= 3 && is_bit_string(rows[0], size) &&
      is_bit_string(rows[1], size) && is_bit_string(rows[2], size)) {
    return {{.size = size, .bit_strings = true}};
  }
  const Row top = rows.size() > 1 && rows[1][0] == "1" && rows[1].width() > 3 &&
                          (rows[0][0].empty() || rows[1].width() > rows[0].width())
                      ? without_prefix_of_r(rows[0])
                      : rows[0];
  const std::vector<std::string>& cells = top.fields;
  const std::vector<std::string> past_corner(cells.begin() + 1, cells.end());
  if (rows.size() > 1 && top.width() > 1 && has_entries_from(rows[1], 1)) {
    const Row& next = rows[1];
    const bool heads_next = std::ranges::count(past_corner, next[0]) > 0;
    const bool has_corner = top[0].empty() || (!matrix_entry(top[0]) && !has_entries_from(top, 1));
    if (next.width() == top.width() + 1 && next[0] == top[0])
      return {{1, top.width(), cells, true}};
    if (has_corner && next.width() <= top.width() && heads_next) {
      return {{1, top.width() - 1, past_corner, true}};
    }
    // pandas numbers the columns even where it leaves out the index.
    const bool numbered =
        counts_upwards(top) && !counts_upwards(next) && rows.size() != top.width();
    const bool named = std::ranges::none_of(cells, is_matrix_entry);
    if (next.width() == top.width() && top.width() >= 3 && !next.after_gap &&
        has_entries_from(next, 0) && (numbered || named)) {
      return {{1, top.width(), cells, false}};
    }
  }
  if (top.width() != usual_width(rows) && rows.size() > 1) return std::nullopt;
  if (has_entries_from(top, 0)) return {{0, top.width(), {}, false}};
  if (top.width() > 2 && has_entries_from(top, 1)) return {{0, top.width() - 1, {}, true}};
  return std::nullopt;
}

MatrixFrame find_matrix_frame(const Source& source, std::span<const Row> sample) {
  for (std::size_t title = 0; title < std::min<std::size_t>(sample.size(), 30) && !sample[0].keyed;
       ++title) {
    if (auto frame = frame_at(sample.subspan(title))) {
      frame->rows_above += title;
      return *frame;
    }
    if (sample[title].width() > 1 && has_entries_from(sample[title], 0)) break;
  }
  source.fail_at<Mismatch>(0, "there is no square matrix of numbers");
}

/// What tells an adjacency matrix from another square of numbers.
struct MatrixTraits {
  bool binary = true;
  bool zero_diagonal = true;
  bool above = false;
  bool below = false;
  std::uint64_t asymmetry = 0;  ///< A sum of hashes that cancel between mirrored entries.

  void add(Vertex row, Vertex column, double value) {
    binary = binary && value == 1;
    zero_diagonal = zero_diagonal && row != column;
    above = above || row < column;
    below = below || row > column;
    asymmetry += base::hash_of(row, column, value) - base::hash_of(column, row, value);
  }
  bool possible(std::size_t size) const {
    return size >= 4 || (size >= 2 && binary) || (size == 3 && zero_diagonal);
  }
  bool certain(std::size_t size) const {
    return size >= 3 && (binary || (zero_diagonal && (size >= 4 || asymmetry == 0)));
  }
};

}  // namespace

Draft read_adjacency_matrix(Source& source, const Layout& layout) {
  const MatrixFrame frame = find_matrix_frame(source, layout.sample);
  const bool framed = frame.row_labels && !frame.column_labels.empty();
  LabelTable labels(source);
  for (const std::string& label : frame.column_labels) labels.add(label);
  if (labels.size() != frame.column_labels.size())
    source.fail<Mismatch>("two columns have the same label");

  Draft draft{.size = source.checked_vertices(frame.size), .mirrored = true};
  MatrixTraits traits;
  std::vector<bool> has_row(frame.size);
  std::size_t count = 0;
  const std::size_t offset = frame.row_labels ? 1 : 0;
  RowReader rows = layout.rows(source);
  Row row;
  for (std::size_t i = 0; i < frame.rows_above && rows.next(row); ++i) {
    const bool is_labels = i + 1 == frame.rows_above && !frame.column_labels.empty();
    if (!is_labels && row.text() != std::to_string(frame.size))
      draft.skipped.add(row.line, row.text());
  }
  const auto reject = [&](const std::string& what) {
    const bool began_well = count >= 2 && frame.size >= 4 && traits.zero_diagonal;
    source.reject(began_well || (framed && count > 0 && frame.size > 3), what);
  };
  while (rows.next(row)) {
    if (frame.bit_strings && is_bit_string(row, frame.size)) part_bits(row);
    if (count == frame.size) {
      if (row.width() > offset && has_entries_from(row, offset))
        reject("the matrix has more rows than columns");
      draft.skipped.add(row.line, row.text());
      continue;
    }
    const bool may_end_early = framed && layout.separator != by_white_space;
    if (!has_entries_from(row, offset) || row.width() > frame.size + offset ||
        (row.width() < frame.size + offset && !may_end_early)) {
      reject(fmt::format("expected a row of {}", counted(frame.size, "number")));
    }
    const Vertex vertex = frame.row_labels ? labels.add(row[0]) : count;
    if (vertex >= frame.size || has_row[vertex])
      reject(excerpt(row[0]) + " heads no further column");
    has_row[vertex] = true;
    for (Vertex column = 0; column < frame.size; ++column) {
      const double value = matrix_entry(row[column + offset]).value_or(0);
      if (value == 0) continue;
      traits.add(vertex, column, value);
      draft.add_edge(source, vertex, column);
    }
    ++count;
  }
  if (count < frame.size) {
    reject(fmt::format("the matrix has {} columns but {}; it may be truncated", frame.size,
                       counted(count, "row")));
  }
  if (!source.forced && !framed && !traits.possible(frame.size))
    source.fail<Mismatch>("this is no adjacency matrix");
  draft.dropped_weights = traits.binary ? 0 : draft.edges.size();
  draft.directed = traits.above && traits.below;
  draft.certain = (framed && (frame.size > 3 || traits.binary || traits.asymmetry == 0)) ||
                  traits.certain(frame.size);
  if (!source.forced && traits.binary && (source.options.radius || !traits.zero_diagonal)) {
    draft.warn(0,
               "took the square for an adjacency matrix; with --radius, --format mask reads it as "
               "occupied sites");
  }
  if (labels.size() > 0) assign_vertices(draft, labels);
  return draft;
}

}  // namespace misca::graph::formats
