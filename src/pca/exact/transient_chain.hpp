#pragma once

#include <cstddef>
#include <utility>
#include <vector>

#include "pca/exact/leading_term.hpp"

namespace misca::pca {

/// A Markov chain that is left for good sooner or later.
template <class Number>
class TransientChain {
 public:
  explicit TransientChain(std::size_t states)
      : states_(states), moves_(states * states), exits_(states) {}

  /// The probabilities of one step, which start at zero. Staying put need not be given.
  Number& move(std::size_t from, std::size_t to) { return moves_[from * states_ + to]; }
  Number& exit(std::size_t from) { return exits_[from]; }

  /// The expected visits to each state, given the probability of entering at each. It uses up the
  /// chain, and calls count_work(operations) as it goes.
  ///
  /// States are eliminated from the last to the first, by redirecting what flows into each to
  /// where it goes next. The chance of leaving a state is taken as the sum over its ways out, not
  /// as 1 − stay (Grassmann, Taksar and Heyman). With no subtraction anywhere, every result has a
  /// small relative error, however rare the exits are.
  template <class CountWork>
  std::vector<Number> visits(std::vector<Number> entries, const CountWork& count_work) && {
    std::vector<Number> leaving(states_);
    for (std::size_t k = states_; k-- > 0;) {
      std::vector<std::size_t> targets;
      leaving[k] = exits_[k];
      for (std::size_t j = 0; j < k; ++j) {
        if (!is_zero(move(k, j))) targets.push_back(j);
        leaving[k] += move(k, j);
      }
      for (std::size_t i = 0; i < k; ++i) {
        if (is_zero(move(i, k))) continue;
        const Number share = move(i, k) / leaving[k];
        for (const std::size_t j : targets) move(i, j) += share * move(k, j);
        exits_[i] += share * exits_[k];
      }
      for (const std::size_t j : targets) entries[j] += entries[k] / leaving[k] * move(k, j);
      count_work(k * (1 + targets.size() / 8));
    }
    std::vector<Number> visits = std::move(entries);
    for (std::size_t k = 0; k < states_; ++k) {
      for (std::size_t i = 0; i < k; ++i) visits[k] += visits[i] * move(i, k);
      visits[k] = visits[k] / leaving[k];
    }
    return visits;
  }

 private:
  std::size_t states_;
  std::vector<Number> moves_;
  std::vector<Number> exits_;
};

}  // namespace misca::pca
