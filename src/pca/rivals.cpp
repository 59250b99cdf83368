#include "pca/rivals.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>
#include <vector>

#include "hpc/random.hpp"
#include "pca/block_progress.hpp"

namespace misca::pca {
namespace {

/// An independent set that knows its free vertices.
class IndependentSet {
 public:
  explicit IndependentSet(const Graph& graph)
      : graph_(graph), active_(graph.size()), cover_(graph.size()), free_count_(graph.size()) {}

  bool contains(Vertex v) const { return active_[v] != 0; }
  bool is_free(Vertex v) const { return cover_[v] == 0; }
  bool is_maximal() const { return free_count_ == 0; }
  Vertex size() const { return size_; }

  /// The vertex must be free.
  void insert(Vertex v) {
    active_[v] = 1;
    cover_[v] = 1;
    ++size_;
    --free_count_;
    for (const Vertex u : graph_.neighbours(v)) free_count_ -= cover_[u]++ == 0 ? 1 : 0;
  }

  /// The vertex must be in the set.
  void erase(Vertex v) {
    active_[v] = 0;
    cover_[v] = 0;
    --size_;
    ++free_count_;
    for (const Vertex u : graph_.neighbours(v)) free_count_ += --cover_[u] == 0 ? 1 : 0;
  }

  std::vector<Vertex> vertices() const {
    std::vector<Vertex> members;
    for (Vertex v = 0; v < graph_.size(); ++v) {
      if (contains(v)) members.push_back(v);
    }
    return members;
  }

 private:
  const Graph& graph_;
  std::vector<std::uint8_t> active_;
  std::vector<Vertex> cover_;  ///< Active vertices among each vertex and its neighbours.
  Vertex free_count_;
  Vertex size_ = 0;
};

/// Makes the runs of a rule. step(set, random, steps made so far) makes one step, or as much of it
/// as leads to the end of the run.
template <class Step>
Tally sample_rival(const problem::Problem& problem, const Runs& runs, std::uint64_t min_steps,
                   const hpc::Context& context, const Step& step) {
  const Graph& graph = problem.graph();
  context.require_memory(32.0 * graph.size() * context.threads, "sampling", "Try fewer threads.");
  const std::uint64_t visits = 1 + graph.size() + 2 * graph.edge_count();
  const std::uint64_t block_runs = std::clamp<std::uint64_t>((1 << 16) / visits, 1, 256);
  const std::uint64_t blocks = (runs.count + block_runs - 1) / block_runs;
  const auto add_block = [&](std::uint64_t block, Tally& tally, int /*thread*/) {
    BlockProgress progress{context, static_cast<double>(block) / static_cast<double>(blocks)};
    const std::uint64_t end = std::min(runs.count, (block + 1) * block_runs);
    for (std::uint64_t run = block * block_runs; run < end; ++run) {
      hpc::RandomStream random(runs.seed, run);
      IndependentSet set(graph);
      std::uint64_t steps = 0;
      const auto ended = [&] { return set.is_maximal() && steps >= min_steps; };
      for (; !ended() && steps < runs.max_steps; ++steps) {
        step(set, random, steps);
        progress.advance(visits, steps, end - run);
      }
      if (!ended()) {
        ++tally.censored;
        continue;
      }
      tally.add_steps(steps);
      tally.sizes.add(set.size());
      const double score = problem.weighted() ? problem.weight_of(set.vertices()) : set.size();
      if (problem.weighted()) tally.weights.add({&score, 1});
      tally.offer_best(score, block, [&] { return set.vertices(); });
    }
  };
  return tally_blocks(problem, blocks, context, add_block);
}

}  // namespace

Tally sample_greedy(const problem::Problem& problem, const Runs& runs,
                    const hpc::Context& context) {
  const Graph& graph = problem.graph();
  const auto step = [&](IndependentSet& set, hpc::RandomStream& random, std::uint64_t /*made*/) {
    std::vector<Vertex> order(graph.size());
    std::iota(order.begin(), order.end(), 0);
    for (Vertex i = 0; !set.is_maximal(); ++i) {
      std::swap(order[i], order[i + random.below(graph.size() - i)]);
      if (set.is_free(order[i])) set.insert(order[i]);
    }
  };
  return sample_rival(problem, runs, 0, context, step);
}

Tally sample_luby(const problem::Problem& problem, const Runs& runs, const hpc::Context& context) {
  const Graph& graph = problem.graph();
  const auto step = [&](IndependentSet& set, hpc::RandomStream& random, std::uint64_t /*made*/) {
    constexpr std::uint64_t not_free = ~0ULL;
    std::vector<std::uint64_t> number(graph.size());
    for (Vertex v = 0; v < graph.size(); ++v) {
      number[v] = set.is_free(v) ? random.bits() >> 1 : not_free;
    }
    for (Vertex v = 0; v < graph.size(); ++v) {
      const auto loses = [&](Vertex u) { return number[u] > number[v]; };
      if (set.is_free(v) && std::ranges::all_of(graph.neighbours(v), loses)) set.insert(v);
    }
  };
  return sample_rival(problem, runs, 0, context, step);
}

double default_fugacity(const problem::Problem& problem) {
  if (!problem.weighted()) return std::max(1.0, 1.0 * problem.size());
  double low = 0;  // Logarithms.
  double high = 690;
  while (high - low > 1e-4) {
    const double middle = (low + high) / 2;
    double vacancies = 0;
    for (Vertex v = 0; v < problem.size(); ++v) {
      vacancies += std::exp(-middle * problem.relative_weight(v));
    }
    (vacancies > 1 ? low : high) = middle;
  }
  // Rounded, so that the last bit of a mathematical library cannot change the runs.
  int exponent = 0;
  const double mantissa = std::frexp(std::exp(high), &exponent);
  return std::ldexp(std::round(256 * mantissa), exponent - 8);
}

Tally sample_glauber(const problem::Problem& problem, const Glauber& rule, const Runs& runs,
                     const hpc::Context& context) {
  std::vector<double> vacancy(problem.size(), 1 / (1 + rule.fugacity));
  for (Vertex v = 0; v < problem.size() && problem.weighted(); ++v) {
    vacancy[v] = 1 / (1 + std::pow(rule.fugacity, problem.relative_weight(v)));
  }
  const Graph& graph = problem.graph();
  const auto step = [&](IndependentSet& set, hpc::RandomStream& random, std::uint64_t made) {
    for (Vertex update = 0; update < graph.size(); ++update) {
      if (made >= rule.min_steps && set.is_maximal()) return;
      const auto v = static_cast<Vertex>(random.below(graph.size()));
      if (set.contains(v)) {
        if (random.uniform() < vacancy[v]) set.erase(v);
      } else if (set.is_free(v) && random.uniform() >= vacancy[v]) {
        set.insert(v);
      }
    }
  };
  return sample_rival(problem, runs, rule.min_steps, context, step);
}

}  // namespace misca::pca
