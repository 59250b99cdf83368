#pragma once

#include "rydberg/schedule.hpp"

// What a stage does to one atom in r whose tone misses by `offset`. An atom j in g no longer shifts
// the r level of atom i, so the offset of i is ΣVᵢⱼ over the set: about V beside a member, and the
// tails of the others elsewhere. Offsets are ordinary frequencies in MHz, and rates are per µs.
namespace misca::rydberg {

/// The rate of r → g through e when e follows r without delay: φ²Γ/(Γ² + 4·offset²).
double steady_pump_rate(const Settings& settings, double offset);

struct PumpRates {
  double jumped;  ///< As read at once, when an atom in e has not reached g.
  double left;    ///< Counting what is in e, which decays after the tone ends.
};

/// The constant rates that move as much in `duration` as the exact e–r dynamics does.
PumpRates pump_rates(const Settings& settings, double offset, double duration);

/// The rate at which one tone of the relaxation takes the atom to g in time. What is left in e
/// decays under the next tone, and is late after the last.
double timely_pump_rate(const Settings& settings, double offset, double duration, int tone);

/// The chance that the drive moves the atom to g.
double drive_transfer(const Stage& drive, Vertex atom, double offset);

/// The same averaged over its fringes, which no laboratory holds V steady enough to sit on.
double drive_leakage(const Stage& drive, Vertex atom, double offset);

/// The expected number of pairs that one global flip turns wrongly, as they interact during it.
double flip_faults(const Register& atoms, const Settings& settings);

/// The time in which a decay spoils the preparation, summed over the atoms: from an atom's pulse to
/// that of its last neighbour, whose tone counts on it. In µs.
double preparation_exposure(const Graph& graph, const Schedule& schedule);

}  // namespace misca::rydberg
