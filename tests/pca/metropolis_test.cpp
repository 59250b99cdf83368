#include "pca/metropolis.hpp"

#include <hwy/targets.h>

#include <map>

#include "graphs.hpp"

namespace misca::pca {
namespace {

/// The sizes after Boltzmann's distribution has been filled in the order of the vertices.
std::map<Vertex, double> filled_boltzmann_sizes(const problem::Problem& problem, double beta) {
  std::map<Vertex, double> sizes;
  double total = 0;
  for (unsigned set = 0; set < 1U << problem.size(); ++set) {
    unsigned filled = set;
    double weight = 1;
    for (Vertex v = 0; v < problem.size(); ++v) {
      const bool blocked = std::ranges::any_of(problem.graph().neighbours(v),
                                               [&](Vertex u) { return (filled >> u & 1) != 0; });
      if ((set >> v & 1) != 0) weight *= blocked ? 0 : std::exp(beta * problem.relative_weight(v));
      if (!blocked) filled |= 1U << v;
    }
    sizes[std::popcount(filled)] += weight;
    total += weight;
  }
  for (auto& size : sizes) size.second /= total;
  return sizes;
}

TEST(Metropolis, SamplesBoltzmannsDistributionAtAFixedTemperature) {
  constexpr std::uint64_t runs = 200'000;
  for (const Graph& graph : {named("house"), named("star:5"), random_graph("gnm", 12, 4)}) {
    for (const problem::Problem& problem : {problem::Problem(graph), with_weights(graph, 0)}) {
      const Tally tally = sample_metropolis(problem, {200, 1.3, 1.3}, runs, 1);
      for (const auto& [size, probability] : filled_boltzmann_sizes(problem, 1.3))
        expect_share(tally.sizes.count_of(size), runs, probability);
    }
  }
}

// Without swaps, a run would stay at the first maximal set. With them, vacancies meet.
TEST(Metropolis, SwapsAloneFillAChain) {
  const Tally tally = sample_metropolis(random_graph("regular", 30, 2), {3000, 1e3, 1e3}, 100, 1);
  const auto largest = problem::search_mis(random_graph("regular", 30, 2)).best_set.size();
  EXPECT_EQ(tally.sizes.count_of(largest), 100);
}

// If lanes were correlated, the means of blocks would scatter more than their errors say.
TEST(Metropolis, TheRunsOfABlockAreIndependent) {
  const problem::Problem problem = with_weights(random_graph("unit-disk", 60, 6), 0);
  const double mean = *mean_weight(sample_metropolis(problem, {5}, 200'000, 0)).value;
  double chi_square = 0;
  for (std::uint64_t seed = 1; seed <= 200; ++seed) {
    const Mean block = mean_weight(sample_metropolis(problem, {5}, 512, seed));
    chi_square += std::pow((*block.value - mean) / *block.error, 2);
  }
  EXPECT_NEAR(chi_square, 200, 4 * 20);
}

TEST(MetropolisOnRanks, GivesTheSameTallyOnAnyRanksThreadsAndVectors) {
  const problem::Problem problem = with_weights(random_graph("gnm", 40, 5), 3);
  const Tally alone = sample_metropolis(problem, {20}, 3000, 1);
  for (const std::int64_t target : hwy::SupportedAndGeneratedTargets()) {
    hwy::SetSupportedTargetsForTest(target);
    EXPECT_TRUE(sample_metropolis(problem, {20}, 3000, 1, {hpc::Team::world(), 2}) == alone);
  }
  hwy::SetSupportedTargetsForTest(0);
}

}  // namespace
}  // namespace misca::pca
