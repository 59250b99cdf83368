#pragma once

#include "qca/methods/mps/pass.hpp"
#include "qca/statistics.hpp"

namespace misca::qca::mps {

/// Reads the states on a language of sets, or on its pairs.
class Reader {
 public:
  Reader(const Problem& problem, const Sites& sites, const Language& maximal, Language sets,
         Holds holds);

  const Language& sets() const { return sets_; }
  const Language& language() const { return language_; }  ///< Of the states.
  const problem::Optimum& optimum() const { return optimum_; }

  /// The complete state whose product with another is its trace.
  const Train& trace() const { return trace_; }

  /// The start, with trace 1.
  Train initial() const;
  Reading read(const Train& state, double at) const;
  Statistics statistics(const Train& state, const Readout& readout) const;

 private:
  Train populations(const Train& state) const;

  const Problem& problem_;
  const Sites& sites_;
  Holds holds_;
  Language sets_, language_;
  Train best_, maximal_, trace_;
  problem::Optimum optimum_;
};

}  // namespace misca::qca::mps
