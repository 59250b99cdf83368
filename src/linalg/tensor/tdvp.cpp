#include "linalg/tensor/tdvp.hpp"

#include <algorithm>
#include <cmath>

#include "linalg/tensor/algebra.hpp"
#include "linalg/tensor/local_krylov.hpp"

namespace misca::linalg::tensor {
namespace {

/// Each pair of sites goes forward in time, and the site that it shares with the next goes back.
int sweep_pairs(Train& state, Projection& generator, Side side, double time,
                Truncation truncation) {
  const double tolerance = std::max(truncation.cutoff / 10, 1e-14);
  const auto evolve = [&](std::size_t bond, const Environment& first, const Environment& second,
                          double duration, Matrices& matrices) {
    evolve_locally(
        [&](const Matrices& x, Matrices& y) { generator.apply(bond, first, second, x, y); },
        duration, tolerance, matrices);
    state.log_scale += normalise(matrices);
  };
  int largest = 1;
  if (state.size() == 1) {
    Matrices only = fused(state, 0, side);
    evolve(far_bond(0, side), generator.opened(0, side), generator.at(far_bond(0, side)), time,
           only);
    set_fused(state, 0, side, only);
  }
  for (std::size_t site = first_site(state, side); site != last_site(state, side);) {
    const std::size_t next = next_site(site, side), bond = far_bond(site, side);
    const Environment behind = generator.opened(site, side);
    const Environment ahead = generator.opened(next, opposite(side));
    Matrices pair = fused(state, site, side);
    Matrices rest = fused(state, next, opposite(side));
    for (std::size_t s = 0; s < pair.size(); ++s) pair[s] = pair[s] * transpose(rest[s]);
    evolve(bond, behind, ahead, time, pair);

    Matrices basis = leading_columns(pair, truncation);
    largest = std::max(largest, columns_of(basis));
    for (std::size_t s = 0; s < pair.size(); ++s) rest[s] = transpose(pair[s]) * basis[s];
    set_fused(state, site, side, basis);
    generator.close(site, side, behind, basis, basis);
    if (next != last_site(state, side)) evolve(bond, ahead, generator.at(bond), -time, rest);
    set_fused(state, next, opposite(side), rest);
    site = next;
  }
  return largest;
}

}  // namespace

Tdvp::Tdvp(Train generator, const Language& language)
    : canonical_(std::move(generator)),
      spread_(canonical_),
      identity_(identity_on(language)),
      language_(language) {
  spread_scale(spread_);
}

// The global subspace expansion of Yang and White: each bond gets the leading vectors of what it
// lacks of Gx, with the weight 0.
void Tdvp::enlarge(Train& state, double time, Truncation truncation) const {
  Train change = completed(product(canonical_, state, truncation), language_);
  orthogonalise(change, Side::left);
  const double negligible = truncation.cutoff * std::exp(state.log_scale - change.log_scale) / time;
  Projection overlap(state, identity_, change);
  for (std::size_t site = state.size(); site-- > 1;) {
    const Environment open = overlap.opened(site, Side::right);
    const Matrices own = fused(state, site, Side::right), other = fused(change, site, Side::right);
    Matrices basis, lacking;
    for (std::size_t s = 0; s < own.size(); ++s) {
      basis.push_back(orthonormal_columns(own[s]));
      Matrix& rest = lacking.emplace_back(open[s] * other[s]);
      Matrix held = transpose(basis[s]) * rest;
      scale(held.values, -1);
      multiply(basis[s], held, rest.row(0), true);
    }
    if (const double length = norm(lacking); length > negligible) {
      lacking = leading_columns(lacking, {negligible / length, 1 + truncation.bond / 2});
      for (std::size_t s = 0; s < own.size(); ++s)
        basis[s] = orthonormal_columns(side_by_side({&basis[s], &lacking[s]}));
    }
    move_on(state, site, Side::right, basis, own);
    overlap.close(site, Side::right, open, basis, other);
  }
}

int Tdvp::step(Train& state, double time, Truncation truncation) const {
  Projection generator(state, spread_, state);
  const int there = sweep_pairs(state, generator, Side::left, time / 2, truncation);
  return std::max(there, sweep_pairs(state, generator, Side::right, time / 2, truncation));
}

}  // namespace misca::linalg::tensor
