#include "linalg/tensor/projection.hpp"

namespace misca::linalg::tensor {

Projection::Projection(const Train& bra, const Train& op, const Train& ket)
    : bra_(bra), op_(op), ket_(ket), environments_(op.bonds.size()) {
  for (std::size_t bond = 0; bond < op.bonds.size(); ++bond) {
    auto& groups = by_output_.emplace_back(bra.bonds[bond].size());
    for (Index s = 0; s < op.bonds[bond].size(); ++s) groups[op.bonds[bond][s].out].push_back(s);
  }
  environments_.front().emplace_back(1, 1).values = {1};
  environments_.back() = environments_.front();
  for (std::size_t site = op.size(); site-- > 1;) {
    close(site, Side::right, opened(site, Side::right), fused(bra, site, Side::right),
          fused(ket, site, Side::right));
  }
}

Environment Projection::opened(std::size_t site, Side side) const {
  const Fusion outputs(bra_, site, side), inputs(ket_, site, side);
  Environment open;
  open.reserve(op_.bonds[far_bond(site, side)].size());
  for (const Sector& sector : op_.bonds[far_bond(site, side)]) {
    open.emplace_back(outputs.rows[sector.out] * sector.size, inputs.rows[sector.in]);
  }
  for (const Block& block : op_.sites[site]) {
    const Matrix& from = environments_[near_bond(site, side)][near_sector(block, side)];
    if (from.values.empty()) continue;
    Matrix& to = open[far_sector(block, side)];
    const View weights = seen_from(block, side);
    for (int o = 0; o < from.rows / weights.rows; ++o) {
      for (int far = 0; far < weights.columns; ++far) {
        double* __restrict const row =
            to.row((outputs.offsets[block.out] + o) * weights.columns + far) +
            inputs.offsets[block.in];
        for (int near = 0; near < weights.rows; ++near) {
          const double weight = weights(near, far);
          const double* const source = from.row(o * weights.rows + near);
          for (int i = 0; i < from.columns; ++i) row[i] += weight * source[i];
        }
      }
    }
  }
  return open;
}

void Projection::close(std::size_t site, Side side, const Environment& open, const Matrices& bra,
                       const Matrices& ket) {
  const std::vector<Sector>& sectors = op_.bonds[far_bond(site, side)];
  Environment closed(sectors.size());
  double operations = 0;
  for (const Matrix& matrix : open) operations += 2.0 * matrix.values.size() * matrix.columns;
  for_each_sector(sectors.size(), operations, [&](std::size_t s) {
    const Matrix &output = bra[sectors[s].out], &input = ket[sectors[s].in];
    const Matrix half = open[s] * input;
    closed[s] = Matrix(output.columns * sectors[s].size, input.columns);
    multiply(transpose(output), View(half.row(0), output.rows, sectors[s].size * input.columns),
             closed[s].row(0));
  });
  environments_[far_bond(site, side)] = std::move(closed);
}

void Projection::apply(std::size_t bond, const Environment& first, const Environment& second,
                       const Matrices& x, Matrices& y) const {
  double operations = 0;
  for (std::size_t s = 0; s < first.size(); ++s) {
    operations += 4.0 * first[s].values.size() * second[s].columns;
  }
  for_each_sector(y.size(), operations, [&](std::size_t out) {
    if (y[out].values.empty()) return;
    thread_local std::vector<double> half;
    for (const Index s : by_output_[bond][out]) {
      const Sector& sector = op_.bonds[bond][s];
      const Matrix& input = x[sector.in];
      if (input.values.empty()) continue;
      const int inner = sector.size * input.columns;
      half.resize(std::max(half.size(), static_cast<std::size_t>(y[out].rows) * inner));
      multiply(first[s], input, half.data());
      multiply(View(half.data(), y[out].rows, inner),
               transpose(View(second[s].row(0), y[out].columns, inner)), y[out].row(0), true);
    }
  });
}

void HeldFunctional::add_to(Matrices& basis, std::size_t site, Side side) {
  const Environment open = overlap_.opened(site, side);
  const Matrices own = fused(functional_, site, side);
  for (std::size_t s = 0; s < basis.size(); ++s) {
    const Matrix held = open[s] * own[s];
    basis[s] = orthonormal_columns(side_by_side({&basis[s], &held}));
  }
  overlap_.close(site, side, open, basis, own);
}

}  // namespace misca::linalg::tensor
