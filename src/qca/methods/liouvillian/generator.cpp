#include "qca/methods/liouvillian/generator.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

namespace misca::qca::liouvillian {
namespace {

/// An upper bound on the spectral radius of the matrix of absolute values. For any positive v it is
/// at most max (Av)ᵢ/vᵢ (Collatz–Wielandt), which power iteration brings close.
double radius_bound(const SparseOperator& elements, std::size_t dimension) {
  constexpr int iterations = 16;
  std::vector<double> v(dimension, 1);
  double bound = std::numeric_limits<double>::infinity();
  for (int iteration = 0; iteration < iterations && bound > 0; ++iteration) {
    std::vector<double> image(dimension);
    for (const auto& [from, to, amplitude] : elements) image[to] += std::abs(amplitude) * v[from];
    bound = 0;
    for (std::size_t i = 0; i < dimension; ++i) bound = std::max(bound, image[i] / v[i]);
    for (std::size_t i = 0; i < dimension; ++i) v[i] = v[i] / 4 + image[i] / bound;
  }
  return bound;
}

}  // namespace

Generator::Generator(const Layout& layout, const Lindbladian& equation, int threads)
    : layout_(layout),
      threads_(threads),
      fastest_decay_(equation.fastest_decay),
      real_part_(layout, equation.rotation, equation.jumps, threads) {
  SparseOperator hamiltonian = equation.rotation;
  hamiltonian.insert(hamiltonian.end(), equation.energy.begin(), equation.energy.end());
  fastest_rotation_ = 2 * radius_bound(hamiltonian, layout.dimension());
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
