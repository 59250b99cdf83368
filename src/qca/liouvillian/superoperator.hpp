#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "qca/liouvillian/column_map.hpp"
#include "qca/liouvillian/layout.hpp"
#include "qca/liouvillian/lindbladian.hpp"
#include "qca/liouvillian/row_exchange.hpp"

namespace misca::qca::liouvillian {

/// One step of a three-term recurrence, y ← scale · (𝓛 + shift) x + keep · y, whose result may also
/// go into a series, sum ← sum + weight · y. One pass over memory does it all.
struct Update {
  double scale = 1;
  double shift = 0;
  double keep = 0;  ///< If it is 0, y may hold anything.
  std::span<double> sum;
  double weight = 0;
};

/// The map X ↦ [C, X] + Σ (JXJᵀ − ½{JᵀJ, X}) on distributed real matrices. It stores only the
/// operators C and J, which are D × D and sparse, and never the D² × D² matrix.
class Superoperator {
 public:
  Superoperator(const Layout& layout, const SparseOperator& commutator,
                const std::vector<Jump>& jumps, int threads);

  /// Collective. Returns this rank's share of ‖y‖² if there is a sum to add to, and else 0.
  double apply(std::span<const double> x, std::span<double> y, const Update& update);

 private:
  /// In the row that lists it: weight · (row `source` of X) · maps_[map]ᵀ.
  struct Term {
    std::uint32_t source;
    std::uint32_t map;
    double weight;
  };
  static constexpr std::uint32_t no_map = -1;

  std::vector<std::vector<std::uint32_t>> collect_terms(const SparseOperator& commutator,
                                                        const std::vector<Jump>& jumps);
  double apply_to_rows(hpc::Range rows, std::span<const double* const> x, std::span<double> y,
                       const Update& update) const;

  Layout layout_;
  int threads_;
  std::vector<double> shifts_;  ///< The diagonal of −½ Σ JᵀJ.
  std::vector<ColumnMap> maps_;
  std::vector<std::vector<Term>> terms_;  ///< By row.
  RowExchange exchange_;
};

}  // namespace misca::qca::liouvillian
