// Runs both automata on the graph that the command line names: example chain:9

#include <exception>
#include <iomanip>
#include <iostream>
#include <misca/load.hpp>
#include <misca/pca.hpp>
#include <misca/qca.hpp>

int main(int argc, char** argv) try {
  const misca::Graph graph = misca::load_graph(argc > 1 ? argv[1] : "house").graph;
  const misca::SampledPca sampled = misca::sample_pca(graph, {.p = 0.8, .runs = 10'000});
  const misca::QcaResult quantum = misca::run_qca(graph, {.theta = 0.2, .cycles = 100});

  // value() throws if a result is unknown.
  std::cout << std::setprecision(17) << "pca " << sampled.p_mis.value() << '\n'
            << "qca " << quantum.p_mis.value() << '\n';
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
