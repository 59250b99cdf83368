#pragma once

#include <optional>
#include <vector>

#include "problem/problem.hpp"
#include "rydberg/layout/geometry.hpp"

namespace misca::rydberg {

/// Atoms that realise a graph, at any scale: lengths count in longest edges, and couplings in the
/// V of that edge. Settings::interaction gives the scale.
class Register {
 public:
  /// The positions must have no conflicts. Without `tails` only neighbours are coupled.
  Register(problem::Problem problem, std::vector<Position> positions, bool tails);

  const problem::Problem& problem() const { return problem_; }
  const Graph& graph() const { return problem_.graph(); }
  Vertex size() const { return problem_.size(); }

  /// The least w̃, that of the atom which the drive turns most. 1 without weights.
  double least_relative_weight() const;

  /// In the unit of the positions as they were given.
  const Geometry& geometry() const { return geometry_; }

  double closest() const { return geometry_.closest / geometry_.longest_edge; }
  double extent(int axis) const { return geometry_.extent[axis] / geometry_.longest_edge; }
  double coupling(Vertex u, Vertex v) const { return couplings_[std::size_t{u} * size() + v]; }

  /// Σⱼ Vᵢⱼ over all other atoms: the shift of atom i when they are all in r.
  double total_coupling(Vertex v) const { return totals_[v]; }
  double largest_total_coupling() const;

  /// A member's likely coupling to the other members, Σⱼ Vᵢⱼ·2/(2 + deg j) over its non-neighbours.
  /// The factor is roughly the chance that j is in a maximal set.
  double likely_tails(Vertex v) const { return likely_tails_[v]; }

  /// The positions in µm when the longest edge has that length. Their least coordinates become 0,
  /// unless they keep the scale that they were given in.
  std::vector<Position> positions_at(double longest_edge) const;

 private:
  problem::Problem problem_;
  std::vector<Position> positions_;
  Geometry geometry_;
  std::vector<double> couplings_;
  std::vector<double> totals_;
  std::vector<double> likely_tails_;
};

/// A shift of one atom's r level by k of its neighbours being in r.
struct Resonance {
  int tone = 0;      ///< k
  double shift = 0;  ///< In the V of the longest edge.
};

inline constexpr std::size_t max_resonances = 64;

/// Each atom's resonances by rising k. With equal edges they are the paper's kV for k = 0 … degree;
/// with unequal ones each k has several. Nothing if an atom has more than max_resonances.
std::optional<std::vector<std::vector<Resonance>>> resonances_of(const Register& atoms);

}  // namespace misca::rydberg
