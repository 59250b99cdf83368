#include "qca/spectrum/steady_space.hpp"

#include <fmt/core.h>
#include <petscksp.h>

#include <Eigen/Eigenvalues>

#include "linalg/petsc_solvers.hpp"
#include "linalg/vectors.hpp"
#include "misca/errors.hpp"
#include "qca/likeliest.hpp"
#include "qca/policy.hpp"

#include <algorithm>
#include <functional>
#include <tuple>

namespace misca::qca::spectrum {
namespace {

using RowMajorMatrix = Eigen::Matrix<double, Eigen::Dynamic, Eigen::Dynamic, Eigen::RowMajor>;

constexpr double settled_residual = 1e-12;  // relative to the matrix
constexpr int most_gmres_iterations = 5000;
constexpr std::size_t most_steady_matrices = 400;

/// With this many steady matrices, it is worth asking whether they are all between dark states.
constexpr std::size_t steady_matrices_before_dark_search = 4;
constexpr std::size_t largest_dark_search = 2000;  // rows

/// Whether the sizes of the values, and 0, are each equal or well apart, and none is large. A
/// driver with other numbers can have slow modes at any angle.
bool is_well_scaled(std::vector<double> values) {
  for (double& value : values) value = std::abs(value);
  values.push_back(0);
  std::ranges::sort(values);
  const auto close = [](double a, double b) { return a != b && b - a < 1e-2; };
  return values.back() < 1e2 && std::ranges::adjacent_find(values, close) == values.end();
}

}  // namespace

bool asks_for_preconditioner() {
  return linalg::petsc_option("-pc_type").value_or(PCNONE) != PCNONE;
}

double settle(const Channel& channel, std::span<double> x, const std::string& name) {
  // x splits into a steady part and one in the range of T − 1. GMRES finds the second, since it
  // never leaves that range. A preconditioner would, and end on some other steady matrix.
  const Layout& layout = channel.layout;
  std::vector<double> change(x.size());
  std::vector<double> transient(x.size());
  const double tolerance = settled_residual * linalg::norm(layout, x);

  // Every iterate has the steady part of x, so any of them will do to start again from.
  std::vector<double> iterate(x.begin(), x.end());
  std::tuple<> no_state;
  SolverCheckpoint checkpoint(channel, name, no_state, iterate);
  std::ranges::copy(iterate, x.begin());
  channel.change(x, change);
  if (const double residual = linalg::norm(layout, change); residual <= tolerance) return residual;

  const linalg::ShellMatrix matrix(layout.team(), x.size(), channel.change);
  hpc::Owned<KSP, KSPDestroy> solver;
  PC preconditioner = nullptr;
  MISCA_PETSC(KSPCreate(layout.team().comm(), solver.out()));
  MISCA_PETSC(KSPSetOperators(solver, matrix, matrix));
  MISCA_PETSC(KSPSetType(solver, KSPGMRES));
  MISCA_PETSC(KSPGMRESSetRestart(solver, gmres_restart(std::pow(layout.dimension(), 2))));
  MISCA_PETSC(KSPGMRESSetCGSRefinementType(solver, KSP_GMRES_CGS_REFINE_ALWAYS));
  MISCA_PETSC(KSPSetTolerances(solver, 0, tolerance, PETSC_DEFAULT, most_gmres_iterations));
  if (asks_for_preconditioner()) MISCA_PETSC(KSPSetOptionsPrefix(solver, "steady_"));
  MISCA_PETSC(KSPSetFromOptions(solver));
  MISCA_PETSC(KSPGetPC(solver, &preconditioner));
  MISCA_PETSC(PCSetType(preconditioner, PCNONE));
  std::function<PetscErrorCode()> keep_iterate = [&] {
    return matrix.guard([&] {
      MISCA_PETSC(KSPBuildSolution(solver, matrix.view(iterate), nullptr));
      std::ranges::transform(x, iterate, iterate.begin(), std::minus());
      checkpoint.offer();
    });
  };
  const auto monitor = [](KSP, PetscInt step, PetscReal, void* keep) {
    return step % 8 == 7 ? (*static_cast<decltype(keep_iterate)*>(keep))() : PetscErrorCode{};
  };
  MISCA_PETSC(KSPMonitorSet(solver, monitor, &keep_iterate, nullptr));
  checkpoint.around([&] {
    matrix.check(KSPSolve(solver, matrix.view(change), matrix.view(transient)), "KSPSolve");
  });
  KSPConvergedReason reason = KSP_CONVERGED_ITERATING;
  MISCA_PETSC(KSPGetConvergedReason(solver, &reason));
  if (reason <= 0) {
    throw Unconverged(
        fmt::format("the search for a steady state ended with {}", KSPConvergedReasons[reason]));
  }
  linalg::add_multiple(-1, transient, x);
  channel.change(x, change);
  const double residual = linalg::norm(layout, change);
  if (!(residual <= 100 * tolerance)) {  // GMRES only estimates it, and --petsc may ask for less.
    throw Unconverged(
        fmt::format("the search for a steady state left a residual of {:.1g}", residual));
  }
  return residual;
}

SteadySpace::SteadySpace(const Channel& channel, std::vector<double> first,
                         const hpc::Context& context)
    : channel_(channel) {
  linalg::normalise(channel.layout, first);
  basis_.push_back(std::move(first));
  for (std::uint64_t key = 0; add_from(key); ++key) {
    if (basis_.size() == steady_matrices_before_dark_search && find_dark_states()) return;
    if (basis_.size() > most_steady_matrices) {
      throw Unconverged(
          fmt::format("more than {} matrices are steady or nearly so, too many to count",
                      most_steady_matrices));
    }
    context.require_memory(channel.bytes + sizeof(double) * basis_.size() * channel.layout.size(),
                           fmt::format("a spectrum with {} steady states or more", basis_.size()),
                           "Use more ranks.");
  }
}

/// Extends the basis if the steady part of a random matrix, with elements of size 1, lies outside
/// it.
bool SteadySpace::add_from(std::uint64_t key) {
  std::vector<double> x = linalg::random_matrix(channel_.layout, key);
  settle(channel_, x, fmt::format("random-{}", key));
  remove_from(x);
  leftover_ = linalg::normalise(channel_.layout, x);
  if (leftover_ < 1e-7) return false;
  // What is left may be the solver's error, which a second round removes.
  settle(channel_, x, fmt::format("remainder-{}", key));
  remove_from(x);
  if (linalg::normalise(channel_.layout, x) < 0.5) return false;
  basis_.push_back(std::move(x));
  return true;
}

/// Every steady matrix lies between the states on which the settled identity has weight. If a
/// random matrix between them is steady, all are, and they need not be counted one by one.
bool SteadySpace::find_dark_states() {
  const Layout& layout = channel_.layout;
  const auto order = static_cast<Eigen::Index>(layout.dimension());
  if (layout.dimension() > largest_dark_search) return false;
  std::vector<double> x(layout.size());
  for (auto row = layout.rows().begin; row < layout.rows().end; ++row)
    x[layout.index(row, row)] = 1;
  settle(channel_, x, "identity");
  const std::vector<double> whole = layout.gather(x);
  const Eigen::Map<const RowMajorMatrix> settled(whole.data(), order, order);
  const Eigen::SelfAdjointEigenSolver<Eigen::MatrixXd> weights(settled + settled.transpose());
  const auto count = (weights.eigenvalues().array() > 1e-6).count();
  const Eigen::MatrixXd states = weights.eigenvectors().rightCols(count);
  dark_projector_.resize(whole.size());
  Eigen::Map<RowMajorMatrix>(dark_projector_.data(), order, order) = states * states.transpose();

  std::vector<double> between = dark_part(linalg::random_matrix(layout, 0));
  linalg::normalise(layout, between);
  channel_.change(between, x);
  if (!(linalg::norm(layout, x) < 10 * settled_residual)) return false;
  dark_count_ = count;
  std::vector<double> settled_random = linalg::random_matrix(layout, most_steady_matrices + 1);
  basis_.clear();
  settle(channel_, settled_random, "last");
  remove_from(settled_random);
  leftover_ = linalg::norm(layout, settled_random);
  return true;
}

std::vector<double> SteadySpace::dark_part(std::span<const double> x) const {
  const Layout& layout = channel_.layout;
  const auto order = static_cast<Eigen::Index>(layout.dimension());
  const auto rows = static_cast<Eigen::Index>(layout.rows().size());
  const std::vector<double> whole = layout.gather(x);
  const Eigen::Map<const RowMajorMatrix> projector(dark_projector_.data(), order, order);
  std::vector<double> part(x.size());
  Eigen::Map<RowMajorMatrix>(part.data(), rows, order) =
      projector.middleRows(layout.rows().begin, rows) *
      Eigen::Map<const RowMajorMatrix>(whole.data(), order, order) * projector;
  return part;
}

void SteadySpace::remove_from(std::span<double> x) const {
  if (dark_count_ > 0) linalg::add_multiple(-1, dark_part(x), x);
  for (const std::vector<double>& steady : basis_) {
    linalg::add_multiple(-linalg::dot(channel_.layout, steady, x), steady, x);
  }
}

void confirm_steady_count(const Problem& problem, const Subject& subject, std::uint64_t count,
                          const SpareMatrices& spare, const hpc::Context& context) {
  if (count == 1) return;  // Every channel has one.
  Subject generic{policy::probe_protocol(problem, subject.protocol), subject.omega};
  if (generic.omega.value_or(0) != 0) generic.omega = policy::generic_omega;
  const Driver driver =
      pulse_of(problem, subject.protocol.driver, subject.omega.value_or(subject.protocol.theta))
          .driver;
  if (is_well_scaled(driver.weights) && is_well_scaled(driver.detunings) &&
      is_well_scaled({driver.hopping})) {
    generic.protocol.driver = driver;
    Channel channel = make_channel(problem.graph(), generic, spare, context);
    channel.name = "probe";
    settle(channel, channel.start, "start");
    if (SteadySpace(channel, channel.start, context).dimension() == count) return;
  }
  throw Unconverged(fmt::format(
      "{} modes are steady within rounding errors, but some may only decay too slowly to see",
      count));
}

void describe_steady_state(Spectrum& spectrum, const Configurations& space, const Layout& layout,
                           std::span<const double> state, double error, const Request& request) {
  const std::vector<double> populations = layout.diagonal(state);
  const std::vector<double> readings = space.observe(populations);
  spectrum.p_mis = std::clamp(readings[0], 0.0, 1.0);
  spectrum.p_mis_error = error;
  const Means largest = values_of({spectrum.optimum.size, spectrum.optimum.weight});
  for (std::size_t i = 0; i < largest.size(); ++i)
    spectrum.means[i] = {readings[1 + i], largest[i] * error};
  spectrum.statistics = space.statistics(populations, request.readout);
  spectrum.statistics.purity = linalg::dot(layout, state, state);
  // Rounded, so that equal probabilities keep their order on any number of ranks.
  std::vector<double> rounded = populations;
  for (double& population : rounded) population = std::round(1e9 * population);
  for (const std::uint32_t k : likeliest_first(rounded, 10)) {
    if (populations[k] <= 1e-9 + error) continue;
    spectrum.likeliest.bits.push_back(space.basis().bits(space.set(k)));
    spectrum.likeliest.probability.push_back(populations[k]);
  }
  if (request.save_state) space.deliver(layout, state, request.save_state);
}

}  // namespace misca::qca::spectrum
