#include "qca/methods/twin/sampler.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <limits>
#include <memory>
#include <string>
#include <tuple>

#include "base/hash.hpp"
#include "hpc/ensemble.hpp"
#include "qca/methods/twin/run.hpp"
#include "qca/outcome.hpp"
#include "qca/relax/classical_run.hpp"
#include "qca/statistics_sums.hpp"

namespace misca::qca::twin {
namespace {

/// A point holds what has changed since the point before, so a run pays for its events and not for
/// the grid. The sums are exact, and so are their differences.
struct ChangeTally {
  struct Point {
    std::int64_t hits = 0;
    SampledMeans means;

    void merge(const Point& other) {
      hits += other.hits;
      means.merge(other.means);
    }
  };

  std::vector<Point> points;
  Record record;
  SampleCounts ends;

  void merge(const ChangeTally& other) {
    for (std::size_t i = 0; i < points.size(); ++i) points[i].merge(other.points[i]);
    record.merge(other.record);
    ends.merge(other.ends);
  }
  auto fields() { return std::tie(points, record, ends); }
};

/// Puts a run at cycle 0 of one of a batch's histories.
class Starter {
 public:
  Starter(const Graph& graph, const Protocol& protocol, const Batch& batch)
      : graph_(graph),
        start_(occupied_vertices(protocol.initial, graph.size())),
        independent_(is_independent(graph, start_)),
        key_(base::hash_of(batch.seed, batch.theta)) {}

  void start(Run& run, std::uint64_t number, const hpc::Context& context) const {
    hpc::RandomStream random(key_, number);
    if (independent_) return run.restart(start_, random);
    relax::ClassicalRun repair(graph_, 0);
    repair.restart(start_);
    while (repair.jump(std::numeric_limits<double>::infinity(), random)) {
      if (context.stop_requested()) throw hpc::Interrupted();
    }
    run.restart(repair.active(), random);
  }

 private:
  const Graph& graph_;
  std::vector<Vertex> start_;
  bool independent_;
  std::uint64_t key_;
};

void tally_run(Run& run, std::uint64_t number, std::span<const std::uint64_t> grid,
               const std::optional<problem::Optimum>& optimum, ChangeTally& tally,
               const hpc::Context& context) {
  const auto is_best = [&](Occupation set) { return optimum && optimum->attained_by(set.weight); };
  std::optional<Occupation> entered;
  // `held` is the state at the point `next`, unless the run changes again by then.
  for (auto next = grid.begin(); next != grid.end();) {
    const Occupation held{run.size(), run.weight()};
    tally.record.merge({held.weight, number, run.cycle()});
    const bool changed = run.advance(grid.back(), context);
    if (changed && run.cycle() <= *next) continue;
    ChangeTally::Point& point = tally.points[next - grid.begin()];
    point.hits += is_best(held);
    point.means.add(values_of(held));
    if (entered) {
      point.hits -= is_best(*entered);
      point.means.remove(values_of(*entered));
    }
    entered = held;
    next = changed ? std::lower_bound(next, grid.end(), run.cycle()) : grid.end();
  }
  tally.ends.add(number, run.set());
}

}  // namespace

void Record::merge(const Record& other) {
  if (std::tie(other.weight, run, cycle) > std::tie(weight, other.run, other.cycle)) *this = other;
}

std::vector<double> coin_angles(const Problem& problem, const Driver& driver, double theta) {
  const Pulse pulse = pulse_of(problem, driver, theta);
  std::vector<double> angles(problem.size());
  for (Vertex v = 0; v < problem.size(); ++v) angles[v] = pulse.angle(v);
  return angles;
}

double Sampler::bytes(const Graph& graph, std::uint64_t horizon, int threads, int ranks) {
  // Each thread has a tally, and each rank a copy of every rank's while they are merged.
  const double tallies =
      (threads + 6.0 + 2 * ranks) *
      (sizeof(ChangeTally::Point) * grid_up_to(horizon).size() + 12.0 * graph.size());
  return tallies + 60.0 * graph.size() + threads * (80.0 * graph.size() + 8.0 * graph.edge_count());
}

Sample Sampler::sample(const Batch& batch, const Readout& readout) const {
  context_.require_memory(
      bytes(problem_.graph(), batch.horizon, context_.threads, context_.team.size()),
      "the sampled twin", "Each thread holds a whole run: try fewer threads and ranks on a node.");
  const Coins coins(problem_, coin_angles(problem_, protocol_.driver, batch.theta));
  const Starter starter(problem_.graph(), protocol_, batch);
  const std::vector<std::uint64_t> grid = grid_up_to(batch.horizon);
  const ChangeTally::Point zero{.means = SampledMeans(problem_)};

  hpc::Context context = context_;
  const std::string stage = fmt::format("{} runs to cycle {}", batch.runs, batch.horizon);
  context.on_progress = [&](double share, std::string_view) { context_.progress(share, stage); };
  // Each thread allocates its own run, so that no two write to one cache line.
  std::vector<std::unique_ptr<Run>> runs(context.threads);
  const ChangeTally tally = hpc::sum_ensemble(
      context,
      fmt::format("twin-{:x}", base::hash_of(batch.theta, batch.seed, batch.runs, batch.horizon,
                                             readout.shots, readout.correlations ? 1 : 0)),
      batch.runs,
      ChangeTally{std::vector(grid.size(), zero), {}, SampleCounts(problem_.size(), readout)},
      [&](std::uint64_t number, ChangeTally& part, int thread) {
        if (!runs[thread]) runs[thread] = std::make_unique<Run>(coins);
        starter.start(*runs[thread], number, context);
        tally_run(*runs[thread], number, grid, optimum_, part, context);
      });

  Sample sample{.batch = batch, .record = tally.record, .statistics = tally.ends.finish()};
  const auto count = static_cast<double>(batch.runs);
  ChangeTally::Point sum = zero;
  for (std::size_t i = 0; i < grid.size(); ++i) {
    sum.merge(tally.points[i]);
    sample.curve.push_back({grid[i],
                            optimum_ ? hpc::sampled_share(sum.hits, count) : hpc::Estimate(),
                            sum.means.estimates(count)});
  }
  return sample;
}

std::vector<Vertex> Sampler::best_set(const Sample& sample) const {
  const Coins coins(problem_, coin_angles(problem_, protocol_.driver, sample.batch.theta));
  Run run(coins);
  bool stopped = false;
  try {
    Starter(problem_.graph(), protocol_, sample.batch).start(run, sample.record.run, context_);
    while (run.advance(sample.record.cycle, context_)) continue;
  } catch (const hpc::Interrupted&) {
    stopped = true;
  }
  if (context_.team.any(stopped)) throw hpc::Interrupted();
  return run.set();
}

}  // namespace misca::qca::twin
