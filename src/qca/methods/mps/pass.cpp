#include "qca/methods/mps/pass.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "qca/methods/mps/populations.hpp"
#include "qca/statistics_sums.hpp"

namespace misca::qca::mps {

std::vector<double> lagrange_weights(std::span<const double> nodes, double at) {
  std::vector<double> weights(nodes.size(), 1);
  for (std::size_t j = 0; j < nodes.size(); ++j) {
    for (std::size_t k = 0; k < nodes.size(); ++k) {
      if (k != j) weights[j] *= (at - nodes[k]) / (nodes[j] - nodes[k]);
    }
  }
  return weights;
}

Reading Pass::reading_at(double at) const {
  const auto next = std::ranges::lower_bound(readings, at, {}, &Reading::at);
  if (next == readings.end()) return readings.back();
  if (next->at == at) return *next;
  const std::span<const Reading> near(
      std::max<std::ptrdiff_t>(next - readings.begin() - 4, 0) + readings.begin(), next + 1);
  std::vector<double> nodes;
  for (const Reading& reading : near) nodes.push_back(reading.at);
  const std::vector<double> weights = lagrange_weights(nodes, at);
  Reading between{.at = at, .trace = next->trace, .residual = next->residual};
  for (std::size_t j = 0; j < near.size(); ++j) {
    between.p_mis += weights[j] * near[j].p_mis;
    between.means.add(near[j].means, weights[j]);
  }
  return between;
}

Keeper::Keeper(const hpc::Context& context) : context_(context), checkpoint_(context, "mps") {
  checkpoint_.restore(progress);
  watch_ = [this](double bytes) {
    context_.require_memory(bytes, "a matrix product operator", "The graph is too wide for it.");
    checkpoint_.offer(progress);
  };
}

void Keeper::note_step(const Train& state, int bond, double share, std::string_view where) {
  Pass& pass = progress.pass;
  pass.bond = std::max(pass.bond, bond);
  for (std::size_t b = 0; b < state.size(); ++b) pass.work += std::pow(state.dimension(b), 2);
  // Each pass takes about twice as long as the last, and most rows need three or four.
  const int done = static_cast<int>(progress.finished.size());
  const double overall = (std::ldexp(1 + share, done) - 1) / (std::ldexp(2, std::max(done, 3)) - 1);
  context_.progress(overall, fmt::format("pass {}, {}, bond {}", done + 1, where, bond));
  checkpoint_.offer(progress);
}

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
