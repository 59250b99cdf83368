#include "qca/operators/assembled.hpp"

namespace misca::qca {
namespace {

linalg::SparseMatrix by_target(const SparseOperator& elements, std::size_t order) {
  return linalg::SparseMatrix::assemble(order, [&](const auto& add) {
    for (const auto& [from, to, amplitude] : elements) add(to, from, amplitude);
  });
}

}  // namespace

AssembledLiouvillian::AssembledLiouvillian(const Lindbladian& equation, std::size_t order)
    : order_(static_cast<std::uint32_t>(order)),
      rotation_(by_target(equation.rotation, order)),
      energy_(by_target(equation.energy, order)),
      arrivals_(order),
      shifts_(order) {
  for (std::uint32_t jump = 0; jump < equation.jumps.size(); ++jump) {
    const double rate = equation.jumps[jump].rate;
    for (const auto& [from, to, amplitude] : equation.jumps[jump].map) {
      arrivals_[to].push_back({jump, from, amplitude, rate});
      shifts_[from] -= rate * amplitude * amplitude / 2;
    }
  }
}

// KX + XKᵀ + [B, X]ᵀ + Σ JXJᵀ, as in Generator.
void AssembledLiouvillian::list_row(
    std::uint32_t a, std::uint32_t b,
    const std::function<void(std::uint32_t, std::uint32_t, double)>& add) const {
  const linalg::DoubleDouble shift = shifts_[a] + shifts_[b];
  add(a, b, shift.high);
  if (shift.low != 0) add(a, b, shift.low);
  rotation_.each_in_row(a, [&](std::uint32_t c, double value) { add(c, b, value); });
  rotation_.each_in_row(b, [&](std::uint32_t c, double value) { add(a, c, value); });
  energy_.each_in_row(b, [&](std::uint32_t c, double value) { add(c, a, value); });
  energy_.each_in_row(a, [&](std::uint32_t c, double value) { add(b, c, -value); });
  auto right = arrivals_[b].begin();
  for (const Arrival& left : arrivals_[a]) {
    while (right != arrivals_[b].end() && right->jump < left.jump) ++right;
    if (right != arrivals_[b].end() && right->jump == left.jump)
      add(left.from, right->from, left.rate * left.amplitude * right->amplitude);
  }
}

linalg::SparseMatrix AssembledLiouvillian::rows(hpc::Range range) const {
  return linalg::SparseMatrix::assemble(range.size() * order_, [&](const auto& add) {
    for (std::size_t row = 0; row < range.size() * order_; ++row) {
      list_row(range.begin + row / order_, row % order_,
               [&](std::uint32_t c, std::uint32_t d, double x) { add(row, c * order_ + d, x); });
    }
  });
}

double AssembledLiouvillian::terms(const Graph& graph, const SetCounts& space,
                                   const Protocol& protocol) {
  const double flips = space.steps / space.sets;
  const double hops = protocol.driver.hopping == 0 ? 0 : graph.max_degree() * flips;
  const double jumps = protocol.noise.any() ? 1 + 1.5 * flips : flips / 2;
  return space.sets * space.sets *
         (1 + 4 * flips + jumps + hops + (protocol.driver.detunings.empty() ? 0 : 2));
}

}  // namespace misca::qca
