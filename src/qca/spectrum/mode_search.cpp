#include "qca/spectrum/mode_search.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <functional>
#include <limits>
#include <tuple>
#include <utility>

#include "linalg/petsc_solvers.hpp"
#include "linalg/vectors.hpp"
#include "misca/errors.hpp"

namespace misca::qca::spectrum {
namespace {

constexpr double mode_tolerance = 1e-12;
constexpr int most_krylov_restarts = 300;
constexpr int rough_krylov_size = 28;  // Its long steps make up for it.
constexpr double same_eigenvalue = 1e-9;
constexpr double largest_listed_residual = 1e-5;

/// Of shift-and-invert. It must not be the steady eigenvalue itself.
double eigenvalue_target() {
  double target = 1e-3;
  MISCA_PETSC(PetscOptionsGetReal(nullptr, nullptr, "-eps_target", &target, nullptr));
  return target == 0 ? 1e-3 : target;
}

}  // namespace

int krylov_size(bool of_liouvillian, double elements, std::size_t eigenvalues) {
  const int for_cycle = elements > 1e5 ? 28 : 60;
  return static_cast<int>(2 * eigenvalues) +
         (of_liouvillian && fits_long_krylov_space(elements) ? 96 : for_cycle);
}

double decay_of(const Channel& channel, std::complex<double> eigenvalue) {
  return channel.generator ? -eigenvalue.real() : 1 - std::abs(eigenvalue);
}

std::optional<std::size_t> first_decaying(const Channel& channel,
                                          std::span<const Eigenvalue> modes) {
  for (std::size_t k = 0; k < modes.size(); ++k) {
    if (decay_of(channel, modes[k].value) >= undamped_below) return k;
  }
  return {};
}

bool asks_for_shift_and_invert() {
  const std::string type = linalg::petsc_option("-st_type").value_or("");
  return type == STSINVERT || type == STCAYLEY;
}

bool searches_near_steady() { return eigenvalue_target() >= 0; }

void ModeSearch::perturb(int variant) {
  // One term splits one Jordan block of an eigenvalue. A Krylov space sees no more; LAPACK does.
  const int terms = dense_ ? 32 : 1;
  key_ = first_key + (2 * terms + 1) * (1 + variant);
  perturbation_.clear();
  for (int k = 1; k <= terms; ++k) {
    perturbation_.emplace_back(linalg::random_matrix(layout_, key_ + 2 * k - 1),
                               linalg::random_matrix(layout_, key_ + 2 * k));
  }
}

void ModeSearch::apply(bool generator, std::span<const double> x, std::span<double> y) const {
  std::vector<double> inside(x.begin(), x.end());
  steady_.remove_from(inside);
  (generator ? channel_.generator : channel_.change)(inside, y);
  if (!generator) linalg::add_multiple(1, inside, y);
  for (const auto& [u, v] : perturbation_) {
    linalg::add_multiple(1e-13 / std::sqrt(perturbation_.size()) * linalg::dot(layout_, v, inside),
                         u, y);
  }
  steady_.remove_from(y);
}

/// The Rayleigh quotient of an eigenvector, unless it belongs to the steady space.
std::optional<Eigenvalue> ModeSearch::evaluate(std::span<double> real,
                                               std::span<double> imaginary) const {
  steady_.remove_from(real);
  steady_.remove_from(imaginary);
  const double length = std::hypot(linalg::norm(layout_, real), linalg::norm(layout_, imaginary));
  if (length < 1e-3) return {};
  std::vector<double> real_image(real.size());
  std::vector<double> imaginary_image(real.size());
  apply(channel_.generator != nullptr, real, real_image);
  apply(channel_.generator != nullptr, imaginary, imaginary_image);
  const std::complex value = std::complex(linalg::dot(layout_, real, real_image) +
                                              linalg::dot(layout_, imaginary, imaginary_image),
                                          linalg::dot(layout_, real, imaginary_image) -
                                              linalg::dot(layout_, imaginary, real_image)) /
                             (length * length);
  linalg::add_multiple(-value.real(), real, real_image);
  linalg::add_multiple(value.imag(), imaginary, real_image);
  linalg::add_multiple(-value.real(), imaginary, imaginary_image);
  linalg::add_multiple(-value.imag(), real, imaginary_image);
  return {{value,
           std::hypot(linalg::norm(layout_, real_image), linalg::norm(layout_, imaginary_image)) /
               length}};
}

std::vector<Eigenvalue> ModeSearch::find(std::size_t count, std::size_t pairs_to_solve_for) const {
  std::vector<double> start = linalg::random_matrix(layout_, key_);
  std::pair<bool, std::vector<Eigenvalue>> solved{false, {}};
  SolverCheckpoint checkpoint(
      channel_, fmt::format("modes-{}-{}-{}-{}", dense_, key_, count, pairs_to_solve_for), solved,
      start);
  if (solved.first) return solved.second;
  checkpoint.around([&] {
    solved = {true, solve(count, pairs_to_solve_for, start, [&] { checkpoint.offer(); })};
  });
  checkpoint.offer();
  return solved.second;
}

void ModeSearch::set_up_transformation(EPS solver) const {
  ST transformation = nullptr;
  KSP linear = nullptr;
  MISCA_PETSC(EPSSetOperators(solver, channel_.assembled, nullptr));
  MISCA_PETSC(EPSSetConvergenceTest(solver, EPS_CONV_REL));
  MISCA_PETSC(EPSGetST(solver, &transformation));
  MISCA_PETSC(STGetKSP(transformation, &linear));
  linalg::prefer_lu(linear);
  MISCA_PETSC(EPSSetFromOptions(solver));
  MISCA_PETSC(EPSSetTarget(solver, eigenvalue_target()));
  MISCA_PETSC(EPSSetWhichEigenpairs(solver, EPS_TARGET_MAGNITUDE));
  linalg::require_factors_fit(linear, channel_.assembled, channel_.bytes, *channel_.context);
}

/// After each restart of Krylov–Schur, `start` is the sum of the wanted Schur vectors. A solve that
/// begins there keeps the accuracy that they have reached.
std::vector<Eigenvalue> ModeSearch::solve(std::size_t count, std::size_t pairs_to_solve_for,
                                          std::span<double> start,
                                          const std::function<void()>& restarted) const {
  const bool generator = dense_ && channel_.generator;
  const linalg::ShellMatrix matrix(layout_.team(), layout_.size(),
                                   [&](auto x, auto y) { apply(generator, x, y); });
  const auto size = static_cast<PetscInt>(layout_.dimension() * layout_.dimension());
  const bool inverts = channel_.assembled != nullptr;
  // The assembled operator still has its steady space.
  if (inverts)
    pairs_to_solve_for += std::min<std::size_t>(steady_.dimension(), most_undamped_modes);
  const bool is_rough = channel_.floor > 0 && !inverts;
  const auto wanted = static_cast<PetscInt>(std::min<std::size_t>(pairs_to_solve_for, size));
  std::vector<double> real(start.begin(), start.end());
  std::vector<double> imaginary(real.size());
  const linalg::Vector real_view = matrix.view(real);
  Vec first_vector = real_view;

  hpc::Owned<EPS, EPSDestroy> solver;
  MISCA_PETSC(EPSCreate(layout_.team().comm(), solver.out()));
  MISCA_PETSC(EPSSetOperators(solver, matrix, nullptr));
  MISCA_PETSC(EPSSetProblemType(solver, EPS_NHEP));
  MISCA_PETSC(EPSSetType(solver, dense_ ? EPSLAPACK : EPSKRYLOVSCHUR));
  MISCA_PETSC(EPSSetDimensions(
      solver, wanted,
      std::min<PetscInt>(size, is_rough ? 2 * wanted + rough_krylov_size
                                        : krylov_size(channel_.generator != nullptr, size, wanted)),
      PETSC_DEFAULT));
  MISCA_PETSC(EPSSetConvergenceTest(solver, EPS_CONV_ABS));
  MISCA_PETSC(EPSSetTolerances(solver, mode_tolerance, most_krylov_restarts));
  MISCA_PETSC(EPSSetInitialSpace(solver, 1, &first_vector));
  // Refined only when needed, the basis can collapse over many restarts, and then "converges".
  BV basis = nullptr;
  MISCA_PETSC(EPSGetBV(solver, &basis));
  MISCA_PETSC(BVSetOrthogonalization(basis, BV_ORTHOG_CGS, BV_ORTHOG_REFINE_ALWAYS, PETSC_DEFAULT,
                                     BV_ORTHOG_BLOCK_GS));
  if (inverts) {
    set_up_transformation(solver);
  } else {
    // Beside shift-and-invert, the options are for that alone.
    if (!asks_for_shift_and_invert()) MISCA_PETSC(EPSSetFromOptions(solver));
    MISCA_PETSC(
        EPSSetWhichEigenpairs(solver, generator ? EPS_LARGEST_REAL : EPS_LARGEST_MAGNITUDE));
  }
  std::function<PetscErrorCode()> keep_start = [&] {
    return matrix.guard([&] {
      std::ranges::fill(start, 0);
      for (PetscInt k = 0; k < wanted; ++k) {
        MISCA_PETSC(BVCopyVec(basis, k, matrix.view(imaginary)));
        linalg::add_multiple(1, imaginary, start);
      }
      restarted();
    });
  };
  const auto monitor = [](EPS, PetscInt, PetscInt, PetscScalar*, PetscScalar*, PetscReal*, PetscInt,
                          void* keep) { return (*static_cast<decltype(keep_start)*>(keep))(); };
  if (!dense_) MISCA_PETSC(EPSMonitorSet(solver, monitor, &keep_start, nullptr));
  const PetscErrorCode code = EPSSolve(solver);
  if (code == PETSC_ERR_LIB) throw Unconverged("LAPACK could not separate the eigenvalues");
  matrix.check(code, "EPSSolve");
  EPSConvergedReason reason = EPS_CONVERGED_ITERATING;
  MISCA_PETSC(EPSGetConvergedReason(solver, &reason));
  if (reason <= 0) {
    throw Unconverged(fmt::format("the eigensolver ended with {}", EPSConvergedReasons[reason]));
  }

  return collect(solver, matrix, count);
}

std::vector<Eigenvalue> ModeSearch::collect(EPS solver, const linalg::ShellMatrix& matrix,
                                            std::size_t count) const {
  const bool inverts = channel_.assembled != nullptr;
  PetscInt converged = 0;
  MISCA_PETSC(EPSGetConverged(solver, &converged));
  std::vector<double> real(layout_.size());
  std::vector<double> imaginary(real.size());
  const linalg::Vector real_view = matrix.view(real);
  std::vector<Eigenvalue> modes;
  for (PetscInt k = 0; k < converged; ++k) {
    // What Krylov–Schur finds beyond the number asked for need not be next in order.
    if (modes.size() >= count && (!dense_ || first_decaying(channel_, modes))) break;
    std::array<double, 2> claimed{};
    MISCA_PETSC(
        EPSGetEigenpair(solver, k, &claimed[0], &claimed[1], real_view, matrix.view(imaginary)));
    const std::optional<Eigenvalue> mode = evaluate(real, imaginary);
    // The steady space is mapped to 0, so no other eigenvalue has its vector there.
    if (!mode && std::hypot(claimed[0], claimed[1]) > 1e-6) {
      throw Unconverged("the eigensolver broke down, and gave a vector that is no eigenvector");
    }
    if (!mode) continue;
    // The eigenvectors of e^{𝓛τ} tell nothing of modes that die out within τ.
    if (!modes.empty() && mode->residual > largest_listed_residual) break;
    if (!inverts && std::exp(mode->value.real() * channel_.time) < channel_.floor) {
      if (modes.empty()) throw Unconverged("the modes decay too fast to tell which is the slowest");
      break;
    }
    const auto repeats = [&](const Eigenvalue& known) {
      return std::abs(known.value - mode->value) < same_eigenvalue + mode->residual;
    };
    if (std::ranges::none_of(modes, repeats)) modes.push_back(*mode);
  }
  if (inverts || channel_.floor > 0)
    std::ranges::stable_sort(
        modes, {}, [&](const Eigenvalue& mode) { return decay_of(channel_, mode.value); });
  return modes;
}

}  // namespace misca::qca::spectrum
