#include "pca/exact.hpp"

#include <gtest/gtest.h>

#include <bit>
#include <cmath>
#include <numeric>

#include "misca/errors.hpp"
#include "pca/graphs.hpp"
#include "support/scratch_folder.hpp"

namespace misca::pca {
namespace {

/// The rule as it is stated, applied to all 2^N configurations until nothing is left to absorb.
struct LiteralChain {
  struct Move {
    unsigned from, to;
    double probability;
  };

  LiteralChain(const problem::Problem& problem, double p) : ends(1U << problem.size()) {
    for (unsigned from = 0; from < ends.size(); ++from) add_moves(problem, p, from);
    std::vector<double> now(ends.size());
    now[0] = 1;
    for (double left = 1; left > 1e-15;) {
      std::vector<double> next(ends.size());
      for (const Move& move : moves) next[move.to] += now[move.from] * move.probability;
      for (const unsigned end : absorbing) ends[end] += now[end];
      left = std::reduce(next.begin(), next.end());
      mean_steps += left;
      now = next;
    }
  }

  void add_moves(const problem::Problem& problem, double p, unsigned from) {
    const Graph& graph = problem.graph();
    unsigned stays = 0;
    unsigned free = 0;
    for (Vertex v = 0; v < graph.size(); ++v) {
      unsigned blocked = 0;
      for (const Vertex u : graph.neighbours(v)) blocked |= from >> u & 1;
      if (blocked == 0) ((from >> v & 1) != 0 ? stays : free) |= 1U << v;
    }
    if (free == 0 && stays == from) return absorbing.push_back(from);
    for (unsigned active = free;; active = (active - 1) & free) {
      double chance = 1;
      for (unsigned rest = free; rest != 0; rest &= rest - 1) {
        const Vertex v = std::countr_zero(rest);
        const double q = std::pow(1 - p, problem.relative_weight(v));
        chance *= (active >> v & 1) != 0 ? 1 - q : q;
      }
      moves.push_back({from, stays | active, chance});
      if (active == 0) return;
    }
  }

  std::vector<Move> moves;
  std::vector<unsigned> absorbing;
  std::vector<double> ends;  ///< By configuration, the probability of ending there.
  double mean_steps = 0;
};

TEST(Exact, AgreesWithTheLiteralChainUpTo16Vertices) {
  for (const auto& [n, p] : {std::pair(5, 0.85), {8, 0.7}, {11, 0.6}, {13, 0.2}, {16, 0.45}}) {
    SCOPED_TRACE(n);
    const Graph graph = random_graph(n % 2 == 0 ? "connected" : "gnm", n, 3.2);
    const LiteralChain literal(graph, p);
    const ExactResult exact = solve_exactly(graph, p);
    EXPECT_NEAR(exact.mean_steps / literal.mean_steps, 1, 1e-12);
    double total = 0;
    double p_mis = 0;
    for (std::size_t i = 0; i < exact.maximal_sets.size(); ++i) {
      const std::string& bits = exact.maximal_sets[i];
      const auto set = std::stoul(std::string(bits.rbegin(), bits.rend()), nullptr, 2);
      EXPECT_NEAR(exact.probabilities[i] / literal.ends[set], 1, 1e-11) << bits;
      total += literal.ends[set];
      if (std::popcount(set) == static_cast<int>(exact.mis_size)) p_mis += literal.ends[set];
    }
    EXPECT_NEAR(total, 1, 1e-12);
    EXPECT_NEAR(exact.p_mis, p_mis, 1e-12);
  }
}

TEST(Exact, AgreesWithTheLiteralChainUnderWeights) {
  for (const unsigned levels : {0, 2, 3, 9}) {
    const problem::Problem problem = with_weights(random_graph("gnm", 9, 3, levels), levels);
    const LiteralChain literal(problem, 0.6);
    const ExactResult exact = solve_exactly(problem, 0.6);
    double mean_weight = 0;
    double p_mis = 0;
    const double optimum = problem.weight_of(problem.search().best_set);
    for (const unsigned end : literal.absorbing) {
      double weight = 0;
      for (Vertex v = 0; v < 9; ++v) weight += (end >> v & 1) * problem.weight(v);
      mean_weight += weight * literal.ends[end];
      if (weight > optimum - 1e-10) p_mis += literal.ends[end];
    }
    EXPECT_NEAR(exact.p_mis, p_mis, 1e-12);
    EXPECT_NEAR(exact.mean_weight, mean_weight, 1e-12);
    EXPECT_NEAR(exact.mean_steps / literal.mean_steps, 1, 1e-12);
  }
}

// Each start is stopped at its third report of progress, so only a checkpoint lets it end.
TEST(ExactOnRanks, ResumesToTheSameNumbers) {
  const problem::Problem problem = with_weights(named("star:15"), 3);
  const ExactResult whole = solve_exactly(problem, 0.8);
  const ScratchFolder folder(hpc::Team::world());
  for (int stops = 0;; ++stops) {
    ASSERT_LT(stops, 30);
    std::atomic<bool> stop = false;
    int reports = 0;
    try {
      const ExactResult resumed =
          solve_exactly(problem, 0.8,
                        {.team = hpc::Team::world(),
                         .stop_flag = &stop,
                         .on_progress = [&](double, std::string_view) { stop = ++reports >= 3; },
                         .checkpoint_prefix = folder / "row"});
      EXPECT_GE(stops, 4);
      EXPECT_EQ(resumed.probabilities, whole.probabilities);
      EXPECT_EQ(resumed.mean_steps, whole.mean_steps);
      EXPECT_EQ(resumed.conjecture_ratio, whole.conjecture_ratio);
      return;
    } catch (const hpc::Interrupted&) {
    }
  }
}

// A try succeeds with probability s = N·p·q^(N−1). It takes one step if it does or if nothing
// activates, and two otherwise.
TEST(Exact, KeepsItsPrecisionOnACliqueThatTakes1e134Steps) {
  constexpr double p = 1 - 1e-9;
  constexpr double q = 1 - p;
  const double success = 16 * p * std::pow(q, 15);
  const ExactResult exact = solve_exactly(named("complete:16"), p);
  EXPECT_NEAR(exact.mean_steps * success / (2 - success - std::pow(q, 16)), 1, 1e-14);
  EXPECT_EQ(exact.p_mis, 1);
}

// The centre of a star wins only by activating alone, and loses if it rests while a leaf activates.
TEST(Exact, KeepsTheTinyChanceOfMissingOnAStar) {
  constexpr double p = 1 - 1e-9;
  constexpr double q = 1 - p;
  const double centre = p * std::pow(q, 15);
  const double leaves = q * (1 - std::pow(q, 15));
  EXPECT_NEAR(solve_exactly(named("star:16"), p).p_not_mis * (centre + leaves) / centre, 1, 1e-14);
}

TEST(Exact, TheLimitIsApproachedAndMultipliesOverComponents) {
  const Graph graph = random_graph("connected", 16, 3);
  const ExactResult limit = solve_exactly(graph, 1);
  const ExactResult near = solve_exactly(graph, 1 - 1e-9);
  ASSERT_EQ(limit.maximal_sets, near.maximal_sets);
  for (std::size_t i = 0; i < limit.maximal_sets.size(); ++i) {
    EXPECT_NEAR(limit.probabilities[i], near.probabilities[i], 1e-7);
  }
  EXPECT_TRUE(std::isinf(limit.mean_steps));
  EXPECT_NEAR(solve_exactly(copies(named("house"), 2), 1).p_mis, 4.0 / 9, 1e-14);
}

TEST(Exact, RefusesWhatIsTooLarge) {
  EXPECT_THROW(solve_exactly(named("chain:25"), 0.5), TooLarge);
  EXPECT_THROW(solve_exactly(named("chain:20"), 0.5, {.memory = 1e6}), TooLarge);
}

}  // namespace
}  // namespace misca::pca
