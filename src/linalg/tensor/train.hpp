#pragma once

#include <functional>
#include <tuple>
#include <vector>

#include "linalg/tensor/dense.hpp"
#include "linalg/tensor/language.hpp"

namespace misca::linalg::tensor {

/// The part of a bond that belongs to one sector of the output's language and one of the input's.
struct Sector {
  Index out = 0;
  Index in = 0;
  int size = 0;
};

/// The matrix of one arc of the output's language and one of the input's.
struct Block {
  Index out = 0;
  Index in = 0;
  Index left = 0;  ///< Its place among the bond's sectors, as is the next.
  Index right = 0;
  Matrix matrix;

  auto fields() { return std::tie(out, in, left, right, matrix); }
};

/// A matrix product operator between two languages: its element for two words is e^log_scale times
/// the product of the blocks along their paths. A matrix product state is one whose inputs are all
/// 0. Words outside the languages have no element, so no truncation can break a constraint.
struct Train {
  std::vector<std::vector<Sector>> bonds;
  std::vector<std::vector<Block>> sites;
  double log_scale = 0;

  std::size_t size() const { return sites.size(); }
  int dimension(std::size_t bond) const;
  int largest_bond() const;
  double bytes() const;
  auto fields() { return std::tie(bonds, sites, log_scale); }
};

/// Drops the sectors of size 0 and their blocks.
void prune(Train& train);

/// The same state with a sector and a block, possibly empty, for each of the language's, in its
/// order. Such a state is called complete.
Train completed(const Train& state, const Language& language);

/// With the sectors and blocks of the language, in its order.
Train identity_on(const Language& language);

/// Multiplies each block by factor(site, block).
void weigh(Train& train, const std::function<double(std::size_t, const Block&)>& factor);

/// Shares the scale evenly among the sites.
void spread_scale(Train& train);

/// a + factor · b, with the sum of their bonds.
Train sum(Train a, double factor, Train b);

/// The operator that acts as `op`, from `in` to `out`, on the first word of each pair (see
/// pairs_of), or on the second, and keeps the other, which is from `kept`.
Train on_first(const Train& op, const Language& kept);
Train on_second(const Language& kept, const Train& op, const Language& out, const Language& in);

/// A number beyond the range of a double.
struct Scaled {
  double mantissa = 1;
  double log_scale = 0;

  double value() const;
  double over(const Scaled& other) const;
};

/// Of two complete states.
Scaled dot(const Train& a, const Train& b);

/// The part of a complete state on pairs_of(language, language) where both words are the same.
Train diagonal_of(const Train& state, const Language& language);

}  // namespace misca::linalg::tensor
