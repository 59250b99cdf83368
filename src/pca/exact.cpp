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
  long double weight_shortfall = 0;
  for (const auto& [set, number] : absorption.maximal_sets) {
    const long double probability = value_of(number);
    const double weight = weight_of_mask(problem, set);
    (optimum.attained_by(weight) ? best : others) += probability;
    weight_shortfall += probability * (optimum.weight - weight);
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
  result.mean_weight = static_cast<double>(optimum.weight - weight_shortfall / total);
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

bool resolves_limit(const problem::Problem& problem) {
  for (Vertex v = 0; v < problem.size(); ++v) {
    if (problem.relative_weight(v) < 100 * LeadingTerm::rounding) return false;
  }
  return true;
}

ExactResult solve_exactly(const problem::Problem& problem, double p, const hpc::Context& context) {
  if (problem.size() > most_exact_vertices) {
    throw TooLarge(fmt::format("the exact chain takes up to {} vertices, and this graph has {}.",
                               most_exact_vertices, problem.size()));
  }
  if (p == 1 && !resolves_limit(problem)) {
    throw InputError("the limit p → 1 needs each weight to be at least 1e-9 of their mean");
  }
  const auto [limit, at_p] = absorb(problem, p, context);
  ExactResult result = p == 1 ? summarise(problem, limit) : summarise(problem, at_p);
  result.conjecture_ratio = resolves_limit(problem)
                                ? conjecture_ratio(problem, limit, {result.mis_weight})
                                : std::numeric_limits<double>::quiet_NaN();
  constexpr double rounding = 1e-10;  // A tie must not pass as "likelier".
  result.conjecture_holds = result.conjecture_ratio > 1 + rounding;
  return result;
}

}  // namespace misca::pca
