#include "qca/operators/drive.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

namespace misca::qca {
namespace {

/// The matrix of the elements that `list(add)` gives as add(row, column, value), each once.
template <class List>
SparseMatrix assemble_sparse(SetIndex size, const List& list) {
  SparseMatrix matrix;
  matrix.offsets.assign(std::size_t{size} + 1, 0);
  list([&](SetIndex row, SetIndex /*column*/, double /*value*/) { ++matrix.offsets[row + 1]; });
  std::partial_sum(matrix.offsets.begin(), matrix.offsets.end(), matrix.offsets.begin());
  matrix.columns.resize(matrix.offsets.back());
  matrix.values.resize(matrix.offsets.back());

  std::vector<std::uint64_t> ends = matrix.offsets;
  list([&](SetIndex row, SetIndex column, double value) {
    std::uint64_t place = ends[row]++;
    for (; place > matrix.offsets[row] && matrix.columns[place - 1] > column; --place) {
      matrix.columns[place] = matrix.columns[place - 1];
      matrix.values[place] = matrix.values[place - 1];
    }
    matrix.columns[place] = column;
    matrix.values[place] = value;
  });
  return matrix;
}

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
      for (const Vertex neighbour : basis.graph().neighbours(from.vertex)) {
        if (const auto to = basis.with(set, neighbour)) add(from.to, *to, value);
      }
    }
  }
}

}  // namespace

Drive::Drive(const Basis& basis, const Driver& driver) {
  real = assemble_sparse(basis.size(), [&](const auto& add) {
    for (SetIndex set = 0; set < basis.size(); ++set) {
      for (const Step step : basis.steps(set)) {
        add(step.to, set, -driver.weight(step.vertex));
        add(set, step.to, driver.weight(step.vertex));
      }
    }
  });
  const std::vector<double> diagonal =
      driver.detunings.empty() ? std::vector<double>() : summed_detunings(basis, driver);
  imaginary = assemble_sparse(basis.size(), [&](const auto& add) {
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

}  // namespace misca::qca
