#pragma once

#include <cstdint>
#include <deque>
#include <span>
#include <vector>

#include "hpc/context.hpp"
#include "qca/methods/sparse/list_state.hpp"

namespace misca::qca::sparse {

/// One trajectory after another on a whole graph, within the memory of one thread.
///
/// Each cycle of each component has a random stream of its own. Two runs of one trajectory at
/// different resolutions therefore tend to make the same jumps, and their difference has less
/// noise.
template <class Amplitude>
class Trajectory {
 public:
  Trajectory(std::span<const Component> components, double memory, const hpc::Context& context);
  Trajectory(const Trajectory&) = delete;
  Trajectory& operator=(const Trajectory&) = delete;

  // These two throw TooLarge if a state outgrows the memory, and hpc::Interrupted on request.

  /// `key` decides all random numbers.
  void start(std::uint64_t key, Resolution resolution);
  void advance_to(std::uint64_t cycle);

  Reading read() const;
  /// The likeliest set, increasing.
  std::vector<Vertex> likeliest() const;
  /// Ends the trajectory with a measurement, and returns the set that this found.
  std::vector<Vertex> measure();

 private:
  hpc::RandomStream stream_of(std::size_t component) const;
  void watch();

  std::span<const Component> components_;
  double memory_;
  const hpc::Context& context_;
  std::deque<ListState<Amplitude>> states_;
  std::vector<Pulse> pulses_;
  std::uint64_t key_ = 0;
  std::uint64_t cycle_ = 0;
  bool should_forget_ = false;
};

}  // namespace misca::qca::sparse
