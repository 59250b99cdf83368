#pragma once

#include <algorithm>
#include <atomic>
#include <cstdint>
#include <string_view>
#include <utility>
#include <vector>

#include "base/stopwatch.hpp"
#include "hpc/checkpoint.hpp"
#include "hpc/threads.hpp"

namespace misca::hpc {

/// Adds up independent blocks of samples over all ranks and threads, with checkpoints.
///
/// `sample(block, tally, thread)` adds block number `block` to `tally`; `thread` is below
/// context.threads and may index scratch space. A long block throws Interrupted once
/// context.stop_requested(). A Tally can be packed (base/bytes.hpp) and has `merge(other)`. If that
/// is exactly associative and commutative (integers, ExactSum, a maximum with a tie-break), the
/// result is the same for any ranks, threads and interruptions. A TooLarge that one block throws
/// is thrown on all ranks.
template <class Tally, class Sample>
Tally sum_ensemble(const Context& context, std::string_view name, std::uint64_t blocks,
                   const Tally& empty, const Sample& sample) {
  const Team& team = context.team;
  std::pair<std::uint64_t, Tally> state{0, empty};
  auto& done = state.first;
  Checkpoint checkpoint(context, name);
  checkpoint.restore(state);

  // Ranks meet after each round, and rounds grow until they take about a second.
  std::uint64_t round = 4ULL * team.size() * context.threads;
  while (done < blocks) {
    const base::Stopwatch stopwatch;
    round = std::min(round, blocks - done);
    const Range mine = team.part(round);
    std::atomic<std::uint64_t> next = mine.begin;
    std::atomic<bool> cut_short = false;
    std::vector<Tally> tallies(context.threads);
    const auto sample_on_thread = [&](int thread) {
      Tally tally = empty;
      try {
        for (std::uint64_t i = next++; i < mine.end; i = next++) {
          if (context.stop_requested()) throw Interrupted();
          sample(done + i, tally, thread);
        }
      } catch (const Interrupted&) {
        cut_short = true;
      }
      tallies[thread] = std::move(tally);
    };
    team.together([&] { on_threads(context.threads, sample_on_thread); });

    if (!team.any(cut_short)) {
      for (int thread = 1; thread < context.threads; ++thread) tallies[0].merge(tallies[thread]);
      for (const base::Bytes& part : team.gather(base::pack(tallies[0]))) {
        state.second.merge(base::unpack<Tally>(part));
      }
      done += round;
      context.progress(static_cast<double>(done) / static_cast<double>(blocks));
    }
    if (done < blocks) checkpoint.offer(state);
    if (const double seconds = team.max(stopwatch.seconds()); seconds < 0.7) {
      round *= seconds < 0.1 ? 8 : 2;
    }
  }
  return std::move(state.second);
}

}  // namespace misca::hpc
