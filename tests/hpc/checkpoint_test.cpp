#include "hpc/checkpoint.hpp"

#include <gmock/gmock.h>
#include <sys/resource.h>

#include <csignal>
#include <fstream>
#include <numeric>
#include <set>

#include "base/file.hpp"
#include "base/hash.hpp"
#include "support/scratch_folder.hpp"

namespace misca::hpc {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

class CheckpointOnRanks : public testing::Test {
 protected:
  static constexpr std::size_t length = 11;

  /// step + 0.5, step + 1.5, …
  static std::vector<double> array_at(int step) {
    std::vector<double> whole(length);
    std::iota(whole.begin(), whole.end(), step + 0.5);
    return whole;
  }

  Context context_of(const Team& team) {
    return {.team = team,
            .stop_flag = &stop,
            .checkpoint_prefix = folder / "row",
            .on_warning = [this](std::string_view text) { warnings.emplace_back(text); }};
  }

  void save(int step) {
    const std::vector<double> whole = array_at(step);
    const Range mine = world.part(length);
    const Slice<const double> slice{std::span(whole).subspan(mine.begin, mine.size()), mine.begin};
    EXPECT_THROW(Checkpoint(divided, "x").offer(step, slice), Interrupted);
  }

  /// The step that was saved, or −1. Either way the array must be that step's.
  int restore(const Team& team) {
    int step = -1;
    std::vector<double> whole = array_at(step);
    const Range mine = team.part(length);
    const std::span slice = std::span(whole).subspan(mine.begin, mine.size());
    const Context context = context_of(team);
    const bool restored = Checkpoint(context, "x").restore(step, {slice, mine.begin});
    EXPECT_EQ(restored, step >= 0);
    EXPECT_THAT(slice, testing::ElementsAreArray(&array_at(step)[mine.begin], mine.size()));
    world.wait_for_all();
    return step;
  }

  std::vector<std::filesystem::path> files() const {
    world.wait_for_all();
    const std::set<std::filesystem::path> found{std::filesystem::directory_iterator(folder / ""),
                                                {}};
    world.wait_for_all();
    return {found.begin(), found.end()};
  }

  void expect_one_warning(const std::string& words) {
    if (world.leads()) {
      EXPECT_THAT(warnings, ElementsAre(HasSubstr(words)));
    } else {
      EXPECT_TRUE(warnings.empty());
    }
    warnings.clear();
  }

  /// Damages each byte of each file of a fresh checkpoint in turn.
  void expect_every_damage_is_noticed(const std::function<void(base::Bytes&, std::size_t)>& harm) {
    save(1);
    std::vector<std::pair<std::filesystem::path, base::Bytes>> intact;
    for (const auto& path : files()) {
      intact.emplace_back(path, base::Bytes(std::filesystem::file_size(path), '\0'));
      base::File(path, base::File::Mode::read).read(0, intact.back().second);
    }
    for (const auto& [victim, content] : intact) {
      for (std::size_t position = 0; position < content.size(); ++position) {
        world.wait_for_all();
        for (auto [path, bytes] : intact) {
          if (path == victim) harm(bytes, position);
          if (world.leads()) std::ofstream(path, std::ios::binary) << bytes;
        }
        EXPECT_EQ(restore(world), -1) << victim << ", byte " << position;
        expect_one_warning("row.x.checkpoint is damaged");
      }
    }
  }

  const Team world = Team::world();
  const ScratchFolder folder{world};
  const std::atomic<bool> stop = true;
  std::vector<std::string> warnings;
  const Context divided = context_of(world);
};

TEST_F(CheckpointOnRanks, ComesBackOnAnyRanksFromOneFileForEachWriter) {
  EXPECT_EQ(restore(world), -1);
  save(1);
  save(2);
  EXPECT_EQ(files().size(), world.size());
  EXPECT_EQ(Checkpoint(divided, "x").saved_length(), length);
  EXPECT_EQ(Checkpoint(divided, "other").saved_length(), 0);
  EXPECT_EQ(restore(world), 2);
  EXPECT_EQ(restore(Team()), 2);
  EXPECT_TRUE(warnings.empty());
}

TEST_F(CheckpointOnRanks, ReadsTheSingleFileOfTheFirstRelease) {
  const std::vector<double> whole = array_at(7);
  std::uint64_t digest = base::checksum(base::pack(7));
  for (std::size_t i = 0; i < length; ++i) digest += base::hash_of(i, whole[i]);
  if (world.leads()) {
    std::ofstream file(folder / "row.x.checkpoint", std::ios::binary);
    file << base::pack(std::array<std::uint64_t, 3>{sizeof(int), length, digest}) << base::pack(7);
    for (const double value : whole) file << base::pack(value);
    file << "the end of a longer draft";
  }
  EXPECT_EQ(restore(world), 7);
}

TEST_F(CheckpointOnRanks, AnyFlippedBitRestoresNothing) {
  expect_every_damage_is_noticed([](base::Bytes& bytes, std::size_t i) { bytes[i] ^= 1 << i % 7; });
}

TEST_F(CheckpointOnRanks, AnyCutRestoresNothing) {
  expect_every_damage_is_noticed([](base::Bytes& bytes, std::size_t i) { bytes.resize(i); });
}

TEST_F(CheckpointOnRanks, ADamagedOneHasNoLength) {
  save(1);
  const std::filesystem::path last = files().back();
  if (world.leads()) {
    const base::File file(last, base::File::Mode::write);
    file.write(file.size() - 1, "?");
  }
  EXPECT_EQ(Checkpoint(divided, "x").saved_length(), 0);
  EXPECT_EQ(restore(world), -1);
  expect_one_warning("checksum");
}

TEST_F(CheckpointOnRanks, OneOfAnotherShapeRestoresNothing) {
  std::vector<double> mine(world.part(length).size());
  const auto expect_refusal = [&](auto state, std::span<double> values) {
    save(1);
    EXPECT_FALSE(Checkpoint(divided, "x").restore(state, {values, world.part(length).begin}));
    EXPECT_EQ(state, 5);
    EXPECT_THAT(mine, testing::Each(0));
    expect_one_warning("is damaged");
  };
  expect_refusal(std::int16_t{5}, mine);
  expect_refusal(std::int64_t{5}, mine);
  expect_refusal(5, std::span(mine).subspan(1));
}

TEST_F(CheckpointOnRanks, AFullDiskOnOneRankKeepsTheLastOneAndLeavesNoLitter) {
  save(1);
  const auto before = files();
  rlimit usual{};
  getrlimit(RLIMIT_FSIZE, &usual);
  const rlimit tiny{10, usual.rlim_max};
  std::signal(SIGXFSZ, SIG_IGN);
  if (world.rank() == world.size() - 1) setrlimit(RLIMIT_FSIZE, &tiny);
  save(2);
  setrlimit(RLIMIT_FSIZE, &usual);
  expect_one_warning("cannot write");
  EXPECT_EQ(files(), before);
  EXPECT_EQ(restore(world), 1);
}

}  // namespace
}  // namespace misca::hpc
