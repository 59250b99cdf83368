#include "sweep/schedule.hpp"

#include <gtest/gtest.h>

#include <algorithm>

namespace misca::sweep {
namespace {

std::vector<std::uint32_t> numbers_in(const std::vector<PlannedRow>& queue) {
  std::vector<std::uint32_t> numbers(queue.size());
  std::transform(queue.rbegin(), queue.rend(), numbers.begin(), [](auto row) { return row.row; });
  return numbers;
}

TEST(Tiers, HalveUntilRanksAreAlone) {
  const Tiers tiers(13);
  ASSERT_EQ(tiers.single_rank(), 3);
  EXPECT_EQ((std::vector{tiers.width(0), tiers.width(1), tiers.width(2), tiers.width(3)}),
            (std::vector{13, 6, 3, 1}));
  EXPECT_EQ(tiers.fitting(1), 3);
  EXPECT_EQ(tiers.fitting(4), 1);
  EXPECT_EQ(tiers.fitting(99), 0);
}

TEST(Schedule, HandsOutCostlyRowsFirst) {
  const Queues queues = schedule({{0, {1}}, {1, {5}}, {2, {1}}, {3, {3}}}, {.memory = 1e9});
  EXPECT_EQ(numbers_in(queues[0]), (std::vector<std::uint32_t>{1, 3, 0, 2}));
}

TEST(Schedule, GivesEachRowTheSmallestTeamThatServes) {
  const Machine machine{.ranks = 8, .threads = 4, .memory = 1e9};
  std::vector<PlannedRow> rows{
      {0, {.seconds = 1e4, .ranks = 1e6}},                  // most of the work
      {1, {.seconds = 1, .bytes = 3e9, .ranks = 64}},       // four ranks' memory
      {2, {.seconds = 1, .bytes = 5e8}},                    // too much for a thread
      {3, {.seconds = 1e30, .bytes = 1e30, .ranks = 64}}};  // hopeless
  for (std::uint64_t row = 4; row < 1004; ++row) rows.emplace_back(row, hpc::Cost{1, 0, 1e6});
  const Queues queues = schedule(rows, machine);
  const Tiers tiers(machine.ranks);
  EXPECT_EQ(numbers_in(queues[0]), (std::vector<std::uint32_t>{0, 3}));
  EXPECT_EQ(numbers_in(queues[tiers.fitting(4)]), std::vector<std::uint32_t>{1});
  EXPECT_EQ(numbers_in(queues[tiers.single_rank()]), std::vector<std::uint32_t>{2});
  EXPECT_EQ(queues[tiers.single_thread()].size(), 1000U);
}

}  // namespace
}  // namespace misca::sweep
