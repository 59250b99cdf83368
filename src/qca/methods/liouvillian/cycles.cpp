#include "qca/methods/liouvillian/cycles.hpp"

#include <algorithm>
#include <numeric>

#include "misca/errors.hpp"
#include "qca/methods/liouvillian/cost.hpp"
#include "qca/methods/liouvillian/modelling.hpp"
#include "qca/methods/liouvillian/stepping.hpp"

namespace misca::qca::liouvillian {
namespace {

/// A model costs about as much as this many cycles, and keeps as many matrices.
constexpr double cycles_for_model = 300;
constexpr double seconds_for_unasked_model = 1;
constexpr std::uint64_t most_cycles_in_turn = 10'000;

std::vector<Part> parts_to_run(const Graph& graph, const Protocol& protocol, bool saves_state) {
  if (!saves_state) return parts_of(graph, protocol);
  std::vector<Vertex> vertices(graph.size());
  std::iota(vertices.begin(), vertices.end(), 0);
  return {{graph, protocol, {vertices}}};
}

struct CyclesPlan {
  bool steps = false;
  bool models = false;
  ExactCost cost;
};

CyclesPlan plan_cycles(std::span<const Part> parts, const Protocol& protocol,
                       const Question& question, bool saves_state) {
  CyclesPlan plan;
  double seconds = 0;
  for (const Part& part : parts) {
    seconds += seconds_per_cycle(part.graph, count_space(part.graph, part.protocol), part.protocol);
  }
  const bool repeats = protocol.shrinking == 0;
  plan.steps =
      question.cycles && (saves_state || !repeats || *question.cycles <= most_cycles_in_turn);
  plan.models = !plan.steps || (repeats && cycles_for_model * seconds <= seconds_for_unasked_model);
  plan.cost.seconds = seconds * ((plan.steps ? question.cycles.value_or(0) + 1.0 : 0) +
                                 (plan.models ? cycles_for_model : 0));
  for (const Part& part : parts) {
    const SetCounts space = count_space(part.graph, part.protocol);
    plan.cost.bytes +=
        bytes_to_evolve(part.graph, space, part.protocol, plan.models ? cycles_for_model : 0, 1);
    plan.cost.ranks = std::max(plan.cost.ranks, space.sets / 128);
  }
  return plan;
}

}  // namespace

void check_cycles(const Graph& graph, const Protocol& protocol, const Question& question,
                  bool saves_state) {
  check_stages(graph, protocol);
  if (question.cycles) return;
  if (protocol.shrinking != 0) {
    throw InputError("with a shrinking angle each cycle is computed in turn, so give --cycles");
  }
  if (saves_state) {
    throw InputError("--save-state needs --cycles; `misca spectrum --save-state` gives the limit");
  }
}

Outcome run_cycles(const Graph& graph, const Protocol& protocol, const Question& question,
                   const hpc::Context& context, const std::filesystem::path& state_file) {
  check_cycles(graph, protocol, question, !state_file.empty());
  const std::vector<Part> parts = parts_to_run(graph, protocol, !state_file.empty());
  const CyclesPlan plan = plan_cycles(parts, protocol, question, !state_file.empty());
  std::optional<Outcome> model;
  try {
    if (plan.models) model = model_cycles(graph.size(), parts, question, context);
  } catch (const TooLarge&) {
    if (!question.cycles) throw;  // Else they are computed in turn, in far less memory.
  }
  if (model && !plan.steps) return *model;
  Outcome outcome = step_through(graph.size(), parts, question.cycles.value_or(0), question.target,
                                 context, state_file);
  if (!model) {
    if (protocol.shrinking == 0)
      outcome.note =
          "Only these cycles were computed: leave out --cycles for the peak, the limit and a later "
          "target.";
    return outcome;
  }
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

ExactCost cost_of_cycles(const Graph& graph, const Protocol& protocol, const Question& question,
                         bool saves_state) {
  return plan_cycles(parts_to_run(graph, protocol, saves_state), protocol, question, saves_state)
      .cost;
}

}  // namespace misca::qca::liouvillian
