#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "linalg/layout.hpp"
#include "linalg/row_exchange.hpp"
#include "qca/methods/liouvillian/row_kernel.hpp"
#include "qca/operators/lindbladian.hpp"

namespace misca::qca::liouvillian {

using linalg::Layout;

/// The map X ↦ [C, X] + Σ (JXJᵀ − ½{JᵀJ, X}) on distributed real matrices. It stores only the
/// operators C and J, which are D × D and sparse, and never the D² × D² matrix.
class Superoperator {
 public:
  Superoperator(const Layout& layout, const SparseOperator& commutator,
                const std::vector<Jump>& jumps, int threads);

  /// Collective. Returns this rank's share of ‖y‖² if there is a sum to add to, and else 0. For a
  /// symmetric shape, which needs a team of one, that may be up to twice too large.
  double apply(std::span<const double> x, std::span<double> y, const Update& update);

 private:
  /// In the row that lists it: weight · (row `source` of X) · Jᵀ, for the jump `map`.
  struct Term {
    std::uint32_t source;
    std::uint32_t map;
    double weight;
  };
  static constexpr std::uint32_t no_map = -1;

  /// What one thread works in.
  struct alignas(64) ThreadScratch {
    std::vector<double> rows;  ///< The rows of a panel; see RowRecipe.
    std::vector<double> room;
    std::vector<RowTerm> mapped;
    std::vector<RowTerm> whole;
  };

  std::vector<std::vector<std::uint32_t>> collect_terms(const SparseOperator& commutator,
                                                        const std::vector<Jump>& jumps);
  double apply_to_rows(hpc::Range rows, std::span<const double* const> x, std::span<double> y,
                       const Update& update, ThreadScratch& scratch) const;

  Layout layout_;
  std::vector<ThreadScratch> scratches_;
  std::vector<double> shifts_;  ///< The diagonal of −½ Σ JᵀJ.
  ColumnMaps maps_;
  linalg::SparseMatrix right_factor_;     ///< −Cᵀ.
  std::vector<std::vector<Term>> terms_;  ///< By row.
  linalg::RowExchange exchange_;
};

}  // namespace misca::qca::liouvillian
