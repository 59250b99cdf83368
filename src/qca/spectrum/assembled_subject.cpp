#include "qca/spectrum/assembled_subject.hpp"

#include <fmt/format.h>

#include <array>
#include <map>
#include <memory>

#include "misca/errors.hpp"
#include "qca/methods/exact/precise_cycle.hpp"
#include "qca/methods/liouvillian/cost.hpp"
#include "qca/methods/liouvillian/precise_stages.hpp"
#include "qca/operators/amplitude.hpp"
#include "qca/operators/assembled.hpp"
#include "qca/operators/equation.hpp"

namespace misca::qca::spectrum {
namespace {

constexpr std::string_view assembly_advice = "Use more ranks, or the matrix-free solver.";

/// The largest element that rounding may leave where a dense matrix has none.
constexpr double negligible_element = 1e-16;

/// This rank's rows of T − 1, from its action on each unit vector.
linalg::SparseMatrix rows_of_cycle(const Channel& channel) {
  const Layout& layout = channel.layout;
  std::vector<std::vector<double>> columns(layout.dimension() * layout.dimension());
  for (std::size_t column = 0; column < columns.size(); ++column) {
    std::vector<double> unit(layout.size());
    if (layout.map().holds(column / layout.dimension())) unit[column - layout.offset()] = 1;
    columns[column].resize(unit.size());
    channel.change(unit, columns[column]);
  }
  return linalg::SparseMatrix::assemble(layout.size(), [&](const auto& add) {
    for (std::size_t column = 0; column < columns.size(); ++column) {
      for (std::size_t row = 0; row < layout.size(); ++row) {
        if (columns[column][row] != 0) add(row, column, columns[column][row]);
      }
    }
  });
}

}  // namespace

double assembled_elements(const Graph& graph, const Subject& subject) {
  const SetCounts space = liouvillian::count_space(graph, subject.protocol);
  if (subject.omega) return AssembledLiouvillian::terms(graph, space, subject.protocol);
  return std::pow(acts_on_maximal_sets(graph, subject) ? space.maximal : space.sets, 4);
}

AssembledSubject assemble(const Problem& problem, const Subject& subject, const Channel& channel) {
  const Layout& layout = channel.layout;
  const double elements = assembled_elements(problem.graph(), subject);
  // A whole vector in 32 digits, and two copies on their way there, come on top.
  const double bytes = channel.bytes + 32 * std::pow(layout.dimension(), 2) +
                       AssembledLiouvillian::bytes_per_term * elements / layout.team().size();
  channel.context->require_memory(
      bytes, fmt::format("the assembled operator of {:.2g} elements", elements), assembly_advice);
  liouvillian::require_assembly(layout.dimension(), elements, layout.team());
  if (subject.omega) {
    const Lindbladian equation =
        simultaneous_equation(channel.space, subject.protocol, *subject.omega);
    const auto rows = std::make_shared<linalg::SparseMatrix>(
        AssembledLiouvillian(equation, layout.dimension()).rows(layout.rows()));
    return {linalg::distributed_matrix(layout.team(), *rows),
            [rows](const linalg::PreciseVector& x) { return multiply(*rows, x); }, bytes};
  }
  const linalg::PreciseOperator precise =
      acts_on_maximal_sets(problem.graph(), subject)
          ? precise_cycle(problem, subject.protocol, CycleMap::Domain::all)
          : liouvillian::precise_stages(problem, subject.protocol);
  const auto product = [precise, layout](const linalg::PreciseVector& x) {
    const linalg::PreciseVector whole = precise.apply(x);
    const auto own = std::span(whole).subspan(layout.offset(), layout.size());
    return linalg::PreciseVector(own.begin(), own.end());
  };
  return {linalg::distributed_matrix(layout.team(), rows_of_cycle(channel)), product, bytes};
}

OrdinaryOperator::OrdinaryOperator(const Problem& problem, const Subject& subject) {
  if (subject.omega) {
    const Configurations space(problem, space_of(problem.graph(), subject.protocol));
    take_basis(space);
    const Lindbladian equation = simultaneous_equation(space, subject.protocol, *subject.omega);
    list_row_ = [matrix = AssembledLiouvillian(equation, space.size())](
                    auto a, auto b, const auto& add) { matrix.list_row(a, b, add); };
    return;
  }
  const hpc::Context alone;
  const Channel channel = make_channel(
      problem, subject, [](double) { return 0; }, alone);
  take_basis(channel.space);
  list_row_ = [rows = rows_of_cycle(channel), order = channel.space.size()](auto a, auto b,
                                                                            const auto& add) {
    add(a, b, 1);
    rows.each_in_row(a * order + b, [&](auto k, double x) { add(k / order, k % order, x); });
  };
}

void OrdinaryOperator::take_basis(const Configurations& space) {
  for (std::uint32_t k = 0; k < space.size(); ++k) {
    basis_.push_back(space.basis().bits(space.set(k)));
    sizes_.push_back(space.basis().size_of(space.set(k)));
  }
}

// With P the transposition, ρ = ((1 + i)X + (1 − i)PX)/2 in the gauge of Drive, so the real matrix
// R stands for (R + PRP + iRP − iPR)/2. The gauge gives ρₐᵦ a further factor i^(|a| − |b|).
void OrdinaryOperator::each_element(const Visit& visit) const {
  const std::size_t order = basis_.size();
  std::map<std::size_t, std::array<double, 4>> row;  // R, RP, PRP and PR, by column.
  for (std::size_t number = 0; number < order * order; ++number) {
    const std::uint32_t a = number % order;
    const std::uint32_t b = number / order;
    row.clear();
    list_row_(a, b, [&](std::size_t c, std::size_t d, double x) {
      row[c + d * order][0] += x;
      row[d + c * order][1] += x;
    });
    list_row_(b, a, [&](std::size_t c, std::size_t d, double x) {
      row[d + c * order][2] += x;
      row[c + d * order][3] += x;
    });
    const auto cleaned = [](double x) { return std::abs(x) > negligible_element ? x / 2 : 0; };
    for (const auto& [column, x] : row) {
      const std::complex value(cleaned(x[0] + x[2]), cleaned(x[1] - x[3]));
      const Vertex turns = sizes_[a] - sizes_[b] - sizes_[column % order] + sizes_[column / order];
      if (value != 0.0) visit(number, column, power_of_i(turns) * value);
    }
  }
}

}  // namespace misca::qca::spectrum
