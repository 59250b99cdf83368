// Times the Liouvillian's product with a vector on chain:N beside a loop that only streams the same
// two vectors, and prints CSV. The time is the processor's, and the best of several turns.

#include <fmt/core.h>

#include <algorithm>
#include <ctime>
#include <numeric>
#include <string>
#include <vector>

#include "graph/named.hpp"
#include "qca/liouvillian/equation.hpp"
#include "qca/liouvillian/generator.hpp"

namespace {

using namespace misca::qca::liouvillian;

template <class Work>
double seconds_of(const Work& work) {
  const std::clock_t start = std::clock();
  work();
  return static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC;
}

/// Σ (𝓛x)_ab over all elements, straight from the master equation, for x_ab = uₐv_b.
double expected_total(const Lindbladian& equation, const std::vector<double>& u,
                      const std::vector<double>& v) {
  const auto total = [](const SparseOperator& map, const std::vector<double>& w) {
    double sum = 0;
    for (const Transition& element : map) sum += element.amplitude * w[element.from];
    return sum;
  };
  const double all_u = std::reduce(u.begin(), u.end());
  const double all_v = std::reduce(v.begin(), v.end());
  double sum = total(equation.rotation, u) * all_v + all_u * total(equation.rotation, v);
  for (const auto& [rate, map] : equation.jumps) {
    sum += rate *
           (total(map, u) * total(map, v) - (total(map, u) * all_v + all_u * total(map, v)) / 2);
  }
  return sum;
}

void report(const char* name, const Configurations& space, Mixture mixture) {
  const Lindbladian equation = master_equation(space, {}, mixture);
  const Layout layout({}, space.size());
  Generator generator(layout, equation, 1);
  std::vector<double> u(space.size());
  std::vector<double> v(space.size());
  for (std::size_t k = 0; k < u.size(); ++k) {
    u[k] = 1.0 + k % 7;
    v[k] = 1.0 + k % 11;
  }
  std::vector<double> x(layout.size());
  std::vector<double> y(layout.size());
  for (std::size_t k = 0; k < x.size(); ++k) x[k] = u[k / u.size()] * v[k % u.size()];

  double stream = 1e9;
  double product = 1e9;
  for (int turn = 0; turn < 15; ++turn) {
    stream =
        std::min(stream, seconds_of([&] {
                   std::ranges::transform(x, y.begin(), [](double value) { return 3 * value; });
                 }));
    product = std::min(product, seconds_of([&] { generator.apply(x, y); }));
  }
  fmt::print("{},{},{},{},{},{}\n", name, 2 * sizeof(double) * x.size(), stream, product,
             std::reduce(y.begin(), y.end()), expected_total(equation, u, v));
}

}  // namespace

int main(int argc, char** argv) {
  const std::string name = argc > 1 ? argv[1] : "chain:17";
  const auto instance = misca::graph::named_graph(name);
  if (!instance) return 2;
  const Configurations space(instance->graph, misca::qca::Space::independent);
  fmt::print("operator,bytes,stream_seconds,product_seconds,total,expected_total\n");
  report("dissipation", space, {.dissipation = 1});
  report("driven", space, {.dissipation = 1, .drive = 0.5});
}
