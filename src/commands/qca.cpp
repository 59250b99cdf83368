#include <fmt/core.h>

#include <cmath>

#include "base/hash.hpp"
#include "commands/protocol_options.hpp"
#include "commands/qca_results.hpp"
#include "commands/registry.hpp"
#include "misca/errors.hpp"
#include "qca/methods/exact/best_angle.hpp"
#include "qca/methods/exact/exact.hpp"
#include "qca/methods/liouvillian/cycles.hpp"
#include "qca/methods/trajectories/trajectories.hpp"

namespace misca::commands {
namespace {

qca::Question question_of(const sweep::Parameters& parameters) {
  qca::Question question{.target = parameters.real("target")};
  if (parameters.has("cycles")) question.cycles = parameters.count("cycles");
  return question;
}

/// What `auto` means: the cycle on the maximal sets wherever it applies.
std::string qca_method_of(const sweep::Parameters& parameters, const qca::Protocol& protocol) {
  if (!parameters.is("method", "auto")) return parameters.text("method");
  const bool reducible = std::isinf(protocol.t) && protocol.space == qca::Space::independent &&
                         !parameters.flag("save-state");
  return reducible ? "exact" : "liouvillian";
}

qca::TrajectoryRequest trajectory_request_of(const sweep::Parameters& parameters,
                                             const qca::Protocol& protocol, std::uint64_t seed) {
  return {parameters.count("cycles"), parameters.count("trajectories"),
          base::hash_of(seed, protocol.theta, protocol.t, protocol.noise.decay,
                        protocol.noise.dephasing)};
}

/// Sets the protocol's angle to the best, and tells whether any reaches the target.
bool choose_theta(const sweep::Job& job, qca::Protocol& protocol, double target, store::Row& row) {
  constexpr qca::ModelAccuracy rough{.goal = 1e-5, .worst = 1e-3, .shake = false};
  qca::BestAngle best = qca::find_best_angle(
      [&](double theta) {
        protocol.theta = theta;
        return qca::run_exact(job.graph(), protocol, {.target = target}, job.context, rough);
      },
      target, job.context);
  if (best.starts_above) {
    best.fastest = qca::Protocol().theta;
    row.note("P_MIS is above the target before the first cycle, so any angle will do");
  }
  store_angles(job, protocol, best, row);
  protocol.theta = best.fastest.value_or(0);
  return best.fastest.has_value();
}

void run_stepped_qca(const sweep::Job& job, const qca::Protocol& protocol, store::Row& row) {
  qca::Question question = question_of(job.parameters);
  const qca::Outcome outcome = qca::step_exact(job.graph(), protocol, question,
                                               job.parameters.count("max-cycles"), job.context);
  if (!question.cycles && !outcome.cycles_to_target) {
    row.flag(store::Status::censored, "--max-cycles ended the run");
  }
  question.cycles = outcome.cycles;
  store_outcome(question, outcome, row);
  store_trapping(job, protocol, question.target, outcome, row);
}

void run_exact_qca(const sweep::Job& job, qca::Protocol protocol, store::Row& row) {
  const qca::Question question = question_of(job.parameters);
  if (job.parameters.is("theta", "optimal") && !choose_theta(job, protocol, question.target, row)) {
    return;
  }
  const qca::Outcome outcome = qca::run_exact(job.graph(), protocol, question, job.context);
  store_outcome(question, outcome, row);
  store_trapping(job, protocol, question.target, outcome, row);
}

void run_qca_liouvillian(const sweep::Job& job, const qca::Protocol& protocol, store::Row& row) {
  const qca::Question question = question_of(job.parameters);
  const std::filesystem::path state_file = job.parameters.flag("save-state") ? job.state_file : "";
  const qca::Outcome outcome =
      qca::liouvillian::run_cycles(job.graph(), protocol, question, job.context, state_file);
  store_outcome(question, outcome, row);
  explain_missed_target(job, outcome, row);
}

void run_qca_trajectories(const sweep::Job& job, const qca::Protocol& protocol, store::Row& row) {
  const qca::TrajectoryRequest request = trajectory_request_of(job.parameters, protocol, job.seed);
  row.set_cell("target", {});
  const qca::TrajectoryCurve all =
      qca::run_trajectories(job.graph(), protocol, request, job.context);
  row.set("p_mis", all.p_mis.back());
  row.set("p_mis_err", all.p_mis_err.back());
  qca::Curve curve = qca::thinned_curve(all.p_mis);
  row.set_series("curve/cycle", std::move(curve.cycles));
  row.set_series("curve/p_mis", std::move(curve.p_mis));
  row.set_series("curve/p_mis_err", qca::thinned_curve(all.p_mis_err).p_mis);
}

void run_qca(const sweep::Job& job, store::Row& row) {
  const qca::Protocol protocol = protocol_of(job.parameters, job.graph());
  const std::string method = qca_method_of(job.parameters, protocol);
  row.set("method", method);
  if (protocol.space == qca::Space::full) row.set("space", std::string("full"));
  store_strength(job.parameters, row);
  if (method == "trajectories") return run_qca_trajectories(job, protocol, row);
  row.set_cell("trajectories", {});
  if (method == "liouvillian") return run_qca_liouvillian(job, protocol, row);
  if (job.parameters.has("max-cycles")) return run_stepped_qca(job, protocol, row);
  run_exact_qca(job, protocol, row);
}

hpc::Cost plan_qca(const sweep::Preview& preview, const sweep::Parameters& parameters) {
  const Graph& graph = preview.graph();
  const qca::Protocol protocol = protocol_of(parameters, graph);
  qca::Question question = question_of(parameters);
  const std::string method = qca_method_of(parameters, protocol);
  const bool optimal = parameters.is("theta", "optimal");
  if (std::isinf(protocol.t) && protocol.noise.any()) {
    throw InputError(
        "--decay and --dephasing need a finite --t: noise never lets a dissipative stage settle on "
        "the maximal sets, and an endless one would erase all that the drive did");
  }
  if (optimal && (method != "exact" || protocol.shrinking != 0)) {
    throw InputError("--theta optimal needs the exact method, at --t inf, and a fixed angle");
  }
  if (parameters.has("max-cycles")) {
    if (optimal || method != "exact") {
      throw InputError("--max-cycles needs the exact method, at --t inf, and a given --theta");
    }
    if (question.cycles > parameters.count("max-cycles")) {
      throw InputError("--cycles is more than --max-cycles");
    }
    question.cycles = question.cycles.value_or(parameters.count("max-cycles"));
  }
  const bool saves_state = parameters.flag("save-state");
  if (method == "liouvillian") {
    qca::liouvillian::check_cycles(graph, protocol, question, saves_state);
    const auto cost = qca::liouvillian::cost_of_cycles(graph, protocol, question, saves_state);
    return {cost.seconds, cost.bytes, cost.ranks, true};
  }
  if (saves_state) throw InputError("--save-state needs --method liouvillian");
  if (method == "trajectories") {
    if (!question.cycles) throw InputError("--method trajectories needs --cycles");
    qca::check_trajectories(graph, protocol);
    const qca::TrajectoryRequest request = trajectory_request_of(parameters, protocol, 0);
    const qca::TrajectoryCost cost = qca::trajectory_cost(graph, protocol, request);
    return {cost.seconds, cost.bytes, static_cast<double>(request.trajectories), true};
  }
  qca::check_exact(graph, protocol, question);
  const qca::ExactCost cost = qca::exact_cost(graph, protocol, question);
  return {cost.seconds * (optimal ? 20 : 1), cost.bytes, cost.ranks, true};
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
        .bounds = {0, 1e15}},
       {.name = "max-cycles",
        .type = Type::count,
        .help = "Compute the exact cycles one by one, to --cycles or the target, but no more than "
                "so many. It gives no peak or limit, and is far quicker where few cycles suffice.",
        .bounds = {0, qca::most_stepped_cycles},
        .in_table = false},
       {.name = "target",
        .help = "The P_MIS to pass.",
        .fallback = "0.7",
        .bounds = {.low = 0, .high = 1, .excludes_high = true}},
       {.name = "method",
        .type = Type::choice,
        .help =
            "exact is the cycle on the maximal sets, for --t inf. liouvillian evolves the whole "
            "density matrix, and is exact too. auto takes the cheaper of those that apply. "
            "trajectories samples quantum jumps, in far less memory.",
        .fallback = "auto",
        .words = {"auto", "exact", "liouvillian", "trajectories"}},
       {.name = "trajectories",
        .type = Type::count,
        .help = "The number of samples for --method trajectories.",
        .fallback = "1000",
        .bounds = {2, 1e15}}});
  options.push_back(
      {.name = "save-state",
       .type = Type::flag,
       .help = "Store the density matrix after --cycles, and its basis, in /states/ROW.",
       .in_table = false});
  return options;
}

sweep::Command qca_command() {
  return {
      .name = "qca",
      .summary = "Run the quantum automaton",
      .description =
          "A dissipative stage of length t fills free vertices until the set is maximal. Each "
          "cycle then drives the state with the PXP Hamiltonian for an angle theta, and fills it "
          "again. "
          "A smaller angle gives a higher P_MIS in the end, after more cycles. At t = inf one run "
          "gives P_MIS at every cycle, its peak and its limit.",
      .examples = {"misca qca --graph chain:17 --theta 0.1",
                   "misca qca --graph house --theta 0.1:0.5:0.1 --cycles 20",
                   "misca qca --graph chain:9 --theta optimal --target 0.8",
                   "misca qca --graph diamond --driver pxp,detuned,mixed",
                   "misca qca --graph chain:5 --theta 0.3 --t 5 --cycles 10 --decay 0.01",
                   "misca qca --graph chain:21 --cycles 10 --method trajectories"},
      .options = qca_options(),
      .columns = qca_columns(),
      .series = qca_series(),
      .plan = plan_qca,
      .run = run_qca};
}

const Registration qca_registration(qca_command);

}  // namespace
}  // namespace misca::commands
