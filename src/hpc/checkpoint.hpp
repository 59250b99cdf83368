#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <span>
#include <string_view>
#include <utility>

#include "base/bytes.hpp"
#include "base/stopwatch.hpp"
#include "hpc/context.hpp"

namespace misca::hpc {

/// This rank's contiguous part of an array that is spread over the team in the order of ranks.
template <class Number>
struct Slice {
  std::span<Number> values;
  std::uint64_t offset = 0;
};

/// The saved progress of one long loop: a small state that all ranks hold (see base/bytes.hpp) and,
/// if there is one, a large distributed array. Any number of ranks can restore it. Collective.
/// A checkpoint that cannot be written or read costs only time, and gives a warning.
///
///     Checkpoint checkpoint(context, "cycles");
///     checkpoint.restore(cycle, {rho, offset});
///     while (cycle < cycles) { …; ++cycle; checkpoint.offer(cycle, {rho, offset}); }
class Checkpoint {
 public:
  /// `name` tells apart the loops of one row.
  Checkpoint(const Context& context, std::string_view name);

  /// The length of the whole saved array, for one that grows; 0 if nothing whole was saved.
  std::uint64_t saved_length() const;

  /// Whether there was something to restore. If not, `state` and `array` are as they were.
  template <class State>
  bool restore(State& state, Slice<double> array = {}) {
    return read(array, [&](std::string_view bytes) {
      State saved{};
      base::unpack_from(bytes, saved);
      if (bytes.empty()) state = std::move(saved);
      return bytes.empty();
    });
  }

  /// Saves if the last save was long enough ago. If asked to stop, saves and throws Interrupted.
  template <class State>
  void offer(const State& state, Slice<const double> array = {}) {
    const bool stop = context_.team.any(context_.stop_requested());
    if (!path_.empty() && (stop || due())) write(base::pack(state), array);
    if (stop) throw Interrupted();
  }

 private:
  bool due() const;
  bool read(Slice<double> array, const std::function<bool(std::string_view)>& take_state);
  void write(const base::Bytes& state, Slice<const double> array);

  const Context& context_;
  std::filesystem::path path_;
  base::Stopwatch since_save_;
  double interval_;  ///< Seconds.
  std::uint64_t digest_on_disk_ = 0;
  bool failed_before_ = false;
};

}  // namespace misca::hpc
