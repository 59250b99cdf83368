#include "qca/methods/sparse/sparse.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <memory>
#include <tuple>

#include "base/hash.hpp"
#include "graph/operations.hpp"
#include "hpc/ensemble.hpp"
#include "qca/methods/sparse/trajectory.hpp"
#include "qca/statistics_sums.hpp"

namespace misca::qca::sparse {
namespace {

constexpr double default_cutoff = 1e-3;

/// The sums over the trajectories of one resolution, after one cycle.
struct ReadingSums {
  hpc::SampleSums p_mis;
  SampledMeans means;
};

struct SparseTally {
  std::vector<ReadingSums> fine;  ///< By point of the curve, as is the next.
  std::vector<ReadingSums> coarse;
  double best_weight = 0;
  std::vector<Vertex> best_set;  ///< Of the sets in which trajectories ended.
  SampleCounts measured;

  void offer(double weight, const std::vector<Vertex>& set) {
    if (std::tie(weight, set) <= std::tie(best_weight, best_set)) return;
    best_weight = weight;
    best_set = set;
  }
  void merge(const SparseTally& other) {
    for (const auto run : {&SparseTally::fine, &SparseTally::coarse}) {
      for (std::size_t i = 0; i < fine.size(); ++i) {
        (this->*run)[i].p_mis.merge((other.*run)[i].p_mis);
        (this->*run)[i].means.merge((other.*run)[i].means);
      }
    }
    offer(other.best_weight, other.best_set);
    measured.merge(other.measured);
  }
  auto fields() { return std::tie(fine, coarse, best_weight, best_set, measured); }
};

/// What all threads share, in bytes.
double blockade_bytes(const std::vector<std::vector<Vertex>>& components) {
  double bytes = 0;
  for (const std::vector<Vertex>& vertices : components) {
    bytes += 1.0 * sizeof(Word) * vertices.size() * words_for(vertices.size());
  }
  return bytes;
}

template <class Amplitude>
SparseTally sum_sparse(const Problem& problem, const Protocol& protocol, const Question& question,
                       std::span<const std::uint64_t> cycles, const hpc::Context& context) {
  std::vector<std::vector<Vertex>> parts = graph::components(problem.graph());
  // Each thread has a tally, and each rank a copy of every rank's while they are merged.
  const double shared = blockade_bytes(parts) + 2.0 * sizeof(ReadingSums) * cycles.size() *
                                                    (context.threads + 4 + 2 * context.team.size());
  context.require_memory(shared, "a sparse run", "Try fewer threads, or a smaller graph.");
  std::vector<Component> components;
  components.reserve(parts.size());
  for (std::vector<Vertex>& part : parts)
    components.emplace_back(problem, protocol, std::move(part));

  const std::uint64_t last = cycles.back();
  const double least_theta =
      std::min(protocol.theta, protocol.theta_at(std::max<std::uint64_t>(last, 1)));
  const Resolution resolution =
      resolution_for(question.cutoff.value_or(default_cutoff),
                     pulse_of(problem, protocol.driver, least_theta), last);

  std::vector<std::unique_ptr<Trajectory<Amplitude>>> by_thread(context.threads);
  const auto sample = [&](std::uint64_t number, SparseTally& tally, int thread) {
    if (!by_thread[thread]) {
      by_thread[thread] = std::make_unique<Trajectory<Amplitude>>(
          components, (context.memory - shared) / context.threads, context);
    }
    Trajectory<Amplitude>& trajectory = *by_thread[thread];
    const auto follow = [&](Resolution at, std::vector<ReadingSums>& curve) {
      trajectory.start(base::hash_of(question.seed, number), at);
      for (std::size_t i = 0; i < cycles.size(); ++i) {
        trajectory.advance_to(cycles[i]);
        const Reading reading = trajectory.read();
        const bool best = question.optimum && question.optimum->attained_by(reading.top_weight);
        curve[i].p_mis.add(best ? reading.top_probability : 0);
        curve[i].means.add(reading.means);
      }
    };
    follow(resolution.coarser(), tally.coarse);
    follow(resolution, tally.fine);
    const std::vector<Vertex> set = trajectory.likeliest();
    tally.offer(problem.weight_of(set), set);
    tally.measured.add(number, trajectory.measure());
  };
  const std::vector<ReadingSums> empty(cycles.size(), {{}, SampledMeans(problem)});
  return hpc::sum_ensemble(
      context, "sparse", question.trajectories,
      SparseTally{.fine = empty, .coarse = empty, .measured = {problem.size(), question.readout}},
      sample);
}

double bias_of(hpc::Estimate fine, hpc::Estimate coarse) {
  return std::abs(fine.value - coarse.value) / (coarsening - 1);
}

hpc::Estimate with_bias(hpc::Estimate fine, hpc::Estimate coarse) {
  return {fine.value, std::hypot(fine.error, bias_of(fine, coarse))};
}

/// From runs on King's graphs at θ = 0.1, whose lists grow exponentially with the size of a set.
hpc::Cost sparse_cost(const Problem& problem, const Protocol& protocol, const Question& question) {
  const bool strong = hops_strongly(pulse_of(problem, protocol.driver, protocol.theta));
  const std::vector<std::vector<Vertex>> parts = graph::components(problem.graph());
  hpc::Cost cost{.bytes = blockade_bytes(parts), .ranks = 1.0 * question.trajectories};
  for (const std::vector<Vertex>& part : parts) {
    double size = 0;
    for (const Vertex v : part) size += 2.0 / (problem.graph().degree(v) + 2);
    const double sets = strong             ? 30 * std::exp(0.8 * size)
                        : protocol.measure ? 10 + std::pow(size, 4) / 24
                                           : 20 * std::exp(0.5 * size);
    const double seconds = (strong ? 1e-6 : protocol.shrinking != 0 ? 1e-7 : 1e-8) * sets;
    cost.seconds += seconds * (question.cycles.value_or(0) + 1.0) * cost.ranks;
    cost.bytes += 300 * sets;
  }
  return cost;
}

}  // namespace

Outcome run_sparse(const Problem& problem, const Protocol& protocol, const Question& question,
                   const hpc::Context& context) {
  const std::vector<std::uint64_t> cycles = grid_up_to(question.cycles.value_or(0));
  const auto sum =
      protocol.driver.is_real() ? sum_sparse<double> : sum_sparse<std::complex<double>>;
  SparseTally tally = sum(problem, protocol, question, cycles, context);

  const auto runs = static_cast<double>(question.trajectories);
  Outcome outcome{.cycles = question.cycles};
  outcome.best_set = std::move(tally.best_set);
  outcome.statistics = tally.measured.finish();
  outcome.curve.cycles.assign(cycles.begin(), cycles.end());
  for (std::size_t i = 0; i < cycles.size(); ++i) {
    const MeanEstimates coarse_means = tally.coarse[i].means.estimates(runs);
    std::ranges::transform(tally.fine[i].means.estimates(runs), coarse_means, outcome.means.begin(),
                           with_bias);
    outcome.curve.means.push_back(outcome.means);
    if (!question.optimum) continue;
    const hpc::Estimate fine = tally.fine[i].p_mis.probability(runs);
    const hpc::Estimate coarse = tally.coarse[i].p_mis.probability(runs);
    const auto [p_mis, error] = with_bias(fine, coarse);
    outcome.curve.p_mis.push_back(p_mis);
    outcome.curve.p_mis_err.push_back(error);
    outcome.p_mis = p_mis;
    outcome.p_mis_err = error;
    outcome.cut_bias = bias_of(fine, coarse);
  }
  return outcome;
}

Method sparse_method() {
  using enum Feature;
  return {.name = "sparse",
          .summary = "samples them as short lists of sets, for larger graphs at t = inf",
          .samples = true,
          .needs_optimum = true,
          .default_cutoff = default_cutoff,
          .features = {full_space, other_driver, shrinking, measure, cutoff},
          .cost = sparse_cost,
          .run = run_sparse};
}

}  // namespace misca::qca::sparse
