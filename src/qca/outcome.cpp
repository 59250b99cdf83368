#include "qca/outcome.hpp"

#include <algorithm>
#include <bit>

namespace misca::qca {

std::uint64_t next_on_grid(std::uint64_t cycle, std::uint64_t per_octave) {
  return cycle + std::max<std::uint64_t>(1, std::bit_floor(cycle) / per_octave);
}

Curve thinned_curve(std::span<const double> p_mis) {
  Curve curve;
  for (std::uint64_t cycle = 0; cycle < p_mis.size();) {
    curve.cycles.push_back(static_cast<std::int64_t>(cycle));
    curve.p_mis.push_back(p_mis[cycle]);
    cycle = std::max(cycle + 1, std::min(next_on_grid(cycle), p_mis.size() - 1));
  }
  return curve;
}

}  // namespace misca::qca
