#pragma once

#include <complex>
#include <cstdint>
#include <mutex>
#include <span>
#include <vector>

#include "hpc/random.hpp"
#include "rydberg/verify/three_level.hpp"

namespace misca::rydberg {

/// Single precision errs by 10⁻⁷ a product, far under any sampling error, and halves the traffic.
using Amplitude = std::complex<float>;

/// Takes a wave function through one stage, jump by jump. Threads may share it.
///
/// Between jumps the states fall into blocks that the pulses do not mix. The stage is cut into 2ᴷ
/// ticks that resolve its fastest phase, and a block keeps its exact propagators over 1, 2, 4, …
/// ticks, so any stretch costs at most K products. Blocks under 10⁻¹⁰ of the norm are dropped.
class JumpStepper {
 public:
  JumpStepper(const ThreeLevelAtoms& atoms, const Stage& stage);

  /// The memory it takes if every block comes into use.
  double bytes() const;

  /// `psi` has a norm of 1 before and after.
  void apply(std::span<Amplitude> psi, hpc::RandomStream& random) const;

 private:
  using Amplitudes = std::vector<Amplitude>;

  struct Block {
    std::vector<AtomState> states;
    mutable std::once_flag built;
    mutable std::vector<Amplitudes> ladder;  ///< Rung k is the propagator over 2ᵏ ticks.
  };

  /// A wave function's share in one block.
  struct Piece {
    const Block* block;
    Amplitudes amplitudes;
    double weight;
  };

  std::vector<Piece> split(std::span<const Amplitude> psi) const;
  Piece advanced(const Piece& piece, int rung) const;
  void advance(Piece& piece, std::uint64_t ticks) const;
  std::pair<Vertex, Level> draw_jump(const Piece& piece, hpc::RandomStream& random) const;

  const ThreeLevelAtoms& atoms_;
  const Stage& stage_;
  int top_rung_ = 0;
  std::vector<Block> blocks_;
};

}  // namespace misca::rydberg
