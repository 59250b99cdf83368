#pragma once

#include <atomic>
#include <exception>
#include <filesystem>
#include <functional>
#include <limits>
#include <string_view>

#include "hpc/team.hpp"

namespace misca::hpc {

/// Thrown by a computation that was asked to stop.
struct Interrupted : std::exception {
  const char* what() const noexcept override { return "interrupted"; }
};

/// What a computation may use, and its line to whoever started it. The default is one thread on
/// one rank, unlimited and unwatched. A function that takes a context is collective over its team
/// and returns, or throws, the same on every rank, unless it says otherwise.
struct Context {
  Team team;
  int threads = 1;
  double memory = std::numeric_limits<double>::infinity();  ///< Bytes for each rank.

  const std::atomic<bool>* stop_flag = nullptr;
  std::function<void(double, std::string_view)> on_progress;
  std::filesystem::path checkpoint_prefix;  ///< Empty if nothing is to be saved.
  std::function<void(std::string_view)> on_warning;

  /// Throws TooLarge, as "WHAT needs 3 GiB … ADVICE", if a rank may not take `bytes`.
  void require_memory(double bytes, std::string_view what, std::string_view advice) const;

  /// Reports the share done, or NaN if it is unknown, and a few words such as "step 1200".
  /// Not collective. Any thread may call it, up to some thousand times a second.
  void progress(double fraction, std::string_view note = {}) const {
    if (on_progress) on_progress(fraction, note);
  }

  /// Tells the user of trouble that changes no result. Only the team's leader is heard.
  void warn(std::string_view message) const {
    if (on_warning && team.leads()) on_warning(message);
  }

  /// Not collective, and cheap on any thread. Ranks may disagree.
  bool stop_requested() const { return stop_flag != nullptr && stop_flag->load(); }

  /// Throws Interrupted if any rank was asked to stop. Long loops call it about every second.
  void poll() const {
    if (team.any(stop_requested())) throw Interrupted();
  }

  /// The same context for work that this rank does on its own, without checkpoints.
  Context alone() const {
    return {Team(), threads, memory, stop_flag, on_progress, {}, on_warning};
  }
};

}  // namespace misca::hpc
