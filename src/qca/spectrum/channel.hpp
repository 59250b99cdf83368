#pragma once

#include <functional>
#include <string>
#include <vector>

#include "hpc/checkpoint.hpp"
#include "hpc/context.hpp"
#include "linalg/layout.hpp"
#include "linalg/shell_matrix.hpp"
#include "qca/operators/configurations.hpp"
#include "qca/saving_on_stop.hpp"
#include "qca/spectrum/spectrum.hpp"

namespace misca::qca::spectrum {

using linalg::Layout;

/// A quantum channel T whose modes are the subject's: the cycle, or e^{𝓛τ} for a Liouvillian 𝓛.
/// The slowest modes of 𝓛 lie at the edge of a wide spectrum, where Krylov methods overlook some.
/// Of T they are simply the largest.
struct Channel {
  Configurations space;
  linalg::Layout layout;
  std::vector<double> start;
  linalg::LinearMap change;     ///< T − 1.
  linalg::LinearMap generator;  ///< 𝓛. Empty for a cycle.
  double time = 1;              ///< τ.
  double bytes = 0;             ///< On each rank, with the spare matrices.
  const hpc::Context* context = nullptr;
  std::string name = "subject";  ///< Tells its checkpoints from those of a probe.
  double floor = 0;  ///< Eigenvalues of T under this need not be in the order of those of 𝓛.
  Mat assembled = nullptr;  ///< 𝓛 or T − 1, if the eigensolver is to shift and invert that.
};

/// Keeps a solver's progress: one matrix to start again from, and a small state.
template <class State>
class SolverCheckpoint {
 public:
  /// Restores both, if they were saved. They must outlive it.
  SolverCheckpoint(const Channel& channel, const std::string& name, State& state,
                   std::span<double> matrix)
      : checkpoint_(*channel.context, channel.name + "-" + name),
        state_(state),
        matrix_{matrix, channel.layout.offset()} {
    checkpoint_.restore(state, matrix_);
  }

  void offer() { checkpoint_.offer(state_, {matrix_.values, matrix_.offset}); }

  /// Runs a solver, and saves if that is stopped.
  template <class Solve>
  void around(const Solve& solve) {
    saving_on_stop(solve, [&] { offer(); });
  }

 private:
  hpc::Checkpoint checkpoint_;
  State& state_;
  hpc::Slice<double> matrix_;
};

/// Whether the subject is a cycle that ends on the maximal sets. Its channel then acts on those
/// alone, and leaves out eigenvalues that are 0.
bool acts_on_maximal_sets(const Graph& graph, const Subject& subject);

/// Whether a hundred matrices of this many elements take little memory. A Liouvillian's channel
/// then has a short τ, which needs fewer products in all if the Krylov spaces are long.
inline bool fits_long_krylov_space(double elements) { return elements <= 1e6; }

/// The matrices that solvers will keep, by the number of elements in one.
using SpareMatrices = std::function<double(double)>;

/// Throws TooLarge unless there is also room for `spare` matrices. The context must outlive it.
/// If only a `few_modes` are wanted, T may be a rough e^{𝓛τ}, with a floor.
Channel make_channel(const Problem& problem, const Subject& subject, const SpareMatrices& spare,
                     const hpc::Context& context, bool few_modes = true);

}  // namespace misca::qca::spectrum
