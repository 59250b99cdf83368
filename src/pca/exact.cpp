#include "pca/exact.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <limits>
#include <map>

#include "misca/errors.hpp"
#include "pca/exact/absorption.hpp"

namespace misca::pca {
namespace {

long double value_of(long double number) { return number; }
long double value_of(const LeadingTerm& term) { return term.limit(); }

double weight_of_mask(const problem::Problem& problem, VertexMask set) {
  double weight = 0;
  for (; set != 0; set &= set - 1) weight += problem.weight(std::countr_zero(set));
  return weight;
}

template <class Number>
ExactResult summarise(const problem::Problem& problem, const Absorption<Number>& absorption) {
  problem::Optimum optimum;
  for (const auto& [set, probability] : absorption.maximal_sets) {
    optimum.include(weight_of_mask(problem, set), std::popcount(set));
  }
  ExactResult result{.mis_size = optimum.size,
                     .mis_weight = optimum.weight,
                     .mean_steps = static_cast<double>(value_of(absorption.mean_steps))};
  std::map<std::string, double> by_bits;
  long double best = 0;
  long double others = 0;
  long double size_shortfall = 0;
  for (const auto& [set, number] : absorption.maximal_sets) {
    const long double probability = value_of(number);
    (optimum.attained_by(weight_of_mask(problem, set)) ? best : others) += probability;
    size_shortfall += probability * (optimum.size - std::popcount(set));
    const std::string reversed = fmt::format("{:0{}b}", set, problem.size());
    by_bits[{reversed.rbegin(), reversed.rend()}] = static_cast<double>(probability);
  }
  for (const auto& [bits, probability] : by_bits) {
    result.maximal_sets.push_back(bits);
    result.probabilities.push_back(probability);
  }
  // Dividing by the total, which is 1 but for rounding, keeps a certainty at exactly 1.
  const long double total = best + others;
  result.p_mis = static_cast<double>(best / total);
  result.p_not_mis = static_cast<double>(others / total);
  result.mean_size = static_cast<double>(optimum.size - size_shortfall / total);
  return result;
}

double conjecture_ratio(const problem::Problem& problem, const Absorption<LeadingTerm>& limit,
                        const problem::Optimum& optimum) {
  std::vector<LeadingTerm> best;
  std::vector<LeadingTerm> others;
  for (const auto& [set, probability] : limit.maximal_sets) {
    (optimum.attained_by(weight_of_mask(problem, set)) ? best : others).push_back(probability);
  }
  if (others.empty()) return std::numeric_limits<double>::infinity();
  return (*std::min_element(best.begin(), best.end()) /
          *std::max_element(others.begin(), others.end()))
      .limit();
}

}  // namespace

ExactResult solve_exactly(const problem::Problem& problem, double p, const hpc::Context& context) {
  const Graph& graph = problem.graph();
  if (graph.size() > most_exact_vertices) {
    throw TooLarge(fmt::format("the exact chain takes up to {} vertices, and this graph has {}.",
                               most_exact_vertices, graph.size()));
  }
  const Absorption<LeadingTerm> limit = absorb_in_limit(graph, context);
  ExactResult result =
      p == 1 ? summarise(problem, limit) : summarise(problem, absorb(graph, p, context));
  result.conjecture_ratio = conjecture_ratio(problem, limit, {result.mis_weight});
  constexpr double rounding = 1e-10;  // A tie must not pass as "likelier".
  result.conjecture_holds = result.conjecture_ratio > 1 + rounding;
  return result;
}

}  // namespace misca::pca
