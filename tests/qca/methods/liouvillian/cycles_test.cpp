#include "qca/methods/liouvillian/cycles.hpp"

#include <gmock/gmock.h>
#include <gtest/gtest.h>
#include <petscsys.h>

#include <Eigen/Eigenvalues>
#include <numeric>

#include "graph/families.hpp"
#include "graph/named.hpp"
#include "hpc/random.hpp"
#include "misca/errors.hpp"
#include "qca/methods/exact/exact.hpp"
#include "qca/methods/liouvillian/stages.hpp"
#include "support/scratch_folder.hpp"

namespace misca::qca::liouvillian {
namespace {

Graph graph_called(const char* name) {
  return graph::named_graph(name).value_or(graph::Instance()).graph;
}

Graph seeded_graph(Vertex size, std::uint64_t instance) {
  return graph::random_graph({.family = "gnp", .n = size, .k = 2, .instance = instance, .seed = 5})
      .graph;
}

Driver seeded_driver(Vertex size, std::uint64_t instance) {
  hpc::RandomStream random(11, instance);
  Driver driver{.hopping = random.uniform()};
  for (Vertex v = 0; v < size; ++v) {
    driver.weights.push_back(0.5 + random.uniform());
    driver.detunings.push_back(2 * random.uniform() - 1);
  }
  return driver;
}

double known(std::optional<double> value) { return value.value_or(std::nan("")); }

/// The least eigenvalue of ρ, which the real matrix [[Re, −Im], [Im, Re]] has too.
double least_eigenvalue(const std::vector<double>& state, Eigen::Index order) {
  const Eigen::Map<const Eigen::MatrixXd> x(state.data(), order, order);
  Eigen::MatrixXd twice(2 * order, 2 * order);
  twice << x + x.transpose(), x.transpose() - x, x - x.transpose(), x + x.transpose();
  return Eigen::SelfAdjointEigenSolver<Eigen::MatrixXd>(twice, Eigen::EigenvaluesOnly)
             .eigenvalues()[0] /
         2;
}

TEST(LiouvillianCyclesOnRanks, KeepTraceAndPositivity) {
  const hpc::Context context{hpc::Team::world()};
  for (std::uint64_t instance = 0; instance < 12; ++instance) {
    const bool full = instance % 3 == 0;
    const Graph graph = seeded_graph(full ? 5 : 7, instance);
    Protocol protocol{
        .theta = 0.1 + 0.2 * instance, .t = 0.2 + instance, .initial = full ? "11011" : ""};
    if (instance % 2 == 0) protocol.driver = seeded_driver(graph.size(), instance);
    if (instance % 4 < 2) protocol.noise = {0.03 * instance, 0.2};
    Stages stages(graph, protocol, context);
    std::vector<double> state = stages.initial();
    for (int stage = 0; stage < 5; ++stage) {
      stages.run(stage, state);
      const std::vector<double> populations = stages.layout().diagonal(state);
      EXPECT_NEAR(std::reduce(populations.begin(), populations.end()), 1, 1e-13) << instance;
      EXPECT_GT(least_eigenvalue(stages.layout().gather(state), stages.space().size()), -1e-13)
          << instance;
    }
  }
}

// Without detunings and hops ρ is real in the gauge, so it is Hermitian only if X stays symmetric,
// which nothing enforces.
TEST(LiouvillianCycles, KeepTheStateHermitian) {
  for (std::uint64_t instance = 0; instance < 6; ++instance) {
    const hpc::Context context;
    Stages stages(seeded_graph(8, instance), {.theta = 0.7, .t = 0.8, .noise = {0.1, 0.2}}, context,
                  Stages::Domain::all);
    std::vector<double> state = stages.initial();
    for (int stage = 0; stage < 5; ++stage) stages.run(stage, state);
    const Eigen::Map<Eigen::MatrixXd> x(state.data(), stages.space().size(), stages.space().size());
    EXPECT_LT((x - x.transpose()).norm(), 1e-14);
    EXPECT_GT(x.squaredNorm() - x.diagonal().squaredNorm(), 1e-6);
  }
}

// chain:13 is large enough for threads on three ranks.
TEST(LiouvillianCyclesOnRanks, RelaxTheLowerTriangleAsTheWholeMatrix) {
  const hpc::Context context{hpc::Team::world(), 2};
  for (const auto& [graph, space] : {std::pair(graph_called("chain:13"), Space::independent),
                                     {seeded_graph(9, 1), Space::independent},
                                     {seeded_graph(6, 2), Space::full}}) {
    const Protocol protocol{.theta = 0.3, .t = 0.2, .noise = {0.1, 0.2}, .space = space};
    const auto evolve = [&, &graph = graph](Stages::Domain domain) {
      Stages stages(graph, protocol, context, domain);
      std::vector<double> state = stages.initial();
      for (int stage = 0; stage < 3; ++stage) stages.run(stage, state);
      return state;
    };
    EXPECT_THAT(evolve(Stages::Domain::reachable),
                testing::Pointwise(testing::DoubleNear(1e-14), evolve(Stages::Domain::all)));
  }
}

TEST(LiouvillianCyclesOnRanks, MeetTheExactCycleAtLargeT) {
  const hpc::Context context{hpc::Team::world()};
  for (std::uint64_t instance = 0; instance < 8; ++instance) {
    const Graph graph = seeded_graph(6, instance);
    Protocol protocol{
        .theta = 0.3, .measure = instance % 4 == 1, .shrinking = instance % 4 == 3 ? 0 : 0.5};
    if (instance % 3 == 0) protocol.driver = seeded_driver(graph.size(), instance);
    const Outcome exact = run_exact(graph, protocol, {.cycles = 4});
    protocol.t = 70;
    if (instance % 2 == 0) protocol.space = Space::full;
    const Outcome outcome = run_cycles(graph, protocol, {.cycles = 4}, context);
    EXPECT_NEAR(known(outcome.p_mis), known(exact.p_mis),
                known(outcome.p_mis_err) + known(exact.p_mis_err))
        << instance;
    EXPECT_LT(known(outcome.p_mis_err), 1e-10);
    EXPECT_NEAR(outcome.means[0].value, exact.means[0].value,
                outcome.means[0].error + exact.means[0].error);
  }
}

TEST(LiouvillianCyclesOnRanks, ForecastTheExactTargetPeakAndLimitAtLargeT) {
  const hpc::Context context{hpc::Team::world()};
  const Outcome chain = run_cycles(graph_called("chain:5"), {.t = 70}, {}, context);
  EXPECT_EQ(chain.cycles_to_target, 152U);
  EXPECT_NEAR(known(chain.p_mis_limit), 0.98525, 1e-5);
  const Outcome diamond = run_cycles(graph_called("diamond"), {.t = 70}, {}, context);
  EXPECT_TRUE(diamond.never_reaches_target);
  EXPECT_NEAR(known(diamond.p_mis_peak), 0.660657524593, 1e-8);
  EXPECT_NEAR(known(diamond.p_mis_limit), 0, 1e-8);
}

TEST(LiouvillianCycles, ModelAgreesWithCyclesInTurnUnderNoise) {
  const Graph graph = graph_called("house");
  const Protocol protocol{.theta = 0.3, .t = 3, .noise = {0.002, 0.05}};
  const Outcome model = run_cycles(graph, protocol, {.target = 0.62});
  const Outcome steps = run_cycles(graph, protocol, {.cycles = 800, .target = 0.62});
  const auto above = std::ranges::find_if(steps.curve.p_mis, [](double p) { return p > 0.62; });
  EXPECT_EQ(model.cycles_to_target, above - steps.curve.p_mis.begin());
  EXPECT_NEAR(known(model.p_mis_limit), known(steps.p_mis), 1e-8);
  EXPECT_NEAR(known(model.p_mis_peak), std::ranges::max(steps.curve.p_mis), 1e-8);
}

TEST(LiouvillianCycles, AreComputedInTurnIfNoModelFits) {
  const Graph graph = graph_called("chain:3");
  const Protocol protocol{.theta = 0.01, .t = 1};
  const Outcome model = run_cycles(graph, protocol, {.cycles = 10'001});
  const Outcome steps = run_cycles(graph, protocol, {.cycles = 10'001}, {.memory = 2e4});
  EXPECT_TRUE(model.p_mis_limit && !steps.p_mis_limit);
  EXPECT_NEAR(known(steps.p_mis), known(model.p_mis), 1e-8);
}

TEST(LiouvillianCyclesOnRanks, GoOnFromAPauseInsideAStage) {
  const hpc::Context context{hpc::Team::world()};
  const Protocol protocol{.theta = 0.6, .t = 3000, .noise = {0, 1e-4}};
  Stages first(graph_called("chain:4"), protocol, context);
  std::vector<double> state = first.initial();
  for (int stage = 0; stage < 2; ++stage) first.run(stage, state);
  std::vector<double> unbroken = state;
  first.run(2, unbroken);

  double remains = protocol.t;
  const auto stop_midway = [&] {
    if (remains < 2000) throw hpc::Interrupted();
  };
  EXPECT_THROW(first.advance(2, state, remains, stop_midway), hpc::Interrupted);
  Stages(graph_called("chain:4"), protocol, context).advance(2, state, remains, [] {});
  EXPECT_THAT(state, testing::Pointwise(testing::DoubleNear(1e-14), unbroken));
}

TEST(LiouvillianCyclesOnRanks, SlepcTakesTheStepsOnRequestAndIsChecked) {
  const hpc::Context context{hpc::Team::world()};
  const Graph graph = graph_called("chain:5");
  const Protocol protocol{.theta = 0.3, .t = 20, .noise = {0.1, 0}, .shrinking = 1};
  const double own = known(run_cycles(graph, protocol, {.cycles = 2}, context).p_mis);
  PetscOptionsPush([] {
    PetscOptions options = nullptr;
    PetscOptionsCreate(&options);
    return options;
  }());
  for (const char* option : {"-mfn_type expokit", "-mfn_type krylov"}) {
    PetscOptionsInsertString(nullptr, option);
    EXPECT_NEAR(known(run_cycles(graph, protocol, {.cycles = 2}, context).p_mis), own, 1e-11);
  }
  PetscOptionsInsertString(nullptr, "-mfn_max_it 1 -mfn_ncv 3");
  EXPECT_THROW(run_cycles(graph, protocol, {.cycles = 2}, context), Unconverged);
  PetscOptionsPop();
}

TEST(LiouvillianCyclesOnRanks, ResumeOnAnotherNumberOfRanks) {
  const std::vector<Edge> edges{{0, 1}, {1, 2}, {2, 3}, {3, 4}, {5, 6}, {6, 7}};
  const Graph graph(8, edges);
  const Protocol protocol{.theta = 0.5, .t = 2, .noise = {0.05, 0}, .shrinking = 0.3};
  const Outcome unbroken = run_cycles(graph, protocol, {.cycles = 6});

  const hpc::Team team = hpc::Team::world();
  const ScratchFolder folder(team);
  const std::filesystem::path prefix = folder / "row";
  std::atomic<bool> stop = false;
  const auto stop_midway = [&](double fraction, std::string_view) { stop = fraction > 0.5; };
  EXPECT_THROW(run_cycles(graph, protocol, {.cycles = 6},
                          {.team = team,
                           .stop_flag = &stop,
                           .on_progress = stop_midway,
                           .checkpoint_prefix = prefix}),
               hpc::Interrupted);
  double earliest = 1;
  const auto watch = [&](double fraction, std::string_view) {
    earliest = std::min(earliest, fraction);
  };
  const Outcome resumed = run_cycles(graph, protocol, {.cycles = 6},
                                     {.on_progress = watch, .checkpoint_prefix = prefix});
  EXPECT_GT(earliest, 0.5);
  ASSERT_EQ(resumed.curve.cycles, unbroken.curve.cycles);
  for (int r = 0; r <= 6; ++r) EXPECT_NEAR(resumed.curve.p_mis[r], unbroken.curve.p_mis[r], 1e-14);
}

TEST(LiouvillianCycles, RefuseWhatTheyCannotDo) {
  const Graph graph = graph_called("chain:5");

  EXPECT_THROW(run_cycles(graph, {.t = 1e300, .noise = {0.1, 0}}, {.cycles = 1}), InputError);

  EXPECT_THROW(run_cycles(graph_called("chain:18"), {.t = 1}, {.cycles = 1}, {.memory = 1e9}),
               TooLarge);
  EXPECT_THROW(run_cycles(graph_called("chain:200"), {.t = 1, .space = Space::full}, {.cycles = 1}),
               TooLarge);
}

}  // namespace
}  // namespace misca::qca::liouvillian
