#include "rydberg/verify/sparse_propagator.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

// The Hermitian ρ is stored as the real R = Re ρ + Im ρ. For H = A + iB its equation is
// dR/dt = −[A, Rᵀ] + [B, R], plus the dissipator, whose coefficients are real, applied to R.
namespace misca::rydberg {

SparsePropagator::SparsePropagator(const ThreeLevelAtoms& atoms, const Stage& stage,
                                   std::vector<AtomState> states, const hpc::Context& context)
    : context_(context),
      states_(std::move(states)),
      rows_(context.team.part(states_.size() * states_.size())),
      damping_(atoms.total_decay_rate(std::ranges::max(
          states_, {}, [&](AtomState state) { return atoms.total_decay_rate(state); }))),
      width_(1.1 * atoms.energy_spread(stage, states_) + 2 * damping_),
      steps_(std::ceil(stage.duration * std::max(width_ / 400, damping_ / 3))),
      series_(width_ * stage.duration / steps_, linalg::ChebyshevSeries::Axis::imaginary) {
  // Off the axis a term grows by up to exp(2.4·damping/W) an order. Short steps keep that harmless.
  series_.truncate(1e-15, 2.4 * damping_ / width_);
  assemble(atoms, stage);
  MISCA_PETSC(MatScale(liouvillian_, 2 / width_));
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

void SparsePropagator::apply(MatrixRef rho) const {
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
    MISCA_PETSC(VecCopy(sum, newer));
    MISCA_PETSC(VecScale(sum, series_.weights[0]));
    series_.run([&](const linalg::ChebyshevSeries::Step& term) {
      if (term.k == 1) MISCA_PETSC(VecZeroEntries(older));
      MISCA_PETSC(MatMultAdd(liouvillian_, newer, older, older));
      if (term.k == 1) MISCA_PETSC(VecScale(older, 0.5));
      MISCA_PETSC(VecAXPY(sum, term.weight, older));
      std::swap(older, newer);
      return true;
    });
  }
  MISCA_PETSC(VecResetArray(sum));

  context_.team.sum(real);
  const auto transposed = Eigen::MatrixXd::Map(real.data(), size, size);
  rho(states_, states_) =
      Complex(0.5, 0.5) * transposed.transpose() + Complex(0.5, -0.5) * transposed;
}

}  // namespace misca::rydberg
