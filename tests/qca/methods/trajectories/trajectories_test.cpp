#include "qca/methods/trajectories/trajectories.hpp"

#include <gtest/gtest.h>

#include <bit>
#include <cmath>
#include <complex>

#include "graph/named.hpp"
#include "misca/errors.hpp"
#include "problem/mis.hpp"

namespace misca::qca {
namespace {

/// The density matrix on all 2^N configurations, without any gauge, by Taylor steps.
class PlainLindblad {
 public:
  PlainLindblad(const Graph& graph, const Protocol& protocol)
      : protocol_(protocol),
        size_(1U << graph.size()),
        around_(graph.size()),
        rho_(size_ * size_),
        mis_size_(static_cast<int>(problem::search_mis(graph).best_set.size())) {
    for (Vertex v = 0; v < graph.size(); ++v) {
      for (const Vertex u : graph.neighbours(v)) around_[v] |= 1U << u;
    }
    unsigned start = 0;
    for (const Vertex v : occupied_vertices(protocol.initial, graph.size())) start |= 1U << v;
    rho_[start * size_ + start] = 1;
  }

  double p_mis_after(std::uint64_t cycle) {
    if (cycle > 0) evolve(protocol_.theta_at(cycle), true);
    evolve(std::min(protocol_.t, 24.0), false);
    double p_mis = 0;
    for (unsigned a = 0; a < size_; ++a) {
      bool maximum = std::popcount(a) == mis_size_;
      for (Vertex v = 0; v < around_.size(); ++v) maximum = maximum && !(has(a, v) && !quiet(a, v));
      p_mis += maximum ? rho_[a * size_ + a].real() : 0;
      for (unsigned b = 0; b < size_ && protocol_.measure; ++b)
        rho_[a * size_ + b] *= a == b ? 1 : 0;
    }
    return p_mis;
  }

 private:
  using Density = std::vector<std::complex<double>>;

  static bool has(unsigned s, Vertex v) { return (s >> v & 1) != 0; }
  bool quiet(unsigned s, Vertex v) const { return (s & around_[v]) == 0; }

  /// Calls add(t, ⟨t|H|s⟩) for the terms of H on one vertex.
  template <class Add>
  void hamiltonian(unsigned s, Vertex v, const Add& add) const {
    const Driver& driver = protocol_.driver;
    if (quiet(s, v)) add(s ^ 1U << v, driver.weight(v));
    if (!has(s, v)) return;
    add(s, -driver.detuning(v));
    const unsigned rest = s ^ 1U << v;
    for (Vertex u = 0; u < around_.size(); ++u) {
      if (has(around_[v], u) && quiet(rest, u) && quiet(rest, v))
        add(rest | 1U << u, driver.hopping);
    }
  }

  void add_flow(unsigned a, unsigned b, Vertex v, bool driven, std::complex<double> value,
                Density& flow) const {
    const auto jump = [&](double rate, bool from_a, bool from_b, bool alike, unsigned flip) {
      flow[a * size_ + b] -= rate * (from_a + from_b) / 2 * value;
      if (from_a && from_b && alike) flow[(a ^ flip) * size_ + (b ^ flip)] += rate * value;
    };
    const unsigned bit = 1U << v;
    jump(protocol_.noise.decay, has(a, v), has(b, v), true, bit);
    jump(protocol_.noise.dephasing, has(a, v), has(b, v), true, 0);
    if (driven) {
      const std::complex<double> turned(-value.imag(), value.real());
      hamiltonian(a, v, [&](unsigned to, double h) { flow[to * size_ + b] -= h * turned; });
      hamiltonian(b, v, [&](unsigned to, double h) { flow[a * size_ + to] += h * turned; });
    } else {
      jump(1, !has(a, v) && quiet(a, v), !has(b, v) && quiet(b, v), true, bit);
      jump(1, has(a, v) && !quiet(a, v), has(b, v) && !quiet(b, v), quiet(a ^ b, v), bit);
    }
  }

  void evolve(double time, bool driven) {
    const int steps = static_cast<int>(std::ceil(time * (driven ? 10 : 2)));
    for (int step = 0; step < steps; ++step) {
      Density term = rho_;
      for (int order = 1; order <= 14; ++order) {
        Density next(term.size());
        for (unsigned i = 0; i < term.size(); ++i) {
          for (Vertex v = 0; v < around_.size() && term[i] != 0.0; ++v) {
            add_flow(i / size_, i % size_, v, driven, term[i] * (time / steps / order), next);
          }
        }
        term = next;
        for (unsigned i = 0; i < term.size(); ++i) rho_[i] += term[i];
      }
    }
  }

  Protocol protocol_;
  unsigned size_;
  std::vector<unsigned> around_;
  Density rho_;
  int mis_size_;
};

Graph jump_graph(const char* name) { return graph::named_graph(name).value().graph; }

/// Returns the last P_MIS.
double expect_lindblad_curve(const Graph& graph, const Protocol& protocol, std::uint64_t cycles) {
  const Curve curve =
      run_trajectories(graph, protocol, {.cycles = cycles, .trajectories = 20'000, .seed = 5})
          .curve;
  PlainLindblad exact(graph, protocol);
  for (std::uint64_t cycle = 0; cycle <= cycles; ++cycle) {
    EXPECT_NEAR(curve.p_mis.at(cycle), exact.p_mis_after(cycle), 4 * curve.p_mis_err.at(cycle))
        << "cycle " << cycle;
    EXPECT_LT(curve.p_mis_err[cycle], 0.0036);
  }
  return curve.p_mis.back();
}

TEST(Trajectories, KeepTheCoherenceThatTrapsTheDiamond) {
  const Graph diamond = jump_graph("diamond");
  const double coherent = expect_lindblad_curve(diamond, {.theta = 0.4}, 45);
  const double measured = expect_lindblad_curve(diamond, {.theta = 0.4, .measure = true}, 45);
  EXPECT_GT(measured - coherent, 0.3);
}

TEST(Trajectories, FollowNoiseAndFiniteTimes) {
  for (const Noise& noise : {Noise{}, {0.2, 0}, {0, 0.7}, {0.1, 0.3}}) {
    expect_lindblad_curve(jump_graph("paw"), {.theta = 0.9, .t = 1.5, .noise = noise}, 4);
    expect_lindblad_curve(jump_graph("chain:5"),
                          {.theta = 1.3, .t = 0, .noise = noise, .initial = "01000"}, 3);
  }
}

TEST(Trajectories, FollowEveryDriver) {
  const std::vector<Edge> edges{{0, 2}, {2, 3}, {1, 4}};
  for (const Driver& driver : {Driver{.weights = {1, 0.3, 2, 0.5, 1}},
                               {.detunings = {2, -1, 0.5, 0, 1}},
                               {.hopping = 1.5}}) {
    expect_lindblad_curve(
        jump_graph("chain:5"),
        {.theta = 0.8, .t = 2, .noise = {0.05, 0.1}, .driver = driver, .shrinking = 0.5}, 3);
    expect_lindblad_curve(Graph(5, edges), {.theta = 0.7, .driver = driver}, 3);
  }
}

TEST(Trajectories, StartAnywhereIfTheFirstStageIsEndless) {
  expect_lindblad_curve(jump_graph("paw"), {.theta = 0.5, .initial = "1111"}, 2);
  EXPECT_EQ(trajectory_method().lacks(jump_graph("paw"), {.t = 5, .initial = "1111"}, {1}),
            Feature::lasting_conflicts);
}

TEST(Trajectories, RefuseWhatDoesNotFit) {
  EXPECT_THROW(run_trajectories(jump_graph("chain:200"), {}, {1}, {.memory = 1e10}), TooLarge);
  EXPECT_THROW(run_trajectories(jump_graph("paw"), {}, {1'000'000'000}, {.memory = 1e10}),
               TooLarge);
}

TEST(TrajectoriesOnRanks, GiveTheSameNumbersOnAnyRanksAndThreads) {
  const Protocol protocol{.theta = 0.4, .t = 3, .noise = {0.02, 0.05}};
  const auto curve = [&](std::uint64_t seed, const hpc::Context& context) {
    return run_trajectories(jump_graph("house"), protocol,
                            {.cycles = 5, .trajectories = 301, .seed = seed}, context)
        .curve;
  };
  const Curve alone = curve(9, {});
  const Curve spread = curve(9, {.team = hpc::Team::world(), .threads = 2});
  EXPECT_EQ(alone.p_mis, spread.p_mis);
  EXPECT_EQ(alone.p_mis_err, spread.p_mis_err);
  EXPECT_NE(alone.p_mis, curve(10, {}).p_mis);
}

}  // namespace
}  // namespace misca::qca
