#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "hpc/context.hpp"
#include "hpc/cost.hpp"
#include "qca/outcome.hpp"
#include "qca/protocol.hpp"

// ρ(t) under 𝓛₁ + ω𝓛₂ and the noise, all acting at once.
namespace misca::qca::evolve {

enum class Method : std::uint8_t { automatic, series, implicit };

struct Request {
  Protocol protocol;  ///< The start, the space, the driver, the noise, and a finite t.
  double omega = 0;
  std::uint64_t points = 100;  ///< Of the curves, after the one at time 0.
  bool logarithmic = false;    ///< Whether they are spaced so, from 0.01 or t/100 on.
  bool purity_curve = false;   ///< Whether to stop at each of them, even where that is slower.
  Method method = Method::automatic;  ///< PETSc's options overrule it.
  Readout readout;
  StateSink save_state;
};

/// The observables at one time.
struct Point {
  double time = 0;
  double p_mis = 1;
  double error = 0;  ///< Of the populations, in all.
  Means means{};
  double purity = 1;  ///< NaN between the steps of the series.
  std::vector<double> densities;

  auto fields() {
    return std::tie(time, p_mis, error, static_cast<std::array<double, observables.size()>&>(means),
                    purity, densities);
  }
};

struct Result {
  std::string method;  ///< "series", or PETSc's or SLEPc's name after "ts:" or "mfn:".
  Outcome outcome;     ///< At time t, without anything that concerns cycles.
  std::vector<Point> curve;
};

/// Throws InputError if the series is to take more products than any run could.
hpc::Cost cost(const Problem& problem, const Request& request);

/// Unless the state is to be saved, each component runs on its own. Needs PETSc. Throws TooLarge
/// and Unconverged.
Result run(const Problem& problem, const Request& request, const hpc::Context& context = {});

}  // namespace misca::qca::evolve
