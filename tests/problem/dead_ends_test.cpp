#include "problem/search/dead_ends.hpp"

#include <gtest/gtest.h>

#include <atomic>
#include <chrono>
#include <ctime>
#include <thread>

#include "graph/families.hpp"
#include "problem/listing.hpp"
#include "problem/search/sparse_search.hpp"
#include "support/scratch_folder.hpp"

namespace misca::problem {
namespace {

/// Each launch gets a quarter of the processor time that `work` needs, so it ends only if its
/// checkpoints serve. All searches share one folder, and must not take each other's.
template <class Work>
void expect_same_with_stops(const ScratchFolder& folder, const Work& work) {
  constexpr double memory = 1e5;  // A frontier cannot be resumed, and runs until this is full.
  const std::clock_t start = std::clock();
  const auto unbroken = work({.memory = memory});
  const std::clock_t quarter = (std::clock() - start) / 4;
  for (int stops = 0; stops < 30; ++stops) {
    std::atomic<bool> stop = false;
    const std::jthread timer([&, end = std::clock() + quarter](const std::stop_token& done) {
      while (!done.stop_requested() && std::clock() < end)
        std::this_thread::sleep_for(std::chrono::milliseconds(1));
      stop = true;
    });
    try {
      EXPECT_EQ(work({.memory = memory, .stop_flag = &stop, .checkpoint_prefix = folder / "row"}),
                unbroken);
      EXPECT_GE(stops, 1);
      return;
    } catch (const hpc::Interrupted&) {
    }
  }
  FAIL() << "the search makes no progress";
}

Problem hard_problem(Vertex n, double k, bool weighted) {
  std::vector<double> weights;
  for (Vertex v = 0; weighted && v < n; ++v) weights.push_back(10 + v % 3);
  return {graph::random_graph({"gnm", n, k, 0, 1}).graph, weights};
}

TEST(DeadEnds, LetASearchEndAsAnUnbrokenOneWould) {
  const ScratchFolder folder;
  for (const Problem& problem : {hard_problem(170, 8, false), hard_problem(168, 8, true),
                                 hard_problem(240, 75, false), hard_problem(220, 70, true)}) {
    expect_same_with_stops(folder, [&](const hpc::Context& context) {
      Effort effort(1e12, context);
      DeadEnds dead_ends(problem, "test", effort);
      const MisSearch search = search_within(problem, effort);
      EXPECT_TRUE(search.proven);
      return std::pair(search.best_set, effort.left());
    });
  }
}

TEST(DeadEnds, HideNoSetFromAListing) {
  const ScratchFolder folder;
  const Problem problem = hard_problem(230, 70, false);
  expect_same_with_stops(folder, [&](const hpc::Context& context) {
    std::vector<std::vector<Vertex>> sets;
    const auto keep = [&](auto set) { sets.emplace_back(set.begin(), set.end()); };
    EXPECT_EQ(list_best_sets(problem, 1000, keep, 1e9, context), Listing::complete);
    EXPECT_FALSE(sets.empty());
    return sets;
  });
}

}  // namespace
}  // namespace misca::problem
