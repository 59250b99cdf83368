#include <gtest/gtest.h>

#include <Eigen/Core>
#include <cmath>
#include <utility>

#include "linalg/tensor/algebra.hpp"
#include "linalg/tensor/solver.hpp"
#include "linalg/tensor/tdvp.hpp"
#include "linalg/tensor/terms.hpp"

// Trains against dense matrices over all words of 6 bits, site i being bit i.
namespace misca::linalg::tensor {
namespace {

using Dense = Eigen::MatrixXd;
constexpr int length = 6;
constexpr int words = 1 << length;

/// All words, or those without two 1s in a row.
Language binary_words(bool spaced) {
  Language language{std::vector<Index>(length + 1, 2), {}};
  language.sectors[0] = 1;
  for (int site = 0; site < length; ++site) {
    language.arcs.push_back({{0, 0, 0}, {0, 1, 1}});
    if (site > 0) language.arcs.back().push_back({1, 0, 0});
    if (site > 0 && !spaced) language.arcs.back().push_back({1, 1, 1});
  }
  return minimised(language);
}

/// Sums over the paths of the blocks. A state has only column 0.
Dense dense(const Train& train, const Language& language, bool is_state = false) {
  Dense all = Dense::Zero(words, is_state ? 1 : words);
  const std::function<void(int, Index, int, int, const Matrix&)> walk =
      [&](int site, Index sector, int out, int in, const Matrix& left) {
        if (site == length) return void(all(out, in) += left.values[0]);
        for (const Block& block : train.sites[site]) {
          if (block.left != sector) continue;
          const std::vector<Arc>& arcs = language.arcs[site];
          walk(site + 1, block.right, out | arcs[block.out].letter << site,
               is_state ? 0 : in | arcs[block.in].letter << site, left * block.matrix);
        }
      };
  Matrix one(1, 1);
  one.values = {1};
  walk(0, 0, 0, 0, one);
  return std::exp(train.log_scale) * all;
}

Dense dense(const std::vector<Term>& terms, bool spaced) {
  Dense all = Dense::Zero(words, words);
  for (const Term& term : terms) {
    for (int in = 0; in < words; ++in) {
      int out = in;
      double value = term.coefficient;
      for (const auto& [site, op] : term.factors) {
        value *= std::cmp_equal(op[0].in, in >> site & 1) ? op[0].value : 0;
        out ^= (op[0].in ^ op[0].out) << site;
      }
      if (!spaced || ((in & in << 1) | (out & out << 1)) == 0) all(out, in) += value;
    }
  }
  return all;
}

/// A Markov generator that fills pairs of distant sites, and empties single ones.
std::vector<Term> distant_pairs() {
  std::vector<Term> terms;
  for (std::size_t site = 0; site < length; ++site) {
    const std::size_t other = (site + 3) % length;
    const double rate = 0.3 + 0.1 * site;
    terms.push_back({rate, {{site, {{1, 0}}}, {other, {{1, 0}}}}});
    terms.push_back({-rate, {{site, {{0, 0}}}, {other, {{0, 0}}}}});
    terms.push_back({0.5, {{site, {{0, 1}}}}});
    terms.push_back({-0.5, {{site, {{1, 1}}}}});
  }
  return terms;
}

Dense dense_exponential(const Dense& generator) {
  Dense sum = Dense::Identity(words, words), term = sum;
  for (int k = 1; k < 60; ++k) sum += term = generator.lazyProduct(term).eval() / k;
  return sum;
}

Train all_zero(const Language& language) {
  const Language word{std::vector<Index>(length + 1, 1), {length, {Arc{}}}};
  return completed(compressed(indicator(word, language), {}), language);
}

TEST(Languages, AreMinimised) {
  EXPECT_EQ(binary_words(false).width(), 1);
  EXPECT_EQ(binary_words(true).width(), 2);
  const Train ones = indicator(binary_words(true), binary_words(true));
  EXPECT_NEAR(dot(ones, ones).value(), 21, 1e-12);  // A Fibonacci number.
}

TEST(Operators, AddMultiplyAndExponentiateAsMatricesDo) {
  for (const bool spaced : {false, true}) {
    const Language language = binary_words(spaced);
    const Train op = operator_of(distant_pairs(), language), identity = identity_on(language);
    const Dense matrix = dense(distant_pairs(), spaced), one = dense(identity, language);
    EXPECT_LT((dense(op, language) - matrix).norm(), 1e-12);
    const Train polynomial = compressed(sum(product(op, op, {1e-14}), -3, identity), {1e-14});
    EXPECT_LT((dense(polynomial, language) - matrix.lazyProduct(matrix) + 3 * one).norm(), 1e-10);
    const Dense power = dense(exponential(op, identity, 13, 1e-12), language);
    EXPECT_LT((power - dense_exponential(matrix).lazyProduct(one)).norm(), 1e-10);
  }
}

TEST(Truncations, KeepTheLargestValuesOfAllSectors) {
  Matrices sectors{Matrix(2, 2), Matrix(0, 3), Matrix(1, 3)};
  sectors[0].values = {0, 5, 1e-3, 0};
  sectors[2].values = {0, 3, 0};
  for (const double cutoff : {1e-10, 1e-5}) {  // By either decomposition.
    EXPECT_EQ(columns_of(leading_columns(sectors, {cutoff})), 3);
    const Matrices two = leading_columns(sectors, {cutoff, 2});
    EXPECT_EQ(two[2].columns, 1);
    ASSERT_EQ(two[0].columns, 1);
    EXPECT_NEAR(std::abs(two[0].values[0]), 1, 1e-12);
  }
  EXPECT_EQ(columns_of(leading_columns(sectors, {1e-2})), 2);
}

TEST(Tdvp, MissesDistantTermsUnlessTheBondsAreEnlarged) {
  const Language language = binary_words(false);
  const Tdvp tdvp(operator_of(distant_pairs(), language), language);
  const Dense exact = dense_exponential(dense(distant_pairs(), false)).col(0);
  const auto error = [&](bool enlarges) {
    Train state = all_zero(language);
    for (int step = 0; step < 50; ++step) {
      if (enlarges) tdvp.enlarge(state, 0.02, {1e-10});
      tdvp.step(state, 0.02, {1e-10});
    }
    return (dense(state, language, true) - exact).norm() / exact.norm();
  };
  EXPECT_GT(error(false), 0.5);
  EXPECT_LT(error(true), 1e-3);
}

TEST(ShiftedSystems, AreSolvedFromAProductState) {
  const Language language = binary_words(false);
  Train op = operator_of(distant_pairs(), language);
  spread_scale(op);
  const Train identity = identity_on(language), ones = indicator(language, language);
  const double shift = 0.01;
  Train x = all_zero(language), probe = first_probe(language, 2);
  const ShiftedSystem system{op, identity, shift, {shift}, {x}, ones, shift};
  const SolverReport report = solve(system, {1e-9}, x, probe);
  EXPECT_EQ(report.bond, 8);
  const Dense found = dense(x, language, true);
  const Dense residual = shift * (found - Dense::Identity(words, 1)) -
                         dense(distant_pairs(), false).lazyProduct(found);
  EXPECT_LT(residual.norm(), 1e-9);
  EXPECT_NEAR(found.sum(), 1, 1e-8);
}

}  // namespace
}  // namespace misca::linalg::tensor
