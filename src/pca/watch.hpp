#pragma once

#include <cstdint>
#include <string_view>

#include "hpc/context.hpp"

namespace misca::pca {

/// Keeps a long block of runs from looking like a hang: it reports progress, and it stops the
/// block when asked to.
class Watch {
 public:
  /// `share_done` is the share of the ensemble that comes before this block. `advice` is shown
  /// once runs have grown long, and must outlive the watch.
  Watch(const hpc::Context& context, double share_done, std::string_view advice = {})
      : context_(context), share_done_(share_done), advice_(advice) {}

  /// `visits` to sites and neighbours were made since the last call, and the block is at `step`
  /// with `runs_left`. Cheap. Throws hpc::Interrupted.
  void worked(std::uint64_t visits, std::uint64_t step, std::uint64_t runs_left) {
    visits_ += visits;
    if (visits_ > visits_between_looks) look(step, runs_left);
  }

 private:
  static constexpr std::uint64_t visits_between_looks = 1 << 23;

  void look(std::uint64_t step, std::uint64_t runs_left);

  const hpc::Context& context_;
  double share_done_;
  std::string_view advice_;
  std::uint64_t visits_ = 0;
};

}  // namespace misca::pca
