#pragma once

#include "linalg/sparse_matrix.hpp"
#include "qca/operators/basis.hpp"
#include "qca/protocol.hpp"

namespace misca::qca {

/// The generator K = −iH of the unitary stage, dψ/dθ = Kψ, in the gauge where the true amplitude
/// of set s is i^|s| ψ_s. The pump jumps keep their real form there, up to a phase that drops out.
struct Drive {
  /// Re K, antisymmetric: −wᵢ at (s + i, s) and +wᵢ at (s, s + i).
  linalg::SparseMatrix real;

  /// Im K, symmetric and between sets of one size: Σ δᵢ over s at (s, s), and −J for each hop.
  /// It has no elements if the driver is real.
  linalg::SparseMatrix imaginary;

  Drive(const Basis& basis, const Driver& driver);

  /// An upper bound on the memory of a Drive.
  static double bytes(const Graph& graph, const SetCounts& counts, const Driver& driver);
};

/// K as one real antisymmetric matrix. Unless the driver is real, set s has row 2s for the real
/// part of its amplitude and row 2s + 1 for the imaginary one.
linalg::SparseMatrix real_generator(const Basis& basis, const Driver& driver);

}  // namespace misca::qca
