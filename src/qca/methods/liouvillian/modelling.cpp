#include <fmt/core.h>

#include <cmath>

#include "qca/curve/forecast.hpp"
#include "qca/methods/liouvillian/cost.hpp"
#include "qca/methods/liouvillian/cycles.hpp"
#include "qca/methods/liouvillian/precise_stages.hpp"
#include "qca/methods/liouvillian/stages.hpp"
#include "qca/policy.hpp"

namespace misca::qca::liouvillian {
namespace {

/// Stages on vectors that are dealt to the ranks by elements, as the model wants, and not by rows.
class ModelledCycle : public LinearCycle {
 public:
  ModelledCycle(const Part& part, const hpc::Context& context)
      : part_(part),
        context_(context),
        // Copies of the state on its way between the two divisions, and a probe's own stages.
        bytes_(require_room(part.graph(), part.protocol, 5, 0, context,
                            "Try more ranks, or ask for a number of cycles.")),
        stages_(part.problem, part.protocol, context),
        rows_{stages_.layout().offset(), stages_.layout().offset() + stages_.layout().size()},
        elements_(context.team.part(ModelledCycle::dimension())) {}

  const Configurations& space() const { return stages_.space(); }
  std::uint64_t dimension() const override {
    return std::uint64_t{space().size()} * space().size();
  }
  double bytes() const override { return bytes_; }
  double rounding() const override { return stages_.rounding_error(); }
  double trace_gain() const override { return std::sqrt(space().size()); }

  std::vector<double> start() override {
    std::vector<double> state = stages_.initial();
    stages_.run(0, state);
    return deal(state, rows_, elements_);
  }

  std::vector<double> change(std::span<const double> state) override {
    return change_by(stages_, state);
  }

  std::vector<double> observe(std::span<const double> state) override {
    return stages_.observe(deal(state, elements_, rows_));
  }

  std::vector<double> probe(std::span<const double> state) override {
    stages_.release();
    Stages generic(part_.graph(), policy::probe_protocol(part_.problem, part_.protocol), context_);
    return change_by(generic, state);
  }

 private:
  std::vector<double> change_by(Stages& stages, std::span<const double> state) const {
    std::vector<double> change(rows_.size());
    stages.change(deal(state, elements_, rows_), change);
    return deal(change, rows_, elements_);
  }

  std::vector<double> deal(std::span<const double> values, hpc::Range held,
                           hpc::Range wanted) const {
    return linalg::redistribute(context_.team, values, held, wanted);
  }

  const Part& part_;
  const hpc::Context& context_;
  double bytes_;
  Stages stages_;
  hpc::Range rows_;
  hpc::Range elements_;
};

}  // namespace

Outcome model_cycles(Vertex size, std::span<const Part> parts, const Question& question,
                     const hpc::Context& context) {
  std::vector<Factor> factors;
  std::vector<PartResult> results;
  for (const Part& part : parts) {
    ModelledCycle cycle(part, context);
    factors.push_back({CycleModel(cycle, {}, context, fmt::format("model-{}", factors.size())),
                       part.copies.size()});
    factors.back().refine(
        cycle, precise_stage_operations(part.graph(), part.protocol),
        [&] { return precise_stages(part.problem, part.protocol); }, context);
    results.push_back(cycle.space().blank_result());
  }
  return forecast(size, parts, factors, std::move(results), question);
}

}  // namespace misca::qca::liouvillian
