#pragma once

#include <cstdint>
#include <vector>

#include "hpc/context.hpp"
#include "rydberg/verify/three_level.hpp"

namespace misca::rydberg {

/// Takes a density matrix through a stage on e–r, however long and stiff: the work grows with the
/// logarithm of the duration. Collective.
///
/// In such a stage the set of atoms in g changes only by jumps. So ρ falls into blocks (G, H), by
/// that set on its left and on its right. Without a jump a block becomes U_G ρ U_H†, and the jumps
/// of a set J of atoms feed it into (G+J, H+J). These maps are found for a tiny step and doubled.
class BlockPropagator {
 public:
  BlockPropagator(const ThreeLevelAtoms& atoms, const Stage& stage, const hpc::Context& context);

  /// About what one takes while it is built, on one rank alone.
  static double bytes(Vertex atoms);

  /// Every rank holds all of `rho`.
  void apply(MatrixRef rho) const;

 private:
  using AtomSet = std::uint32_t;

  /// A block of this rank. Its mirror image (H, G) is the adjoint, and is left out.
  struct Block {
    AtomSet left;
    AtomSet right;
  };

  /// Maps between blocks that are flattened by columns, by place().
  using Feeds = std::vector<Matrix>;

  std::size_t place(AtomSet left, AtomSet right, AtomSet jumped) const {
    return (left * sets_ + right) * sets_ + jumped;
  }
  std::size_t elements(AtomSet left, AtomSet right) const {
    return states_[left].size() * states_[right].size();
  }

  /// The sets of atoms that can jump in a block, in falling order to the empty one.
  std::vector<AtomSet> jump_sets(Block block) const;

  void take_first_step(const std::vector<Matrix>& generators, double step);
  void add_first_jump(const Matrix& afterwards, Block block, Vertex atom, Matrix& sum) const;
  void double_step();

  const ThreeLevelAtoms& atoms_;
  const hpc::Context& context_;
  AtomSet sets_;
  std::vector<std::vector<AtomState>> states_;  ///< By G.
  std::vector<Block> blocks_;                   ///< Each before those that it feeds.
  std::vector<Matrix> no_jump_;                 ///< U_G
  Feeds feeds_;
};

}  // namespace misca::rydberg
