#pragma once

#include <cstdint>
#include <limits>
#include <vector>

#include "linalg/tensor/train.hpp"

// A site as matrices, for sweeps in both directions. Seen from one side, a site has a near and a
// far bond.
namespace misca::linalg::tensor {

enum class Side : std::uint8_t { left, right };

inline Side opposite(Side side) { return side == Side::left ? Side::right : Side::left; }
inline std::size_t near_bond(std::size_t site, Side side) {
  return side == Side::left ? site : site + 1;
}
inline std::size_t far_bond(std::size_t site, Side side) { return near_bond(site, opposite(side)); }
inline std::size_t next_site(std::size_t site, Side side) {
  return side == Side::left ? site + 1 : site - 1;
}
inline std::size_t first_site(const Train& train, Side side) {
  return side == Side::left ? 0 : train.size() - 1;
}
inline std::size_t last_site(const Train& train, Side side) {
  return first_site(train, opposite(side));
}
std::vector<std::size_t> sites_from(const Train& train, Side side);

inline Index near_sector(const Block& block, Side side) {
  return side == Side::left ? block.left : block.right;
}
inline Index far_sector(const Block& block, Side side) {
  return near_sector(block, opposite(side));
}
/// With a row for each index of the near bond.
inline View seen_from(const Block& block, Side side) {
  return side == Side::left ? View(block.matrix) : transpose(block.matrix);
}

/// The blocks that end in each far sector, stacked into one matrix.
struct Fusion {
  std::vector<int> rows;     ///< By far sector.
  std::vector<int> offsets;  ///< By block: its first row.

  Fusion(const Train& train, std::size_t site, Side side);
};

Matrices fused(const Train& train, std::size_t site, Side side);

/// Replaces the site, and with it the sizes of the far bond.
void set_fused(Train& train, std::size_t site, Side side, const Matrices& matrices);

/// Makes `basis` the site, and passes on to the next what `matrices` are in that basis.
void move_on(Train& train, std::size_t site, Side side, const Matrices& basis,
             const Matrices& matrices);

/// Scales to norm 1, unless it is 0, and returns the logarithm of what it took out.
double normalise(Matrices& matrices);

/// Keeps the singular values above `cutoff` times the norm, but no more than `bond` in all sectors.
struct Truncation {
  double cutoff = 0;
  int bond = std::numeric_limits<int>::max();
};

/// The left singular vectors that are kept, as columns. Throws Unconverged for numbers that are not
/// finite.
Matrices leading_columns(const Matrices& matrices, Truncation truncation);

}  // namespace misca::linalg::tensor
