// One pass of the first relaxation and one noisy cycle on a chain, without the passes that give its
// error. Usage: mps_cycle VERTICES STEP CUTOFF. Prints the mean size and the CPU seconds.
#include <fmt/format.h>

#include <ctime>
#include <string>

#include "graph/named.hpp"
#include "qca/methods/mps/stages.hpp"

using namespace misca;
using namespace misca::qca::mps;

int main(int count, char** arguments) {
  if (count != 4) return 2;
  const qca::Problem problem(
      graph::named_graph(std::string("chain:") + arguments[1]).value_or(graph::Instance()).graph);
  const qca::Protocol protocol{.theta = 0.3, .t = 10, .noise = {0.01, 0.05}};
  const std::clock_t start = std::clock();
  const hpc::Context context;
  Keeper keeper(context);
  const Sites sites(problem, protocol);
  const Reader reader(problem, sites, maximal_sets(sites), independent_sets(sites),
                      Holds::elements);
  follow_stages(problem, protocol, sites, reader, {1},
                {{std::stod(arguments[3])}, std::stod(arguments[2])}, keeper);
  fmt::print("{} {}\n", keeper.progress.pass.readings.back().means[0],
             1.0 * (std::clock() - start) / CLOCKS_PER_SEC);
}
