#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <vector>

#include "hpc/context.hpp"
#include "qca/methods/exact/orbits.hpp"
#include "qca/methods/exact/row_layout.hpp"
#include "qca/operators/basis.hpp"

namespace misca::qca {

/// Endless relaxation as a linear map from a D × D matrix X to one on the maximal sets:
///
///     ρ(m, m′) = Σ c(m, m′, S) X(m∖S, m′∖S)   over all S ⊆ m ∩ m′.
///
/// Element (a, b) decays at the rate (f(a) + f(b))/2, with f the number of free vertices, and feeds
/// (a + i, b + i) at rate 1. So c(∅) = 1, and c(S) is the sum of c(S − i) divided by that rate.
/// A rank holds the terms whose b is one of its rows.
class RelaxationTerms {
 public:
  struct Term {
    std::uint32_t pair;  ///< The row of b × panel_rows + the row of a within its panel.
    std::uint32_t slot;  ///< Of (m, m′).
    double weight;       ///< c × the multiplicity of (a, b).
  };

  /// Calls `require` with this rank's bytes before it allocates them.
  RelaxationTerms(const Basis& basis, const Orbits& orbits, const RowLayout& layout,
                  const hpc::Context& context, const std::function<void(double)>& require);

  /// The terms whose a is in this panel of this rank, in order of `pair`.
  std::span<const Term> of_panel(std::size_t panel, int rank) const {
    const std::size_t bucket = panel * ranks_ + rank;
    return {terms_.data() + offsets_[bucket], terms_.data() + offsets_[bucket + 1]};
  }

  double bytes() const { return static_cast<double>(terms_.size() * sizeof(Term)); }

 private:
  std::size_t ranks_;
  std::vector<std::size_t> offsets_;
  std::vector<Term> terms_;
};

}  // namespace misca::qca
