#include "qca/relax/history.hpp"

#include <cblas.h>

#include <algorithm>
#include <cmath>
#include <functional>
#include <numeric>

namespace misca::qca::relax {

void Snapshot::include(const Snapshot& other, double copies) {
  Snapshot all = other;
  if (copies > 1) {
    all = {std::pow(other.p_mis, copies),
           -std::expm1(copies * std::log1p(-std::min(other.unsettled, 1.0))),
           {},
           std::pow(other.overlap, copies)};
  }
  p_mis *= all.p_mis;
  unsettled += (1 - unsettled) * all.unsettled;
  means.add(other.means, copies);
  overlap *= all.overlap;
}

void History::include(const History& other, std::uint64_t copies) {
  // The steps end where those of an unconverged history do.
  std::size_t length = std::max(steps.size(), other.steps.size());
  if (!converged) length = steps.size();
  if (!other.converged) length = std::min(length, other.steps.size());
  steps.resize(length, steady);
  for (std::size_t i = 0; i < length; ++i) {
    steps[i].include(i < other.steps.size() ? other.steps[i] : other.steady, copies);
  }
  converged = converged && other.converged;
  at_t.include(other.at_t, copies);
  steady.include(other.steady, copies);
  optimum.add(other.optimum, copies);
}

Moments::Moments(std::size_t terms)
    : p_mis(terms), unsettled(terms), means(terms), products(terms * terms) {}

void Moments::add_products_by_state(const double* rows, std::size_t states, std::size_t first) {
  const int terms = static_cast<int>(means.size());
  const int columns = terms - static_cast<int>(first);
  cblas_dsyrk(CblasRowMajor, CblasUpper, CblasTrans, columns, static_cast<int>(states), 1, rows,
              columns, 1, &products[first * terms + first], terms);
}

void Moments::add_products_by_term(const double* rows, std::size_t states) {
  const int terms = static_cast<int>(means.size());
  const int columns = static_cast<int>(states);
  cblas_dsyrk(CblasRowMajor, CblasUpper, CblasNoTrans, terms, columns, 1, rows,
              std::max(columns, 1), 1, products.data(), terms);
}

void Moments::add(const Moments& other) {
  for (const auto part : {&Moments::p_mis, &Moments::unsettled, &Moments::products}) {
    std::vector<double>& sums = this->*part;
    std::transform(sums.begin(), sums.end(), (other.*part).begin(), sums.begin(), std::plus());
  }
  for (std::size_t k = 0; k < means.size(); ++k) means[k].add(other.means[k]);
}

void Moments::sum_over(const hpc::Team& team) {
  for (std::vector<double>* part : {&p_mis, &unsettled, &products}) team.sum(*part);
  for (Means& of_term : means) team.sum(of_term);
}

Snapshot Moments::observe(std::span<const double> weights,
                          std::span<const double> next_weights) const {
  const auto weighted = [&](const std::vector<double>& values) {
    return std::inner_product(values.begin(), values.end(), weights.begin(), 0.0);
  };
  // The weights have one peak, and most are negligible.
  const auto negligible = [&](std::size_t k) { return weights[k] + next_weights[k] < 1e-30; };
  std::size_t begin = 0;
  std::size_t end = weights.size();
  while (negligible(begin)) ++begin;
  while (negligible(end - 1)) --end;

  Means mean{};
  double same = 0;
  double later = 0;
  for (std::size_t k = begin; k < end; ++k) {
    const double* const row = &products[k * weights.size()];
    double now = row[k] * weights[k] / 2;
    double next = row[k] * next_weights[k] / 2;
    for (std::size_t l = k + 1; l < end; ++l) {
      now += row[l] * weights[l];
      next += row[l] * next_weights[l];
    }
    mean.add(means[k], weights[k]);
    same += 2 * weights[k] * now;
    later += weights[k] * next + next_weights[k] * now;
  }
  return {std::min(weighted(p_mis), 1.0), std::min(weighted(unsettled), 1.0), mean, later / same};
}

}  // namespace misca::qca::relax
