#include "qca/methods/mps/reader.hpp"

#include <cmath>
#include <utility>

#include "qca/methods/mps/populations.hpp"
#include "qca/statistics_sums.hpp"

namespace misca::qca::mps {

Reader::Reader(const Problem& problem, const Sites& sites, const Language& maximal, Language sets,
               Holds holds)
    : problem_(problem),
      sites_(sites),
      holds_(holds),
      sets_(std::move(sets)),
      language_(holds == Holds::elements ? pairs_of(sets_, sets_) : sets_),
      maximal_(indicator(maximal, sets_)) {
  const BestSets best = best_sets(problem, sites, maximal);
  best_ = indicator(best.words, sets_);
  optimum_ = best.optimum;
  Language diagonal = sets_;
  for (std::vector<tensor::Arc>& arcs : diagonal.arcs) {
    for (tensor::Arc& arc : arcs) arc.letter *= holds == Holds::elements ? 3 : 1;
  }
  trace_ = indicator(diagonal, language_);
  orthogonalise(trace_, tensor::Side::right);
}

Train Reader::initial() const {
  Train state = indicator(initial_set(sites_), sets_);
  if (!sites_.vertices[0]) state.log_scale = -std::log(2);
  if (holds_ == Holds::elements)
    state = product(on_every_site(as_diagonal, language_, sets_), state, {});
  return completed(compressed(std::move(state), {}), language_);
}

Train Reader::populations(const Train& state) const {
  return holds_ == Holds::elements ? diagonal_of(state, sets_) : state;
}

Reading Reader::read(const Train& state, double at) const {
  const Train diagonal = populations(state);
  const Populations sums(diagonal, sets_, sites_);
  return {.at = at,
          .p_mis = dot(best_, diagonal).over(sums.total()),
          .means = means_of(problem_, sums.densities()),
          .trace = sums.total().value(),
          .unsettled = 1 - dot(maximal_, diagonal).over(sums.total())};
}

Statistics Reader::statistics(const Train& state, const Readout& readout) const {
  const Train diagonal = populations(state);
  const Populations sums(diagonal, sets_, sites_);
  Statistics statistics = sums.statistics(readout);
  statistics.purity =
      statistics.diagonal_purity.value_or(0) * dot(state, state).over(dot(diagonal, diagonal));
  return statistics;
}

}  // namespace misca::qca::mps
