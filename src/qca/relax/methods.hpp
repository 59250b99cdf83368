#pragma once

#include "qca/relax/history.hpp"
#include "qca/relax/set_numbering.hpp"

namespace misca::qca::relax {

/// Solves each distinct component exactly. Throws TooLarge, before any real work, if that would
/// take more than `seconds` on one core or not fit in memory.
Result run_exact(const Problem& problem, const Request& request, double seconds,
                 const hpc::Context& context);

/// Kinetic Monte Carlo. The time must be finite if there is decay.
Result run_sampled(const Problem& problem, const Request& request, const hpc::Context& context);

/// The populations as a matrix product state, by TDVP. The time must be finite if there is decay.
Result run_mps(const Problem& problem, const Request& request, const hpc::Context& context);

// The two exact solvers, each for one connected component, with their memory on each rank.

/// Whether solve_pumping can serve the request.
bool only_pumps(const Request& request);

/// Roughly, on one core, by the solver that suits the request.
double seconds_per_state(Vertex size, const Request& request);

/// From the vacuum and without decay, in closed form. `sets` numbers the graph's independent sets.
History solve_pumping(const Problem& problem, const SetNumbering& sets, const Request& request,
                      const hpc::Context& context);
double pumping_bytes(const Graph& graph, const SetNumbering& sets, const hpc::Context& context);

/// From any configuration and with any decay, by uniformisation. `sets` numbers the independent
/// sets of the graph without its edges inside the start: no other conflict can arise.
History solve_master_equation(const Problem& problem, const SetNumbering& sets,
                              const Request& request, const hpc::Context& context);
double master_equation_bytes(const Graph& graph, const SetNumbering& sets, const Request& request,
                             const hpc::Context& context);

}  // namespace misca::qca::relax
