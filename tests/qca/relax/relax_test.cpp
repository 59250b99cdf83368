#include "qca/relax/relax.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <bit>
#include <cmath>
#include <numeric>

#include "graph/families.hpp"
#include "graph/named.hpp"
#include "misca/errors.hpp"
#include "problem/mis.hpp"

namespace misca::qca::relax {
namespace {

constexpr double never = std::numeric_limits<double>::infinity();

/// The rate equations on all 2^N configurations, by Taylor steps of δt.
class LiteralChain {
 public:
  LiteralChain(const Graph& graph, const Request& request)
      : p(1U << graph.size()), request_(request), around_(graph.size()) {
    unsigned start = 0;
    for (Vertex v = 0; v < graph.size(); ++v) {
      for (const Vertex u : graph.neighbours(v)) around_[v] |= 1U << u;
      if (!request.initial.empty() && request.initial[v] == '1') start |= 1U << v;
    }
    p[start] = 1;
  }

  /// Returns the overlap of the old state with the new one.
  double step() {
    const std::vector<double> old = p;
    std::vector<double> term = p;
    for (int order = 1; order <= 10; ++order) {
      std::vector<double> next(p.size());
      for (unsigned s = 0; s < p.size(); ++s) {
        for (Vertex v = 0; v < around_.size(); ++v) {
          const double flow =
              (restless(s, v) + request_.decay * (s >> v & 1)) * term[s] * 0.01 / order;
          next[s] -= flow;
          next[s ^ 1U << v] += flow;
        }
      }
      term = next;
      for (unsigned s = 0; s < p.size(); ++s) p[s] += term[s];
    }
    return std::inner_product(old.begin(), old.end(), p.begin(), 0.0) /
           std::inner_product(old.begin(), old.end(), old.begin(), 0.0);
  }

  /// The probability of the maximal sets with at least this many vertices.
  double settled(Vertex size = 0) const {
    double sum = 0;
    for (unsigned s = 0; s < p.size(); ++s) {
      bool maximal = std::popcount(s) >= static_cast<int>(size);
      for (Vertex v = 0; v < around_.size(); ++v) maximal = maximal && !restless(s, v);
      sum += maximal ? p[s] : 0;
    }
    return sum;
  }

  double mean_size() const {
    double sum = 0;
    for (unsigned s = 0; s < p.size(); ++s) sum += std::popcount(s) * p[s];
    return sum;
  }

  std::vector<double> p;

 private:
  bool restless(unsigned s, Vertex v) const { return (s >> v & 1) == ((s & around_[v]) != 0); }

  Request request_;
  std::vector<unsigned> around_;
};

Graph relax_graph(const char* name) { return graph::named_graph(name).value().graph; }

Request relax_request_for(const Graph& graph, Request request) {
  const Vertex largest = problem::search_mis(graph).best_set.size();
  request.optimum = {1.0 * largest, largest};
  request.likeliest = 1000;
  return request;
}

void expect_literal_result(const Graph& graph, const Request& request, const Result& result) {
  LiteralChain chain(graph, request);
  double time_settled = 0;
  double time_overlap = 0;
  for (std::size_t step = 0; step < 3500; ++step) {
    if (const std::size_t point = step / 5; step % 5 == 0 && point < result.times.size()) {
      ASSERT_NEAR(result.times[point], step * 0.01, 1e-12);
      ASSERT_NEAR(result.p_mis_curve[point], chain.settled(request.optimum->size), 1e-12);
      ASSERT_NEAR(result.unsettled_curve[point], 1 - chain.settled(), 1e-12);
    }
    if (step == std::round(request.t * 100)) {
      EXPECT_NEAR(result.p_mis.value, chain.settled(request.optimum->size), 1e-12);
      EXPECT_NEAR(result.means[0].value, chain.mean_size(), 1e-11);
    }
    if (1 - chain.settled() >= 1e-5) time_settled = (step + 1) * 0.01;
    if (std::abs(1 - chain.step()) >= 1e-5) time_overlap = (step + 1) * 0.01;
  }
  if (request.decay > 0) return;
  EXPECT_NEAR(result.time_settled.value, time_settled, 1e-9);
  EXPECT_NEAR(result.time_overlap.value(), time_overlap, 1e-9);
  EXPECT_NEAR(result.p_mis_limit.value(), chain.settled(request.optimum->size), 1e-11);
  double listed = 0;
  for (std::size_t k = 0; k < result.likeliest.bits.size(); ++k) {
    const std::string& bits = result.likeliest.bits[k];
    const double probability = result.likeliest.probability[k];
    EXPECT_NEAR(probability,
                chain.p[std::stoul(std::string(bits.rbegin(), bits.rend()), nullptr, 2)], 1e-11);
    listed += probability;
  }
  EXPECT_NEAR(listed, 1, 1e-11);
}

TEST(RelaxOnRanks, ExactChainMatchesTheRateEquations) {
  const hpc::Context context{.team = hpc::Team::world()};
  const std::vector<Request> requests{{.t = 1.37},
                                      {.t = 14},
                                      {.t = 0.5, .initial = "010000"},
                                      {.t = 2, .initial = "111111"},
                                      {.t = 20, .initial = "101101"},
                                      {.t = 3.21, .decay = 0.3},
                                      {.t = 1, .initial = "110011", .decay = 2}};
  for (std::uint64_t i = 0; i < 2 * requests.size(); ++i) {
    SCOPED_TRACE(i);
    const Graph graph = graph::random_graph({"gnm", 6, i % 2 == 0 ? 1.0 : 2.6, 0, i}).graph;
    const Request request = relax_request_for(graph, requests[i / 2]);
    const Result result = run(graph, request, context);
    ASSERT_EQ(result.method, Method::exact);
    ASSERT_GE(result.times.size(), 11);
    expect_literal_result(graph, request, result);
  }
}

TEST(RelaxOnRanks, LongChainFollowsTheRecursionOfItsFirstVertex) {
  // The first active vertex leaves two shorter chains.
  std::vector<double> mean{0};
  std::vector<double> maximum{1};
  for (int n = 1; n <= 25; ++n) {
    mean.push_back(1);
    maximum.push_back(0);
    for (int v = 0; v < n; ++v) {
      const int left = std::max(v - 1, 0);
      const int right = std::max(n - v - 2, 0);
      mean[n] += (mean[left] + mean[right]) / n;
      if ((left + 1) / 2 + (right + 1) / 2 + 1 == (n + 1) / 2)
        maximum[n] += maximum[left] * maximum[right] / n;
    }
  }
  const Result result = run(relax_graph("chain:25"), {.optimum = {{13, 13}}},
                            {.team = hpc::Team::world(), .threads = 2});
  EXPECT_NEAR(result.p_mis.value, maximum[25], 1e-14);
  EXPECT_NEAR(result.means[0].value, mean[25], 1e-11);
}

TEST(Relax, CompleteGraphBeyondOneWordSettlesAtItsFirstJump) {
  const Result result =
      run(relax_graph("complete:130"), {.t = 0.013, .optimum = {{1, 1}}, .likeliest = 7});
  EXPECT_NEAR(result.p_mis.value, 1 - std::exp(-130 * 0.013), 1e-13);
  EXPECT_EQ(result.time_settled.value, std::ceil(100 * std::log(1e5) / 130) / 100);
  ASSERT_EQ(result.likeliest.bits.size(), 7);
  EXPECT_NEAR(result.likeliest.probability[6], 1.0 / 130, 1e-15);
}

TEST(Relax, ManyEqualComponentsAreSolvedOnce) {
  const Result result = run(Graph(100'000, {}), {.t = 12, .optimum = {{100'000, 100'000}}});
  EXPECT_EQ(result.method, Method::exact);
  EXPECT_NEAR(result.p_mis.value, std::pow(1 - std::exp(-12), 1e5), 1e-10);
  EXPECT_EQ(result.time_settled.value, std::ceil(100 * std::log(1e10)) / 100);
}

TEST(RelaxOnRanks, DecayLeadsToTheHardCoreGas) {
  const hpc::Context context{.team = hpc::Team::world()};
  const double limit = 4.0 / (1 + 3 * 2 + 4);  // Fugacity 2 on a chain of three.
  for (const double t : {never, 150.0, 1e9}) {
    const Result result =
        run(relax_graph("chain:3"), {.t = t, .decay = 0.5, .optimum = {{2, 2}}}, context);
    EXPECT_NEAR(result.p_mis.value, limit, 1e-11);
    EXPECT_NEAR(result.p_mis_curve.back(), limit, 1e-10);
    EXPECT_TRUE(std::isnan(result.time_settled.value));
    EXPECT_TRUE(result.time_overlap);
  }
  // Weak decay mixes far more slowly than the curve is long.
  EXPECT_FALSE(run(relax_graph("chain:3"), {.decay = 1e-4}, context).time_overlap);
}

TEST(RelaxOnRanks, SamplesAgreeWithTheExactChainOnAnyRanksAndThreads) {
  const Graph graph = graph::random_graph({"connected", 12, 3}).graph;
  for (const Request& base : {Request{},
                              {.t = 2, .initial = "000100000000"},
                              {.t = 3, .initial = "111111111111"},
                              {.t = 4, .decay = 0.1}}) {
    Request request = relax_request_for(graph, base);
    const Result exact = run(graph, request);
    request.method = Method::sample;
    request.runs = 20'000;
    const Result sampled = run(graph, request, {.team = hpc::Team::world(), .threads = 2});
    EXPECT_NEAR(sampled.p_mis.value, exact.p_mis.value, 4 * sampled.p_mis.error);
    EXPECT_NEAR(sampled.means[0].value, exact.means[0].value, 4 * sampled.means[0].error);
    EXPECT_LT(sampled.p_mis.error, 0.004);
    for (const std::size_t point : {10, 20, 40}) {
      EXPECT_NEAR(sampled.unsettled_curve.at(point), exact.unsettled_curve.at(point), 0.014);
      EXPECT_NEAR(sampled.p_mis_curve.at(point), exact.p_mis_curve.at(point), 0.014);
    }
    const Result alone = run(graph, request);
    EXPECT_EQ(alone.means[0].value, sampled.means[0].value);
    EXPECT_EQ(alone.unsettled_curve, sampled.unsettled_curve);
  }
}

TEST(Relax, SampledSettlingTimeNeedsFewRuns) {
  // Half the tail of many edges and one lone vertex is too rare to be seen, and the error says so.
  std::vector<Edge> pairs;
  for (Vertex v = 1; v < 40'000; v += 2) pairs.emplace_back(v, v + 1);
  for (const Graph& graph :
       {relax_graph("chain:20"), relax_graph("petersen"), Graph(40'001, pairs)}) {
    const Estimate sampled = run(graph, {.method = Method::sample, .runs = 500}).time_settled;
    EXPECT_NEAR(sampled.value, run(graph, {}).time_settled.value, 0.01 + 4 * sampled.error);
    EXPECT_EQ(sampled.error < 0.06, graph.size() < 100);
  }
}

TEST(Relax, WhatIsTooLargeIsRefusedOrSampled) {
  const Graph chain = relax_graph("chain:200");
  EXPECT_THROW(run(chain, {.method = Method::exact}), TooLarge);
  EXPECT_THROW(run(chain, {.decay = 0.1}), TooLarge);
  EXPECT_THROW(run(relax_graph("chain:30"), {.method = Method::exact}, {.memory = 1e8}), TooLarge);
  EXPECT_EQ(run(chain, {}).method, Method::sample);
}

}  // namespace
}  // namespace misca::qca::relax
