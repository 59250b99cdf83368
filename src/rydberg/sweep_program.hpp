#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "qca/rivals/sweep.hpp"
#include "rydberg/device.hpp"
#include "rydberg/layout/layout.hpp"

namespace misca::rydberg {

/// An adiabatic sweep in a laboratory's units, µm and MHz, in which an atom in r is in the set:
///
///     H/2π = Σᵢ (rabi/2)·σˣᵢ − detuning·w̃ᵢnᵢ + Σᵢ<ⱼ (C6/Rᵢⱼ⁶)·nᵢnⱼ.
///
/// So the sweep's Ω is π·rabi, a time t lasts t/(π·rabi), and its Δ is a detuning of Δ·rabi/2.
struct SweepProgram {
  /// The waveforms are linear between these.
  struct Corner {
    std::int64_t nanoseconds = 0;
    double rabi = 0;
    double detuning = 0;
  };

  std::array<Corner, 4> corners;
  std::vector<Position> positions;
  double spacing = 0;  ///< Of the closest two atoms.
  int level = 70;

  double rabi() const { return corners[1].rabi; }
  double duration() const { return 1e-3 * corners.back().nanoseconds; }  ///< µs.
};

/// Without a `rabi` the sweep is as fast as the device and the blockade allow. Without a `spacing`,
/// real positions stay, and others are scaled to blockade the edges and nothing else, as nearly as
/// they can. The layout must be realised, and the sweep must take time.
SweepProgram compile_sweep(const problem::Problem& problem, const Layout& layout,
                           const qca::rivals::Sweep& sweep, const Device& device,
                           std::optional<double> rabi, std::optional<double> spacing);

/// A sentence for each limit of the device that the program breaks, and for each way in which the
/// atoms would not realise the graph.
std::vector<std::string> broken_limits(const problem::Problem& problem, const SweepProgram& program,
                                       const Device& device);

}  // namespace misca::rydberg
