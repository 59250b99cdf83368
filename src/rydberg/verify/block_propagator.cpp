#include "rydberg/verify/block_propagator.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <utility>

namespace misca::rydberg {
namespace {

// A block X, flattened by columns, turns into A·X under 1⊗A and into X·B† under conj(B)⊗1. These
// functions multiply by such factors without forming them.

/// sum += map·(1⊗a)
void add_times_left_factor(const Matrix& map, const Matrix& a, Matrix& sum) {
  for (Eigen::Index first = 0; first < map.cols(); first += a.rows()) {
    add_product(map.middleCols(first, a.rows()), a, sum.middleCols(first, a.rows()));
  }
}

/// sum += map·(conj(b)⊗1)
void add_times_right_factor(const Matrix& map, const Matrix& b, Matrix& sum) {
  add_product(map.reshaped(Eigen::AutoSize, b.rows()), b.conjugate(),
              sum.reshaped(Eigen::AutoSize, b.rows()));
}

/// (conj(b)⊗a)·map
Matrix sandwich_columns(const Matrix& a, const Matrix& map, const Matrix& b) {
  Matrix whole = product(a, map.reshaped(a.rows(), Eigen::AutoSize));
  if (b.rows() > 1) {  // With every atom in g there is neither energy nor decay.
    const Matrix half = std::exchange(whole, Matrix::Zero(whole.rows(), whole.cols()));
    add_times_left_factor(half, b.adjoint(), whole);
  }
  whole.resize(map.rows(), map.cols());  // The same number of elements, so they stay.
  return whole;
}

}  // namespace

// An atom gives 29 pairs of an element and one that it feeds, 24 of them without its jump. Half of
// all pairs are mirror images, but the first step holds each twice.
double BlockPropagator::bytes(Vertex atoms) {
  return 1.2 * sizeof(Complex) * (std::pow(29, atoms) - std::pow(24, atoms));
}

BlockPropagator::BlockPropagator(const ThreeLevelAtoms& atoms, const Stage& stage,
                                 const hpc::Context& context)
    : atoms_(atoms), context_(context), sets_(1U << atoms.size()), states_(sets_) {
  for (AtomState state = 0; state < atoms.states(); ++state) {
    AtomSet in_g = 0;
    for (Vertex v = 0; v < atoms.size(); ++v)
      in_g |= AtomSet{atoms.level(state, v) == Level::g} << v;
    states_[in_g].push_back(state);
  }
  // Jumps keep G∖H and H∖G, so these decide the rank.
  for (AtomSet left = 0; left < sets_; ++left) {
    for (AtomSet right = 0; right <= left; ++right) {
      const int owner = ((left & ~right) * 7 + (right & ~left)) % context.team.size();
      if (owner == context.team.rank()) blocks_.push_back({left, right});
    }
  }

  std::vector<Matrix> generators;
  double norm = 0;
  for (const std::vector<AtomState>& among : states_) {
    generators.push_back(atoms.no_jump_generator(stage, among));
    norm = std::max(norm, norm_bound(generators.back()));
  }
  const int doublings = halvings_of(4 * norm * stage.duration);
  const double step = std::ldexp(stage.duration, -doublings);
  for (const Matrix& generator : generators) no_jump_.push_back(exponential(generator, step));
  take_first_step(generators, step);
  for (int i = 0; i < doublings; ++i) {
    context.poll();
    context.progress(NAN,
                     fmt::format("building \"{}\", step {} of {}", stage.name, i + 1, doublings));
    double_step();
  }
}

std::vector<BlockPropagator::AtomSet> BlockPropagator::jump_sets(Block block) const {
  const AtomSet able = (sets_ - 1) & ~(block.left | block.right);
  std::vector<AtomSet> sets{able};
  while (sets.back() != 0) sets.push_back((sets.back() - 1) & able);
  return sets;
}

// The Taylor series, where each term is the last one times step·L/order. Multiplying from the right
// needs the map without jumps only for blocks that can be fed, and those are small.
void BlockPropagator::take_first_step(const std::vector<Matrix>& generators, double step) {
  feeds_.resize(place(sets_, 0, 0));
  for (const auto [left, right] : blocks_) {
    for (const AtomSet jumped : jump_sets({left, right})) {
      if (jumped == 0) continue;
      feeds_[place(left, right, jumped)] =
          Matrix::Zero(elements(left | jumped, right | jumped), elements(left, right));
    }
  }
  Feeds terms = feeds_;
  for (const auto [left, right] : blocks_) {
    const std::size_t size = (left & right) != 0 ? elements(left, right) : 0;
    terms[place(left, right, 0)].setIdentity(size, size);
  }
  for (int order = 1; order <= 9; ++order) {
    context_.poll();
    for (const auto [left, right] : blocks_) {
      for (const AtomSet jumped : jump_sets({left, right})) {
        Matrix& term = terms[place(left, right, jumped)];
        if (term.size() == 0) continue;
        Matrix next = Matrix::Zero(term.rows(), term.cols());
        add_times_left_factor(term, generators[left], next);
        add_times_right_factor(term, generators[right], next);
        for (Vertex v = 0; v < atoms_.size(); ++v) {
          const AtomSet first = jumped & (1U << v);
          if (first == 0) continue;
          add_first_jump(terms[place(left | first, right | first, jumped ^ first)], {left, right},
                         v, next);
        }
        term = next * (step / order);
        if (jumped != 0) feeds_[place(left, right, jumped)] += term;
      }
    }
  }
}

// sum += afterwards·(the jumps of one atom out of the block)
void BlockPropagator::add_first_jump(const Matrix& afterwards, Block block, Vertex atom,
                                     Matrix& sum) const {
  for (const Level from : {Level::e, Level::r}) {
    const auto source = [&](AtomSet in_g, AtomState landed) {
      return std::ranges::lower_bound(states_[in_g], atoms_.with_level(landed, atom, from)) -
             states_[in_g].begin();
    };
    Eigen::Index fed = 0;
    for (const AtomState b : states_[block.right | 1U << atom]) {
      const std::size_t offset = source(block.right, b) * states_[block.left].size();
      for (const AtomState a : states_[block.left | 1U << atom]) {
        sum.col(offset + source(block.left, a)) += atoms_.decay_rate(from) * afterwards.col(fed++);
      }
    }
  }
}

// The jumps J split into those of the first half and those of the second. In this order of blocks
// and sets, every map that is read is still that of the single step.
void BlockPropagator::double_step() {
  for (const auto [left, right] : blocks_) {
    const std::vector<AtomSet> sets = jump_sets({left, right});
    for (const AtomSet jumped : sets) {
      if (jumped == 0) continue;
      Matrix& feed = feeds_[place(left, right, jumped)];
      Matrix doubled = sandwich_columns(no_jump_[left | jumped], feed, no_jump_[right | jumped]);
      Matrix half = Matrix::Zero(feed.rows(), feed.cols());
      add_times_left_factor(feed, no_jump_[left], half);
      add_times_right_factor(half, no_jump_[right], doubled);
      for (const AtomSet early : sets) {
        if (early == 0 || early == jumped || (early & ~jumped) != 0) continue;
        add_product(feeds_[place(left | early, right | early, jumped ^ early)],
                    feeds_[place(left, right, early)], doubled);
      }
      feed = std::move(doubled);
    }
  }
  for (Matrix& map : no_jump_) map = product(map, map);
}

void BlockPropagator::apply(MatrixRef rho) const {
  Matrix result = Matrix::Zero(rho.rows(), rho.cols());
  for (const auto [left, right] : blocks_) {
    const Matrix block = rho(states_[left], states_[right]).reshaped();
    for (const AtomSet jumped : jump_sets({left, right})) {
      Matrix fed = jumped == 0 ? sandwich_columns(no_jump_[left], block, no_jump_[right])
                               : product(feeds_[place(left, right, jumped)], block);
      const std::vector<AtomState>& rows = states_[left | jumped];
      const std::vector<AtomState>& columns = states_[right | jumped];
      fed.resize(rows.size(), columns.size());
      result(rows, columns) += fed;
      if (left != right) result(columns, rows) += fed.adjoint();
    }
  }
  context_.team.sum(std::span(reinterpret_cast<double*>(result.data()), 2 * result.size()));
  rho = result;
}

}  // namespace misca::rydberg
