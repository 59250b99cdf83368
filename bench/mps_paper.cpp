// The paper's method with its settings: two-site TDVP from the vacuum, a bond of 200 and steps of
// 0.01, on all configurations, with the vertices in their given order and no enlarged basis.
//
//   mps_paper GRAPH      prints when each form of its stopping rule holds, and the largest bond
//   mps_paper GRAPH T    prints the cycles to P_MIS > 0.7 at θ = 0.1, and the largest bond
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <string>

#include "graph/named.hpp"
#include "linalg/tensor/tdvp.hpp"
#include "qca/methods/mps/reader.hpp"

using namespace misca;
using namespace misca::qca::mps;

namespace {

constexpr double step = 0.01;
constexpr double threshold = 1e-5;
constexpr tensor::Truncation truncation{1e-6, 200};  // A discarded weight near 10⁻¹².

/// From the vacuum ρ stays diagonal, so TDVP on the populations is the same as on all of it.
void print_times(const Sites& sites, const Reader& reader) {
  const tensor::Tdvp tdvp(
      operator_of(dissipation_terms(sites, Holds::populations), reader.language()),
      reader.language());
  Train state = reader.initial();
  double as_printed = 0, normalised = 0, absolute = 0;  // 0 if it never holds.
  int bond = 1;
  // The overlap passes 1 once, long before t = 2.
  for (double time = 0; absolute == 0 && time < 200; time += step) {
    const Train before = state;
    bond = std::max(bond, tdvp.step(state, step, truncation));
    const double overlap = dot(before, state).over(dot(before, before));
    const double cosine = overlap * std::exp(before.log_scale - state.log_scale);
    if (as_printed == 0 && 1 - overlap < threshold) as_printed = time;
    if (normalised == 0 && 1 - cosine < threshold) normalised = time;
    if (time > 2 && std::abs(1 - overlap) < threshold) absolute = time;
  }
  fmt::print("{:.2f} {:.2f} {:.2f} {}\n", as_printed, normalised, absolute, bond);
}

void print_cycles(const Sites& sites, const Reader& reader, double t) {
  const Language& language = reader.language();
  const tensor::Tdvp relax(operator_of(dissipation_terms(sites, Holds::elements), language),
                           language);
  const tensor::Tdvp drive(operator_of(on_both_sides(drive_terms(sites, {})), language), language);
  Train state = reader.initial();
  int bond = 1, cycles = 0;
  const auto run = [&](const tensor::Tdvp& stage, double time) {
    for (int k = 0; k < std::lround(time / step); ++k) {
      bond = std::max(bond, stage.step(state, step, truncation));
    }
  };
  for (run(relax, t); reader.read(state, cycles).p_mis <= 0.7 && cycles < 10'000; ++cycles) {
    run(drive, 0.1);
    run(relax, t);
  }
  fmt::print("{} {}\n", cycles, bond);
}

}  // namespace

int main(int count, char** arguments) {
  if (count < 2) return 2;
  const qca::Problem problem(graph::named_graph(arguments[1]).value_or(graph::Instance()).graph);
  std::vector<Vertex> order(problem.size());
  std::iota(order.begin(), order.end(), 0);
  const Sites sites(problem, {}, order);
  const Reader reader(problem, sites, maximal_sets(sites), reachable_sets(sites, 1),
                      count == 2 ? Holds::populations : Holds::elements);
  count == 2 ? print_times(sites, reader) : print_cycles(sites, reader, std::stod(arguments[2]));
}
