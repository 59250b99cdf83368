#include "qca/rivals/taylor_stepper.hpp"

#include <algorithm>
#include <cmath>

namespace misca::qca::rivals {
namespace {

/// Of a term, relative to its norm.
constexpr double term_rounding = 2e-16;

}  // namespace

TaylorStepper::TaylorStepper(const Hamiltonian& hamiltonian)
    : hamiltonian_(hamiltonian), next_(hamiltonian.rows()) {}

double TaylorStepper::norm_bound(Controls controls) const {
  return std::abs(controls.omega) * hamiltonian_.drive_bound() +
         std::abs(controls.delta) * hamiltonian_.highest_cost() / 2;
}

// The norms of the terms add up to e^z at most. Longer steps take fewer terms for each radian.
double TaylorStepper::longest_step(double error) {
  return std::clamp(std::log(error / term_rounding), 2.0, 16.0);
}

double TaylorStepper::advance(State& psi, double time, Controls from, Controls to,
                              double tolerance) {
  const Controls change{to.omega - from.omega, to.delta - from.delta};
  const double centre = hamiltonian_.highest_cost() / 2;
  sum_ = term_ = psi;
  carried_.assign(psi.size(), Amplitude{});
  double last_norm = 1;
  double all_norms = 1;
  for (double k = 1;; ++k) {
    const double factor = time / k;
    const auto add_row = [=, this](std::size_t row, Amplitude driven, std::array<double, 1>& sums) {
      const Amplitude weighed = (hamiltonian_.cost(row) - centre) * term_[row];
      const Amplitude next =
          times_minus_i(factor * (from.omega * driven - from.delta * weighed + carried_[row]));
      carried_[row] = change.omega * driven - change.delta * weighed;
      next_[row] = next;
      sum_[row] += next;
      sums[0] += squared(next);
    };
    const double norm = std::sqrt(hamiltonian_.multiply<1, Amplitude>(term_, add_row)[0]);
    term_.swap(next_);
    all_norms += norm;
    const double residual =
        time * (norm_bound(from) * norm + norm_bound(change) * (last_norm + norm)) / (k + 1);
    if (residual <= tolerance) {
      psi.swap(sum_);
      return residual + term_rounding * all_norms;
    }
    last_norm = norm;
  }
}

}  // namespace misca::qca::rivals
