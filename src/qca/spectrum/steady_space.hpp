#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <vector>

#include "qca/spectrum/channel.hpp"

namespace misca::qca::spectrum {

/// The vectors that GMRES keeps between restarts, for matrices of this many elements. A restart
/// stalls it where many modes are barely damped, so it keeps all that fit in a modest memory.
inline int gmres_restart(double elements) {
  if (!fits_long_krylov_space(elements)) return 50;
  return static_cast<int>(std::min(elements + 1, std::clamp(2e7 / elements, 100.0, 1000.0)));
}

/// Whether PETSc's options name a preconditioner. Those of `-ksp_` are then for the solves with it,
/// and those of `settle` begin with `-steady_ksp_`.
bool asks_for_preconditioner();

/// Replaces x with the mean of Tʳx over a long time, and returns the norm of (T − 1)x after that.
/// `name` is that of its checkpoint. Throws Unconverged.
double settle(const Channel& channel, std::span<double> x, const std::string& name);

/// The matrices that a channel leaves unchanged, with any that change too slowly to tell.
///
/// An eigensolver may list a multiple eigenvalue once, so they are counted another way: random
/// matrices are settled until one brings nothing new.
class SteadySpace {
 public:
  /// `first` is one of them. Throws Unconverged, also if there are too many to count, and TooLarge.
  SteadySpace(const Channel& channel, std::vector<double> first, const hpc::Context& context);

  std::uint64_t dimension() const { return dark_count_ * dark_count_ + basis_.size(); }

  /// What was left outside the space of the last random matrix, of elements near 1, once settled.
  double leftover() const { return leftover_; }

  /// Takes the orthogonal projection on the space away from x.
  void remove_from(std::span<double> x) const;

 private:
  bool add_from(std::uint64_t key);
  bool find_dark_states();
  std::vector<double> dark_part(std::span<const double> x) const;

  const Channel& channel_;
  double leftover_ = 0;

  /// Either an orthonormal basis of the space,
  std::vector<std::vector<double>> basis_;

  /// or the projector on some states, if the space is that of all matrices between them.
  std::vector<double> dark_projector_;
  std::uint64_t dark_count_ = 0;
};

/// Throws Unconverged unless the `count` modes that look steady can be shown to be so.
///
/// They may include some that decay too slowly for floating point, so `count` is an upper bound.
/// The number of steady states is the same for all θ, t, ω and noise rates but special ones, where
/// it is larger. A count at generic values, where no mode is slow, is thus a lower bound.
void confirm_steady_count(const Problem& problem, const Subject& subject, std::uint64_t count,
                          const SpareMatrices& spare, const hpc::Context& context);

/// Fills in all that is said of the steady state, whose populations have this error in all.
void describe_steady_state(Spectrum& spectrum, const Configurations& space, const Layout& layout,
                           std::span<const double> state, double error, const Request& request);

}  // namespace misca::qca::spectrum
