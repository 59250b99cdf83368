#include "qca/methods/liouvillian/generator.hpp"

#include "linalg/sparse_matrix.hpp"

namespace misca::qca::liouvillian {

Generator::Generator(const Layout& layout, const Lindbladian& equation, int threads)
    : layout_(layout),
      threads_(threads),
      fastest_decay_(equation.fastest_decay),
      real_part_(layout, equation.rotation, equation.jumps, threads) {
  const auto hamiltonian = linalg::SparseMatrix::assemble(layout.dimension(), [&](const auto& add) {
    for (const SparseOperator* part : {&equation.rotation, &equation.energy}) {
      for (const auto& [from, to, amplitude] : *part) add(to, from, amplitude);
    }
  });
  fastest_rotation_ = 2 * hamiltonian.radius_bound(16);
  if (equation.energy.empty()) return;
  energy_.emplace(layout, equation.energy, std::vector<Jump>(), threads);
  commutator_ = layout.zeros();
}

double Generator::apply(std::span<const double> x, std::span<double> y, Update update) {
  if (energy_) {
    // −i[B, ρ] has real part [B, Im ρ] and imaginary part −[B, Re ρ], which add up to [B, X]ᵀ.
    energy_->apply(x, commutator_, {});
    layout_.add_transpose(commutator_, update.scale, update.keep, y, threads_);
    update.keep = 1;
  }
  return real_part_.apply(x, y, update);
}

}  // namespace misca::qca::liouvillian
