#pragma once

#include <optional>
#include <string>
#include <vector>

#include "hpc/context.hpp"
#include "rydberg/device.hpp"
#include "rydberg/layout/geometry.hpp"

// A device's rules for a register: x and y lie on a grid of `position_resolution`, and two atoms
// are level or `min_row_spacing` apart in y. Positions are in µm.
namespace misca::rydberg {

/// The nearest multiple of `step`, which may be 0, to a femtometre.
double on_grid(double length, double step);

/// What may be done to a register to make it keep the rules. Each includes those before it.
enum class Leeway : std::uint8_t {
  round,    ///< Move each atom to the nearest point of the grid.
  bend,     ///< Turn the whole, and move atoms into rows.
  enlarge,  ///< Also by up to a factor of 3.
};

/// Positions near the given ones that keep the rules and still realise the graph, with the widest
/// gap that was found. Under Leeway::round they may break the rule of the rows. Nothing if none
/// were found, if they would be the given ones, or if the device cannot hold so many atoms.
std::optional<std::vector<Position>> fit_to_rules(const Graph& graph,
                                                  const std::vector<Position>& positions,
                                                  const Device& device, Leeway leeway,
                                                  const hpc::Context& context = {});

/// A sentence for each rule that is broken.
std::vector<std::string> broken_rules(const std::vector<Position>& positions, const Device& device);

}  // namespace misca::rydberg
