#pragma once

#include <cstdint>
#include <vector>

namespace misca::qca {

/// One element ⟨to|O|from⟩ of a real operator O.
struct Transition {
  std::uint32_t from = 0;
  std::uint32_t to = 0;
  double amplitude = 1;
};

/// Its non-zero elements, in any order. Repeated ones add up.
using SparseOperator = std::vector<Transition>;

/// The jump operator √rate · map, where the map takes no two states to the same one.
struct Jump {
  double rate = 1;
  SparseOperator map;
};

/// The master equation dρ/dt = [K − iB, ρ] + Σ (JρJᵀ − ½{JᵀJ, ρ}), all of whose operators are real.
struct Lindbladian {
  SparseOperator rotation;  ///< K, which is antisymmetric.
  SparseOperator energy;    ///< B, which is symmetric.
  std::vector<Jump> jumps;
  double fastest_decay = 0;  ///< About the largest decay rate of any mode. It only affects speed.
};

}  // namespace misca::qca
