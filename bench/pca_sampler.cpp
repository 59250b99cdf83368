// Times the bit-sliced sampler, or a scalar loop, on random `gnm` graphs. One line of CSV comes
// out.
//
//     pca_sampler sliced|scalar|skipping N K P RUNS GRAPHS [WEIGHTS]
//
// The sampler's vertices get random weights from 1 to WEIGHTS, or reals from ½ to 1½ for `real`.
#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <cstdint>
#include <ctime>
#include <numeric>
#include <string>
#include <utility>
#include <vector>

#include "graph/families.hpp"
#include "hpc/random.hpp"
#include "pca/estimates.hpp"
#include "pca/sample.hpp"
#include "pca/sampler/layout.hpp"

namespace {

using namespace misca;

class Xoshiro256PlusPlus {
 public:
  Xoshiro256PlusPlus() {
    hpc::RandomStream seeds(1, 2);
    for (std::uint64_t& word : s_) word = seeds.bits();
  }

  std::uint64_t operator()() {
    const std::uint64_t result = std::rotl(s_[0] + s_[3], 23) + s_[0];
    const std::uint64_t shifted = s_[1] << 17;
    s_[2] ^= s_[0];
    s_[3] ^= s_[1];
    s_[1] ^= s_[2];
    s_[0] ^= s_[3];
    s_[2] ^= shifted;
    s_[3] = std::rotl(s_[3], 45);
    return result;
  }

 private:
  std::array<std::uint64_t, 4> s_{};
};

/// One run at a time, with a byte for each vertex. It is given the sampler's own vertex order,
/// which helps its caches and branches as much as the sampler's.
class ScalarAutomaton {
 public:
  ScalarAutomaton(const Graph& graph, double p)
      : n_(graph.size()), threshold_(static_cast<std::uint64_t>(p * 0x1p64)), now_(n_), next_(n_) {
    pca::Sweep sweep = pca::Layout(graph, 1, p).sweep;
    neighbours_ = std::move(sweep.neighbours);
    for (Vertex v = 0; v < n_; ++v) offsets_.push_back(offsets_.back() + sweep.sites[v].degree);
  }

  /// Updates every vertex in every step. Returns the steps.
  std::uint64_t run() {
    return iterate([&](const std::uint8_t* now, std::uint8_t* next, auto& toss) {
      const std::uint32_t* offsets = offsets_.data();
      const Vertex* neighbours = neighbours_.data();
      unsigned settled = 1;
      for (Vertex v = 0, n = n_; v < n; ++v) {
        unsigned blocked = 0;
        for (auto i = offsets[v]; i < offsets[v + 1]; ++i) blocked |= now[neighbours[i]];
        const unsigned active = now[v];
        settled &= active ^ blocked;
        next[v] = (active | blocked) != 0 ? active & ~blocked : toss();
      }
      return settled != 0;
    });
  }

  /// Keeps a list of the vertices that are not frozen. State 3 is "active and frozen".
  std::uint64_t run_skipping() {
    live_.resize(n_);
    std::iota(live_.begin(), live_.end(), 0);
    std::size_t count = n_;
    return iterate([&](const std::uint8_t* now, std::uint8_t* next, auto& toss) {
      const std::uint32_t* offsets = offsets_.data();
      const Vertex* neighbours = neighbours_.data();
      Vertex* live = live_.data();
      unsigned settled = 1;
      std::size_t kept = 0;
      for (const Vertex v : std::span(live, count)) {
        unsigned around = 0;
        for (auto i = offsets[v]; i < offsets[v + 1]; ++i) around |= now[neighbours[i]];
        const unsigned state = now[v];
        settled &= state ^ around;
        next[v] = (around - 1) >> 30 & (3 * (state & 1) | toss());
        live[kept] = v;
        kept += ((state | around) >> 1) ^ 1;
      }
      count = kept;
      return settled != 0;
    });
  }

  Vertex size() const { return n_ - std::ranges::count(now_, 0); }

 private:
  template <class Step>
  std::uint64_t iterate(const Step& step) {
    std::ranges::fill(now_, 0);
    Xoshiro256PlusPlus random = random_;  // A local copy stays in registers.
    const auto toss = [&, threshold = threshold_] { return random() < threshold ? 1U : 0U; };
    std::uint64_t steps = 0;
    for (; !step(now_.data(), next_.data(), toss); ++steps) now_.swap(next_);
    random_ = random;
    return steps;
  }

  Vertex n_;
  std::uint64_t threshold_;
  Xoshiro256PlusPlus random_;
  std::vector<std::uint32_t> offsets_{0};
  std::vector<Vertex> neighbours_;
  std::vector<Vertex> live_;
  std::vector<std::uint8_t> now_;
  std::vector<std::uint8_t> next_;
};

std::vector<double> random_weights(Vertex n, const std::string& kind, std::uint64_t instance) {
  hpc::RandomStream random(3, instance);
  std::vector<double> weights(n);
  for (double& weight : weights) {
    weight = kind == "real" ? 0.5 + random.uniform() : 1.0 + random.below(std::stoul(kind));
  }
  return weights;
}

pca::Tally make_runs(const std::string& method, const problem::Problem& problem, double p,
                     std::uint64_t runs) {
  if (method == "sliced") return pca::sample(problem, p, {.count = runs, .max_steps = 1ULL << 40});
  ScalarAutomaton automaton(problem.graph(), p);
  pca::Tally tally;
  for (std::uint64_t run = 0; run < runs; ++run) {
    tally.add_steps(method == "skipping" ? automaton.run_skipping() : automaton.run());
    tally.sizes.add(automaton.size());
  }
  return tally;
}

}  // namespace

int main(int argc, char** argv) {
  if (argc != 7 && argc != 8) return 2;
  const std::vector<std::string> words(argv + 1, argv + argc);
  const auto n = static_cast<Vertex>(std::stod(words[1]));
  const auto runs = static_cast<std::uint64_t>(std::stod(words[4]));
  std::vector<problem::Problem> graphs;
  while (graphs.size() < std::stoul(words[5])) {
    const graph::Recipe recipe{"gnm", n, std::stod(words[2]), 0, graphs.size(), 1};
    graphs.emplace_back(graph::random_graph(recipe).graph,
                        random_weights(n, argc == 8 ? words[6] : "1", graphs.size()));
  }

  pca::Tally tally;
  const std::clock_t start = std::clock();
  for (const problem::Problem& graph : graphs)
    tally.merge(make_runs(words[0], graph, std::stod(words[3]), runs));
  const double seconds = static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC;

  const pca::Mean steps = pca::mean_steps(tally);
  const pca::Mean size = pca::mean_size(tally);
  fmt::print("seconds,updates_per_second,steps,steps_err,size,size_err\n{},{:.4e},{},{},{},{}\n",
             seconds, n * static_cast<double>(tally.step_sum) / seconds, steps.value.value_or(NAN),
             steps.error.value_or(NAN), size.value.value_or(NAN), size.error.value_or(NAN));
}
