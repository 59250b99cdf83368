#include "qca/rivals/circuit.hpp"

#include <cmath>

#include "linalg/chebyshev.hpp"

namespace misca::qca::rivals {
namespace {

class Gates {
 public:
  explicit Gates(const Hamiltonian& hamiltonian)
      : hamiltonian_(hamiltonian), older_(hamiltonian.rows()) {}

  /// Gate number `index` of the circuit.
  void apply(std::size_t index, double angle, State& psi) {
    index % 2 == 0 ? drive(angle, psi) : detune(angle, psi);
  }

 private:
  void drive(double theta, State& psi) {
    const double bound = std::copysign(hamiltonian_.drive_bound(), theta);
    linalg::ChebyshevSeries series(theta * bound, linalg::ChebyshevSeries::Axis::imaginary);
    series.truncate(1e-13);
    newer_ = psi;
    for (Amplitude& amplitude : psi) amplitude *= series.weights[0];
    series.run([&](const linalg::ChebyshevSeries::Step step) {
      const double scale = step.scale / bound;
      hamiltonian_.multiply<0, Amplitude>(newer_, [&](std::size_t row, Amplitude driven, auto&) {
        older_[row] = times_minus_i(scale * driven) + step.keep * older_[row];
        psi[row] += step.weight * older_[row];
      });
      older_.swap(newer_);
      return true;
    });
  }

  void detune(double gamma, State& psi) const {
    // The sums only remember the last phase, which without weights is mostly the next one too.
    hamiltonian_.sum_rows<3>([&](std::size_t row, auto& last) {
      const double phase = gamma * hamiltonian_.cost(row);
      if (phase == 0) return;
      if (phase != last[0]) last = {phase, std::cos(phase), std::sin(phase)};
      psi[row] = last[1] * psi[row] - last[2] * times_minus_i(psi[row]);
    });
  }

  const Hamiltonian& hamiltonian_;
  State older_;
  State newer_;
};

/// Im(a*·b).
double cross(Amplitude a, Amplitude b) { return a[0] * b[1] - a[1] * b[0]; }

}  // namespace

State run_circuit(const Hamiltonian& hamiltonian, std::span<const double> angles) {
  Gates gates(hamiltonian);
  State psi = hamiltonian.vacuum();
  for (std::size_t i = 0; i < angles.size(); ++i) gates.apply(i, angles[i], psi);
  return psi;
}

// With λ = Cψ at the end, and both run backwards to just after a gate e^{−ixG}, the derivative by x
// is 2·Im⟨λ|G|ψ⟩.
double mean_cost(const Hamiltonian& hamiltonian, std::span<const double> angles,
                 std::span<double> gradient) {
  State psi = run_circuit(hamiltonian, angles);
  State lambda(psi.size());
  const auto mean = hamiltonian.sum_rows<1>([&](std::size_t row, auto& sums) {
    lambda[row] = hamiltonian.cost(row) * psi[row];
    sums[0] += hamiltonian.cost(row) * squared(psi[row]);
  });
  const auto by_drive = [&](std::size_t row, Amplitude driven, auto& sums) {
    sums[0] += 2 * cross(lambda[row], driven);
  };
  const auto by_detuning = [&](std::size_t row, auto& sums) {
    sums[0] -= 2 * hamiltonian.cost(row) * cross(lambda[row], psi[row]);
  };
  Gates gates(hamiltonian);
  for (std::size_t i = angles.size(); i-- > 0;) {
    gradient[i] = i % 2 == 0 ? hamiltonian.multiply<1, Amplitude>(psi, by_drive)[0]
                             : hamiltonian.sum_rows<1>(by_detuning)[0];
    if (i == 0) break;
    gates.apply(i, -angles[i], psi);
    gates.apply(i, -angles[i], lambda);
  }
  return mean[0];
}

}  // namespace misca::qca::rivals
