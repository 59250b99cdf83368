#include <gtest/gtest.h>

#include <algorithm>
#include <bit>
#include <cmath>

#include "graph/families.hpp"
#include "graph/named.hpp"
#include "qca/curve/best_angle.hpp"
#include "qca/methods/exact/cycle_map.hpp"
#include "qca/methods/exact/exact.hpp"
#include "qca/methods/exact/reduced_cycle.hpp"
#include "support/scratch_folder.hpp"

namespace misca::qca {
namespace {

Graph cycle_test_graph(const char* name) {
  return graph::named_graph(name).value_or(graph::Instance()).graph;
}

std::vector<Graph> varied_graphs() {
  std::vector<Graph> graphs;
  for (const char* name : {"chain:1", "chain:8", "ring:7", "diamond", "petersen", "grid:3x3"}) {
    graphs.push_back(cycle_test_graph(name));
  }
  for (std::uint64_t i = 0; i < 6; ++i) {
    const char* family = i % 2 == 0 ? "unit-disk" : "gnm";
    graphs.push_back(graph::random_graph({.family = family, .n = 9, .k = 3, .instance = i}).graph);
  }
  return graphs;
}

/// P_MIS after each cycle in turn, on the whole graph and without symmetries or a model.
std::vector<double> plain_curve(const Graph& graph, const Protocol& protocol, std::size_t cycles) {
  const hpc::Context alone;
  CycleMap map(graph, protocol, alone, CycleMap::Domain::all);
  const std::size_t order = map.order();
  std::vector<double> rho(order * order);
  std::vector<double> change(rho.size());
  for (std::size_t m = 0; m < order; ++m) rho[m * order + m] = map.start_populations()[m];
  std::vector<double> curve(cycles + 1);
  for (double& p_mis : curve) {
    for (std::size_t m = 0; m < order; ++m) {
      if (map.basis().is_maximum(map.basis().maximal_sets()[m])) p_mis += rho[m * order + m];
    }
    map.change(rho, change);
    std::ranges::transform(rho, change, rho.begin(), std::plus());
  }
  return curve;
}

TEST(Basis, HoldsExactlyTheIndependentSetsWithTheirFreeVertices) {
  for (const Graph& graph : varied_graphs()) {
    const Basis basis(graph);
    SetIndex independent = 0;
    for (std::uint32_t mask = 0; mask < 1U << graph.size(); ++mask) {
      std::vector<Vertex> members;
      std::uint32_t covered = mask;
      for (Vertex v = 0; v < graph.size(); ++v) {
        if ((mask >> v & 1) == 0) continue;
        members.push_back(v);
        for (const Vertex u : graph.neighbours(v)) covered |= 1U << u;
      }
      const std::optional<SetIndex> set = basis.find(members);
      ASSERT_EQ(set.has_value(), is_independent(graph, members));
      if (!set) continue;
      ++independent;
      EXPECT_EQ(basis.members(*set), members);
      EXPECT_EQ(basis.free_count(*set), graph.size() - std::popcount(covered));
      for (const Step step : basis.steps(*set)) EXPECT_EQ(basis.without(step.to, step.vertex), set);
    }
    EXPECT_EQ(basis.size(), independent);
    EXPECT_EQ(count_sets(graph).sets, independent);
  }
}

TEST(CycleOnRanks, TheModelStaysWithinItsErrorOfEveryCycle) {
  const hpc::Context context{.team = hpc::Team::world(), .threads = 2};
  for (const Graph& graph : varied_graphs()) {
    for (const double hopping : {0.0, 1.5}) {
      const Protocol protocol{.theta = 0.25, .driver = {.hopping = hopping}};
      const std::vector<double> plain = plain_curve(graph, protocol, 500);
      const Outcome outcome = run_exact(graph, protocol, {.cycles = 500}, context);
      const double error = outcome.p_mis_err.value_or(1);
      EXPECT_LT(error, 1e-8);
      ASSERT_EQ(outcome.curve.p_mis.size(), plain.size());
      for (std::size_t r = 0; r < plain.size(); ++r) {
        // The plain curve gathers a few roundings in each cycle.
        ASSERT_NEAR(outcome.curve.p_mis[r], plain[r], error + 0x1p-50 * static_cast<double>(r + 1));
      }
      EXPECT_GE(outcome.p_mis_peak, std::ranges::max(plain) - 1e-9);
      const auto above = std::ranges::find_if(plain, [](double p) { return p > 0.7; });
      EXPECT_EQ(std::min<std::uint64_t>(outcome.cycles_to_target.value_or(501), 501),
                above - plain.begin());
    }
  }
}

TEST(Cycle, AStrideChangesNoValue) {
  const hpc::Context alone;
  const Graph graph = cycle_test_graph("chain:8");
  const Protocol protocol{.theta = 0.3,
                          .driver = {.detunings = {3, 1, -4, 1, 5, -9, 2, 6}, .hopping = 2}};
  const std::vector<double> plain = plain_curve(graph, protocol, 3000);
  const auto cycle = make_reduced_cycle(graph, protocol, alone);
  CycleModel model(*cycle, {}, alone, "strided", 7);
  for (std::size_t r = 0; r < plain.size(); ++r) {
    ASSERT_NEAR(model.readings(r).at(0), plain[r], 1e-10) << r;
    if (r < 512) {
      ASSERT_NEAR(model.samples()[r].p_mis, plain[r], 1e-10) << r;
    }
  }
  EXPECT_EQ(model.readings(std::nullopt).size(), first_set_reading + cycle->space().size());
  EXPECT_NEAR(model.readings(std::nullopt).at(0), plain.back(), 1e-9);
}

// From 010 the chain of three leaves for 101 at a rate θ², and comes back at a rate θ⁴.
TEST(Cycle, AVeryLateCycleIsTheLimit) {
  const Outcome late =
      run_exact(cycle_test_graph("chain:3"), {.theta = 1e-4}, {.cycles = 1'000'000'000'000});
  EXPECT_NEAR(late.p_mis.value_or(0), 1 - 0.5e-8, 1e-12);
}

/// Stops a computation after every few units of work, and starts it again until it ends.
struct Interruptions {
  Interruptions() {
    context.stop_flag = &stop;
    context.checkpoint_prefix = folder / "row";
  }

  void count_work() { stop = ++work % 5 == 0; }

  template <class Compute>
  auto finish(const Compute& compute) {
    for (; stops < 100; ++stops, stop = false) {
      try {
        return compute(context);
      } catch (const hpc::Interrupted&) {
        continue;
      }
    }
    throw std::runtime_error("no progress survives a stop");
  }

  ScratchFolder folder;
  std::atomic<bool> stop = false;
  hpc::Context context;
  int work = 0;
  int stops = 0;
};

/// Wells that drain into the first coordinate, well i by the share i/100 in each cycle.
struct DrainingWells : LinearCycle {
  static constexpr std::size_t wells = 30;

  std::uint64_t dimension() const override { return wells; }
  double bytes() const override { return 0; }
  double rounding() const override { return 1e-16; }
  double trace_gain() const override { return std::sqrt(wells); }
  std::vector<double> start() override { return std::vector(wells, 1.0 / wells); }
  std::vector<double> observe(std::span<const double> state) override { return {state[0]}; }
  std::vector<double> probe(std::span<const double> /*state*/) override { return {}; }
  std::vector<double> change(std::span<const double> state) override {
    on_change();
    std::vector<double> flow(wells);
    for (std::size_t i = 1; i < wells; ++i)
      flow[0] -= flow[i] = -state[i] * static_cast<double>(i) / 100;
    return flow;
  }

  std::function<void()> on_change;
};

TEST(Cycle, AStoppedModelKeepsItsKrylovVectors) {
  Interruptions interruptions;
  DrainingWells cycle;
  cycle.on_change = [&] { interruptions.count_work(); };
  CycleModel model = interruptions.finish(
      [&](const hpc::Context& context) { return CycleModel(cycle, {}, context, "krylov"); });
  double left = 0;
  for (int i = 1; i < 30; ++i) left += std::pow(1 - i / 100.0, 40) / 30;
  EXPECT_NEAR(model.readings(40).at(0), 1 - left, 1e-12);
  EXPECT_GT(interruptions.stops, 3);
}

// The cycles 1/(θ²(1 − θ/edge)) are least at two thirds of the edge.
TEST(Cycle, AStoppedSearchKeepsItsAngles) {
  constexpr double edge = 0.3;
  Interruptions interruptions;
  const auto run = [&](double theta) {
    interruptions.count_work();
    Outcome outcome{.p_mis_peak = 0.7 + 0.3 * (edge * edge - theta * theta), .curve = {{0}, {0}}};
    if (theta < edge) outcome.crossing = 1 / (theta * theta * (1 - theta / edge));
    return outcome;
  };
  const BestAngle best = interruptions.finish(
      [&](const hpc::Context& context) { return find_best_angle(run, 0.7, context); });
  EXPECT_NEAR(best.fastest.value_or(0), 2 * edge / 3, 1e-3);
  EXPECT_NEAR(best.largest.value_or(0), edge, 2e-5);
  EXPECT_GT(interruptions.stops, 3);
}

}  // namespace
}  // namespace misca::qca
