#include "qca/methods/liouvillian/stages.hpp"

#include <algorithm>
#include <cmath>

#include "qca/methods/liouvillian/cost.hpp"
#include "qca/methods/liouvillian/equation.hpp"

namespace misca::qca::liouvillian {

Stages::Stages(const Graph& graph, const Protocol& protocol, const hpc::Context& context,
               Domain domain)
    : protocol_(protocol),
      context_(context),
      space_(graph, space_of(graph, protocol)),
      layout_(context.team, space_.size()),
      folds_(domain == Domain::reachable && protocol.driver.is_real()),
      relaxation_(layout_, master_equation(space_, protocol, {.dissipation = 1}), context.threads,
                  folds_),
      drive_(layout_, master_equation(space_, protocol, {.drive = 1}), context.threads) {}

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
  if (stage % 2 == 1) return drive_.advance(state, remains, workspace_, pause);
  if (folds_) layout_.clear_above_diagonal(state);
  relaxation_.advance(state, remains, workspace_, pause);
  if (!protocol_.measure) {
    if (folds_) mirror(state);
    return;
  }
  for (std::size_t row = layout_.rows().begin; row < layout_.rows().end; ++row) {
    const double population = state[layout_.index(row, row)];
    std::ranges::fill(state.subspan(layout_.index(row, 0), layout_.dimension()), 0);
    state[layout_.index(row, row)] = population;
  }
}

void Stages::mirror(std::span<double> state) {
  std::vector<double>& lower = workspace_[0];
  std::ranges::copy(state, lower.begin());
  for (std::size_t row = layout_.rows().begin; row < layout_.rows().end; ++row) {
    lower[layout_.index(row, row)] = 0;
  }
  layout_.add_transpose(lower, 1, 1, state, context_.threads);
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

double Stages::rounding_error() const {
  return 2e-16 * products_per_cycle(space_.graph(), protocol_);
}

std::vector<double> Stages::observe(std::span<const double> state) const {
  const std::vector<double> populations = layout_.diagonal(state);
  std::vector<double> readings{space_.p_mis(populations)};
  for (const std::uint32_t set : space_.maximal_sets()) readings.push_back(populations[set]);
  return readings;
}

MaximalSets maximal_sets_of(const Configurations& space, std::span<const double> readings) {
  MaximalSets sets;
  for (const std::uint32_t set : space.maximal_sets()) {
    sets.bits.push_back(space.bits(set));
    if (!readings.empty())
      sets.probability.push_back(std::clamp(readings[sets.bits.size()], 0.0, 1.0));
  }
  return sets;
}

}  // namespace misca::qca::liouvillian
