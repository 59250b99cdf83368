#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "hpc/context.hpp"
#include "rydberg/layout/geometry.hpp"

namespace misca::rydberg {

/// Every pair of atoms is measured and coupled, which bounds their number.
inline constexpr Vertex max_atoms = 2048;

enum class LayoutSource : std::uint8_t {
  automatic,  ///< The instance's positions, unless it has none or only a drawing that conflicts.
  given,
  search,
};

struct Layout {
  enum class Verdict : std::uint8_t {
    realised,
    impossible,  ///< The given positions conflict, or it is proven that all in a plane do.
    not_found,   ///< The search failed, which proves nothing.
  };

  std::vector<Position> positions;  ///< With conflicts, unless `realised`.
  bool searched = false;
  bool micrometres = false;
  Verdict verdict = Verdict::realised;
  std::string remark;  ///< Names the conflicts, or says why given positions were put aside.
};

/// Places the atoms and checks every pair.
Layout lay_out(const graph::Instance& instance, LayoutSource source, std::uint64_t seed,
               const hpc::Context& context = {});

}  // namespace misca::rydberg
