#include "qca/operators/drive.hpp"

#include <algorithm>
#include <utility>

namespace misca::qca {
namespace {

/// Σ δᵢ over each set.
std::vector<double> summed_detunings(const Basis& basis, const Driver& driver) {
  std::vector<double> sums(basis.size());
  for (SetIndex set = 0; set < basis.size(); ++set) {
    for (const Step step : basis.steps(set))
      sums[step.to] = sums[set] + driver.detuning(step.vertex);
  }
  return sums;
}

/// A hop joins s + i to s + j, for adjacent i and j that are both free in s.
template <class Add>
void list_hops(const Basis& basis, double value, const Add& add) {
  for (SetIndex set = 0; set < basis.size(); ++set) {
    for (const Step from : basis.steps(set)) {
      if (!basis.blockers(set, from).empty()) continue;
      for (const Vertex neighbour : basis.graph().neighbours(from.vertex)) {
        const auto to = basis.with(set, neighbour);
        if (to && basis.blockers(set, {neighbour, *to}).empty()) add(from.to, *to, value);
      }
    }
  }
}

}  // namespace

Drive::Drive(const Basis& basis, const Driver& driver) {
  real = linalg::SparseMatrix::assemble(basis.size(), [&](const auto& add) {
    for (SetIndex set = 0; set < basis.size(); ++set) {
      for (const Step step : basis.steps(set)) {
        if (!basis.blockers(set, step).empty()) continue;
        add(step.to, set, -driver.weight(step.vertex));
        add(set, step.to, driver.weight(step.vertex));
      }
    }
  });
  const std::vector<double> diagonal =
      driver.detunings.empty() ? std::vector<double>() : summed_detunings(basis, driver);
  imaginary = linalg::SparseMatrix::assemble(basis.size(), [&](const auto& add) {
    for (SetIndex set = 0; set < diagonal.size(); ++set) add(set, set, diagonal[set]);
    if (driver.hopping != 0) list_hops(basis, -driver.hopping, add);
  });
}

double Drive::bytes(const Graph& graph, const SetCounts& counts, const Driver& driver) {
  // A hop ends on a vertex with one occupied neighbour, so a set has fewer than N of them.
  const double hops = std::min(counts.steps * graph.max_degree(), counts.sets * graph.size());
  const double elements = 2 * counts.steps + (driver.detunings.empty() ? 0 : counts.sets) +
                          (driver.hopping == 0 ? 0 : hops);
  return elements * (sizeof(SetIndex) + sizeof(double)) + 4 * counts.sets * sizeof(std::uint64_t);
}

linalg::SparseMatrix real_generator(const Basis& basis, const Driver& driver) {
  Drive drive(basis, driver);
  if (driver.is_real()) return std::move(drive.real);
  return linalg::SparseMatrix::assemble(2 * drive.real.order(), [&](const auto& add) {
    for (std::size_t row = 0; row < 2 * drive.real.order(); ++row) {
      const std::uint32_t part = row % 2;
      drive.real.each_in_row(row / 2, [&](SetIndex set, double x) { add(row, 2 * set + part, x); });
      drive.imaginary.each_in_row(row / 2, [&](SetIndex set, double y) {
        add(row, 2 * set + 1 - part, part == 0 ? -y : y);
      });
    }
  });
}

}  // namespace misca::qca
