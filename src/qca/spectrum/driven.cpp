// The steady states come from a channel of which they are the fixed points. Matrix-free, that is
// the subject's own. With the operator A assembled it is the resolvent σ(σ − A)⁻¹, the mean of the
// evolution over a time 1/σ. That moves an eigenvalue λ of A to σ/(σ − λ), and so magnifies the
// slowest modes by 1/σ for the same solvers.

#include "qca/spectrum/driven.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "linalg/vectors.hpp"
#include "misca/errors.hpp"
#include "qca/methods/liouvillian/precise_stages.hpp"
#include "qca/policy.hpp"
#include "qca/spectrum/assembled_subject.hpp"
#include "qca/spectrum/modes.hpp"

namespace misca::qca::spectrum {
namespace {

constexpr double largest_state_error = 1e-6;

/// Modes that are closer than this to steady are taken from the resolvent.
constexpr double magnified_below = 1e-6;

/// The elements of the largest dense matrix of a cycle that is factorised unasked.
constexpr double most_dense_elements = 1e7;

/// An eigenvalue, with the digits that 1 + a tiny number would lose.
struct Mode {
  Eigenvalue eigenvalue;
  double decay;
  double distance;    ///< From the steady eigenvalue.
  double resolution;  ///< Under which those two cannot be told from 0.
};

class Analysis {
 public:
  Analysis(const Problem& problem, const Subject& subject, const Request& request,
           const hpc::Context& context)
      : problem_(problem),
        subject_(subject),
        request_(request),
        context_(context),
        channel_(make_channel(problem, subject, solver_matrices(subject, request), context,
                              request.eigenvalues <= 12)) {
    report_steps(channel_);
    if (!asks_for_shift_and_invert()) return;
    channel_.assembled = assembled().matrix;
    channel_.bytes = assembled().bytes;
  }

  std::size_t order() const { return channel_.layout.dimension(); }

  Spectrum matrix_free() { return attempt("iterative", channel_, 0); }

  /// Throws TooLarge.
  Spectrum by_resolvent() {
    linalg::Resolvent resolvent(assembled().matrix, assembled().product, assembled().bytes,
                                context_);
    Channel magnified{channel_.space,
                      channel_.layout,
                      {},
                      [&](auto x, auto y) { resolvent.change(x, y); },
                      {},
                      1,
                      assembled().bytes,
                      &context_};
    report_steps(magnified);
    Spectrum best;
    // A smaller shift resolves slower modes, and makes each solve harder.
    for (const double shift :
         {resolvent.factorises() ? 1e-8 : 1e-4, resolvent.factorises() ? 1e-12 : 1e-8}) {
      resolvent.set_shift(shift);
      magnified.name = fmt::format("resolvent{:.0f}", std::log10(shift));
      keep_better(best,
                  attempt(resolvent.factorises() ? "direct" : "preconditioned", magnified, shift));
      if (best.doubt.empty()) break;
    }
    return best;
  }

  static void keep_better(Spectrum& best, Spectrum other) {
    const auto known = [](const Spectrum& s) {
      return std::tuple(s.doubt.empty(), s.gap.has_value(), s.steady_dim.has_value());
    };
    if (best.solver.empty() || known(other) > known(best)) best = std::move(other);
  }

 private:
  void report_steps(Channel& channel) {
    channel.change = [this, change = channel.change](auto x, auto y) {
      context_.progress(NAN, fmt::format("{}, step {}", task_, ++steps_));
      change(x, y);
    };
  }

  const AssembledSubject& assembled() {
    task_ = "assembling";
    if (!assembled_) assembled_ = assemble(problem_, subject_, channel_);
    return *assembled_;
  }

  /// `settling` is the resolvent at this shift, or with a shift of 0 the subject's channel.
  Spectrum attempt(const char* solver, const Channel& settling, double shift) {
    Spectrum spectrum{.optimum = channel_.space.basis().optimum(), .solver = solver};
    try {
      fill(spectrum, settling, shift);
    } catch (const Unconverged& failure) {
      spectrum.doubt = failure.what();
    }
    return spectrum;
  }

  void fill(Spectrum& spectrum, const Channel& settling, double shift) {
    task_ = "steady states";
    std::vector<double> state = channel_.start;
    const double residual = settle(settling, state, "start");
    const SteadySpace steady(settling, state, context_);
    confirm_steady_count(problem_, subject_, steady.dimension(),
                         solver_matrices(subject_, request_), context_);

    task_ = "eigenvalues";
    // Without the gap, the error is judged from that of a random matrix, which is larger.
    double error = steady.leftover() + residual + 1e-14;
    if (request_.eigenvalues == 0) {
      spectrum.steady_dim = steady.dimension();
    } else {
      const std::vector<Mode> modes = find_modes(settling, shift, steady);
      list_modes(spectrum, modes, residual / linalg::norm(channel_.layout, state));
      if (modes.empty() || modes[0].distance > modes[0].resolution)
        spectrum.steady_dim = steady.dimension();
      if (const std::optional<double> slowest = set_gap(spectrum, modes)) {
        error = (residual + 1e-14) / (shift > 0 ? *slowest / (shift + *slowest)
                                                : -std::expm1(-*slowest * channel_.time));
      }
    }
    if (!(error <= largest_state_error)) {
      throw Unconverged(
          fmt::format("with so small a gap the steady state is uncertain by {:.1g}", error));
    }
    describe_steady_state(spectrum, channel_.space, channel_.layout, state, error, request_);
  }

  double steady_value() const { return channel_.generator ? 0 : 1; }

  std::vector<Mode> find_modes(const Channel& resolvent, double shift, const SteadySpace& steady) {
    const std::size_t count = std::max<std::size_t>(request_.eigenvalues, 2) - 1;
    const double magnified = shift > 0 ? magnified_below : 0;
    channel_.name = shift > 0 ? "beside-" + resolvent.name : "subject";
    std::vector<Eigenvalue> values = slowest_modes(channel_, steady, count, context_, magnified);
    if (!first_decaying(channel_, values) && acts_on_maximal_sets(problem_.graph(), subject_))
      values.emplace_back();
    std::vector<Mode> modes;
    std::optional<double> residual;  // Of those that need magnifying.
    for (const Eigenvalue& mode : values) {
      const double distance = std::abs(mode.value - steady_value());
      if (distance < magnified) {
        residual = std::max(residual.value_or(0), mode.residual);
      } else {
        modes.push_back({mode, decay_of(channel_, mode.value), distance, undamped_below});
      }
    }
    if (!residual) return modes;

    const std::size_t ordinary = modes.size();
    for (const Eigenvalue& mode : slowest_modes(resolvent, steady, count, context_)) {
      const std::complex<double> value = shift * (mode.value - 1.0) / mode.value;
      if (!(std::abs(value) < magnified)) continue;
      const double slope = shift / std::norm(mode.value);
      const double decay = -value.real() - (channel_.generator ? 0 : std::pow(value.imag(), 2) / 2);
      modes.push_back({{steady_value() + value, *residual, slope * std::max(mode.error, 1e-14)},
                       decay,
                       std::abs(value),
                       slope * undamped_below});
    }
    if (modes.size() == ordinary) throw Unconverged("the resolvent does not show the slowest mode");
    std::ranges::stable_sort(modes, {}, &Mode::decay);
    return modes;
  }

  void list_modes(Spectrum& spectrum, const std::vector<Mode>& modes, double residual) const {
    spectrum.eigenvalues = {{steady_value(), residual}};
    for (const Mode& mode : modes) spectrum.eigenvalues.push_back(mode.eigenvalue);
    spectrum.eigenvalues.resize(std::min(spectrum.eigenvalues.size(), request_.eigenvalues));
  }

  /// Sets the gap, or throws Unconverged. Returns the least distance of a mode from being steady.
  static std::optional<double> set_gap(Spectrum& spectrum, const std::vector<Mode>& modes) {
    if (asks_for_shift_and_invert()) {
      spectrum.remark = "these eigenvalues are the nearest to the target of shift-and-invert, ";
      if (!searches_near_steady()) {
        spectrum.remark += "so they give no gap";
        return std::nullopt;
      }
      spectrum.remark += "which can miss a slower mode that oscillates";
    }
    double distance = 1;
    for (const Mode& mode : modes) {
      distance = std::min(distance, mode.distance);
      if (mode.distance < mode.resolution)
        throw Unconverged("a mode decays too slowly to tell if it does");
      if (mode.decay < mode.resolution) {
        spectrum.remark = fmt::format(
            "some modes oscillate and decay by less than {:.1g}: the gap leaves them out, and the "
            "steady state is a mean over time",
            mode.resolution);
        continue;
      }
      if (!gives_gap(mode.decay, mode.eigenvalue.error)) {
        throw Unconverged(
            fmt::format("the gap is near {:.3g}, but its eigenvalue is uncertain by {:.1g}",
                        mode.decay, mode.eigenvalue.error));
      }
      spectrum.gap = mode.decay;
      spectrum.gap_error = mode.eigenvalue.error;
      return std::min(distance, mode.decay);
    }
    spectrum.remark =
        "no mode decays, so there is no gap, and the steady state is a mean over time";
    return distance;
  }

  const Problem& problem_;
  const Subject& subject_;
  const Request& request_;
  const hpc::Context& context_;
  Channel channel_;
  std::optional<AssembledSubject> assembled_;
  std::string_view task_;
  int steps_ = 0;
};

bool is_worth_factorising(const Graph& graph, const Subject& subject, std::size_t order) {
  if (subject.omega) return order <= policy::most_sets_factorised_at_all;
  return assembled_elements(graph, subject) <= most_dense_elements &&
         (acts_on_maximal_sets(graph, subject) ||
          liouvillian::precise_stage_operations(graph, subject.protocol) <=
              policy::most_precise_operations);
}

}  // namespace

SpareMatrices solver_matrices(const Subject& subject, const Request& request) {
  return [of_liouvillian = subject.omega.has_value(),
          wanted = request.eigenvalues](double elements) {
    const int for_modes = wanted == 0 ? 0 : krylov_size(of_liouvillian, elements, 2 * wanted + 2);
    return 17 + std::max(gmres_restart(elements), for_modes);
  };
}

Spectrum analyse_driven(const Problem& problem, const Subject& subject, const Request& request,
                        const hpc::Context& context) {
  Analysis analysis(problem, subject, request, context);
  if (request.solver == Solver::direct || asks_for_preconditioner()) return analysis.by_resolvent();
  // Options for the matrix-free solvers are a wish for them.
  if (request.solver == Solver::iterative || linalg::has_petsc_option_like("-ksp_") ||
      !is_worth_factorising(problem.graph(), subject, analysis.order()))
    return analysis.matrix_free();

  const bool direct_first =
      subject.omega && analysis.order() <= policy::most_sets_factorised_at_once;
  Spectrum best = direct_first ? Spectrum() : analysis.matrix_free();
  if (!direct_first && best.doubt.empty()) return best;
  try {
    Analysis::keep_better(best, analysis.by_resolvent());
  } catch (const TooLarge& refusal) {
    if (!direct_first)
      best.doubt += fmt::format(". A direct solve may help, but {}", refusal.what());
  }
  if (direct_first && (best.solver.empty() || !best.doubt.empty()))
    Analysis::keep_better(best, analysis.matrix_free());
  return best;
}

}  // namespace misca::qca::spectrum
