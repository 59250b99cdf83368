#include "qca/methods/mps/generators.hpp"

#include <algorithm>
#include <cmath>

namespace misca::qca::mps {
namespace {

using tensor::SiteOperator;
using tensor::Term;

const SiteOperator keep{{0, 0}, {1, 1}};
const SiteOperator if_empty{{0, 0}};
const SiteOperator if_occupied{{1, 1}};
const SiteOperator fill_site{{1, 0}};
const SiteOperator empty_site{{0, 1}};
const SiteOperator quarter_turn{{1, 0, 1}, {0, 1, -1}};

SiteOperator on_pair(const SiteOperator& ket, const SiteOperator& bra) {
  SiteOperator both;
  for (const tensor::Element& a : ket) {
    for (const tensor::Element& b : bra) {
      both.push_back({2 * a.out + b.out, 2 * a.in + b.in, a.value * b.value});
    }
  }
  return both;
}

/// `op` on a site, times Π.
Term if_unblocked(const Sites& sites, std::size_t site, double coefficient,
                  const SiteOperator& op) {
  Term term{coefficient, {{site, op}}};
  for (const std::size_t other : sites.neighbours[site]) term.factors[other] = if_empty;
  return term;
}

/// The dissipator of a jump whose factors each have one element, at the rate of its coefficient.
Terms jump_terms(const Term& jump, Holds holds) {
  Term gain = jump;
  Term loss{-jump.coefficient, {}};
  for (auto& [site, op] : gain.factors) {
    loss.factors[site] = {{op[0].in, op[0].in}};
    if (holds == Holds::elements) op = on_pair(op, op);
  }
  if (holds == Holds::populations) return {gain, loss};
  loss.coefficient /= 2;
  return Terms{gain} + on_both_sides({loss});
}

/// The jumps σ⁻ for each configuration of the neighbours, less the one for all 0. Together they
/// keep only the elements whose two configurations agree on the neighbours.
Terms conflict_terms(const Sites& sites, std::size_t site, Holds holds) {
  Terms any = jump_terms({1, {{site, empty_site}}}, holds);
  for (const std::size_t other : sites.neighbours[site]) {
    if (holds == Holds::elements) any[0].factors[other] = measurement;
  }
  return any + jump_terms(if_unblocked(sites, site, -1, empty_site), holds);
}

}  // namespace

Terms dissipation_terms(const Sites& sites, Holds holds, bool conflicts) {
  Terms terms;
  const auto occupied = [&](std::size_t site) { return sites.initial[site]; };
  for (std::size_t site = 0; site < sites.size(); ++site) {
    if (!sites.vertices[site]) continue;
    terms = std::move(terms) + jump_terms(if_unblocked(sites, site, 1, fill_site), holds);
    if (conflicts && occupied(site) && std::ranges::any_of(sites.neighbours[site], occupied))
      terms = std::move(terms) + conflict_terms(sites, site, holds);
  }
  return terms;
}

Terms noise_terms(const Sites& sites, const Noise& noise, Holds holds) {
  Terms terms;
  for (std::size_t site = 0; site < sites.size(); ++site) {
    if (!sites.vertices[site]) continue;
    terms = std::move(terms) + jump_terms({noise.decay, {{site, empty_site}}}, holds) +
            jump_terms({noise.dephasing, {{site, if_occupied}}}, holds);
  }
  return terms;
}

Terms drive_terms(const Sites& sites, const Driver& driver) {
  Terms terms;
  for (std::size_t site = 0; site < sites.size(); ++site) {
    const std::optional<Vertex> v = sites.vertices[site];
    if (!v) continue;
    terms.push_back(if_unblocked(sites, site, -driver.weight(*v), quarter_turn));
    if (driver.is_real()) continue;
    terms.push_back({driver.detuning(*v), {{0, quarter_turn}, {site, if_occupied}}});
    for (const std::size_t from : sites.neighbours[site]) {
      Term hop = if_unblocked(sites, site, -driver.hopping, fill_site);
      hop.factors[from] = empty_site;
      hop.factors.merge(if_unblocked(sites, from, 1, empty_site).factors);
      hop.factors[0] = quarter_turn;
      terms.push_back(std::move(hop));
    }
  }
  return terms;
}

Terms on_both_sides(const Terms& terms) {
  Terms both;
  for (const Term& term : terms) {
    for (auto& [site, op] : both.emplace_back(term).factors) op = on_pair(op, keep);
    for (auto& [site, op] : both.emplace_back(term).factors) op = on_pair(keep, op);
  }
  return both;
}

Terms operator+(Terms first, const Terms& second) {
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

double norm_bound(const Terms& terms) {
  double bound = 0;
  for (const Term& term : terms) bound += std::abs(term.coefficient);
  return bound;
}

double fastest_rate(const Driver& driver) {
  return std::max(driver.strongest_coupling(), driver.widest_detuning());
}

}  // namespace misca::qca::mps
