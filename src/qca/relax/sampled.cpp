#include <algorithm>
#include <cmath>

#include "hpc/ensemble.hpp"
#include "qca/protocol.hpp"
#include "qca/relax/classical_run.hpp"
#include "qca/relax/greedy_run.hpp"
#include "qca/relax/methods.hpp"

namespace misca::qca::relax {
namespace {

struct RelaxTally {
  /// Changes in the number of runs that are in a maximal or a maximum set.
  struct Change {
    std::int64_t settled = 0;
    std::int64_t maximum = 0;
  };

  std::vector<Change> changes;  ///< By the first point of the curve that shows them.
  std::uint64_t maximum_at_t = 0;
  SampleSums size_at_t;
  Vertex largest_size = 0;
  RingOrders orders;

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
  }

  auto fields() { return std::tie(changes, maximum_at_t, size_at_t, largest_size, orders); }
};

/// One thread's runs.
class RelaxSampler {
 public:
  RelaxSampler(const Graph& graph, const Request& request, const hpc::Context& context)
      : request_(request),
        context_(context),
        start_(occupied_vertices(request.initial, graph.size())),
        general_(graph, request.decay) {
    if (request.decay == 0 && is_independent(graph, start_)) greedy.emplace(graph, start_);
  }

  void add_run(hpc::RandomStream& random, RelaxTally& tally) {
    if (!greedy) return add_general_run(random, tally);
    const GreedyRun::Outcome outcome = greedy->run(request_.t, random, tally.orders);
    record(outcome.settled_at, 1, outcome.final_size, tally);
    record_end(outcome.settled_at <= request_.t, outcome.size_at_t, tally);
  }

  std::optional<GreedyRun> greedy;

 private:
  void add_general_run(hpc::RandomStream& random, RelaxTally& tally) {
    general_.restart(start_);
    std::optional<Vertex> settled_size;
    do {  // Every jump from a maximal set leaves the maximal sets.
      if (settled_size) record(general_.time(), -1, *settled_size, tally);
      settled_size.reset();
      if (general_.settled())
        record(general_.time(), 1, settled_size.emplace(general_.active().size()), tally);
      if (context_.stop_requested()) throw hpc::Interrupted();
    } while (general_.jump(request_.t, random));
    record_end(general_.settled(), general_.active().size(), tally);
  }

  bool is_maximum(Vertex size) const { return request_.mis_size && size >= *request_.mis_size; }

  /// The run enters (1) or leaves (−1) a maximal set.
  void record(double time, int change, Vertex size, RelaxTally& tally) const {
    tally.largest_size = std::max(tally.largest_size, size);
    if (time > longest_curve) return;
    tally.add_change(std::ceil(time / curve_spacing), {change, is_maximum(size) ? change : 0});
  }

  void record_end(bool settled, Vertex size, RelaxTally& tally) const {
    tally.maximum_at_t += settled && is_maximum(size) ? 1 : 0;
    tally.size_at_t.add(size);
  }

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
    if (request.mis_size) result.p_mis_curve.push_back(now.maximum / runs);
  }
}

}  // namespace

Result run_sampled(const Graph& graph, const Request& request, const hpc::Context& context) {
  context.require_memory(32.0 * graph.size() * context.threads, "sampling", "Try fewer threads.");
  std::vector<RelaxSampler> samplers(context.threads, RelaxSampler(graph, request, context));
  const std::uint64_t block_runs = 1 + 1000 / (graph.size() + 1);
  const RelaxTally tally = hpc::sum_ensemble(
      context, "relax", (request.runs + block_runs - 1) / block_runs, RelaxTally(),
      [&](std::uint64_t block, RelaxTally& sum, int thread) {
        hpc::RandomStream random(request.seed, block);
        for (std::uint64_t i = std::min(block_runs, request.runs - block * block_runs); i > 0;
             --i) {
          samplers[thread].add_run(random, sum);
        }
      });

  Result result{.method = Method::sample,
                .mean_size = tally.size_at_t.mean(request.runs),
                .largest_size = tally.largest_size};
  if (request.mis_size) {
    // Half the Wilson interval of one standard error, which is not 0 when no run or every run hits.
    const auto runs = static_cast<double>(request.runs);
    const double share = tally.maximum_at_t / runs;
    result.p_mis = {share, std::sqrt(runs * share * (1 - share) + 0.25) / (runs + 1)};
  }
  if (const auto& greedy = samplers[0].greedy) {
    result.time_settled = tally.orders.time_settled(greedy->clocks(), request.runs);
  }
  add_sampled_curves(tally, request, result);
  return result;
}

}  // namespace misca::qca::relax
