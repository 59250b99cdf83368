#include "qca/methods/sparse/trajectory.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "base/hash.hpp"
#include "base/text.hpp"
#include "misca/errors.hpp"

namespace misca::qca::sparse {
namespace {

// Shares of a thread's memory. The rest is for an array that doubles between two watches.
constexpr double share_for_all = 0.6;
constexpr double share_for_columns = 0.3;

/// More columns than this are seldom used again.
constexpr double most_column_bytes = 0x1p30;

}  // namespace

template <class Amplitude>
Trajectory<Amplitude>::Trajectory(std::span<const Component> components, double memory,
                                  const hpc::Context& context)
    : components_(components), memory_(memory), context_(context), pulses_(components.size()) {
  for (const Component& component : components)
    states_.emplace_back(component, [this] { watch(); });
}

template <class Amplitude>
hpc::RandomStream Trajectory<Amplitude>::stream_of(std::size_t component) const {
  return {base::mix(key_, component), cycle_};
}

template <class Amplitude>
void Trajectory<Amplitude>::start(std::uint64_t key, Resolution resolution) {
  key_ = key;
  cycle_ = 0;
  for (std::size_t i = 0; i < states_.size(); ++i) {
    hpc::RandomStream random = stream_of(i);
    states_[i].start(resolution, random);
  }
}

template <class Amplitude>
void Trajectory<Amplitude>::advance_to(std::uint64_t cycle) {
  while (cycle_ < cycle) {
    if (context_.stop_requested()) throw hpc::Interrupted();
    ++cycle_;
    for (std::size_t i = 0; i < states_.size(); ++i) {
      const Protocol& protocol = components_[i].protocol;
      if (cycle_ == 1 || protocol.shrinking != 0) {
        pulses_[i] = pulse_of(components_[i].problem, protocol.driver, protocol.theta_at(cycle_));
      }
      hpc::RandomStream random = stream_of(i);
      // Measuring here, not after the last cycle, leaves that cycle's probabilities to be read.
      if (protocol.measure) states_[i].measure(random);
      states_[i].cycle(pulses_[i], random);
      if (should_forget_) {
        for (ListState<Amplitude>& state : states_) state.forget();
        should_forget_ = false;
      }
    }
  }
}

template <class Amplitude>
void Trajectory<Amplitude>::watch() {
  if (context_.stop_requested()) throw hpc::Interrupted();
  double bytes = 0;
  for (const ListState<Amplitude>& state : states_) bytes += state.bytes();
  should_forget_ = bytes > std::min(share_for_columns * memory_, most_column_bytes);
  if (bytes > share_for_all * memory_) {
    throw TooLarge(fmt::format(
        "in cycle {} a sparse state outgrew the {} that its thread may use. Try more memory, fewer "
        "threads, a larger cutoff or a smaller angle.",
        cycle_, base::format_bytes(memory_)));
  }
}

template <class Amplitude>
Reading Trajectory<Amplitude>::read() const {
  Reading whole{.top_probability = 1};
  for (const ListState<Amplitude>& state : states_) {
    const Reading part = state.read();
    whole.means.add(part.means);
    whole.top_weight += part.top_weight;
    whole.top_probability *= part.top_probability;
  }
  return whole;
}

template <class Amplitude>
std::vector<Vertex> Trajectory<Amplitude>::likeliest() const {
  std::vector<Vertex> set;
  for (std::size_t i = 0; i < states_.size(); ++i) {
    for (const Vertex v : states_[i].likeliest()) set.push_back(components_[i].vertices[v]);
  }
  std::ranges::sort(set);
  return set;
}

template <class Amplitude>
std::vector<Vertex> Trajectory<Amplitude>::measure() {
  ++cycle_;
  for (std::size_t c = 0; c < states_.size(); ++c) {
    hpc::RandomStream random = stream_of(c);
    states_[c].measure(random);
  }
  return likeliest();
}

template class Trajectory<double>;
template class Trajectory<std::complex<double>>;

}  // namespace misca::qca::sparse
