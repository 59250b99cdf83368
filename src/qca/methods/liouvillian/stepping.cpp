#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <deque>

#include "hpc/checkpoint.hpp"
#include "linalg/vectors.hpp"
#include "qca/methods/liouvillian/cost.hpp"
#include "qca/methods/liouvillian/cycles.hpp"
#include "qca/methods/liouvillian/stages.hpp"

namespace misca::qca::liouvillian {
namespace {

/// All that a checkpoint holds but the state of the first, and largest, part.
struct SteppingProgress {
  std::uint64_t stage = 0;
  double remains = 0;                       ///< Of the stage's time, on the first part.
  std::vector<std::vector<double>> others;  ///< The whole states of the rest, before the stage.
  std::vector<std::int64_t> cycles;
  std::vector<double> p_mis;
  std::int64_t first_above = -1;

  auto fields() { return std::tie(stage, remains, others, cycles, p_mis, first_above); }
};

/// The parts in step, so that P_MIS of the whole is known after each cycle and need not be kept.
class Stepper {
 public:
  Stepper(std::span<const Part> parts, const hpc::Context& context)
      : parts_(parts), checkpoint_(context, "stages") {
    for (const Part& part : parts) {
      const Stages& stages = stages_.emplace_back(part.problem, part.protocol, context);
      if (stages_.size() > 1) progress_.others.push_back(stages.layout().gather(stages.initial()));
    }
    state_ = stages_[0].initial();
    progress_.remains = stages_[0].duration(0);
    checkpoint_.restore(progress_, {state_, stages_[0].layout().offset()});
  }

  void run(std::uint64_t cycles, double target, const hpc::Context& context) {
    while (progress_.stage <= 2 * cycles) {
      const std::uint64_t cycle = (progress_.stage + 1) / 2;
      context.progress(progress_.stage / (2.0 * cycles + 1), fmt::format("cycle {}", cycle));
      finish_stage();
      if (progress_.stage % 2 == 0) record(cycle, cycle == cycles, target);
      progress_.remains = stages_[0].duration(++progress_.stage);
    }
  }

  Outcome outcome(Vertex size, std::uint64_t cycles, const Readout& readout) const {
    Outcome outcome{.cycles = cycles, .p_mis = progress_.p_mis.back()};
    if (progress_.first_above >= 0) outcome.cycles_to_target = progress_.first_above;
    outcome.curve = {progress_.cycles, progress_.p_mis};
    std::vector<PartResult> results;
    double error = 0;
    for (std::size_t p = 0; p < parts_.size(); ++p) {
      const Configurations& space = stages_[p].space();
      error += parts_[p].copies.size() * std::sqrt(space.size()) * stages_[p].rounding_error();
      results.emplace_back(space.blank_result()).readings = readings(p);
      const auto purity = [&](std::span<const double> x) { return dot(stages_[p].layout(), x, x); };
      results.back().purity = p == 0 ? purity(state_) : purity(slice_of_other(p));
    }
    outcome.p_mis_err = error * (cycles + 1.0);
    join_parts(size, parts_, results, readout, outcome);
    return outcome;
  }

  void deliver(const StateSink& sink) {
    stages_[0].release();
    stages_[0].space().deliver(stages_[0].layout(), state_, sink);
  }

 private:
  std::vector<double> slice_of_other(std::size_t p) const {
    const double* begin = progress_.others[p - 1].data() + stages_[p].layout().offset();
    return {begin, begin + stages_[p].layout().size()};
  }

  std::vector<double> readings(std::size_t p) const {
    return p == 0 ? stages_[0].observe(state_) : stages_[p].observe(slice_of_other(p));
  }

  void finish_stage() {
    const auto pause = [&] {
      checkpoint_.offer(progress_, {state_, stages_[0].layout().offset()});
    };
    pause();
    stages_[0].advance(progress_.stage, state_, progress_.remains, pause);
    std::vector<std::vector<double>> others;
    for (std::size_t p = 1; p < parts_.size(); ++p) {
      std::vector<double> state = slice_of_other(p);
      double remains = stages_[p].duration(progress_.stage);
      stages_[p].advance(progress_.stage, state, remains, pause);
      others.push_back(stages_[p].layout().gather(state));
    }
    progress_.others = std::move(others);
  }

  void record(std::uint64_t cycle, bool last, double target) {
    double p_mis = 1;
    for (std::size_t p = 0; p < parts_.size(); ++p) {
      p_mis *= std::pow(std::clamp(readings(p)[0], 0.0, 1.0), parts_[p].copies.size());
    }
    if (progress_.first_above < 0 && p_mis > target) progress_.first_above = cycle;
    if (cycle > 0 && !last && cycle != next_on_grid(progress_.cycles.back())) return;
    progress_.cycles.push_back(static_cast<std::int64_t>(cycle));
    progress_.p_mis.push_back(p_mis);
  }

  std::span<const Part> parts_;
  std::deque<Stages> stages_;
  std::vector<double> state_;
  SteppingProgress progress_;
  hpc::Checkpoint checkpoint_;
};

}  // namespace

Outcome step_through(Vertex size, std::span<const Part> parts, const Question& question,
                     const hpc::Context& context) {
  double taken = 0;
  for (const Part& part : parts) {
    // A later part is also held whole: before a stage, after it, and in a checkpoint.
    const double spare = taken > 0 ? 4.0 * context.team.size() : 0;
    taken = require_room(part.graph(), part.protocol, spare, taken, context,
                         "Try more ranks or a smaller graph.");
  }
  Stepper stepper(parts, context);
  const std::uint64_t cycles = question.cycles.value_or(0);
  stepper.run(cycles, question.target, context);
  if (question.save_state) stepper.deliver(question.save_state);
  return stepper.outcome(size, cycles, question.readout);
}

}  // namespace misca::qca::liouvillian
