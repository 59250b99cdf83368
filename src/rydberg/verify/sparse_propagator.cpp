#include "rydberg/verify/sparse_propagator.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

// The spectrum of the Liouvillian L hugs the imaginary axis within ±iW, so a Chebyshev series
// takes little more than one product per radian, and no orthogonalisation as a Krylov method would:
//
//     exp(hL) = J₀(Wh) + 2 Σₖ Jₖ(Wh) Tₖ,   T₀ = 1,  T₁ = L/W,  Tₖ₊₁ = (2L/W) Tₖ + Tₖ₋₁.
//
// The Hermitian ρ is stored as the real R = Re ρ + Im ρ. For H = A + iB its equation is
// dR/dt = −[A, Rᵀ] + [B, R], plus the dissipator, whose coefficients are real, applied to R.
namespace misca::rydberg {

SparsePropagator::SparsePropagator(const ThreeLevelAtoms& atoms, const Stage& stage,
                                   std::vector<AtomState> states, const hpc::Context& context)
    : context_(context),
      states_(std::move(states)),
      rows_(context.team.part(states_.size() * states_.size())) {
  double damping = 0;
  for (const AtomState state : states_) damping = std::max(damping, atoms.total_decay_rate(state));
  const double width = 1.1 * atoms.energy_spread(stage, states_) + 2 * damping;
  assemble(atoms, stage);
  MISCA_PETSC(MatScale(liouvillian_, 2 / width));

  // Off the axis Tₖ grows by up to exp(2.4·damping/W) an order. Short steps keep that harmless.
  steps_ = std::ceil(stage.duration * std::max(width / 400, damping / 3));
  const double angle = width * stage.duration / steps_;
  for (int k = 0;; ++k) {
    const double bessel = std::cyl_bessel_j(k, angle);
    coefficients_.push_back(k == 0 ? bessel : 2 * bessel);
    if (k > angle && std::abs(bessel) * std::exp(2.4 * k * damping / width) < 1e-14) break;
  }
}

void SparsePropagator::assemble(const ThreeLevelAtoms& atoms, const Stage& stage) {
  const PetscInt size = states_.size();
  const PetscInt row_length = 2 + 6 * atoms.size();
  MISCA_PETSC(MatCreateAIJ(context_.team.comm(), rows_.size(), rows_.size(), size * size,
                           size * size, row_length, nullptr, row_length, nullptr,
                           liouvillian_.out()));
  std::vector<PetscInt> index(atoms.states(), -1);
  std::vector<std::vector<std::pair<AtomState, Complex>>> hamiltonian;
  for (const AtomState state : states_) {
    index[state] = hamiltonian.size();
    hamiltonian.push_back(atoms.couplings(stage, state));
    hamiltonian.back().emplace_back(state, atoms.energy(stage, state));
  }
  for (std::uint64_t row = rows_.begin; row < rows_.end; ++row) {
    const AtomState a = states_[row / size];
    const AtomState b = states_[row % size];
    const auto add = [&](AtomState left, AtomState right, double value) {
      if (value == 0 || index[left] < 0 || index[right] < 0) return;
      MISCA_PETSC(
          MatSetValue(liouvillian_, row, index[left] * size + index[right], value, ADD_VALUES));
    };
    for (const auto& [c, element] : hamiltonian[index[a]]) {
      add(b, c, -element.real());
      add(c, b, -element.imag());
    }
    for (const auto& [c, element] : hamiltonian[index[b]]) {
      add(c, a, element.real());
      add(a, c, -element.imag());
    }
    add(a, b, -(atoms.total_decay_rate(a) + atoms.total_decay_rate(b)) / 2);
    for (Vertex v = 0; v < atoms.size(); ++v) {
      if (atoms.level(a, v) != Level::g || atoms.level(b, v) != Level::g) continue;
      for (const Level from : {Level::e, Level::r}) {
        add(atoms.with_level(a, v, from), atoms.with_level(b, v, from), atoms.decay_rate(from));
      }
    }
  }
  MISCA_PETSC(MatAssemblyBegin(liouvillian_, MAT_FINAL_ASSEMBLY));
  MISCA_PETSC(MatAssemblyEnd(liouvillian_, MAT_FINAL_ASSEMBLY));
}

void SparsePropagator::apply(Matrix& rho) const {
  const std::size_t size = states_.size();
  std::vector<double> real(size * size);
  for (std::uint64_t row = rows_.begin; row < rows_.end; ++row) {
    const Complex element = rho(states_[row / size], states_[row % size]);
    real[row] = element.real() + element.imag();
  }
  hpc::Owned<Vec, VecDestroy> sum;
  hpc::Owned<Vec, VecDestroy> older;
  hpc::Owned<Vec, VecDestroy> newer;
  MISCA_PETSC(MatCreateVecs(liouvillian_, older.out(), newer.out()));
  MISCA_PETSC(VecDuplicate(older, sum.out()));
  MISCA_PETSC(VecPlaceArray(sum, real.data() + rows_.begin));
  for (std::uint64_t step = 0; step < steps_; ++step) {
    context_.poll();
    MISCA_PETSC(VecCopy(sum, older));
    MISCA_PETSC(MatMult(liouvillian_, older, newer));
    MISCA_PETSC(VecScale(newer, 0.5));
    MISCA_PETSC(VecAXPBY(sum, coefficients_[1], coefficients_[0], newer));
    for (std::size_t k = 2; k < coefficients_.size(); ++k) {
      MISCA_PETSC(MatMultAdd(liouvillian_, newer, older, older));
      std::swap(older, newer);
      MISCA_PETSC(VecAXPY(sum, coefficients_[k], newer));
    }
  }
  MISCA_PETSC(VecResetArray(sum));

  context_.team.sum(real);
  for (std::size_t a = 0; a < size; ++a) {
    for (std::size_t b = 0; b < size; ++b) {
      const double here = real[a * size + b];
      const double mirrored = real[b * size + a];
      rho(states_[a], states_[b]) = {(here + mirrored) / 2, (here - mirrored) / 2};
    }
  }
}

}  // namespace misca::rydberg
