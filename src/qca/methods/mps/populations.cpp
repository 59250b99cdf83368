#include "qca/methods/mps/populations.hpp"

#include <algorithm>
#include <cmath>

#include "hpc/random.hpp"
#include "misca/errors.hpp"
#include "qca/statistics_sums.hpp"

namespace misca::qca::mps {

using tensor::Matrices;

Populations::Populations(const tensor::Train& state, const tensor::Language& language,
                         const Sites& sites)
    : state_(state),
      language_(language),
      sites_(sites),
      vertices_(sites.size() - (sites.vertices[0] ? 0 : 1)),
      right_(state.bonds.size()),
      norms_(state.size()),
      total_{1, state.log_scale} {
  right_.back().emplace_back(1, 1).values = {1};
  for (std::size_t site = state.size(); site-- > 0;) {
    for (const tensor::Sector& sector : state.bonds[site])
      right_[site].emplace_back(sector.size, 1);
    for (const tensor::Block& block : state.sites[site]) {
      multiply(block.matrix, right_[site + 1][block.right], right_[site][block.left].row(0), true);
    }
    norms_[site] = norm(right_[site]);
    if (!std::isnormal(norms_[site])) throw Unconverged("truncation left a state without a trace");
    for (tensor::Matrix& column : right_[site]) tensor::scale(column.values, 1 / norms_[site]);
    total_.log_scale += std::log(norms_[site]);
  }
  start_ = right_[0];
  total_.mantissa = start_[0].values[0];
}

Matrices Populations::past(std::size_t site, const Matrices& left, int letter) const {
  Matrices next;
  for (const tensor::Sector& sector : state_.bonds[site + 1]) next.emplace_back(1, sector.size);
  for (const tensor::Block& block : state_.sites[site]) {
    if (letter < 0 || std::cmp_equal(language_.arcs[site][block.out].letter, letter))
      multiply(left[block.left], block.matrix, next[block.right].row(0), true);
  }
  for (tensor::Matrix& row : next) tensor::scale(row.values, 1 / norms_[site]);
  return next;
}

double Populations::closed(std::size_t bond, const Matrices& left) const {
  double sum = 0;
  for (std::size_t s = 0; s < left.size(); ++s) multiply(left[s], right_[bond][s], &sum, true);
  return sum;
}

std::vector<double> Populations::densities() const {
  std::vector<double> densities(vertices_);
  Matrices left = start_;
  for (std::size_t site = 0; site < sites_.size(); left = past(site++, left)) {
    if (const auto v = sites_.vertices[site]) densities[*v] = closed(site + 1, past(site, left, 1));
  }
  return densities;
}

std::vector<double> Populations::correlations() const {
  std::vector<double> pairs(std::size_t{vertices_} * vertices_);
  Matrices left = start_;
  for (std::size_t site = 0; site < sites_.size(); left = past(site++, left)) {
    const std::optional<Vertex> u = sites_.vertices[site];
    if (!u) continue;
    Matrices since = past(site, left, 1);
    pairs[*u * (vertices_ + 1)] = closed(site + 1, since);
    for (std::size_t other = site + 1; other < sites_.size(); since = past(other++, since)) {
      const Vertex v = sites_.vertices[other].value_or(0);
      pairs[*u * vertices_ + v] = pairs[v * vertices_ + *u] =
          closed(other + 1, past(other, since, 1));
    }
  }
  return pairs;
}

std::vector<double> Populations::sizes() const {
  std::vector<Matrices> by_size{start_};
  for (std::size_t site = 0; site < sites_.size(); ++site) {
    if (!sites_.vertices[site]) {
      by_size[0] = past(site, by_size[0]);
      continue;
    }
    std::vector<Matrices> next{past(site, by_size[0], 0)};
    for (std::size_t size = 0; size < by_size.size(); ++size) {
      next.push_back(past(site, by_size[size], 1));
      if (size + 1 < by_size.size()) add_multiple(1, past(site, by_size[size + 1], 0), next.back());
    }
    by_size = std::move(next);
  }
  std::vector<double> sizes;
  sizes.reserve(by_size.size());
  for (const Matrices& sums : by_size) sizes.push_back(closed(sites_.size(), sums));
  return sizes;
}

Shots Populations::shots(const Readout& readout) const {
  std::vector<std::string> drawn;
  for (std::uint64_t shot = 0; shot < readout.shots; ++shot) {
    hpc::RandomStream random(readout.seed, shot);
    std::string& bits = drawn.emplace_back(vertices_, '0');
    Matrices left = start_;
    for (std::size_t site = 0; site < sites_.size(); ++site) {
      Matrices empty = past(site, left, 0), occupied = past(site, left, 1);
      const double share = closed(site + 1, occupied);
      const bool active = random.uniform() * (share + closed(site + 1, empty)) < share;
      left = std::move(active ? occupied : empty);
      if (const auto v = sites_.vertices[site]; v && active) bits[*v] = '1';
    }
  }
  return count_shots(std::move(drawn));
}

Statistics Populations::statistics(const Readout& readout) const {
  Statistics statistics{.densities = densities(), .sizes = sizes(), .shots = shots(readout)};
  if (readout.correlations) statistics.correlations = correlations();
  for (auto* list : {&statistics.densities, &statistics.sizes, &statistics.correlations}) {
    for (double& probability : *list) probability = std::clamp(probability, 0.0, 1.0);
  }
  // The site of the phase is evenly mixed, which halves a purity.
  statistics.diagonal_purity =
      (sites_.vertices[0] ? 1 : 2) * dot(state_, state_).over({1, 2 * total_.log_scale});
  return statistics;
}

}  // namespace misca::qca::mps
