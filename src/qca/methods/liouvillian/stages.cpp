#include "qca/methods/liouvillian/stages.hpp"

#include <algorithm>

#include "qca/methods/liouvillian/cost.hpp"
#include "qca/operators/equation.hpp"
#include "qca/policy.hpp"

namespace misca::qca::liouvillian {

Stages::Stages(const Problem& problem, const Protocol& protocol, const hpc::Context& context,
               Domain domain)
    : protocol_(protocol),
      context_(context),
      space_(problem, space_of(problem.graph(), protocol)),
      layout_(context.team, space_.size()),
      folds_(domain == Domain::reachable && protocol.driver.is_real()),
      relaxation_(layout_, master_equation(space_, {}, protocol.noise, {.dissipation = 1}),
                  context.threads, folds_ ? Shape::triangular : Shape::general) {}

Propagator& Stages::drive_of(std::uint64_t stage) {
  Driver driver = pulse_of(space_.basis().problem(), protocol_.driver, duration(stage)).driver;
  if (drive_ && driver == driver_) return *drive_;
  driver_ = std::move(driver);
  return drive_.emplace(layout_, master_equation(space_, driver_, protocol_.noise, {.drive = 1}),
                        context_.threads, folds_ ? Shape::symmetric : Shape::general);
}

double Stages::duration(std::uint64_t stage) const {
  if (stage % 2 == 1) return protocol_.theta_at((stage + 1) / 2);
  return relaxation_time(graph(), protocol_);
}

void Stages::advance(std::uint64_t stage, std::span<double> state, double& remains,
                     const std::function<void()>& pause) {
  if (stage % 2 == 1) return drive_of(stage).advance(state, remains, workspace_, pause);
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
  return policy::rounding_per_product * products_per_cycle(graph(), protocol_);
}

}  // namespace misca::qca::liouvillian
