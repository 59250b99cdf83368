#pragma once

#include <map>
#include <span>
#include <vector>

#include "linalg/tensor/train.hpp"

// Trains from their formulas. All are exact.
namespace misca::linalg::tensor {

/// One element of an operator on the letters of a site.
struct Element {
  Index out = 0;
  Index in = 0;
  double value = 1;
};

using SiteOperator = std::vector<Element>;

/// A product of operators on one or more sites.
struct Term {
  double coefficient = 1;
  std::map<std::size_t, SiteOperator> factors;
};

/// The sum of the terms, between the words of a language. It is canonical.
Train operator_of(std::span<const Term> terms, const Language& language);

/// The product of `op` on every site, from the words of `in` to those of `out`.
Train on_every_site(const SiteOperator& op, const Language& out, const Language& in);

/// Keeps each word that both languages have.
Train identity_between(const Language& out, const Language& in);

/// The complete state on `language` that is 1 on `words`, and else 0.
Train indicator(const Language& words, const Language& language);

}  // namespace misca::linalg::tensor
