#include <fmt/core.h>

#include "base/hash.hpp"
#include "commands/optimum.hpp"
#include "commands/protocol_options.hpp"
#include "commands/qca_method.hpp"
#include "commands/qca_results.hpp"
#include "commands/qca_states.hpp"
#include "commands/registry.hpp"
#include "commands/statistics.hpp"
#include "misca/errors.hpp"

namespace misca::commands {
namespace {

qca::Question question_of(const sweep::Parameters& parameters) {
  qca::Question question{.target = parameters.real("target"),
                         .best_angle = parameters.is("theta", "optimal"),
                         .trajectories = parameters.count("trajectories")};
  if (parameters.has("cycles")) question.cycles = parameters.count("cycles");
  if (parameters.has("max-cycles")) question.max_cycles = parameters.count("max-cycles");
  if (parameters.has("cutoff")) question.cutoff = parameters.real("cutoff");
  if (parameters.has("bond")) question.bond = parameters.count("bond");
  if (parameters.flag("save-state")) question.save_state = [](const qca::DensityMatrix&) {};
  question.readout = readout_of(parameters);
  question.trajectories = std::max(question.trajectories, question.readout.shots);
  return question;
}

qca::Protocol qca_protocol_of(const sweep::Parameters& parameters,
                              const problem::Problem& problem) {
  qca::Protocol protocol = protocol_of(parameters, problem);
  protocol.classical = parameters.flag("classical");
  return protocol;
}

void name_protocol(store::Row& row) {
  const char* name = row.number("classical") == 1 ? "twin"
                     : row.number("measure") == 1 ? "measured"
                                                  : "coherent";
  row.set("protocol", std::string(name));
}

/// What no method could answer.
void check_question(const qca::Protocol& protocol, const qca::Question& question) {
  if (protocol.classical && protocol.measure)
    throw InputError("--classical and --measure are different protocols: give one of them");
  if (question.max_cycles && question.cycles > question.max_cycles)
    throw InputError("--cycles is more than --max-cycles");
  if (question.best_angle && protocol.shrinking != 0)
    throw InputError("--theta optimal needs a fixed angle, not a shrinking one");
  if (question.best_angle && question.max_cycles && !protocol.classical)
    throw InputError("--max-cycles needs a given --theta");
  if (protocol.shrinking != 0 && !question.cycles && !question.max_cycles) {
    throw InputError(
        "with a shrinking angle each cycle is computed in turn, so give --cycles or --max-cycles");
  }
  if (question.save_state && !question.cycles)
    throw InputError("--save-state needs --cycles; `misca spectrum --save-state` gives the limit");
}

hpc::Cost plan_qca(const sweep::Preview& preview, const sweep::Parameters& parameters) {
  const problem::Problem& problem = preview.problem();
  const qca::Protocol protocol = qca_protocol_of(parameters, problem);
  const qca::Question question = question_of(parameters);
  check_cycle(problem, protocol);
  check_question(protocol, question);
  return choose_method(parameters.text("method"), problem, protocol, question)
      .cost(problem, protocol, question);
}

std::string qca_ways_to_fit(const sweep::Preview& preview, const sweep::Parameters& parameters,
                            double memory) {
  const problem::Problem& problem = preview.problem();
  const qca::Protocol protocol = qca_protocol_of(parameters, problem);
  const qca::Question question = question_of(parameters);
  return ways_to_fit(choose_method(parameters.text("method"), problem, protocol, question), problem,
                     protocol, question, memory);
}

void run_qca(const sweep::Job& job, store::Row& row) {
  const qca::Protocol protocol = qca_protocol_of(job.parameters, job.problem);
  qca::Question question = question_of(job.parameters);
  const qca::Method& method =
      choose_method(job.parameters.text("method"), job.problem, protocol, question);
  name_protocol(row);
  row.set("method", std::string(method.name));
  store_protocol(job.parameters, protocol, row);
  row.set("trajectories", method.samples ? std::optional(question.trajectories) : std::nullopt);
  if (!method.has(qca::Feature::open_end)) row.set_cell("target", {});

  if (method.has(qca::Feature::cutoff))
    row.set("cutoff", question.cutoff = question.cutoff.value_or(method.default_cutoff));
  question.save_state = state_sink(job);
  question.readout = readout_of(job);
  question.seed = base::hash_of(job.seed, protocol.theta, protocol.t, protocol.noise.decay,
                                protocol.noise.dephasing);
  if (method.needs_optimum) question.optimum = find_optimum(job, row);
  try {
    store_outcome(job, method, protocol, question,
                  method.run(job.problem, protocol, question, job.context), row);
  } catch (const TooLarge& refusal) {
    throw TooLarge(
        fmt::format("{} {}", refusal.what(),
                    ways_to_fit(method, job.problem, protocol, question, job.context.memory)));
  }
}

std::vector<sweep::Option> qca_options() {
  using sweep::Type;
  std::vector<sweep::Option> options = protocol_options();
  options.front().words = {"optimal"};
  options.front().help += " optimal finds the one with the fewest cycles to the target.";
  options.insert(
      options.begin() + 2,
      {{.name = "cycles",
        .type = Type::count,
        .help = "The cycles after which p_mis is given. By default, those to the target.",
        .bounds = {0, 1e15},
        .high_only_catches_slips = true},
       {.name = "max-cycles",
        .type = Type::count,
        .help = "Compute the exact cycles one by one, to --cycles or the target, but no more than "
                "so many. It gives no peak or limit, and is far quicker where few cycles suffice. "
                "It also bounds the runs of a sampled twin, and --method mps.",
        .bounds = {0, 1e15},
        .in_table = false},
       {.name = "target",
        .help = "The P_MIS to pass.",
        .fallback = "0.7",
        .bounds = {.low = 0, .high = 1, .excludes_high = true}},
       method_option(),
       {.name = "trajectories",
        .type = Type::count,
        .help = "The number of runs of a method that samples.",
        .fallback = "1000",
        .bounds = {2, 1e15}},
       {.name = "cutoff",
        .help = "The most probability that --method sparse may cut from its list of sets in a "
                "cycle. Only its coherence is lost. By default 0.001.",
        .bounds = {1e-12, 0.5}},
       bond_option(),
       {.name = "classical",
        .type = Type::flag,
        .help = "Run the classical twin: in place of the drive, a coin empties each occupied "
                "vertex with probability sin^2(theta).",
        .in_table = false}});
  options.push_back(
      {.name = "save-state",
       .type = Type::flag,
       .help = "Store the density matrix after --cycles, and its basis, in /states/ROW.",
       .in_table = false});
  return options;
}

sweep::Command qca_command() {
  sweep::Command command{
      .name = "qca",
      .summary = "Run the quantum automaton",
      .description =
          "A dissipative stage of length t fills free vertices until the set is maximal. Each "
          "cycle then drives the state with the PXP Hamiltonian for an angle theta, and fills it "
          "again. A smaller angle gives a higher P_MIS in the end, after more cycles. At t = inf "
          "one run gives P_MIS at every cycle, its peak and its limit.",
      .examples = {"misca qca --graph chain:17 --theta 0.1",
                   "misca qca --graph house --theta 0.1:0.5:0.1 --cycles 20",
                   "misca qca --graph chain:9 --theta optimal --target 0.8",
                   "misca qca --graph diamond --driver pxp,detuned,mixed",
                   "misca qca --graph chain:5 --theta 0.3 --t 5 --cycles 10 --decay 0.01",
                   "misca qca --graph chain:21 --cycles 10 --method trajectories",
                   "misca qca --graph chain:51 --classical --theta 0.044",
                   "misca qca --graph chain:25 --method mps"},
      .options = qca_options(),
      .columns = qca_columns(),
      .series = qca_series(),
      .plan = plan_qca,
      .run = run_qca,
      .ways_to_fit = qca_ways_to_fit,
      .upgrade = name_protocol};
  add_statistics(command);
  return command;
}

const Registration qca_registration(qca_command);

}  // namespace
}  // namespace misca::commands
