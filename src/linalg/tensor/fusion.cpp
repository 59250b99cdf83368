#include "linalg/tensor/fusion.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "misca/errors.hpp"

namespace misca::linalg::tensor {

std::vector<std::size_t> sites_from(const Train& train, Side side) {
  std::vector<std::size_t> sites(train.size());
  std::iota(sites.begin(), sites.end(), 0);
  if (side == Side::right) std::ranges::reverse(sites);
  return sites;
}

Fusion::Fusion(const Train& train, std::size_t site, Side side)
    : rows(train.bonds[far_bond(site, side)].size()) {
  offsets.reserve(train.sites[site].size());
  for (const Block& block : train.sites[site]) {
    int& height = rows[far_sector(block, side)];
    offsets.push_back(height);
    height += train.bonds[near_bond(site, side)][near_sector(block, side)].size;
  }
}

Matrices fused(const Train& train, std::size_t site, Side side) {
  const Fusion fusion(train, site, side);
  Matrices matrices;
  for (const Sector& sector : train.bonds[far_bond(site, side)]) {
    matrices.emplace_back(fusion.rows[matrices.size()], sector.size);
  }
  for (std::size_t k = 0; k < fusion.offsets.size(); ++k) {
    const Block& block = train.sites[site][k];
    place(seen_from(block, side), matrices[far_sector(block, side)], fusion.offsets[k], 0);
  }
  return matrices;
}

void set_fused(Train& train, std::size_t site, Side side, const Matrices& matrices) {
  const Fusion fusion(train, site, side);
  for (std::size_t s = 0; s < matrices.size(); ++s) {
    train.bonds[far_bond(site, side)][s].size = matrices[s].columns;
  }
  for (std::size_t k = 0; k < fusion.offsets.size(); ++k) {
    Block& block = train.sites[site][k];
    const Matrix& whole = matrices[far_sector(block, side)];
    const View part(whole.row(fusion.offsets[k]),
                    train.bonds[near_bond(site, side)][near_sector(block, side)].size,
                    whole.columns);
    const View stored = side == Side::left ? part : transpose(part);
    block.matrix = Matrix(stored.rows, stored.columns);
    place(stored, block.matrix, 0, 0);
  }
}

void move_on(Train& train, std::size_t site, Side side, const Matrices& basis,
             const Matrices& matrices) {
  Matrices rest;
  for (std::size_t s = 0; s < basis.size(); ++s) rest.push_back(transpose(basis[s]) * matrices[s]);
  set_fused(train, site, side, basis);
  for (Block& block : train.sites[next_site(site, side)]) {
    block.matrix = side == Side::left ? rest[block.left] * block.matrix
                                      : block.matrix * transpose(rest[block.right]);
  }
}

double normalise(Matrices& matrices) {
  const double length = norm(matrices);
  if (length == 0) return 0;
  for (Matrix& matrix : matrices) scale(matrix.values, 1 / length);
  return std::log(length);
}

Matrices leading_columns(const Matrices& matrices, Truncation truncation) {
  const double length = norm(matrices);
  if (!std::isfinite(length)) throw Unconverged("a tensor train left the range of numbers");
  double operations = 0;
  for (const Matrix& matrix : matrices) operations += 20.0 * matrix.rows * matrix.values.size();
  std::vector<Axes> axes(matrices.size());
  for_each_sector(axes.size(), operations,
                  [&](std::size_t s) { axes[s] = principal_axes(matrices[s], truncation.cutoff); });

  std::vector<std::pair<double, std::size_t>> kept;
  for (std::size_t s = 0; s < axes.size(); ++s) {
    if (axes[s].values.empty() && !matrices[s].values.empty())
      throw Unconverged("a singular value decomposition failed");
    for (const double value : axes[s].values) {
      if (value > truncation.cutoff * length) kept.emplace_back(value, s);
    }
  }
  if (std::ssize(kept) > truncation.bond) {
    std::ranges::sort(kept, std::greater());
    kept.resize(truncation.bond);
  }
  std::vector<int> counts(axes.size());
  for (const auto& entry : kept) ++counts[entry.second];
  Matrices columns;
  for (std::size_t s = 0; s < axes.size(); ++s) {
    Matrix& matrix = columns.emplace_back(matrices[s].rows, counts[s]);
    place(transpose(View(axes[s].vectors.row(0), counts[s], matrix.rows)), matrix, 0, 0);
  }
  return columns;
}

}  // namespace misca::linalg::tensor
