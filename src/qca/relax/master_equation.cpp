// Uniformisation: p(t + τ) = Σₖ Poisson(k; Λτ) (1 + L/Λ)ᵏ p(t), in which no term is negative. One
// set of powers serves a window of many time steps.

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "base/added_field.hpp"
#include "base/hash.hpp"
#include "graph/operations.hpp"
#include "hpc/checkpoint.hpp"
#include "qca/relax/distributions.hpp"
#include "qca/relax/likeliest.hpp"
#include "qca/relax/methods.hpp"
#include "qca/relax/rate_matrix.hpp"
#include "qca/statistics_sums.hpp"

namespace misca::qca::relax {
namespace {

/// Longer windows need fewer products for the same time, but more memory.
constexpr double jumps_per_window = 16;

/// With decay, the distance from the steady state is a difference, and so has rounding errors.
constexpr double equilibrium_distance = 100 * converged_distance;

/// The time up to which a chain with decay is followed, unless it converges before.
double end_of_evolution(const Request& request) {
  return std::isfinite(request.t) ? request.t : longest_curve;
}

class MasterEquation {
 public:
  MasterEquation(const Problem& problem, const SetNumbering& sets, const Request& request,
                 const hpc::Context& context)
      : vertices_(problem.size()),
        sets_(sets),
        request_(request),
        context_(context),
        rates_(problem, sets, request, context.team),
        states_(rates_.states()),
        steps_(std::max(1.0, std::floor(jumps_per_window / rates_.jump_rate() / time_step))),
        terms_(poisson_terms(rates_.jump_rate() * steps_ * time_step)),
        powers_(terms_ * states_.size()) {
    for (const RateMatrix::State& state : states_) {
      populations_.push_back(state.is_start ? 1 : 0);
      if (state.independent) history_.optimum.include(state.weight, state.size);
    }
    history_.optimum = {context.team.max(history_.optimum.weight),
                        static_cast<Vertex>(context.team.max(history_.optimum.size))};
    if (request.decay > 0) find_equilibrium();
    std::uint64_t name =
        base::hash_of(graph::fingerprint(problem.graph()), std::string_view(request.initial));
    for (const double weight : problem.weights()) name = base::mix(name, weight);
    evolve(fmt::format("relax-{:x}", name));

    const std::vector<double>& steady = request.decay > 0 ? equilibrium_ : populations_;
    Moments moments(1);
    add_term(steady.data(), 0, moments);
    moments.sum_over(context.team);
    history_.steady = {moments.p_mis[0], request.decay > 0 ? moments.unsettled[0] : 0,
                       moments.means[0]};
    if (request.t >= time()) {
      history_.at_t = history_.steady;
      statistics_ = {statistics_of(steady)};
    }
    history_.statistics = std::move(statistics_.value);
    LikeliestSets likeliest(request.likeliest);
    for (std::size_t s = 0; s < states_.size(); ++s) {
      if (request.decay > 0 || states_[s].maximal)
        likeliest.offer(steady[s], states_[s].size, states_[s].number);
    }
    history_.likeliest = likeliest.gather(sets, problem.size(), context.team);
  }

  const History& history() const { return history_; }

 private:
  double time() const { return static_cast<double>(windows_ * steps_) * time_step; }

  /// Detailed balance gives each independent set a weight decay^−|s|.
  void find_equilibrium() {
    const double heaviest = request_.decay < 1 ? history_.optimum.size : 0;
    for (const RateMatrix::State& state : states_) {
      equilibrium_.push_back(state.independent ? std::pow(request_.decay, heaviest - state.size)
                                               : 0);
    }
    const double total =
        context_.team.sum(std::accumulate(equilibrium_.begin(), equilibrium_.end(), 0.0));
    for (double& probability : equilibrium_) probability /= total;
  }

  void evolve(const std::string& name) {
    base::Added<Means> means_at_t;
    auto state = std::tie(windows_, history_.steps, history_.at_t, means_at_t, statistics_);
    hpc::Checkpoint checkpoint(context_, name);
    std::tuple<std::uint64_t, std::vector<Snapshot>, Snapshot, base::Added<Means>,
               base::Added<Statistics>>
        saved;
    if (checkpoint.restore(saved, {populations_, rates_.first_state()})) {
      state = saved;
      for (std::size_t i = 1; i < observables.size(); ++i)
        history_.at_t.means[i] = means_at_t.known ? means_at_t.value[i] : NAN;
    }
    while (!converged()) {
      if (request_.decay > 0 && time() > end_of_evolution(request_)) {
        history_.converged = false;
        return;
      }
      advance_one_window();
      context_.progress(
          request_.decay > 0 ? std::min(1.0, time() / end_of_evolution(request_)) : std::nan(""),
          fmt::format("t = {:.2f}", time()));
      means_at_t = {history_.at_t.means};
      checkpoint.offer(state, {populations_, rates_.first_state()});
    }
    history_.converged = time() <= longest_curve;
  }

  /// No Markov chain moves away from a steady state in this distance.
  bool converged() const {
    double distance = 0;
    for (std::size_t s = 0; s < states_.size(); ++s) {
      if (request_.decay > 0) {
        distance += std::abs(populations_[s] - equilibrium_[s]);
      } else if (!states_[s].maximal) {
        distance += populations_[s];
      }
    }
    return context_.team.sum(distance) <
           (request_.decay > 0 ? equilibrium_distance : converged_distance);
  }

  void advance_one_window() {
    const auto power = [&](std::size_t k) { return powers_.data() + k * states_.size(); };
    Moments moments(terms_);
    std::copy(populations_.begin(), populations_.end(), power(0));
    for (std::size_t k = 0; k < terms_; ++k) {
      if (k > 0) rates_.jump(power(k - 1), power(k));
      add_term(power(k), k, moments);
    }
    if (time() <= longest_curve) moments.add_products_by_term(powers_.data(), states_.size());
    moments.sum_over(context_.team);

    const auto weights = [&](double delay) {
      return poisson_probabilities(rates_.jump_rate() * delay, terms_);
    };
    const double start = time();
    ++windows_;
    for (std::uint64_t i = 0; i < steps_ && start <= longest_curve; ++i) {
      history_.steps.push_back(
          moments.observe(weights(i * time_step), weights((i + 1) * time_step)));
    }
    if (start <= request_.t && request_.t < time()) {
      history_.at_t = moments.observe(weights(request_.t - start), weights(request_.t - start));
      statistics_ = {statistics_of(combined_powers(weights(request_.t - start)))};
    }
    populations_ = combined_powers(weights(steps_ * time_step));
    // Rounding errors in the total would add up over thousands of windows.
    const double total =
        context_.team.sum(std::accumulate(populations_.begin(), populations_.end(), 0.0));
    for (double& probability : populations_) probability /= total;
  }

  std::vector<double> combined_powers(std::span<const double> weights) const {
    std::vector<double> sum(states_.size());
    for (std::size_t k = 0; k < terms_; ++k) {
      for (std::size_t s = 0; s < sum.size(); ++s)
        sum[s] += weights[k] * powers_[k * sum.size() + s];
    }
    return sum;
  }

  Statistics statistics_of(std::span<const double> populations) const {
    PopulationSums sums(vertices_, request_.readout);
    for (std::size_t s = 0; s < states_.size();) {
      const RateMatrix::State& first = states_[s];
      const std::uint64_t end =
          std::min(sets_.count(first.size), first.number + states_.size() - s);
      sets_.walk(first.size, {first.number, end},
                 [&](auto, auto members, auto) { sums.add(members, populations[s++]); });
    }
    return sums.finish(context_.team);
  }

  void add_term(const double* populations, std::size_t k, Moments& moments) const {
    double p_mis = 0;
    double unsettled = 0;
    Means means{};
    for (std::size_t s = 0; s < states_.size(); ++s) {
      p_mis += states_[s].maximal && history_.optimum.attained_by(states_[s].weight)
                   ? populations[s]
                   : 0;
      unsettled += states_[s].maximal ? 0 : populations[s];
      means.add(values_of({states_[s].size, states_[s].weight}), populations[s]);
    }
    std::tie(moments.p_mis[k], moments.unsettled[k], moments.means[k]) =
        std::tie(p_mis, unsettled, means);
  }

  Vertex vertices_;
  const SetNumbering& sets_;
  const Request& request_;
  const hpc::Context& context_;
  RateMatrix rates_;
  std::span<const RateMatrix::State> states_;
  std::uint64_t steps_;  ///< In a window.
  std::size_t terms_;
  std::vector<double> powers_;  ///< By term, then by state.
  std::vector<double> populations_;
  std::vector<double> equilibrium_;
  std::uint64_t windows_ = 0;
  base::Added<Statistics> statistics_;  ///< At time t.
  History history_;
};

}  // namespace

History solve_master_equation(const Problem& problem, const SetNumbering& sets,
                              const Request& request, const hpc::Context& context) {
  return MasterEquation(problem, sets, request, context).history();
}

double master_equation_bytes(const Graph& graph, const SetNumbering& sets, const Request& request,
                             const hpc::Context& context) {
  const double terms =
      poisson_terms(std::max(jumps_per_window, graph.size() * (1 + request.decay) * time_step));
  const double per_state = 8 * terms + 150 + 24.0 * sets.largest_size();
  return per_state * sets.total() / context.team.size() + 8 * terms * terms;
}

}  // namespace misca::qca::relax
