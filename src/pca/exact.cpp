#include "pca/exact.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <bit>
#include <limits>
#include <optional>

#include "misca/errors.hpp"
#include "pca/exact/absorption.hpp"

namespace misca::pca {
namespace {

long double value_of(long double number) { return number; }
long double value_of(const LeadingTerm& term) { return term.limit(); }
Vertex size_of(VertexMask set) { return std::popcount(set); }

template <class Number>
ExactResult summarise(const Absorption<Number>& absorption, Vertex n) {
  ExactResult result{.mean_steps = static_cast<double>(value_of(absorption.mean_steps))};
  std::vector<long double> by_size(n + 1);
  for (const auto& [set, probability] : absorption.maximal_sets) {
    result.mis_size = std::max(result.mis_size, size_of(set));
    by_size[size_of(set)] += value_of(probability);
    std::string bits(n, '0');
    for (Vertex v = 0; v < n; ++v) bits[v] = (set >> v & 1) != 0 ? '1' : '0';
    result.maximal_sets.push_back({bits, static_cast<double>(value_of(probability))});
  }
  std::ranges::sort(result.maximal_sets, {}, &MaximalSet::bits);

  long double smaller = 0;
  long double shortfall = 0;
  for (Vertex size = 0; size < result.mis_size; ++size) {
    smaller += by_size[size];
    shortfall += by_size[size] * (result.mis_size - size);
  }
  // Dividing by the total, which is 1 but for rounding, keeps a certainty at exactly 1.
  const long double total = smaller + by_size[result.mis_size];
  result.p_mis = static_cast<double>(by_size[result.mis_size] / total);
  result.p_not_mis = static_cast<double>(smaller / total);
  result.mean_size = static_cast<double>(result.mis_size - shortfall / total);
  return result;
}

double conjecture_ratio(const Absorption<LeadingTerm>& limit, Vertex mis_size) {
  std::optional<LeadingTerm> least_maximum;
  std::optional<LeadingTerm> likeliest_other;
  for (const auto& [set, probability] : limit.maximal_sets) {
    if (size_of(set) == mis_size) {
      least_maximum = std::min(least_maximum.value_or(probability), probability);
    } else {
      likeliest_other = std::max(likeliest_other.value_or(probability), probability);
    }
  }
  if (!least_maximum || !likeliest_other) return std::numeric_limits<double>::infinity();
  return (*least_maximum / *likeliest_other).limit();
}

}  // namespace

ExactResult solve_exactly(const Graph& graph, double p, const hpc::Context& context) {
  if (graph.size() > most_exact_vertices) {
    throw TooLarge(fmt::format(
        "the exact chain takes up to {} vertices, and this graph has {}. Try --method sample.",
        most_exact_vertices, graph.size()));
  }
  const Absorption<LeadingTerm> limit = absorb_in_limit(graph, context);
  ExactResult result =
      p == 1 ? summarise(limit, graph.size()) : summarise(absorb(graph, p, context), graph.size());
  result.conjecture_ratio = conjecture_ratio(limit, result.mis_size);
  constexpr double rounding = 1e-10;  // A tie must not pass as "likelier".
  result.conjecture_holds = result.conjecture_ratio > 1 + rounding;
  return result;
}

}  // namespace misca::pca
