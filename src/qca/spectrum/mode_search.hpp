#pragma once

#include <slepceps.h>

#include <complex>
#include <functional>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "qca/spectrum/steady_space.hpp"

namespace misca::qca::spectrum {

/// The vectors that the eigensolver keeps, for matrices of this many elements.
int krylov_size(bool of_liouvillian, double elements, std::size_t eigenvalues);

/// How fast a mode decays: −Re λ for a Liouvillian, and 1 − |λ| for a cycle.
double decay_of(const Channel& channel, std::complex<double> eigenvalue);

/// A mode that decays more slowly than this cannot be told from one that does not decay.
inline constexpr double undamped_below = 1e-10;

std::optional<std::size_t> first_decaying(const Channel& channel,
                                          std::span<const Eigenvalue> modes);

/// The most modes without decay that a search looks past.
inline constexpr std::size_t most_undamped_modes = 64;

/// Whether PETSc's options ask for a transformation that solves with the assembled operator, and
/// whether its target is the steady eigenvalue or lies to the right of it.
bool asks_for_shift_and_invert();
bool searches_near_steady();

/// A solve for the modes of an operator that is restricted to the complement of the steady space.
/// That space is invariant, so the other eigenvalues stay as they are.
class ModeSearch {
 public:
  ModeSearch(const Channel& channel, const SteadySpace& steady, bool dense)
      : channel_(channel), layout_(channel.layout), steady_(steady), dense_(dense) {}

  /// Adds random terms uvᵀ, of 10⁻¹³ in all, to the operator. That moves a simple eigenvalue by
  /// about 10⁻¹³ times its condition number, and one in a Jordan block of size k by the k-th root.
  void perturb(int variant);

  std::vector<Eigenvalue> find(std::size_t count, std::size_t pairs_to_solve_for) const;

 private:
  static constexpr std::uint64_t first_key = 1 << 20;  // past those that found the steady space

  /// y ← 𝓛x or Tx.
  void apply(bool generator, std::span<const double> x, std::span<double> y) const;
  std::vector<Eigenvalue> solve(std::size_t count, std::size_t pairs_to_solve_for,
                                std::span<double> start,
                                const std::function<void()>& restarted) const;
  void set_up_transformation(EPS solver) const;
  std::vector<Eigenvalue> collect(EPS solver, const linalg::ShellMatrix& matrix,
                                  std::size_t count) const;
  std::optional<Eigenvalue> evaluate(std::span<double> real, std::span<double> imaginary) const;

  const Channel& channel_;
  const Layout& layout_;
  const SteadySpace& steady_;
  bool dense_;
  std::uint64_t key_ = first_key;
  std::vector<std::pair<std::vector<double>, std::vector<double>>> perturbation_;
};

}  // namespace misca::qca::spectrum
