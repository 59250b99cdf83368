#pragma once

#include <complex>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "hpc/context.hpp"
#include "hpc/cost.hpp"
#include "qca/outcome.hpp"
#include "qca/protocol.hpp"

namespace misca::qca::spectrum {

/// The operator to study, and with it the start, the space, the driver and the noise.
struct Subject {
  Protocol protocol;

  /// If given, the operator is 𝓛₁ + ω𝓛₂ + noise, and θ and t play no part. Else it is one cycle.
  std::optional<double> omega;
};

/// How the steady states are found. A preconditioner in PETSc's options overrules it.
enum class Solver : std::uint8_t { automatic, iterative, direct };

struct Request {
  /// How many distinct ones to list, the steady one included. With 0 there is no gap either.
  std::size_t eigenvalues = 6;
  StateSink save_state;  ///< Takes the steady state, if it is given.
  Solver solver = Solver::automatic;
  Readout readout;
};

struct Eigenvalue {
  std::complex<double> value;
  double residual = 0;  ///< ‖Ax − λx‖ / ‖x‖.

  /// An estimate of the distance to the true value, which for a defective or ill-conditioned one is
  /// far larger than the residual.
  double error = 0;
};

/// What is not known is empty.
struct Spectrum {
  problem::Optimum optimum;
  std::string solver;  ///< "triangular", "iterative", "direct" or "preconditioned".
  std::vector<Eigenvalue> eigenvalues;  ///< Distinct, from the steady one to faster ones.

  /// The least decay rate −Re λ, or for a cycle the least 1 − |λ|, of a mode that decays.
  std::optional<double> gap;
  std::optional<double> gap_error;

  /// The dimension of the space of complex matrices that do not change.
  std::optional<std::uint64_t> steady_dim;

  // Of the steady state that the start reaches.
  std::optional<double> p_mis;
  std::optional<double> p_mis_error;
  MeanEstimates means;
  Statistics statistics;
  LikelySets likeliest;  ///< Up to ten.

  std::string doubt;   ///< Why something could not be computed. Empty if all could.
  std::string remark;  ///< What else a reader must know.
};

/// Throws InputError if the subject has no spectrum.
void check(const Graph& graph, const Subject& subject);

hpc::Cost cost(const Graph& graph, const Subject& subject, const Request& request);

/// Needs PETSc. Throws InputError as `check` does, and TooLarge. A solver that fails leaves a
/// doubt.
Spectrum analyse(const Problem& problem, const Subject& subject, const Request& request,
                 const hpc::Context& context = {});

}  // namespace misca::qca::spectrum
