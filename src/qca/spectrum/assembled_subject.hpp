#pragma once

#include <complex>
#include <functional>
#include <string>
#include <vector>

#include "linalg/resolvent.hpp"
#include "qca/spectrum/channel.hpp"

// The operator A of a subject as a matrix: the Liouvillian, or T − 1 for a cycle T.
namespace misca::qca::spectrum {

/// About how many elements it has, and rather more. A cycle's matrix is dense.
double assembled_elements(const Graph& graph, const Subject& subject);

struct AssembledSubject {
  linalg::Matrix matrix;               ///< On the vectors of the channel.
  linalg::Resolvent::Product product;  ///< The same, in 32 digits.
  double bytes = 0;                    ///< On each rank, with those of the channel.
};

/// Collective. Throws TooLarge.
AssembledSubject assemble(const Problem& problem, const Subject& subject, const Channel& channel);

/// The Liouvillian, or the cycle T itself, as others write it: complex, in the ordinary basis, and
/// acting on the stacked columns of ρ, so that ρₐᵦ has the number a + b·(size of the basis).
class OrdinaryOperator {
 public:
  using Visit = std::function<void(std::size_t row, std::size_t column, std::complex<double>)>;

  OrdinaryOperator(const Problem& problem, const Subject& subject);

  /// As bit strings.
  const std::vector<std::string>& basis() const { return basis_; }
  /// By rows.
  void each_element(const Visit& visit) const;

 private:
  void take_basis(const Configurations& space);

  std::vector<std::string> basis_;
  std::vector<Vertex> sizes_;
  /// Of the real matrix, as AssembledLiouvillian::list_row.
  std::function<void(std::uint32_t a, std::uint32_t b,
                     const std::function<void(std::uint32_t, std::uint32_t, double)>& add)>
      list_row_;
};

}  // namespace misca::qca::spectrum
