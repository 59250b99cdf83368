#pragma once

#include <functional>
#include <vector>

#include "hpc/random.hpp"
#include "qca/methods/sparse/cut_drive.hpp"
#include "qca/methods/sparse/resolution.hpp"

namespace misca::qca::sparse {

/// A connected component with its part of the protocol. Threads share it.
struct Component {
  Component(const Problem& whole, const Protocol& whole_protocol, std::vector<Vertex> its_vertices);

  std::vector<Vertex> vertices;  ///< In the whole graph.
  Problem problem;
  Protocol protocol;
  Blockade blockade;
};

/// What a measurement of a state would find.
struct Reading {
  Means means{};
  double top_weight = 0;       ///< Of the heaviest sets in the list.
  double top_probability = 0;  ///< Of those sets together.
};

/// The pure state of one component in one trajectory at t = ∞: maximal sets with amplitudes.
template <class Amplitude>
class ListState {
 public:
  /// `watch` is called whenever the memory has grown, and may throw. Start again after that.
  ListState(const Component& component, const std::function<void()>& watch);
  ListState(const ListState&) = delete;
  ListState& operator=(const ListState&) = delete;

  /// The first relaxation.
  void start(Resolution resolution, hpc::RandomStream& random);
  /// The pulse is that of the component.
  void cycle(const Pulse& pulse, hpc::RandomStream& random);
  void measure(hpc::RandomStream& random);

  Reading read() const;
  /// The members of the likeliest set, increasing.
  std::vector<Vertex> likeliest() const;
  double bytes() const;

  /// Frees what was kept from earlier cycles, which changes no result.
  void forget();

 private:
  bool falls_off_list(const Pulse& pulse, double draw);
  void jump(hpc::RandomStream& random);

  const Component& component_;
  Atlas atlas_;
  CutDrive<Amplitude> drive_;
  Resolution resolution_{};
  double tolerance_ = 0;  ///< Lower than the resolution's where the cutoff requires it.
  List<Amplitude> state_;
  Driven<Amplitude> driven_;
};

}  // namespace misca::qca::sparse
