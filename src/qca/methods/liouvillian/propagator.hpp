#pragma once

#include <array>
#include <functional>
#include <span>
#include <vector>

#include "qca/methods/liouvillian/generator.hpp"

namespace misca::qca::liouvillian {

/// Room for three matrices, which propagators that take turns can share.
using Workspace = std::array<std::vector<double>, 3>;

/// Applies e^{𝓛t} in steps, each a Chebyshev series that is summed until its terms fall under
/// 10⁻¹⁵ of the state. Relaxing for a time t takes about √t products, not t, and memory for four
/// matrices in all. If PETSc's options hold -mfn_type, SLEPc's MFN takes the steps instead.
class Propagator {
 public:
  /// If states are `triangular`, as in Update, half of the work is skipped.
  Propagator(const Layout& layout, const Lindbladian& equation, int threads,
             bool triangular = false);

  Generator& generator() { return generator_; }

  /// Evolves `state` until no time `remains`. `pause` is called before each product, when `state`
  /// and `remains` are fit to be saved, and may throw. Collective. Throws Unconverged.
  void advance(std::span<double> state, double& remains, Workspace& workspace,
               const std::function<void()>& pause);

 private:
  /// Leaves e^{𝓛·time} state in workspace[0], unless the terms cancel too much to trust their sum.
  bool sum_series(std::span<const double> state, double time, Workspace& workspace,
                  const std::function<void()>& pause);
  void solve_with_slepc(std::span<double> state, double time, std::span<double> result,
                        const std::function<void()>& pause);

  Generator generator_;
  double longest_step_;
  bool triangular_;
  bool uses_slepc_;
};

}  // namespace misca::qca::liouvillian
