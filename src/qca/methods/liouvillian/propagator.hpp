#pragma once

#include <array>
#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "linalg/chebyshev.hpp"
#include "qca/methods/liouvillian/generator.hpp"

namespace misca::qca::liouvillian {

/// Room for three matrices, which propagators that take turns can share.
using Workspace = std::array<std::vector<double>, 3>;

/// Applies e^{𝓛t} in steps, each a Chebyshev series that is summed until its terms fall under
/// 10⁻¹⁵ of the state. Relaxing for a time t takes about √t products, not t, and memory for four
/// matrices in all. If PETSc's options hold -mfn_type, SLEPc's MFN takes the steps instead.
class Propagator {
 public:
  /// Times within a step at which the diagonal is wanted. The series gives it for next to nothing.
  struct Watch {
    std::vector<double> delays;  ///< SLEPc takes none but the end of the step.
    std::vector<std::vector<double>> diagonals;
  };

  /// All states must have this shape.
  Propagator(const Layout& layout, const Lindbladian& equation, int threads,
             Shape shape = Shape::general);

  Generator& generator() { return generator_; }

  /// Evolves `state` until no time `remains`. `pause` is called before each product, when `state`
  /// and `remains` are fit to be saved, and may throw. Collective. Throws Unconverged.
  void advance(std::span<double> state, double& remains, Workspace& workspace,
               const std::function<void()>& pause);

  /// The longest step that is likely to succeed. It adapts to the states that it meets.
  double longest_step() const { return longest_step_; }

  /// One step, as in `advance`. If it fails it leaves the state alone and lowers the longest step.
  bool try_step(std::span<double> state, double time, Workspace& workspace,
                const std::function<void()>& pause, Watch* watch = nullptr);

  /// An estimate of the error of all steps so far, on a state of norm 1.
  double error() const { return error_; }

  /// A fixed polynomial p(𝓛) with p(0) = 1. Being a function of 𝓛 it has the same eigenvectors.
  struct Polynomial {
    linalg::ChebyshevSeries factor;
    double scale;  ///< Of 𝓛 in that series.
    int power;
  };

  /// The shortest series that is within `tolerance` of e^{𝓛·time} on a state like `sample`.
  Polynomial polynomial_for(double time, double tolerance, std::span<const double> sample,
                            Workspace& workspace, const std::function<void()>& pause);
  /// For the general shape.
  void apply(const Polynomial& polynomial, std::span<double> state, Workspace& workspace,
             const std::function<void()>& pause);

 private:
  struct Sum {
    std::size_t terms;
    double cancellation;  ///< Σ‖terms‖ / ‖state‖, which multiplies rounding errors.
  };

  void make_room(Workspace& workspace) const;
  /// The series is that of (𝓛 + centre)/scale.
  double centre() const { return generator_.fastest_decay() / 2; }
  std::optional<Polynomial> try_polynomial(double time, int power, double tolerance,
                                           std::span<const double> sample, Workspace& workspace,
                                           const std::function<void()>& pause);
  linalg::ChebyshevSeries series_for(double time) const;
  /// Leaves e^{𝓛·time} state in workspace[0], unless the terms cancel too much to trust their sum.
  std::optional<Sum> sum_series(std::span<const double> state, double time, double tolerance,
                                Workspace& workspace, const std::function<void()>& pause,
                                Watch* watch);
  void solve_with_slepc(std::span<double> state, double time, std::span<double> result,
                        const std::function<void()>& pause);

  Generator generator_;
  int threads_;
  linalg::ChebyshevSeries::Axis axis_;
  double scale_;
  double step_limit_;
  double longest_step_;
  double error_ = 0;
  Shape shape_;
  bool uses_slepc_;
};

}  // namespace misca::qca::liouvillian
