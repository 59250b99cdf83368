#include "qca/methods/sparse/sparse.hpp"

#include <gtest/gtest.h>

#include <Eigen/Dense>
#include <complex>
#include <map>

#include "graph/named.hpp"
#include "misca/errors.hpp"
#include "qca/methods/sparse/list_drive.hpp"

namespace misca::qca::sparse {
namespace {

using Complex = std::complex<double>;

Graph listed_graph(const char* name) { return graph::named_graph(name).value().graph; }

/// e^{−iH·time}|start⟩ in the ordinary basis, by diagonalising H on all independent sets.
std::map<Word, Complex> diagonalised_drive(const Graph& graph, const Pulse& pulse, Word start) {
  std::map<Word, int> places;
  for (Word set = 0; set < Word{1} << graph.size(); ++set) {
    const auto is_inside = [&](Edge edge) {
      return (set >> edge.first & set >> edge.second & 1) != 0;
    };
    if (std::ranges::none_of(graph.edges(), is_inside)) places.emplace(set, places.size());
  }
  const auto order = static_cast<int>(places.size());
  Eigen::MatrixXd h = Eigen::MatrixXd::Zero(order, order);
  for (const auto& [set, place] : places) {
    for (Vertex v = 0; v < graph.size(); ++v) {
      const Word flipped = set ^ Word { 1 } << v;
      if (places.contains(flipped)) h(places[flipped], place) = pulse.driver.weight(v);
      if (flipped > set) continue;
      h(place, place) -= pulse.driver.detuning(v);
      for (const Vertex u : graph.neighbours(v)) {
        const Word hopped = flipped | Word{1} << u;
        if (places.contains(hopped)) h(places[hopped], place) = pulse.driver.hopping;
      }
    }
  }
  const Eigen::SelfAdjointEigenSolver<Eigen::MatrixXd> modes(h);
  std::map<Word, Complex> state;
  for (const auto& [set, place] : places) {
    for (int k = 0; k < order; ++k) {
      state[set] += modes.eigenvectors()(place, k) * modes.eigenvectors()(places[start], k) *
                    std::polar(1.0, -pulse.time * modes.eigenvalues()[k]);
    }
  }
  return state;
}

struct ListError {
  double cut;      ///< As the drive estimates it.
  double missing;  ///< The true probability of the sets off the list.
  double largest;  ///< The largest error of a listed amplitude.
};

ListError error_of_list(const Graph& graph, const Pulse& pulse, Word start, double tolerance) {
  const Blockade blockade(graph);
  ListDrive<Complex> drive(graph, blockade, [] {});
  drive.add({&start, 1}, 1);
  ListError error{drive.evolve(pulse.driver, pulse.time, tolerance), 0, 0};
  std::map<Word, Complex> exact = diagonalised_drive(graph, pulse, start);
  for (SetId id = 0; id < drive.size(); ++id) {
    const Word set = drive.set(id)[0];
    const Complex gauge = std::pow(Complex(0, 1), std::popcount(set) - std::popcount(start));
    error.largest = std::max(error.largest, std::abs(gauge * drive.amplitude(id) - exact.at(set)));
    exact.erase(set);
  }
  for (const auto& [set, amplitude] : exact) error.missing += std::norm(amplitude);
  return error;
}

TEST(ListDrive, ConvergesToTheExponential) {
  const Driver driver{{1, 0.5, 2, 1, 0.1, 1, 1, 1.5, 1}, {3, -1, 0, 7, 2, -4, 1, 1, 5}, -2.5};
  for (const double time : {0.01, 0.3, 4.0}) {
    EXPECT_LT(error_of_list(listed_graph("grid:3x3"), {driver, time}, 0b100010001, 1e-11).largest,
              1e-9);
  }
}

TEST(ListDrive, LeavesOutNoMoreThanItSays) {
  for (const double hopping : {0.0, 1.0}) {
    for (const double tolerance : {7e-3, 1e-3, 1e-4}) {
      const auto [cut, missing, largest] = error_of_list(
          listed_graph("chain:10"), {{.hopping = hopping}, 0.1}, 0b1001010101, tolerance);
      EXPECT_GT(missing, 0);
      EXPECT_LT(missing, cut);
      EXPECT_LT(cut, 100 * missing);
      EXPECT_LT(largest, 2 * tolerance);
    }
  }
}

Outcome run_on_kings(const hpc::Context& context, std::uint64_t seed = 1) {
  Question question{.cycles = 40, .trajectories = 21, .seed = seed};
  question.optimum = {6, 6};
  return run_sparse(listed_graph("kings:4x5"), {.theta = 0.2}, question, context);
}

void expect_same_outcome(const Outcome& ours, const Outcome& theirs) {
  EXPECT_EQ(ours.curve.p_mis, theirs.curve.p_mis);
  EXPECT_EQ(ours.curve.p_mis_err, theirs.curve.p_mis_err);
  EXPECT_EQ(ours.means[0].value, theirs.means[0].value);
  EXPECT_EQ(ours.best_set, theirs.best_set);
}

TEST(SparseOnRanks, GivesTheSameNumbersOnAnyRanksAndThreads) {
  const Outcome alone = run_on_kings({});
  expect_same_outcome(alone, run_on_kings({.team = hpc::Team::world(), .threads = 2}));
  EXPECT_NE(alone.curve.p_mis, run_on_kings({}, 2).curve.p_mis);
}

// On the way down to the refusal, the columns are forgotten ever more often.
TEST(SparseOnRanks, GivesTheSameNumbersOrNoneInLessMemory) {
  const Outcome roomy = run_on_kings({});
  int fitted = 0;
  try {
    for (double memory = 8e6; memory > 1e3; memory /= 2, ++fitted) {
      expect_same_outcome(roomy, run_on_kings({.team = hpc::Team::world(), .memory = memory}));
    }
    ADD_FAILURE() << "a kilobyte was enough";
  } catch (const TooLarge& refusal) {
    EXPECT_NE(std::string(refusal.what()).find("outgrew"), std::string::npos) << refusal.what();
  }
  EXPECT_GE(fitted, 2);
}

}  // namespace
}  // namespace misca::qca::sparse
