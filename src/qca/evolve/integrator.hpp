#pragma once

#include <functional>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "hpc/context.hpp"
#include "linalg/layout.hpp"
#include "qca/operators/lindbladian.hpp"

namespace misca::qca::evolve {

/// One way to follow a master equation in time. Collective.
class Integrator {
 public:
  /// What one call of `advance` did.
  struct Stretch {
    double end = 0;  ///< The time of the state. It is one of those asked for, or before the first.
    std::vector<std::vector<double>> populations;  ///< At each of those times up to the end.
    double error = 0;  ///< Of the populations, summed, over all calls so far.
  };

  virtual ~Integrator() = default;

  virtual std::string name() const = 0;

  /// Takes the state from `now` some way towards the last of the rising `times`. `pause` is called
  /// often, while the state is still that of `now`, and may throw. Throws Unconverged.
  virtual Stretch advance(std::span<double> state, double now, std::span<const double> times,
                          const std::function<void()>& pause) = 0;
};

/// The Chebyshev series, or SLEPc's MFN if PETSc's options hold -mfn_type.
std::unique_ptr<Integrator> series_integrator(const linalg::Layout& layout,
                                              const Lindbladian& equation, int threads);

/// Whether PETSc's options hold -ts_type, and it names a method that solves no equations.
bool asks_for_explicit_ts();

/// PETSc's TS, by default an implicit Runge–Kutta method of order 5. It throws TooLarge if the
/// factors that it is asked for need more than a rank has beyond the bytes `taken`.
std::unique_ptr<Integrator> ts_integrator(const linalg::Layout& layout, const Lindbladian& equation,
                                          double taken, const hpc::Context& context);

}  // namespace misca::qca::evolve
