#include "qca/liouvillian/stages.hpp"

#include <algorithm>
#include <cmath>

#include "misca/errors.hpp"
#include "qca/liouvillian/cost.hpp"
#include "qca/liouvillian/equation.hpp"

namespace misca::qca::liouvillian {

void check_relaxation(const Protocol& protocol) {
  if (std::isinf(protocol.t) && protocol.noise.any()) {
    throw InputError(
        "noise needs a finite --t: an endless noisy relaxation would erase all that the drive did");
  }
}

Stages::Stages(const Graph& graph, const Protocol& protocol, const hpc::Context& context)
    : protocol_(protocol),
      context_(context),
      space_(graph, space_of(graph, protocol)),
      layout_(context.team, space_.size()),
      relaxation_(layout_, master_equation(space_, protocol, {.dissipation = 1}), context.threads),
      drive_(layout_, master_equation(space_, protocol, {.drive = 1}), context.threads) {
  check_relaxation(protocol);
}

std::vector<double> Stages::initial() const {
  return layout_.projector(
      space_.find(occupied_vertices(protocol_.initial, space_.graph().size())));
}

double Stages::duration(std::uint64_t stage) const {
  if (stage % 2 == 1) return protocol_.theta_at((stage + 1) / 2);
  return relaxation_time(space_.graph(), protocol_);
}

void Stages::advance(std::uint64_t stage, std::span<double> state, double& remains,
                     const std::function<void()>& pause) {
  const bool drives = stage % 2 == 1;
  (drives ? drive_ : relaxation_).advance(state, remains, workspace_, pause);
  if (drives || !protocol_.measure) return;
  for (std::size_t row = layout_.rows().begin; row < layout_.rows().end; ++row) {
    const double population = state[layout_.index(row, row)];
    std::ranges::fill(state.subspan(layout_.index(row, 0), layout_.dimension()), 0);
    state[layout_.index(row, row)] = population;
  }
}

void Stages::run(std::uint64_t stage, std::span<double> state) {
  double remains = duration(stage);
  advance(stage, state, remains, [&] { context_.poll(); });
}

void Stages::change(std::span<const double> x, std::span<double> y) {
  std::ranges::copy(x, y.begin());
  run(1, y);
  run(2, y);
  std::ranges::transform(y, x, y.begin(), std::minus());
}

}  // namespace misca::qca::liouvillian
