#include "hpc/ensemble.hpp"

#include <gtest/gtest.h>

#include <cmath>

#include "hpc/exact_sum.hpp"
#include "hpc/random.hpp"
#include "misca/errors.hpp"
#include "support/scratch_folder.hpp"

namespace misca::hpc {
namespace {

constexpr std::uint64_t test_blocks = 5000;

void add_exponential(std::uint64_t block, ExactSum& sum, int /*thread*/) {
  sum.add(RandomStream(9, block).exponential());
}

double plain_sum() {
  return sum_ensemble({}, "sum", test_blocks, ExactSum(), add_exponential).value();
}

TEST(EnsembleOnRanks, GivesTheSameSumOnAnyRanksAndThreads) {
  EXPECT_NEAR(plain_sum(), test_blocks, 4 * std::sqrt(test_blocks));
  const Context context{.team = Team::world(), .threads = 2};
  EXPECT_EQ(sum_ensemble(context, "sum", test_blocks, ExactSum(), add_exponential).value(),
            plain_sum());
}

TEST(EnsembleOnRanks, StoppedOnOneRankGoesOnAloneWithoutStartingOver) {
  const Team world = Team::world();
  const ScratchFolder folder(world);
  std::atomic<bool> stop = false;
  Context context{.team = world, .stop_flag = &stop, .checkpoint_prefix = folder / "row"};
  const auto stop_late = [&](std::uint64_t block, ExactSum& sum, int thread) {
    if (block == 3000) stop = true;
    add_exponential(block, sum, thread);
  };
  EXPECT_THROW(sum_ensemble(context, "sum", test_blocks, ExactSum(), stop_late), Interrupted);
  if (!world.leads()) return;

  stop = false;
  context.team = Team();
  std::uint64_t sampled = 0;
  const auto count = [&](std::uint64_t block, ExactSum& sum, int thread) {
    ++sampled;
    add_exponential(block, sum, thread);
  };
  EXPECT_EQ(sum_ensemble(context, "sum", test_blocks, ExactSum(), count).value(), plain_sum());
  EXPECT_LT(sampled, test_blocks);
}

TEST(EnsembleOnRanks, ABlockThatIsTooLargeIsRefusedOnAllRanks) {
  const auto refuse_one = [](std::uint64_t block, ExactSum& /*sum*/, int /*thread*/) {
    if (block == 3000) throw TooLarge("block 3000");
  };
  const Context context{.team = Team::world(), .threads = 2};
  EXPECT_THROW(sum_ensemble(context, "sum", test_blocks, ExactSum(), refuse_one), TooLarge);
}

TEST(TeamOnRanks, AnErrorOnOneRankReachesAll) {
  const Team world = Team::world();
  const auto fail_on_last = [&] {
    if (world.rank() == world.size() - 1) throw std::runtime_error("full disk");
  };
  EXPECT_THROW(world.together(fail_on_last), std::runtime_error);
}

}  // namespace
}  // namespace misca::hpc
