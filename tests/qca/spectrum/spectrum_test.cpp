#include "qca/spectrum/spectrum.hpp"

#include <gtest/gtest.h>

#include <cmath>

#include "graph/named.hpp"
#include "misca/errors.hpp"
#include "qca/methods/exact/exact.hpp"

namespace misca::qca::spectrum {
namespace {

Graph graph_called(const char* name) {
  return graph::named_graph(name).value_or(graph::Instance()).graph;
}

Spectrum spectrum_on_world(const Graph& graph, const Subject& subject) {
  return analyse(graph, subject, {}, {hpc::Team::world()});
}

double known(std::optional<double> value) { return value.value_or(std::nan("")); }

Graph complete_bipartite(Vertex side) {
  std::vector<Edge> edges;
  for (Vertex u = 0; u < side; ++u) {
    for (Vertex v = side; v < 2 * side; ++v) edges.emplace_back(u, v);
  }
  return {2 * side, edges};
}

// One vertex is a driven two-level atom, with eigenvalues 0, −½ and −¾ ± √(1/16 − 4ω²).
TEST(SpectrumOnRanks, OneVertexHasTheEigenvaluesOfResonanceFluorescence) {
  const Spectrum spectrum = spectrum_on_world(graph_called("chain:1"), {.omega = 1});
  ASSERT_EQ(spectrum.eigenvalues.size(), 4U);
  EXPECT_NEAR(known(spectrum.gap), 0.5, 1e-12);
  EXPECT_NEAR(spectrum.eigenvalues[2].value.real(), -0.75, 1e-12);
  EXPECT_NEAR(std::abs(spectrum.eigenvalues[2].value.imag()), std::sqrt(4 - 1.0 / 16), 1e-12);
  EXPECT_NEAR(known(spectrum.p_mis), 5.0 / 9, 1e-12);
  EXPECT_EQ(spectrum.steady_dim, 1U);
}

TEST(Spectrum, ErrorCoversADefectiveEigenvalueWhoseResidualDoesNot) {
  const std::vector<Edge> none;
  const Spectrum spectrum = analyse(Graph(2, none), {.omega = 0.125}, {.eigenvalues = 16});
  ASSERT_GT(spectrum.eigenvalues.size(), 4U);
  double worst = 0;
  for (const Eigenvalue& eigenvalue : spectrum.eigenvalues) {
    const double error = std::abs(eigenvalue.value - std::round(4 * eigenvalue.value.real()) / 4);
    EXPECT_LT(eigenvalue.residual, 1e-12);
    EXPECT_LE(error, 3 * eigenvalue.error + 1e-14);
    worst = std::max(worst, error);
  }
  EXPECT_GT(worst, 1e-7);
}

TEST(SpectrumOnRanks, UndrivenSpectrumIsReadOffTheDiagonal) {
  const Graph graph = graph_called("chain:5");
  const Spectrum plain = spectrum_on_world(graph, {.omega = 0});
  EXPECT_EQ(plain.steady_dim, 16U);
  EXPECT_EQ(plain.gap, 0.5);
  EXPECT_NEAR(known(plain.p_mis), 7.0 / 15, 1e-12);
  EXPECT_EQ(plain.likeliest.bits.at(0), "10101");
  // The nearest maximal sets, 01010 and 01001, differ in two vertices.
  const Spectrum dephased = spectrum_on_world(graph, {{.noise = {0, 0.1}}, 0});
  EXPECT_EQ(dephased.steady_dim, 4U);
  EXPECT_NEAR(known(dephased.gap), 0.1, 1e-15);
  EXPECT_NEAR(known(spectrum_on_world(graph, {{.theta = 0, .t = 2}}).gap), 1 - std::exp(-1), 1e-15);
}

// The N − 1 states orthogonal to Σ|i⟩ are dark. Between them and it, a cycle multiplies by cos θ√N.
TEST(SpectrumOnRanks, CompleteGraphsHaveASquareOfDarkStates) {
  for (const auto& [name, n] :
       {std::pair("complete:3", 3U), {"complete:4", 4U}, {"complete:65", 65U}}) {
    const Spectrum spectrum = spectrum_on_world(graph_called(name), {{.theta = 0.1}});
    const double emptied = std::pow(std::sin(0.1 * std::sqrt(n)), 2);
    EXPECT_EQ(spectrum.steady_dim, (n - 1) * (n - 1)) << spectrum.doubt;
    EXPECT_NEAR(known(spectrum.gap),
                std::min(1 - std::cos(0.1 * std::sqrt(n)), emptied * (n - 1) / n), 1e-10);
    EXPECT_NEAR(known(spectrum.p_mis), 1, 1e-9);
  }
}

TEST(SpectrumOnRanks, FiniteTMeetsTheExactCycle) {
  const Graph graph = graph_called("house");
  for (const Protocol& protocol : {Protocol{.theta = 0.3}, Protocol{.theta = 0.3, .measure = true},
                                   Protocol{.theta = 0.3, .driver = {.hopping = 0.7}}}) {
    Protocol finite = protocol;
    finite.t = 70;
    const Spectrum exact = spectrum_on_world(graph, {protocol});
    const Spectrum spectrum = analyse(graph, {finite}, {.eigenvalues = 3});
    EXPECT_NEAR(known(spectrum.gap), known(exact.gap), 1e-9) << spectrum.doubt;
    EXPECT_NEAR(known(spectrum.p_mis), known(exact.p_mis), 1e-8);
    EXPECT_NEAR(known(exact.p_mis), known(run_exact(graph, protocol, {}).p_mis_limit), 1e-8);
    EXPECT_EQ(spectrum.steady_dim, exact.steady_dim);
  }
}

// To cross from one side to the other takes all five vertices at once, at a rate near θ¹⁰.
TEST(SpectrumOnRanks, AModeTooSlowToSeeIsNotCountedAsSteady) {
  const Graph graph = complete_bipartite(5);
  const Spectrum weak = spectrum_on_world(graph, {{.theta = 0.001}});
  EXPECT_FALSE(weak.steady_dim || weak.gap || weak.p_mis);
  EXPECT_NE(weak.doubt, "");
  EXPECT_EQ(spectrum_on_world(graph, {{.theta = 0.5}}).steady_dim, 1U);
}

TEST(Spectrum, NoAngleGivesAWrongCountOrGap) {
  const Graph graph = complete_bipartite(3);
  int resolved = 0;
  for (int k = 0; k < 24; ++k) {
    const double theta = 0.1 * std::pow(0.8, k);
    const Spectrum spectrum = analyse(graph, {{.theta = theta}}, {});
    EXPECT_EQ(spectrum.steady_dim.value_or(1), 1U) << theta;
    EXPECT_EQ(spectrum.doubt.empty(), spectrum.gap && spectrum.p_mis && spectrum.steady_dim);
    if (!spectrum.gap) continue;
    ++resolved;
    EXPECT_LT(*spectrum.gap, 2 * std::pow(theta, 6)) << theta;
  }
  EXPECT_GT(resolved, 3);
}

/// With the least memory, to within 64 bytes, that is not refused.
Spectrum in_least_memory(const Graph& graph, const Subject& subject) {
  Spectrum spectrum;
  double refused = 0;
  for (double enough = 1 << 20; enough - refused > 64;) {
    const double memory = (refused + enough) / 2;
    try {
      spectrum = analyse(graph, subject, {}, {.memory = memory});
      enough = memory;
    } catch (const TooLarge&) {
      refused = memory;
    }
  }
  return spectrum;
}

TEST(Spectrum, ADirectSolveThatDoesNotFitGivesWayToTheIterativeOne) {
  const Graph graph = graph_called("chain:3");
  const Spectrum roomy = analyse(graph, {.omega = 0.5}, {});
  const Spectrum tight = in_least_memory(graph, {.omega = 0.5});
  EXPECT_EQ(roomy.solver, "direct");
  EXPECT_EQ(tight.solver, "iterative");
  EXPECT_EQ(tight.doubt, "");
  EXPECT_NEAR(known(tight.p_mis), known(roomy.p_mis), 1e-10);
  EXPECT_NEAR(known(tight.gap), known(roomy.gap), 1e-10);
}

TEST(Spectrum, ADirectSolveThatWouldHelpButDoesNotFitIsNamed) {
  const Graph graph = complete_bipartite(3);
  const Subject slow{{.theta = 0.01}};
  EXPECT_EQ(analyse(graph, slow, {}).solver, "direct");
  const Spectrum tight = in_least_memory(graph, slow);
  EXPECT_FALSE(tight.gap);
  EXPECT_NE(tight.doubt.find("A direct solve may help, but"), std::string::npos) << tight.doubt;
}

TEST(Spectrum, RefusesWhatHasNone) {
  const Graph graph = graph_called("paw");
  EXPECT_THROW(analyse(graph, {{.shrinking = 0.5}}, {}), InputError);
  EXPECT_THROW(analyse(graph_called("chain:17"), {.omega = 0.5}, {}, {.memory = 1e9}), TooLarge);
}

}  // namespace
}  // namespace misca::qca::spectrum
