#include <gmock/gmock.h>

#include <cmath>
#include <fstream>

#include "misca/load.hpp"
#include "misca/mis.hpp"
#include "misca/pca.hpp"
#include "misca/qca.hpp"
#include "misca/rivals.hpp"
#include "support/scratch_folder.hpp"

namespace misca {
namespace {

using testing::ElementsAre;

Graph named(const std::string& name) { return load_graph(name).graph; }

TEST(Library, LoadsAFileWithItsLabelsAndWarnings) {
  const ScratchFolder folder;
  const std::string path = folder / "friends.txt";
  std::ofstream(path) << "ann bob\nbob cy\ncy cy\n";
  const LoadedGraph loaded = load_graph(path);
  EXPECT_EQ(loaded.graph, named("chain:3"));
  EXPECT_THAT(loaded.labels, ElementsAre("ann", "bob", "cy"));
  EXPECT_THAT(loaded.warnings, ElementsAre(testing::HasSubstr("loop")));

  std::ofstream(path) << "Bw\nBg\n";
  EXPECT_THROW(load_graph(path, {.format = "graph6"}), InputError);
  EXPECT_THROW(load_graph(path + ".absent"), InputError);
}

TEST(Library, FindsTheOnlyMaximumSetOfAnOddChain) {
  const MisResult found = find_mis(named("chain:7"));
  EXPECT_TRUE(found.proven);
  EXPECT_THAT(found.vertices, ElementsAre(0, 2, 4, 6));
}

TEST(Library, SamplesAroundTheExactValue) {
  const ExactPca exact = exact_pca(named("paw"), 0.9);
  EXPECT_NEAR(exact.p_mis, 0.990999, 1e-6);
  const SampledPca sampled = sample_pca(named("paw"), {.runs = 100'000});
  EXPECT_NEAR(sampled.p_mis.value_or(NAN), exact.p_mis, 4 * std::sqrt(0.009 / 100'000));
  EXPECT_NEAR(sampled.mean_steps.value_or(NAN), exact.mean_steps,
              4 * sampled.mean_steps_err.value_or(NAN));
}

TEST(Library, GivesNoEstimateFromCensoredRuns) {
  const SampledPca sampled = sample_pca(named("complete:20"), {.max_steps = 10});
  EXPECT_EQ(sampled.absorbed, 0);
  EXPECT_FALSE(sampled.p_mis || sampled.mean_steps);
}

TEST(Library, RunsEachMethodOfTheQuantumAutomaton) {
  for (const char* method : {"exact", "trajectories"}) {
    const QcaResult twin = run_qca(
        named("chain:9"), {.theta = 0.2, .cycles = 100, .classical = true, .method = method});
    EXPECT_NEAR(twin.p_mis.value_or(NAN), 0.591542813686, 4 * twin.p_mis_err.value_or(NAN) + 1e-9);
  }
  const QcaResult exact = run_qca(named("chain:7"), {.theta = 0.3, .cycles = 20});
  for (const char* method : {"sparse", "mps"}) {
    const QcaResult other =
        run_qca(named("chain:7"), {.theta = 0.3, .cycles = 20, .method = method});
    EXPECT_EQ(other.status, "ok");
    EXPECT_NEAR(other.p_mis.value_or(NAN), exact.p_mis.value_or(NAN),
                4 * other.p_mis_err.value_or(NAN));
  }
  const QcaResult noisy =
      run_qca(named("chain:5"), {.theta = 0.3, .cycles = 3, .t = 2, .decay = 0.05});
  EXPECT_NEAR(noisy.state.purity.value_or(NAN), 0.2782166167, 1e-7);
  EXPECT_THROW(run_qca(named("chain:5"), {.method = "guess"}), InputError);
}

TEST(Library, RunsTheRivals) {
  const AnnealResult sweep = anneal(named("chain:9"), {.t = 20, .gap = true, .shots = 200});
  EXPECT_NEAR(sweep.p_mis.value_or(NAN), 0.627724200634, 1e-7);
  EXPECT_NEAR(sweep.min_gap.value_or(NAN), 0.775290559654, 1e-5);
  EXPECT_THAT(sweep.state.shots.at(0).vertices, ElementsAre(0, 2, 4, 6, 8));

  EXPECT_NEAR(run_qaoa(named("house"), {.angles = {0.8}}).p_mis.value_or(NAN), 0.151108663485,
              1e-7);
  EXPECT_EQ(run_qaoa(named("house"), {.layers = 2}).angles.size(), 3);
  EXPECT_GT(sample_pca(named("chain:21"), {.runs = 50, .rule = "metropolis", .sweeps = 3000}).p_mis,
            0.9);
}

TEST(Library, SolvesByLocalSearch) {
  EXPECT_EQ(solve(named("kings:11x11")).vertices.size(), 36);
  EXPECT_THAT(solve(named("chain:3"), {.weights = {1, 9, 1}}).vertices, ElementsAre(1));
}

TEST(Library, RunsTheExactCycle) {
  const QcaResult chain = run_qca(named("chain:7"));
  EXPECT_EQ(chain.cycles_to_target, 327);
  EXPECT_NEAR(chain.p_mis_limit.value_or(NAN), 0.97094, 1e-5);
  EXPECT_TRUE(run_qca(named("diamond")).never_reaches_target);
  EXPECT_TRUE(run_qca(named("diamond"), {.cycles = 5}).never_reaches_target);
  EXPECT_FALSE(run_qca(named("chain:7"), {.cycles = 5}).never_reaches_target);
  EXPECT_TRUE(run_qca(named("diamond"), {.measure = true}).cycles_to_target);
}

TEST(Library, RefusesBadInput) {
  const Graph paw = named("paw");
  EXPECT_THROW(sample_pca(paw, {.p = 1.5}), InputError);
  EXPECT_THROW(sample_pca(paw, {.p = NAN}), InputError);
  EXPECT_THROW(sample_pca(paw, {.runs = 0}), InputError);
  EXPECT_THROW(sample_pca(paw, {.mis_size = 1}), InputError);
  EXPECT_THROW(exact_pca(Graph(), 0.5), InputError);
  EXPECT_THROW(run_qca(paw, {.theta = NAN}), InputError);
  EXPECT_THROW(run_qca(named("chain:200")), TooLarge);
}

TEST(Library, HonoursWeights) {
  const Graph chain = named("chain:3");
  const std::vector<double> weights{1, 9, 1};
  EXPECT_THAT(find_heaviest_set(chain, weights).vertices, ElementsAre(1));

  const ExactPca exact = exact_pca(chain, 0.5, weights);
  EXPECT_EQ(std::pair(exact.mis_size, exact.mis_weight), std::pair(2U, 9.0));
  EXPECT_NEAR(exact.mean_weight, 9 * exact.p_mis + 2 * (1 - exact.p_mis), 1e-12);
  const SampledPca sampled = sample_pca(chain, {.p = 0.5, .runs = 100'000, .weights = weights});
  EXPECT_NEAR(sampled.p_mis.value_or(NAN), exact.p_mis, 4 * std::sqrt(0.25 / 100'000));
  EXPECT_THAT(sampled.best_set, ElementsAre(1));

  const QcaResult quantum = run_qca(chain, {.theta = 0.01, .measure = true, .weights = weights});
  EXPECT_EQ(quantum.mis_weight, 9);
  EXPECT_NEAR(quantum.curve.at(0).p_mis, 1.0 / 3, 1e-12);  // The middle is pumped first.
  EXPECT_GT(quantum.p_mis_limit.value_or(NAN), 0.99);

  EXPECT_THROW(find_heaviest_set(chain, {1, 9}), InputError);
  EXPECT_THROW(exact_pca(chain, 0.5, {1, NAN, 1}), InputError);
  EXPECT_THROW(sample_pca(chain, {.weights = weights, .mis_weight = 2}), InputError);
  EXPECT_THROW(load_graph("paw", {.weights = true}), InputError);
}

auto refusal(const char* words) {
  return testing::ThrowsMessage<InputError>(testing::HasSubstr(words));
}

TEST(Library, LiftsOnlyTheBoundsThatCatchSlipsInTyping) {
  const Graph paw = named("paw");
  EXPECT_EQ(sample_pca(paw, {.max_steps = UINT64_MAX}).absorbed, 1000);
  EXPECT_TRUE(run_qca(paw, {.theta = 101, .cycles = 2}).p_mis);
  EXPECT_EQ(run_qca(paw, {.cycles = 2'000'000'000'000'000}).cycles, 2'000'000'000'000'000);
  EXPECT_THAT([&] { run_qaoa(paw, {.layers = 201}); }, refusal("layers: 201 is out of range"));
  EXPECT_THAT([&] { anneal(paw, {.shots = 2'000'000}); }, refusal("at most 1000000"));
}

TEST(Library, GivesNoOptimumThatItDoesNotKnow) {
  std::vector<Edge> edges;  // Pseudorandom, and past the reach of the exact search.
  for (Vertex v = 0; v < 6000; ++v) edges.emplace_back(v % 1000, (v * v / 7 + 31 * v) % 1000);
  const QcaResult twin =
      run_qca(Graph(1000, edges), {.cycles = 1, .classical = true, .trajectories = 2});
  EXPECT_EQ(twin.status, "unproven");
  EXPECT_FALSE(twin.mis_weight || twin.p_mis);
  EXPECT_THAT(twin.curve, testing::IsEmpty());
}

TEST(Library, ChecksAsTheCommandsDo) {
  const Graph paw = named("paw");
  EXPECT_THAT([&] { sample_pca(paw, {.p = 1}); }, refusal("no run can end"));
  EXPECT_THAT([&] { sample_pca(paw, {.mis_size = 5}); }, refusal("only 4 vertices"));
  EXPECT_THAT([&] { run_qca(paw, {.theta = -1}); }, refusal("theta: -1 is out of range"));
  EXPECT_THAT([] { load_graph("paw", {.radius = -1}); }, refusal("radius: -1 is out of range"));
  EXPECT_THAT([] { load_graph("peterson"); }, refusal("petersen"));
  EXPECT_THAT([&] { run_qca(paw, {.method = "exact,mps"}); }, refusal("method: it takes one"));
  EXPECT_EQ(sample_pca(paw, {.mis_size = 3}).mis_size, 2);
  EXPECT_EQ(sample_pca(Graph(3, {}), {.p = 1}).p_mis, 1);
}

}  // namespace
}  // namespace misca
