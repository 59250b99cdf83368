#pragma once

#include <vector>

#include "linalg/tensor/fusion.hpp"

namespace misca::linalg::tensor {

/// ⟨bra|op|ket⟩ on one side of a bond: for each sector of the operator, a matrix with the indices
/// [the bra's, the operator's][the ket's].
using Environment = Matrices;

/// An operator between the bases that two complete states give the sides of each bond. It refers to
/// all three trains, and ignores their scales. A sweep keeps it up to date through `close`.
class Projection {
 public:
  /// Starts with the environments on the right of all sites.
  Projection(const Train& bra, const Train& op, const Train& ket);

  /// The one last made for this bond.
  const Environment& at(std::size_t bond) const { return environments_[bond]; }

  /// The environment of the site's near bond, extended by the site's operator to the fused indices.
  Environment opened(std::size_t site, Side side) const;

  /// Makes that of the far bond, from `open` and the fused sites of both states.
  void close(std::size_t site, Side side, const Environment& open, const Matrices& bra,
             const Matrices& ket);

  /// y ← y + Σ first · x · secondᵀ, over the operator's indices at `bond`, on whose two sides the
  /// environments lie.
  void apply(std::size_t bond, const Environment& first, const Environment& second,
             const Matrices& x, Matrices& y) const;

 private:
  const Train& bra_;
  const Train& op_;
  const Train& ket_;
  std::vector<Environment> environments_;
  std::vector<std::vector<std::vector<Index>>> by_output_;  ///< The operator's sectors, by bond.
};

/// Keeps a linear functional within the bonds of a state during a sweep. If an operator conserves
/// the functional, so does its projection, and no truncation changes its value.
class HeldFunctional {
 public:
  /// It refers to all three: two complete states, and identity_on their language.
  HeldFunctional(const Train& state, const Train& identity, const Train& functional)
      : functional_(functional), overlap_(state, identity, functional) {}

  /// Makes the columns an orthonormal basis of themselves and the functional, for the fused site.
  void add_to(Matrices& basis, std::size_t site, Side side);

 private:
  const Train& functional_;
  Projection overlap_;
};

}  // namespace misca::linalg::tensor
