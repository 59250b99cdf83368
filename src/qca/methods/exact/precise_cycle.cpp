#include "qca/methods/exact/precise_cycle.hpp"

#include <algorithm>
#include <map>
#include <memory>

#include "qca/operators/drive.hpp"

namespace misca::qca {
namespace {

using linalg::DoubleDouble;
using linalg::PreciseVector;

/// The rounding of the products and sums in one cycle, besides that of the unitary.
constexpr double precise_cycle_rounding = 16 * DoubleDouble::epsilon;

/// The block W = U + iV of the unitary at the maximal sets. Row s is that of U, and then that of V
/// unless the driver is real.
struct PreciseBlock {
  PreciseBlock(const Basis& basis, const Pulse& pulse) {
    const std::size_t sets = basis.size();
    const std::size_t parts = pulse.driver.is_real() ? 1 : 2;
    const linalg::PreciseExponential unitary(real_generator(basis, pulse.driver), pulse.time);
    const std::span<const SetIndex> maximal = basis.maximal_sets();
    rows.assign(sets, PreciseVector(parts * maximal.size()));
    for (std::size_t m = 0; m < maximal.size(); ++m) {
      PreciseVector column(parts * sets);
      column[parts * maximal[m]] = 1;
      unitary.apply(column);
      for (std::size_t k = 0; k < column.size(); ++k)
        rows[k / parts][k % parts * maximal.size() + m] = column[k];
    }
    rounding = unitary.rounding();
  }

  std::vector<PreciseVector> rows;
  double rounding;
};

/// relax(WρW†) − ρ, on the elements that the slots need.
class PreciseCoherentCycle {
 public:
  PreciseCoherentCycle(const Basis& basis, const Pulse& pulse, Orbits orbits)
      : block(basis, pulse), order_(basis.maximal_sets().size()), orbits_(std::move(orbits)) {
    Known known;
    for (std::size_t k = 0; k < order_ * order_; ++k) {
      if (orbits_.slot(k / order_, k % order_) < slots_.size()) continue;
      const std::uint32_t element =
          need(basis, basis.maximal_sets()[k / order_], basis.maximal_sets()[k % order_], known);
      slots_.push_back({element, sqrt(DoubleDouble(orbits_.slot_size(slots_.size())))});
    }
  }

  std::size_t dimension() const { return slots_.size(); }

  PreciseVector change(const PreciseVector& state) const {
    const std::vector<PreciseVector> matrix = unpack(state);
    std::vector<PreciseVector> products(block.rows.size());
    PreciseVector flows;  // What each element passes on, or its value if it stays.
    for (const Element& element : elements_) {
      PreciseVector& product = products[element.row];
      if (product.empty()) {
        product.resize(matrix.size());
        for (std::size_t k = 0; k < matrix.size(); ++k)
          add_multiple(block.rows[element.row][k], matrix[k], product);
      }
      DoubleDouble value = dot(product, block.rows[element.column]);
      for (const std::uint32_t parent : element.parents) value += flows[parent];
      flows.push_back(element.rate > 0 ? value / element.rate : value);
    }
    PreciseVector result(state.size());
    for (std::size_t slot = 0; slot < result.size(); ++slot)
      result[slot] = slots_[slot].scale * flows[slots_[slot].element] - state[slot];
    return result;
  }

  PreciseBlock block;

 private:
  using Known = std::map<std::pair<SetIndex, SetIndex>, std::uint32_t>;

  struct Element {
    SetIndex row;
    SetIndex column;
    double rate;  ///< Of its decay.
    std::vector<std::uint32_t> parents;
  };
  struct Slot {
    std::uint32_t element;
    DoubleDouble scale;
  };

  /// Lists an element after all that feed it, and returns its place.
  std::uint32_t need(const Basis& basis, SetIndex a, SetIndex b, Known& known) {
    if (const auto found = known.find({a, b}); found != known.end()) return found->second;
    std::vector<Vertex> shared;
    std::ranges::set_intersection(basis.members(a), basis.members(b), std::back_inserter(shared));
    Element element{a, b, (basis.free_count(a) + basis.free_count(b)) / 2.0, {}};
    for (const Vertex v : shared)
      element.parents.push_back(need(basis, basis.without(a, v), basis.without(b, v), known));
    elements_.push_back(std::move(element));
    return known[{a, b}] = elements_.size() - 1;
  }

  /// X, or [[X, −Xᵀ], [Xᵀ, X]] if W is complex, as in CycleMap.
  std::vector<PreciseVector> unpack(const PreciseVector& state) const {
    const std::size_t width = block.rows[0].size();
    std::vector<PreciseVector> matrix(width, PreciseVector(width));
    for (std::size_t m = 0; m < order_; ++m) {
      for (std::size_t n = 0; n < order_; ++n) {
        const std::size_t slot = orbits_.slot(m, n);
        const DoubleDouble x = matrix[m][n] = state[slot] / slots_[slot].scale;
        if (width == order_) continue;
        matrix[order_ + m][order_ + n] = matrix[order_ + n][m] = x;
        matrix[n][order_ + m] = -x;
      }
    }
    return matrix;
  }

  std::size_t order_;
  Orbits orbits_;
  std::vector<Element> elements_;
  std::vector<Slot> slots_;
};

/// The chance of each set after the twin's coins, by maximal set.
std::vector<PreciseVector> chances_of_coins(const Basis& basis, const Pulse& pulse) {
  std::vector<PreciseVector> columns;
  for (const SetIndex start : basis.maximal_sets()) {
    PreciseVector& chances = columns.emplace_back(basis.size());
    chances[start] = 1;
    for (const Vertex v : basis.members(start)) {
      const double empties = flip_chance(pulse.angle(v));
      for (SetIndex lower = 0; lower < start; ++lower) {
        const std::optional<SetIndex> upper = basis.with(lower, v);
        if (!upper) continue;
        chances[lower] = chances[*upper] * empties;
        chances[*upper] -= chances[lower];
      }
    }
  }
  return columns;
}

std::vector<PreciseVector> chances_of(const PreciseBlock& block, std::size_t maximal) {
  std::vector<PreciseVector> columns(maximal, PreciseVector(block.rows.size()));
  for (std::size_t set = 0; set < block.rows.size(); ++set) {
    for (std::size_t k = 0; k < block.rows[set].size(); ++k)
      columns[k % maximal][set] += block.rows[set][k] * block.rows[set][k];
  }
  return columns;
}

/// A chain whose populations lie `stride` apart. It erases all between them.
linalg::PreciseOperator precise_chain(const Basis& basis, std::vector<PreciseVector> columns,
                                      std::size_t stride, double rounding) {
  for (PreciseVector& column : columns) {
    relax_populations<DoubleDouble>(basis, column);
    PreciseVector relaxed;
    for (const SetIndex set : basis.maximal_sets()) relaxed.push_back(column[set]);
    column = std::move(relaxed);
  }
  const std::size_t dimension = (columns.size() - 1) * stride + 1;
  return {dimension, rounding, [stride, columns = std::move(columns)](const PreciseVector& x) {
            PreciseVector y(x.size());
            add_multiple(-1, x, y);
            for (std::size_t m = 0; m < columns.size(); ++m) {
              for (std::size_t n = 0; n < columns.size(); ++n)
                y[n * stride] += columns[m][n] * x[m * stride];
            }
            return y;
          }};
}

}  // namespace

linalg::PreciseOperator precise_cycle(const Problem& problem, const Protocol& protocol,
                                      CycleMap::Domain domain) {
  const Basis basis(problem);
  const Pulse pulse = pulse_of(problem, protocol.driver, protocol.theta);
  const std::size_t maximal = basis.maximal_sets().size();
  const std::size_t stride = domain == CycleMap::Domain::all ? maximal + 1 : 1;
  if (protocol.classical)
    return precise_chain(basis, chances_of_coins(basis, pulse), stride, precise_cycle_rounding);
  if (protocol.measure) {
    const PreciseBlock block(basis, pulse);
    return precise_chain(basis, chances_of(block, maximal), stride,
                         precise_cycle_rounding + block.rounding);
  }
  const auto cycle = std::make_shared<PreciseCoherentCycle>(
      basis, pulse, CycleMap::orbits_of(basis, protocol, domain));
  return {cycle->dimension(), precise_cycle_rounding + cycle->block.rounding,
          [cycle](const PreciseVector& state) { return cycle->change(state); }};
}

double precise_cycle_operations(const Graph& graph, const Protocol& protocol) {
  const SetCounts counts = count_sets(graph);
  const double width = counts.maximal * (protocol.driver.is_real() ? 1 : 2);
  const double terms = linalg::PreciseExponential::products(protocol.theta * graph.size());
  const double block = 2 * terms * counts.steps * width;
  const bool is_chain = protocol.classical || protocol.measure;
  return block / 100 + (is_chain ? 1 : counts.sets) * width * width;
}

}  // namespace misca::qca
