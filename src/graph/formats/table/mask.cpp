#include <algorithm>
#include <set>

#include "graph/formats/atoms.hpp"
#include "graph/formats/table/readers.hpp"
#include "graph/formats/words.hpp"

namespace misca::graph::formats {
namespace {

/// The cells from `first` on as a string of 0 and 1. Empty if any is something else.
std::string bits_of(const Row& row, std::size_t first) {
  if (row.width() == first + 1 && row[first].find_first_not_of("01") == std::string_view::npos)
    return row.fields[first];
  std::string bits;
  for (std::size_t i = first; i < row.width(); ++i) {
    const bool set = is_one_of(row[i], {"1", "true"}) || parse_number(row[i]) == 1;
    if (!set && !is_one_of(row[i], {"0", "false"}) && parse_number(row[i]) != 0) return {};
    bits += set ? '1' : '0';
  }
  return bits;
}

/// Whether the square has no diagonal, and is symmetric or a triangle.
bool may_be_adjacency(const std::vector<std::string>& mask) {
  if (mask.size() != mask[0].size()) return false;
  bool symmetric = true;
  bool above = false;
  bool below = false;
  for (std::size_t i = 0; i < mask.size(); ++i) {
    if (mask[i][i] == '1') return false;
    for (std::size_t j = 0; j < i; ++j) {
      symmetric = symmetric && mask[i][j] == mask[j][i];
      above = above || mask[j][i] == '1';
      below = below || mask[i][j] == '1';
    }
  }
  return symmetric || !above || !below;
}

std::vector<std::string> read_mask_rows(Source& source, const Layout& layout,
                                        SkippedText& skipped) {
  std::vector<std::string> mask;
  std::size_t first = 0;
  bool ended = false;
  RowReader rows = layout.rows(source);
  for (Row row; rows.next(row);) {
    // A first cell that is empty stands above the row numbers of pandas or R.
    const bool ends_in_bits = row.width() > 2 && !bits_of(row, 1).empty();
    const bool has_corner = mask.empty() && row[0].empty() && !ends_in_bits;
    std::string bits = has_corner ? "" : bits_of(row, first);
    if (bits.size() > 1 && !ended && (mask.empty() || bits.size() == mask[0].size())) {
      source.checked_vertices((mask.size() + 1) * bits.size());
      mask.push_back(std::move(bits));
      continue;
    }
    const bool is_header = has_corner || (mask.empty() && row.width() > 2 && counts_upwards(row));
    if (!is_header && (row[0].empty() || parse_number(row[0]) || bits.size() > 1 || ends_in_bits)) {
      source.reject(mask.size() > 1 && mask[0].size() > 3 && mask.size() != mask[0].size(),
                    "a mask needs rows of one length, with 0 or 1 in every cell");
    }
    if (has_corner) first = 1;
    if (!is_header) skipped.add(row.line, row.text());
    ended = !mask.empty();
  }
  return mask;
}

}  // namespace

Draft read_mask(Source& source, const Layout& layout) {
  constexpr std::string_view no_mask = "the rows are no mask of 0 and 1";
  if (!source.forced && !source.options.radius) source.fail_at<Mismatch>(0, no_mask);
  Draft atoms;
  const std::vector<std::string> mask = read_mask_rows(source, layout, atoms.skipped);
  if (mask.empty()) source.fail_at<Mismatch>(0, no_mask);
  // Rows of two or three may be positions, unless one comes twice.
  atoms.certain = mask[0].size() > 3 || std::set(mask.begin(), mask.end()).size() < mask.size();
  if (!source.forced && (mask[0].size() == 2 || mask.size() == 1 || may_be_adjacency(mask)))
    source.fail_at<Mismatch>(0, no_mask);
  for (std::size_t y = 0; y < mask.size(); ++y) {
    for (std::size_t x = 0; x < mask[y].size(); ++x) {
      if (mask[y][x] == '0') continue;
      atoms.positions.push_back({static_cast<double>(x), static_cast<double>(y), 0});
      atoms.labels.push_back(std::to_string(y * mask[y].size() + x));
    }
  }
  if (!source.forced && mask.size() == mask[0].size()) {
    atoms.warn(0,
               "took the square for a mask of occupied sites, as --radius is given; --format "
               "matrix reads it as an adjacency matrix");
  }
  atoms = join_atoms(std::move(atoms), source);
  atoms.micrometres = false;
  return atoms;
}

}  // namespace misca::graph::formats
