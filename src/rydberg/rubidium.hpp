#pragma once

// Constants of Rb-87. Frequencies are ordinary ones in MHz, times in µs, lengths in µm.
namespace misca::rydberg {

/// The Rydberg levels nS½ that the presets cover.
inline constexpr int lowest_level = 50;
inline constexpr int highest_level = 100;

/// Γ/2π of the two intermediate levels.
inline constexpr double linewidth_5p = 6.07;
inline constexpr double linewidth_6p = 1.42;

/// C6/h of two atoms in nS½, in MHz·µm⁶.
double c6_of(int level);

/// The lifetime of nS½ against spontaneous decay and black-body radiation at `kelvin`.
double lifetime_of(int level, double kelvin);

}  // namespace misca::rydberg
