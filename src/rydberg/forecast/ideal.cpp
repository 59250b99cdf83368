#include "rydberg/forecast/ideal.hpp"

#include <cmath>

#include "graph/operations.hpp"
#include "qca/methods/liouvillian/cost.hpp"
#include "qca/methods/liouvillian/stages.hpp"

namespace misca::rydberg {

// The components are independent, so P_MIS is the product of theirs.
std::vector<double> ideal_curve(const Graph& graph, const Settings& settings, std::uint64_t cycles,
                                const hpc::Context& context) {
  namespace liouvillian = qca::liouvillian;
  const qca::Protocol protocol{.theta = settings.theta, .t = settings.t};
  const auto too_many = [](const qca::SetCounts& counts) { return counts.sets > 3000; };
  std::vector<Graph> parts;
  double seconds = 0;
  for (const std::vector<Vertex>& vertices : graph::components(graph)) {
    const Graph& part = parts.emplace_back(graph::induced_subgraph(graph, vertices));
    const qca::SetCounts space = qca::count_sets(part, too_many);
    if (too_many(space)) return {};
    seconds += (cycles + 1) * liouvillian::seconds_per_cycle(part, space, protocol);
    const double bytes =
        liouvillian::bytes_to_evolve(part, space, protocol, 0, context.team.size());
    if (seconds > 30 || bytes > context.memory) return {};
  }

  std::vector<double> curve(cycles + 1, 1.0);
  for (const Graph& part : parts) {
    liouvillian::Stages stages(part, protocol, context);
    std::vector<double> state = stages.initial();
    for (std::uint64_t stage = 0; stage <= 2 * cycles; ++stage) {
      context.poll();
      context.progress(NAN, "ideal protocol");
      stages.run(stage, state);
      if (stage % 2 == 0) curve[stage / 2] *= stages.space().p_mis(stages.layout().diagonal(state));
    }
  }
  return curve;
}

}  // namespace misca::rydberg
