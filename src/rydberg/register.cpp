#include "rydberg/register.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace misca::rydberg {

Register::Register(problem::Problem problem, std::vector<Position> positions, bool tails)
    : problem_(std::move(problem)),
      positions_(std::move(positions)),
      geometry_(graph(), positions_),
      couplings_(std::size_t{size()} * size()),
      totals_(size()),
      likely_tails_(size()) {
  for (Vertex u = 0; u < size(); ++u) {
    for (Vertex v = 0; v < size(); ++v) {
      if (u == v || !(tails || graph().adjacent(u, v))) continue;
      totals_[u] += couplings_[std::size_t{u} * size() + v] =
          std::pow(geometry_.longest_edge / distance(positions_[u], positions_[v]), 6);
      if (!graph().adjacent(u, v)) likely_tails_[u] += coupling(u, v) * 2 / (2 + graph().degree(v));
    }
  }
}

double Register::least_relative_weight() const {
  double least = 1;
  for (Vertex v = 0; v < size(); ++v) least = std::min(least, problem_.relative_weight(v));
  return least;
}

double Register::largest_total_coupling() const { return std::ranges::max(totals_); }

std::vector<Position> Register::positions_at(double longest_edge) const {
  const double scale = longest_edge / geometry_.longest_edge;
  std::vector<Position> positions = positions_;
  if (std::abs(scale - 1) < 1e-12) return positions;
  for (Position& place : positions) {
    for (const int axis : {0, 1, 2}) place[axis] = scale * (place[axis] - geometry_.corner[axis]);
  }
  return positions;
}

std::optional<std::vector<std::vector<Resonance>>> resonances_of(const Register& atoms) {
  std::vector<std::vector<Resonance>> all(atoms.size(), {Resonance{}});
  for (Vertex v = 0; v < atoms.size(); ++v) {
    std::vector<Resonance>& found = all[v];
    for (const Vertex neighbour : atoms.graph().neighbours(v)) {
      for (std::size_t i = found.size(); i-- > 0;) {
        const Resonance next{found[i].tone + 1, found[i].shift + atoms.coupling(v, neighbour)};
        // Edges that are meant to be equal differ by the rounding of their coordinates.
        const auto same = [&](const Resonance& other) {
          return other.tone == next.tone && std::abs(other.shift - next.shift) < 1e-3;
        };
        if (std::ranges::none_of(found, same)) found.push_back(next);
      }
      if (found.size() > max_resonances) return std::nullopt;
    }
    std::ranges::sort(found, {}, [](const Resonance& r) { return std::pair(r.tone, r.shift); });
  }
  return all;
}

}  // namespace misca::rydberg
