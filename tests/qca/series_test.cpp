// Three methods sum a Taylor series for the drive, each in a loop that suits its state: on a whole
// basis with damping, on a list that grows between terms, and under controls that change.

#include <gtest/gtest.h>

#include <cmath>
#include <complex>
#include <vector>

#include "graph/named.hpp"
#include "qca/methods/sparse/list_drive.hpp"
#include "qca/methods/trajectories/wave_function.hpp"
#include "qca/rivals/system.hpp"
#include "qca/rivals/taylor_stepper.hpp"

namespace misca::qca {
namespace {

/// The mean size after a pulse from the vacuum, by each series.
double by_trajectory(const Graph& graph, const Pulse& pulse) {
  const hpc::Context context;
  const JumpModel model(graph, count_sets(graph), {.t = 0, .driver = pulse.driver});
  WaveFunction<std::complex<double>> state(model, context);
  hpc::RandomStream random(0, 0);
  state.start(random);
  state.drive(pulse.time, random);
  return state.means()[0];
}

double by_list(const Graph& graph, const Pulse& pulse) {
  const Blockade blockade(graph);
  sparse::ListDrive<std::complex<double>> drive(graph, blockade, [] {});
  drive.add(std::vector<Word>(1), 1);
  drive.evolve(pulse.driver, pulse.time, 1e-12);
  double size = 0;
  for (sparse::SetId id = 0; id < drive.size(); ++id)
    size += count_of(drive.set(id)) * probability_of(drive.amplitude(id));
  return size;
}

double by_sweep(const Graph& graph, const Pulse& pulse) {
  constexpr int steps = 10;
  const hpc::Context context;
  const rivals::System system(graph, rivals::TaylorStepper::states, context);
  const rivals::Component& component = system.components.at(0);
  rivals::TaylorStepper stepper(component.hamiltonian);
  rivals::State psi = component.hamiltonian.vacuum();
  const rivals::Controls controls{1, pulse.driver.detuning(0)};
  for (int step = 0; step < steps; ++step)
    stepper.advance(psi, pulse.time / steps, controls, controls, 1e-13);
  return component.score(psi).mean_size;
}

// A clique of N vertices is one atom with the coupling √N.
TEST(TaylorSeries, AllGiveRabisFormulaOnAClique) {
  const Graph graph = graph::named_graph("complete:4").value().graph;
  const Pulse pulse{{.detunings = std::vector(4, 3.0)}, 2};
  const double rabi = 4 / 6.25 * std::pow(std::sin(2.5 * pulse.time), 2);
  for (const auto series : {by_trajectory, by_list, by_sweep})
    EXPECT_NEAR(series(graph, pulse), rabi, 1e-9);
}

TEST(TaylorSeries, AllAgreeOnAGrid) {
  const Graph graph = graph::named_graph("grid:3x4").value().graph;
  for (const double time : {0.05, 1.0, 6.0}) {
    const Pulse pulse{{.detunings = std::vector(graph.size(), -0.7)}, time};
    const double size = by_sweep(graph, pulse);
    EXPECT_NEAR(by_trajectory(graph, pulse), size, 1e-9) << time;
    EXPECT_NEAR(by_list(graph, pulse), size, 1e-9) << time;
  }
}

}  // namespace
}  // namespace misca::qca
