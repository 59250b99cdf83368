#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <span>
#include <string_view>

#include "base/bytes.hpp"
#include "base/stopwatch.hpp"
#include "hpc/context.hpp"

namespace misca::hpc {

/// This rank's contiguous part of an array that is spread over the team.
template <class Number>
struct Slice {
  std::span<Number> values;
  std::uint64_t offset = 0;
};

/// The saved progress of one long loop: a small state that all ranks hold (see base/bytes.hpp) and,
/// if there is one, a large distributed array. Any number of ranks can restore it. Collective.
///
///     Checkpoint checkpoint(context, "cycles");
///     checkpoint.restore(cycle, {rho, offset});
///     while (cycle < cycles) { …; ++cycle; checkpoint.offer(cycle, {rho, offset}); }
class Checkpoint {
 public:
  /// `name` tells apart the loops of one row.
  Checkpoint(const Context& context, std::string_view name);

  /// The length of the whole saved array, for one that grows; 0 if nothing was saved.
  std::uint64_t saved_length() const;

  /// Whether there was something to restore. Throws std::runtime_error if it is damaged.
  template <class State>
  bool restore(State& state, Slice<double> array = {}) {
    const std::optional<base::Bytes> bytes = read(array);
    if (bytes) state = base::unpack<State>(*bytes);
    return bytes.has_value();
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
  std::optional<base::Bytes> read(Slice<double> array) const;
  void write(const base::Bytes& state, Slice<const double> array);

  const Context& context_;
  std::filesystem::path path_;
  base::Stopwatch since_save_;
  double interval_;  ///< Seconds.
};

}  // namespace misca::hpc
