// Times one exact cycle on a named graph, and a square product of BLAS, in processor seconds.
#include <cblas.h>
#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <ctime>
#include <iostream>
#include <limits>
#include <stdexcept>
#include <vector>

#include "graph/named.hpp"
#include "hpc/petsc.hpp"
#include "hpc/session.hpp"
#include "qca/methods/exact/cycle_map.hpp"

namespace {

using namespace misca;

constexpr int repeats = 5;

template <class Work>
double least_seconds(const Work& work) {
  double least = std::numeric_limits<double>::infinity();
  for (int repeat = 0; repeat < repeats; ++repeat) {
    const std::clock_t start = std::clock();
    work();
    least = std::min(least, static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC);
  }
  return least;
}

double dgemm_rate() {
  constexpr int order = 1500;
  const std::vector<double> factor(std::size_t{order} * order, 0.5);
  std::vector<double> product(factor.size());
  return 2 * std::pow(order, 3) / least_seconds([&] {
           cblas_dgemm(CblasRowMajor, CblasNoTrans, CblasNoTrans, order, order, order, 1,
                       factor.data(), order, factor.data(), order, 0, product.data(), order);
         });
}

/// The distinct elements (m∖S, m′∖S) with S ⊆ m ∩ m′, over all pairs of maximal sets.
double elements_needed(const qca::Basis& basis) {
  std::vector<std::uint64_t> masks;
  for (const qca::SetIndex set : basis.maximal_sets()) {
    masks.push_back(std::stoull(basis.bits(set), nullptr, 2));
  }
  std::vector<std::uint64_t> elements;
  for (const std::uint64_t a : masks) {
    for (const std::uint64_t b : masks) {
      for (std::uint64_t gone = a & b;; gone = (gone - 1) & a & b) {
        elements.push_back((a ^ gone) << 32 | (b ^ gone));
        if (gone == 0) break;
      }
    }
  }
  std::ranges::sort(elements);
  return static_cast<double>(std::unique(elements.begin(), elements.end()) - elements.begin());
}

void report(const Graph& graph) {
  hpc::use_threads(1);
  const hpc::Context context;
  qca::CycleMap map(graph, {}, context, qca::CycleMap::Domain::reachable);
  const qca::Basis& basis = map.basis();

  std::vector<double> state(map.dimension());
  std::vector<double> change(state.size());
  for (std::size_t m = 0; m < map.order(); ++m) {
    const qca::PopulationPlace place = map.place_of_population(m);
    state[place.coordinate] += place.share * map.start_populations()[m];
  }
  const double seconds = least_seconds([&] {
    map.change(state, change);
    cblas_daxpy(static_cast<int>(state.size()), 1, change.data(), 1, state.data(), 1);
  });
  double p_mis = 0;
  for (std::size_t m = 0; m < map.order(); ++m) {
    const qca::PopulationPlace place = map.place_of_population(m);
    if (basis.is_maximum(basis.maximal_sets()[m])) p_mis += place.share * state[place.coordinate];
  }

  const auto order = static_cast<double>(map.order());
  const double operations = 2 * order * (basis.size() * order + elements_needed(basis));
  fmt::print("cycles,p_mis,seconds,operations,dgemm_rate\n{},{},{},{},{}\n", repeats, p_mis,
             seconds, operations, dgemm_rate());
}

}  // namespace

int main(int argc, char** argv) try {
  const auto instance = graph::named_graph(argc == 2 ? argv[1] : "");
  if (!instance || instance->graph.size() > 32) {
    throw std::invalid_argument("usage: cycle NAME, for a named graph of up to 32 vertices");
  }
  report(instance->graph);
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
