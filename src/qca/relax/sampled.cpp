#include <algorithm>
#include <cmath>

#include "base/added_field.hpp"
#include "hpc/ensemble.hpp"
#include "qca/protocol.hpp"
#include "qca/relax/classical_run.hpp"
#include "qca/relax/greedy_run.hpp"
#include "qca/relax/methods.hpp"
#include "qca/statistics_sums.hpp"

namespace misca::qca::relax {
namespace {

struct ObservedSums {
  SampledMeans at_t;
  double heaviest = 0;

  void merge(const ObservedSums& other) {
    at_t.merge(other.at_t);
    heaviest = std::max(heaviest, other.heaviest);
  }
};

struct RelaxTally {
  /// Changes in the number of runs that are in a maximal or a maximum set.
  struct Change {
    std::int64_t settled = 0;
    std::int64_t maximum = 0;
  };

  std::vector<Change> changes;  ///< By the first point of the curve that shows them.
  std::uint64_t maximum_at_t = 0;
  WholeSums size_at_t;
  Vertex largest_size = 0;
  RingOrders orders;
  base::Added<ObservedSums> observed;
  base::Added<SampleCounts> ends;

  void add_change(std::size_t point, Change change) {
    if (changes.size() <= point) changes.resize(point + 1);
    changes[point].settled += change.settled;
    changes[point].maximum += change.maximum;
  }

  void merge(const RelaxTally& other) {
    for (std::size_t i = 0; i < other.changes.size(); ++i) add_change(i, other.changes[i]);
    maximum_at_t += other.maximum_at_t;
    size_at_t.merge(other.size_at_t);
    largest_size = std::max(largest_size, other.largest_size);
    orders.merge(other.orders);
    observed.merge(other.observed);
    ends.merge(other.ends);
  }

  auto fields() {
    return std::tie(changes, maximum_at_t, size_at_t, largest_size, orders, observed, ends);
  }
};

/// One thread's runs.
class RelaxSampler {
 public:
  RelaxSampler(const Problem& problem, const Request& request, const hpc::Context& context)
      : problem_(problem),
        request_(request),
        context_(context),
        start_(occupied_vertices(request.initial, problem.size())),
        general_(problem.graph(), request.decay) {
    if (request.decay == 0 && is_independent(problem.graph(), start_))
      greedy.emplace(problem, start_);
  }

  void add_run(hpc::RandomStream& random, RelaxTally& tally) {
    if (!greedy) return add_general_run(random, tally);
    const GreedyRun::Outcome outcome = greedy->run(request_.t, random, tally.orders);
    record(outcome.settled_at, 1, outcome.at_end, tally);
    record_end(outcome.settled_at <= request_.t, outcome.at_t, tally);
  }

  /// At the time t of the last run.
  std::span<const Vertex> active() const { return greedy ? greedy->active() : general_.active(); }

  std::optional<GreedyRun> greedy;

 private:
  void add_general_run(hpc::RandomStream& random, RelaxTally& tally) {
    general_.restart(start_);
    const auto now = [&] {
      return Occupation{static_cast<Vertex>(general_.active().size()),
                        problem_.weight_of(general_.active())};
    };
    bool settled = false;
    Occupation set;
    do {  // Every jump from a maximal set leaves the maximal sets.
      if (settled) record(general_.time(), -1, set, tally);
      settled = general_.settled();
      if (settled) record(general_.time(), 1, set = now(), tally);
      if (context_.stop_requested()) throw hpc::Interrupted();
    } while (general_.jump(request_.t, random));
    record_end(settled, now(), tally);
  }

  bool is_maximum(Occupation set) const {
    return request_.optimum && request_.optimum->attained_by(set.weight);
  }

  /// The run enters (1) or leaves (−1) a maximal set.
  void record(double time, int change, Occupation set, RelaxTally& tally) const {
    tally.largest_size = std::max(tally.largest_size, set.size);
    tally.observed.value.heaviest = std::max(tally.observed.value.heaviest, set.weight);
    if (time > longest_curve) return;
    tally.add_change(std::ceil(time / curve_spacing), {change, is_maximum(set) ? change : 0});
  }

  void record_end(bool settled, Occupation set, RelaxTally& tally) const {
    tally.maximum_at_t += settled && is_maximum(set) ? 1 : 0;
    tally.size_at_t.add(set.size);
    tally.observed.value.at_t.add(values_of(set));
  }

  const Problem& problem_;
  const Request& request_;
  const hpc::Context& context_;
  std::vector<Vertex> start_;
  ClassicalRun general_;
};

void add_sampled_curves(const RelaxTally& tally, const Request& request, Result& result) {
  const auto runs = static_cast<double>(request.runs);
  RelaxTally::Change now;
  for (std::size_t i = 0;
       time_of_step(i * steps_per_curve_point) <= std::min(request.t, longest_curve); ++i) {
    if (i < tally.changes.size()) {
      now = {now.settled + tally.changes[i].settled, now.maximum + tally.changes[i].maximum};
    } else if (request.decay == 0 && now.settled == runs) {
      break;
    }
    result.times.push_back(time_of_step(i * steps_per_curve_point));
    result.unsettled_curve.push_back((runs - now.settled) / runs);
    if (request.optimum) result.p_mis_curve.push_back(now.maximum / runs);
  }
}

}  // namespace

Result run_sampled(const Problem& problem, const Request& request, const hpc::Context& context) {
  // Each thread has a tally, and each rank a copy of every rank's while they are merged.
  const double counts =
      12.0 * problem.size() * (1.0 + (request.readout.correlations ? problem.size() : 0));
  context.require_memory(36.0 * problem.size() * context.threads +
                             counts * (context.threads + 3 + 2 * context.team.size()),
                         "sampling", "Try fewer threads.");
  std::vector<RelaxSampler> samplers(context.threads, RelaxSampler(problem, request, context));
  const std::uint64_t block_runs = 1 + 1000 / (problem.size() + 1);
  const RelaxTally tally = hpc::sum_ensemble(
      context, "relax", (request.runs + block_runs - 1) / block_runs,
      RelaxTally{.observed = {{SampledMeans(problem)}},
                 .ends = {SampleCounts(problem.size(), request.readout)}},
      [&](std::uint64_t block, RelaxTally& sum, int thread) {
        hpc::RandomStream random(request.seed, block);
        const std::uint64_t end = std::min((block + 1) * block_runs, request.runs);
        for (std::uint64_t run = block * block_runs; run < end; ++run) {
          samplers[thread].add_run(random, sum);
          sum.ends.value.add(run, samplers[thread].active());
        }
      });

  Result result{.method = Method::sample,
                .found = {tally.observed.value.heaviest, tally.largest_size}};
  if (tally.observed.known) result.means = tally.observed.value.at_t.estimates(request.runs);
  if (tally.ends.known) result.statistics = tally.ends.value.finish();
  result.means[0] = tally.size_at_t.mean(request.runs);  // Whole numbers keep every digit.
  if (request.optimum) result.p_mis = hpc::sampled_share(tally.maximum_at_t, request.runs);
  if (const auto& greedy = samplers[0].greedy) {
    result.time_settled = tally.orders.time_settled(greedy->clocks(), request.runs);
  }
  add_sampled_curves(tally, request, result);
  return result;
}

}  // namespace misca::qca::relax
