#include "qca/methods/liouvillian/cycles.hpp"

#include <algorithm>

#include "misca/errors.hpp"
#include "qca/methods/liouvillian/cost.hpp"
#include "qca/policy.hpp"

namespace misca::qca::liouvillian {
namespace {

struct CyclesPlan {
  CyclesPlan(const Problem& problem, const Protocol& protocol, const Question& question) {
    check_stages(problem.graph(), protocol);
    parts = parts_to_evolve(problem, protocol, question.save_state);
    double updates = 0;
    for (const Part& part : parts) {
      spaces.push_back(count_space(part.graph(), part.protocol));
      updates += updates_per_cycle(part.graph(), spaces.back(), part.protocol);
    }
    const bool repeats = protocol.shrinking == 0;
    steps = question.cycles &&
            (question.save_state || !repeats || *question.cycles <= policy::most_cycles_in_turn);
    models = !steps || (repeats && updates <= policy::updates_for_unasked_model);
  }

  std::vector<Part> parts;
  std::vector<SetCounts> spaces;
  bool steps;
  bool models;
};

hpc::Cost cost_of_cycles(const Problem& problem, const Protocol& protocol,
                         const Question& question) {
  const CyclesPlan plan(problem, protocol, question);
  const double modelled = plan.models ? policy::cycles_of_model : 0;  // And as many matrices.
  const double cycles = modelled + (plan.steps ? question.cycles.value_or(0) + 1.0 : 0);
  hpc::Cost cost{.uses_petsc = true};
  for (std::size_t p = 0; p < plan.parts.size(); ++p) {
    const Part& part = plan.parts[p];
    cost.seconds += cycles * seconds_per_cycle(part.graph(), plan.spaces[p], part.protocol);
    cost.bytes += bytes_to_evolve(part.graph(), plan.spaces[p], part.protocol, modelled, 1);
    cost.ranks = std::max(cost.ranks, plan.spaces[p].sets / 128);
  }
  return cost;
}

}  // namespace

Outcome run_cycles(const Problem& problem, const Protocol& protocol, const Question& question,
                   const hpc::Context& context) {
  const CyclesPlan plan(problem, protocol, question);
  std::optional<Outcome> model;
  try {
    if (plan.models) model = model_cycles(problem.size(), plan.parts, question, context);
  } catch (const TooLarge&) {
    if (!question.cycles) throw;  // Else they are computed in turn, in far less memory.
  }
  if (model && !plan.steps) return *model;
  Outcome outcome = step_through(problem.size(), plan.parts, question, context);
  outcome.skipped_model = !model && protocol.shrinking == 0;
  if (!model) return outcome;

  if (!outcome.cycles_to_target) {
    outcome.cycles_to_target = model->cycles_to_target;
    outcome.never_reaches_target = model->never_reaches_target;
  }
  outcome.p_mis_peak = model->p_mis_peak;
  outcome.p_mis_limit = model->p_mis_limit;
  if (model->p_mis) outcome.maximal_sets = model->maximal_sets;
  outcome.note = model->note;
  return outcome;
}

Method liouvillian_method() {
  using enum Feature;
  return {.name = "liouvillian",
          .summary = "evolves the whole density matrix, and is exact too",
          .automatic_seconds = any_time,
          .features = {finite_time, full_space, lasting_conflicts, other_driver, shrinking, measure,
                       saved_state, open_end},
          .cost = cost_of_cycles,
          .run = run_cycles};
}

}  // namespace misca::qca::liouvillian
