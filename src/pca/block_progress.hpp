#pragma once

#include <fmt/format.h>

#include <cstdint>
#include <string_view>

#include "hpc/context.hpp"

namespace misca::pca {

/// Keeps a long block of runs from looking like a hang, and stops it when asked to.
struct BlockProgress {
  const hpc::Context& context;
  double share_done = 0;    ///< Of the ensemble, before this block.
  std::string_view advice;  ///< Shown once runs have grown long.
  std::uint64_t unreported_visits = 0;

  /// `visits` to sites and neighbours were made since the last call, and the block is at `step`
  /// with `runs_left`. Cheap. Throws hpc::Interrupted.
  void advance(std::uint64_t visits, std::uint64_t step, std::uint64_t runs_left) {
    unreported_visits += visits;
    if (unreported_visits <= 1 << 23) return;
    unreported_visits = 0;
    if (context.stop_requested()) throw hpc::Interrupted();
    constexpr std::uint64_t long_run = 5000;
    context.progress(
        share_done, step > long_run && !advice.empty()
                        ? fmt::format("step {}; {}", step, advice)
                        : fmt::format("step {}, {} runs of a block not absorbed", step, runs_left));
  }
};

}  // namespace misca::pca
