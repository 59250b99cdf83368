// Times the Liouvillian's product with a vector beside a loop that only streams the same vectors,
// and prints CSV. The time is the processor's, and the best of several turns. The forms are
//
//   alone     y ← 𝓛x
//   series    a step of the time evolution: y ← 𝓛x − y, sum ← sum + y
//   folded    that step on the lower triangle, which is all that a symmetric matrix needs

#include <fmt/core.h>

#include <algorithm>
#include <ctime>
#include <functional>
#include <numeric>
#include <string>
#include <vector>

#include "graph/named.hpp"
#include "qca/methods/liouvillian/generator.hpp"
#include "qca/operators/equation.hpp"

namespace {

using namespace misca::qca;
using namespace misca::qca::liouvillian;

template <class Work>
double seconds_of(const Work& work) {
  const std::clock_t start = std::clock();
  work();
  return static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC;
}

/// Σ (𝓛x)_ab over all elements, straight from the master equation, for x_ab = uₐu_b.
double expected_total(const Lindbladian& equation, const std::vector<double>& u) {
  const auto total = [&](const SparseOperator& map) {
    double sum = 0;
    for (const Transition& element : map) sum += element.amplitude * u[element.from];
    return sum;
  };
  const double all = std::reduce(u.begin(), u.end());
  double sum = 2 * total(equation.rotation) * all;
  for (const auto& [rate, map] : equation.jumps) sum += rate * total(map) * (total(map) - all);
  return sum;
}

void report(const char* name, const Configurations& space, Mixture mixture) {
  const Lindbladian equation = master_equation(space, {}, {}, mixture);
  const Layout layout({}, space.size());
  Generator generator(layout, equation, 1);
  std::vector<double> u(space.size());
  for (std::size_t k = 0; k < u.size(); ++k) u[k] = 1.0 + k % 7;
  std::vector<double> x = layout.zeros();
  std::vector<double> y = layout.zeros();
  std::vector<double> sum = layout.zeros();
  for (std::size_t k = 0; k < x.size(); ++k) x[k] = u[k / u.size()] * u[k % u.size()];

  const auto stream_alone = [&] { std::ranges::transform(x, y.begin(), std::negate()); };
  const auto stream_series = [&] {
    for (std::size_t k = 0; k < x.size(); ++k) sum[k] += y[k] = x[k] - y[k];
  };
  const auto compare = [&](const char* form, const auto& stream, const Update& update) {
    double stream_seconds = 1e9;
    double product_seconds = 1e9;
    for (int turn = 0; turn < 9; ++turn) {
      stream_seconds = std::min(stream_seconds, seconds_of(stream));
      std::ranges::fill(y, 0);
      std::ranges::fill(sum, 0);
      product_seconds =
          std::min(product_seconds, seconds_of([&] { generator.apply(x, y, update); }));
    }
    if (update.shape != Shape::general) layout.clear_above_diagonal(sum);
    const std::vector<double>& result = update.sum.empty() ? y : sum;
    double total = std::reduce(result.begin(), result.end());
    if (update.shape != Shape::general) {
      const std::vector<double> diagonal = layout.diagonal(result);
      total = 2 * total - std::reduce(diagonal.begin(), diagonal.end());
    }
    fmt::print("{},{},{},{},{},{}\n", name, form, stream_seconds, product_seconds, total,
               expected_total(equation, u));
  };
  compare("alone", stream_alone, {});
  compare("series", stream_series, {.keep = -1, .sum = sum, .weight = 1});
  const Shape shape = mixture.drive != 0 ? Shape::symmetric : Shape::triangular;
  if (shape == Shape::triangular) layout.clear_above_diagonal(x);
  compare("folded", stream_series, {.keep = -1, .sum = sum, .weight = 1, .shape = shape});
}

}  // namespace

int main(int argc, char** argv) {
  const std::string name = argc > 1 ? argv[1] : "chain:17";
  const auto instance = misca::graph::named_graph(name);
  if (!instance) return 2;
  const Configurations space(instance->graph, misca::qca::Space::independent);
  fmt::print("operator,form,stream_seconds,product_seconds,total,expected_total\n");
  report("dissipation", space, {.dissipation = 1});
  report("driven", space, {.dissipation = 1, .drive = 0.5});
}
