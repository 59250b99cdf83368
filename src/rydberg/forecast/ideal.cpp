#include "rydberg/forecast/ideal.hpp"

#include <cmath>

#include "qca/methods/liouvillian/cost.hpp"
#include "qca/methods/liouvillian/stages.hpp"
#include "qca/parts.hpp"

namespace misca::rydberg {

// The components are independent, so P_MIS is the product of theirs.
std::vector<double> ideal_curve(const problem::Problem& problem, const Settings& settings,
                                std::uint64_t cycles, const hpc::Context& context,
                                double most_seconds) {
  namespace liouvillian = qca::liouvillian;
  const qca::Protocol protocol{.theta = settings.theta, .t = settings.t};
  const std::vector<qca::Part> parts = qca::parts_of(problem, protocol);
  double seconds = 0;
  for (const qca::Part& part : parts) {
    const qca::SetCounts space = qca::count_sets(part.graph());
    if (!space.complete || space.sets > max_ideal_sets) return {};
    seconds += (cycles + 1) * liouvillian::seconds_per_cycle(part.graph(), space, protocol);
    const double bytes =
        liouvillian::bytes_to_evolve(part.graph(), space, protocol, 0, context.team.size());
    if (seconds > most_seconds || bytes > context.memory) return {};
  }

  std::vector<double> curve(cycles + 1, 1.0);
  for (const qca::Part& part : parts) {
    liouvillian::Stages stages(part.problem, protocol, context);
    std::vector<double> state = stages.initial();
    for (std::uint64_t stage = 0; stage <= 2 * cycles; ++stage) {
      context.poll();
      context.progress(NAN, "ideal protocol");
      stages.run(stage, state);
      if (stage % 2 == 0)
        curve[stage / 2] *= std::pow(stages.observe(state)[0], part.copies.size());
    }
  }
  return curve;
}

}  // namespace misca::rydberg
