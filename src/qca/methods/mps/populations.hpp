#pragma once

#include <vector>

#include "linalg/tensor/train.hpp"
#include "qca/methods/mps/sites.hpp"
#include "qca/statistics.hpp"

namespace misca::qca::mps {

/// The probabilities of the configurations: a complete state on a language of sets, over its sum.
/// Truncation can make some of them slightly negative. It refers to its arguments.
class Populations {
 public:
  Populations(const tensor::Train& state, const tensor::Language& language, const Sites& sites);

  /// The sum, which is the trace of ρ.
  tensor::Scaled total() const { return total_; }

  /// By vertex.
  std::vector<double> densities() const;

  /// All but the purity.
  Statistics statistics(const Readout& readout) const;

 private:
  /// Takes sums over the sites before `site` to sums over that one too, with either letter or one.
  tensor::Matrices past(std::size_t site, const tensor::Matrices& left, int letter = -1) const;
  /// Completes such sums by all sites from this bond on.
  double closed(std::size_t bond, const tensor::Matrices& left) const;

  std::vector<double> correlations() const;
  std::vector<double> sizes() const;
  Shots shots(const Readout& readout) const;

  const tensor::Train& state_;
  const tensor::Language& language_;
  const Sites& sites_;
  Vertex vertices_;
  /// The sums over all sites on the right of each bond, as columns of norm 1, and what each site's
  /// blocks are divided by to keep that norm.
  std::vector<tensor::Matrices> right_;
  std::vector<double> norms_;
  tensor::Scaled total_;
  tensor::Matrices start_;  ///< On the first bond, such that it closes to 1.
};

}  // namespace misca::qca::mps
