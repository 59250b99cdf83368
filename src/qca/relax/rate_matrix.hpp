#pragma once

#include <petscmat.h>

#include <cstdint>
#include <span>
#include <vector>

#include "hpc/petsc.hpp"
#include "hpc/team.hpp"
#include "qca/relax/relax.hpp"
#include "qca/relax/set_numbering.hpp"

namespace misca::qca::relax {

/// The generator L of the populations, dp/dt = Lp, with its rows dealt to the ranks of a team. The
/// states are the sets of a SetNumbering, by size.
class RateMatrix {
 public:
  struct State {
    std::uint64_t number;  ///< Among the sets of its size.
    double exit_rate;
    double weight;
    Vertex size;
    bool independent;
    bool maximal;  ///< And independent.
    bool is_start;
  };

  /// Collective.
  RateMatrix(const Problem& problem, const SetNumbering& sets, const Request& request,
             const hpc::Team& team);

  /// This rank's.
  std::span<const State> states() const { return states_; }
  std::uint64_t first_state() const { return first_state_; }

  /// Λ, which is positive and at least every exit rate.
  double jump_rate() const { return jump_rate_; }

  /// to = (1 + L/Λ) from, on this rank's states. Collective.
  void jump(const double* from, double* to) const;

 private:
  std::vector<State> states_;
  std::uint64_t first_state_;
  double jump_rate_ = 1;
  // Both have the larger set as their row, since a rank knows the parents of its own sets.
  hpc::Owned<Mat, MatDestroy> turning_on_;
  hpc::Owned<Mat, MatDestroy> turning_off_;
  hpc::Owned<Vec, VecDestroy> from_;
  hpc::Owned<Vec, VecDestroy> to_;
};

}  // namespace misca::qca::relax
