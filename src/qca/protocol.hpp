#pragma once

#include <cstdint>
#include <limits>
#include <span>
#include <string>
#include <vector>

#include "problem/problem.hpp"

namespace misca::qca {

using problem::Problem;

/// The Hamiltonian of the unitary stage. With Πᵢ the projector on all neighbours of i being 0,
///
///     H = Σᵢ wᵢ Πᵢσˣᵢ − Σᵢ δᵢ nᵢ + J Σ₍ᵢⱼ₎ (σ⁺ᵢ ΠᵢΠⱼ σ⁻ⱼ + h.c.),
///
/// where the last sum is over the edges. Every term keeps sets independent. The default is PXP.
struct Driver {
  std::vector<double> weights;    ///< wᵢ by vertex. Empty means all 1.
  std::vector<double> detunings;  ///< δᵢ by vertex. Empty means all 0.
  double hopping = 0;             ///< J.

  double weight(Vertex v) const { return weights.empty() ? 1 : weights[v]; }
  double detuning(Vertex v) const { return detunings.empty() ? 0 : detunings[v]; }

  /// The largest wᵢ, the largest element that joins two sets, and the largest |δᵢ|.
  double strongest_flip() const;
  double strongest_coupling() const;
  double widest_detuning() const;

  /// Whether e^{−iθH} is real in the basis i^|s| |s⟩.
  bool is_real() const { return detunings.empty() && hopping == 0; }

  bool operator==(const Driver&) const = default;
};

/// One unitary stage, e^{−iH·time}.
struct Pulse {
  Driver driver;
  double time = 0;

  /// By which a lone vertex turns.
  double angle(Vertex v) const { return driver.weight(v) * time; }

  bool operator==(const Pulse&) const = default;
};

/// The stage of angle θ. It lasts θ, and turns vertex i by wᵢθ^w̃ᵢ.
Pulse pulse_of(const Problem& problem, const Driver& driver, double theta);

/// sin² of the angle: the chance that a lone vertex flips, and that a coin of the twin empties one.
double flip_chance(double angle);

/// Rates of the jumps σ⁻ᵢ and nᵢ, which act in both stages.
struct Noise {
  double decay = 0;
  double dephasing = 0;

  bool any() const { return decay > 0 || dephasing > 0; }
  bool operator==(const Noise&) const = default;
};

/// The configurations that a simulation holds. An independent start never leaves the first.
enum class Space : std::uint8_t { independent, full };

/// The quantum automaton: relax for a time t, then repeat (drive for θ, relax for t).
struct Protocol {
  double theta = 0.1;
  double t = std::numeric_limits<double>::infinity();
  Noise noise;
  std::string initial;   ///< Character i, '0' or '1', is vertex i. Empty means the vacuum.
  bool measure = false;  ///< Whether the configuration is measured after each relaxation.
  Driver driver;
  double shrinking = 0;  ///< The exponent s in θ·r⁻ˢ, the angle of cycle r.
  Space space = Space::independent;
  bool classical = false;  ///< The twin: a coin for each occupied vertex replaces the drive.

  /// The angle of cycle 1, 2, …
  double theta_at(std::uint64_t cycle) const;

  /// The same protocol on the induced subgraph on `vertices`, such as a component.
  Protocol restricted_to(std::span<const Vertex> vertices) const;

  bool operator==(const Protocol&) const = default;
};

/// The occupied vertices of a configuration, increasing; none for "". Throws InputError unless
/// `bits` is empty or has one 0 or 1 for each of the `size` vertices.
std::vector<Vertex> occupied_vertices(const std::string& bits, Vertex size);

/// The configuration of `size` vertices in which these are occupied.
std::string bit_string(std::span<const Vertex> occupied, std::size_t size);

/// The space that a protocol needs: the full one also if its start is not independent.
Space space_of(const Graph& graph, const Protocol& protocol);

/// Whether no two of the increasing `vertices` are adjacent.
bool is_independent(const Graph& graph, std::span<const Vertex> vertices);

}  // namespace misca::qca
