#include "qca/outcome.hpp"

#include <algorithm>
#include <bit>

namespace misca::qca {

std::uint64_t next_on_grid(std::uint64_t cycle, std::uint64_t per_octave) {
  return cycle + std::max<std::uint64_t>(1, std::bit_floor(cycle) / per_octave);
}

std::vector<std::uint64_t> grid_up_to(std::uint64_t last) {
  std::vector<std::uint64_t> grid{0};
  while (grid.back() < last) grid.push_back(std::min(next_on_grid(grid.back()), last));
  return grid;
}

Curve thinned_curve(std::span<const double> p_mis) {
  Curve curve;
  for (const std::uint64_t cycle : grid_up_to(p_mis.size() - 1)) {
    curve.cycles.push_back(static_cast<std::int64_t>(cycle));
    curve.p_mis.push_back(p_mis[cycle]);
  }
  return curve;
}

}  // namespace misca::qca
