#pragma once

#include <cstddef>
#include <functional>

#include "hpc/team.hpp"
#include "linalg/precise.hpp"
#include "qca/operators/counting.hpp"
#include "qca/operators/lindbladian.hpp"
#include "qca/protocol.hpp"

namespace misca::qca {

/// The Liouvillian as a sparse matrix on X = Re ρ + Im ρ, whose element (a, b) has the number
/// a·D + b. D must be under 2¹⁶.
///
/// Terms that fall on one place stay apart and the diagonal has 32 digits, so that it conserves
/// the trace in any precision.
class AssembledLiouvillian {
 public:
  AssembledLiouvillian(const Lindbladian& equation, std::size_t order);

  /// Calls add(c, d, factor) for each term factor · X_cd of (𝓛X)_ab.
  void list_row(std::uint32_t a, std::uint32_t b,
                const std::function<void(std::uint32_t, std::uint32_t, double)>& add) const;
  /// The rows for the elements (a, b) of every a in a range.
  linalg::SparseMatrix rows(hpc::Range range) const;

  /// About the number of terms of 𝓛₁ + ω𝓛₂ + noise, and rather more.
  static double terms(const Graph& graph, const SetCounts& space, const Protocol& protocol);
  /// As rows, as a PETSc matrix and as its shifted copy.
  static constexpr double bytes_per_term = 48;

 private:
  struct Arrival {
    std::uint32_t jump;
    std::uint32_t from;
    double amplitude;
    double rate;
  };

  std::uint32_t order_;
  linalg::SparseMatrix rotation_;
  linalg::SparseMatrix energy_;
  std::vector<std::vector<Arrival>> arrivals_;  ///< By target, and then by jump.
  linalg::PreciseVector shifts_;                ///< The diagonal of −½ Σ JᵀJ.
};

}  // namespace misca::qca
