#include "rydberg/forecast/single_atom.hpp"

#include <algorithm>
#include <cmath>
#include <complex>

namespace misca::rydberg {

double steady_pump_rate(const Settings& settings, double offset) {
  return settings.pump_rate() / (1 + std::pow(2 * offset / settings.gamma, 2));
}

// On (r, e) the Hamiltonian without jumps is [[0, φ/2], [φ/2, offset − iΓ/2]], with the eigenvalues
// mean ± split.
PumpRates pump_rates(const Settings& settings, double offset, double duration) {
  constexpr std::complex<double> i(0, 1);
  const double time = std::min(duration, 50 / steady_pump_rate(settings, offset));  // No underflow.
  const double coupling = angular(settings.phi) / 2;
  const std::complex<double> mean(angular(offset) / 2, -angular(settings.gamma) / 4);
  const std::complex<double> split = std::sqrt(mean * mean + coupling * coupling);
  const std::complex<double> upper = std::exp(-i * (mean + split) * time);
  const std::complex<double> lower = std::exp(-i * (mean - split) * time);
  const std::complex<double> sine =
      std::abs(split) * time < 1e-6 ? upper * time : (lower - upper) / (2.0 * i * split);
  const double in_r = std::norm((upper + lower) / 2.0 + i * mean * sine);
  const double in_e = std::norm(coupling * sine);
  const auto rate = [&](double staying) {
    return -std::log(std::clamp(staying, 1e-99, 1.0)) / time;
  };
  return {rate(in_r + in_e), rate(in_r)};
}

double timely_pump_rate(const Settings& settings, double offset, double duration, int tone) {
  const PumpRates rates = pump_rates(settings, offset, duration);
  return tone + 1 < settings.relax_tones ? rates.left : rates.jumped;
}

double drive_transfer(const Stage& drive, Vertex atom, double offset) {
  const double rabi = drive.pulses[atom].amplitude;
  const double detuned = std::hypot(rabi, offset);
  return rabi > 0 ? std::pow(std::sin(angular(detuned) * drive.duration / 2) * rabi / detuned, 2)
                  : 0;
}

double drive_leakage(const Stage& drive, Vertex atom, double offset) {
  const double rabi = drive.pulses[atom].amplitude;
  const double detuned = std::hypot(rabi, offset);
  const double phase = angular(detuned) * drive.duration;
  return rabi > 0 ? -std::expm1(-phase * phase / 2) * std::pow(rabi / detuned, 2) / 2 : 0;
}

// Tuned midway, a pair is left with (V/4)·σᶻσᶻ. Over a π pulse half of that acts as σʸσʸ, which
// turns both atoms with the amplitude πV/8Ω.
double flip_faults(const Register& atoms, const Settings& settings) {
  double squares = 0;
  for (const auto& [u, v] : atoms.graph().edges()) squares += std::pow(atoms.coupling(u, v), 2);
  return squares * std::pow(std::numbers::pi * settings.interaction / (8 * settings.flip_rabi), 2);
}

double preparation_exposure(const Graph& graph, const Schedule& schedule) {
  std::vector<std::size_t> batch_of(graph.size());
  for (std::size_t batch = 0; batch < schedule.preparations; ++batch) {
    for (const Pulse& pulse : schedule.stages[batch].pulses) batch_of[pulse.atom] = batch;
  }
  double batches = 0;
  for (Vertex v = 0; v < graph.size(); ++v) {
    std::size_t last = batch_of[v];
    for (const Vertex u : graph.neighbours(v)) last = std::max(last, batch_of[u]);
    batches += last - batch_of[v];
  }
  return batches * schedule.stages[0].duration;
}

}  // namespace misca::rydberg
