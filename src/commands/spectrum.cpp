#include "qca/spectrum/spectrum.hpp"

#include "commands/lists.hpp"
#include "commands/operator_file.hpp"
#include "commands/optimum.hpp"
#include "commands/protocol_options.hpp"
#include "commands/qca_states.hpp"
#include "commands/registry.hpp"
#include "commands/statistics.hpp"
#include "misca/errors.hpp"

namespace misca::commands {
namespace {

namespace spectrum = qca::spectrum;

spectrum::Subject spectrum_subject(const sweep::Parameters& parameters,
                                   const problem::Problem& problem) {
  spectrum::Subject subject{protocol_of(parameters, problem)};
  if (parameters.is("of", "liouvillian")) {
    const qca::Protocol usual;
    if (subject.protocol.theta != usual.theta || subject.protocol.t != usual.t) {
      throw InputError(
          "--theta and --t need --of cycle; the drive of the Liouvillian is set by --omega");
    }
    subject.omega = parameters.has("omega") ? parameters.real("omega") : 0;
    if (subject.protocol.measure)
      throw InputError(
          "--measure belongs to a cycle, and the Liouvillian has none: use --of cycle");
    check_weighted_drive(problem, "--omega", *subject.omega);
  } else if (parameters.has("omega")) {
    throw InputError("--omega needs --of liouvillian; the drive of a cycle is set by --theta");
  } else {
    check_cycle(problem, subject.protocol);
  }
  return subject;
}

spectrum::Request spectrum_request(const sweep::Parameters& parameters) {
  spectrum::Request request{parameters.count("eigenvalues")};
  if (parameters.is("solver", "iterative")) request.solver = spectrum::Solver::iterative;
  if (parameters.is("solver", "direct")) request.solver = spectrum::Solver::direct;
  return request;
}

hpc::Cost plan_spectrum(const sweep::Preview& preview, const sweep::Parameters& parameters) {
  const Graph& graph = preview.graph();
  const spectrum::Subject subject = spectrum_subject(parameters, preview.problem());
  spectrum::check(graph, subject);
  if (parameters.has("write-operator")) check_operator_size(graph, subject);
  return spectrum::cost(graph, subject, spectrum_request(parameters));
}

void check_spectrum_write(const sweep::Parameters& parameters, std::uint64_t /*graphs*/,
                          std::uint64_t rows) {
  if (!parameters.has("write-operator")) return;
  if (rows > 1) throw InputError("--write-operator takes one graph and one value of each option");
  check_operator_path(parameters.text("write-operator"));
}

void write_spectrum_operator(const sweep::Parameters& parameters, const sweep::Results& results) {
  results([&](const store::Row& /*row*/, const graph::Instance& instance) {
    const problem::Problem problem(instance.graph, instance.weights);
    write_operator(parameters.text("write-operator"), problem,
                   spectrum_subject(parameters, problem));
  });
}

void store_spectrum_series(const spectrum::Spectrum& result, store::Row& row) {
  const auto store = [&](const char* name, const auto& read) {
    row.set_series(name, mapped(result.eigenvalues, read));
  };
  store("eigenvalues/real", [](const auto& e) { return e.value.real(); });
  store("eigenvalues/imag", [](const auto& e) { return e.value.imag(); });
  store("eigenvalues/residual", [](const auto& e) { return e.residual; });
  store("eigenvalues/error", [](const auto& e) { return e.error; });
  store_likeliest("steady", result.likeliest, row);
}

void run_spectrum(const sweep::Job& job, store::Row& row) {
  const spectrum::Subject subject = spectrum_subject(job.parameters, job.problem);
  store_protocol(job.parameters, subject.protocol, row);
  if (subject.omega) {
    row.set("omega", *subject.omega);
    row.set_cell("theta", {});
    row.set_cell("t", {});
  }
  spectrum::Request request = spectrum_request(job.parameters);
  request.save_state = state_sink(job);
  request.readout = readout_of(job);
  const spectrum::Spectrum result = spectrum::analyse(job.problem, subject, request, job.context);
  store_optimum(result.optimum, row);
  row.set("solver", result.solver);
  store_means(result.means, row);
  store_statistics(job.problem, result.optimum, result.statistics, row);
  row.set("gap", result.gap);
  row.set("gap_err", result.gap_error);
  row.set("steady_dim", result.steady_dim);
  row.set("p_mis", result.p_mis);
  row.set("p_mis_err", result.p_mis_error);
  if (!result.likeliest.bits.empty()) row.set("likeliest", result.likeliest.bits.front());
  store_spectrum_series(result, row);
  if (!result.remark.empty()) row.note(result.remark);
  if (!result.doubt.empty()) row.flag(store::Status::unconverged, result.doubt);
}

std::vector<sweep::Option> spectrum_options() {
  using sweep::Type;
  std::vector<sweep::Option> options{
      {.name = "of",
       .type = Type::choice,
       .help = "The operator: one cycle, or the Liouvillian of the dissipation, omega times the "
               "drive and the noise all at once, which takes no theta or t.",
       .fallback = "cycle",
       .words = {"cycle", "liouvillian"}},
      {.name = "omega",
       .help = "The strength of the drive for --of liouvillian. By default 0.",
       .bounds = {0, 1000},
       .unit = "pump rate"}};
  append(options, protocol_options());
  options.push_back({.name = "eigenvalues",
                     .type = Type::count,
                     .help = "How many distinct eigenvalues to store, from the steady one on. 0 "
                             "gives only the steady states, without the gap, and is far quicker.",
                     .fallback = "6",
                     .bounds = {0, 1000},
                     .in_table = false});
  options.push_back({.name = "solver",
                     .type = Type::choice,
                     .help = "Find the steady states without a matrix, or by factorising it, which "
                             "also resolves tiny gaps. auto factorises a small Liouvillian, and "
                             "whatever fits where the other fails.",
                     .fallback = "auto",
                     .words = {"auto", "iterative", "direct"},
                     .in_table = false});
  options.push_back(
      {.name = "write-operator",
       .type = Type::output_file,
       .help = "Write the operator to FILE.mtx as a complex Matrix Market file that acts on the "
               "stacked columns of rho, and its basis to FILE.basis.txt."});
  options.push_back({.name = "save-state",
                     .type = Type::flag,
                     .help = "Store the steady density matrix and its basis in /states/ROW.",
                     .in_table = false});
  return options;
}

sweep::Command spectrum_command() {
  using store::Element;
  using store::Kind;
  sweep::Command command{
      .name = "spectrum",
      .summary = "Find the gap and the steady states of the quantum automaton",
      .description =
          "Gives the slowest eigenvalues of one cycle or of the driven Liouvillian, the gap, the "
          "number of steady states, and the one that the start reaches. What "
          "cannot be decided stays empty, and the row is then unconverged.",
      .examples = {"misca spectrum --graph chain:7 --of cycle --theta 0.1",
                   "misca spectrum --graph house --of liouvillian --omega 0.1:0.5:0.1 --decay 0.1",
                   "misca spectrum --graph diamond --theta 0.3 --t 2 --eigenvalues 12 --save-state",
                   "misca spectrum --graph chain:5 --of liouvillian --omega 0.5 --write-operator "
                   "chain.mtx"},
      .options = spectrum_options(),
      .columns =
          {{"gap", Kind::real,
            "The slowest non-zero decay rate of the Liouvillian, or 1 - |eigenvalue| for the "
            "slowest decaying mode of the cycle."},
           {"gap_err", Kind::real, "An estimate of the error of gap.", "", false},
           {"steady_dim", Kind::count,
            "The multiplicity of the eigenvalue 0, or 1 for a cycle, among all complex matrices."},
           {"p_mis", Kind::real, "P_MIS of the steady state that the start reaches."},
           {"p_mis_err", Kind::real, "An estimate of the error of p_mis.", "", false},
           {"likeliest", Kind::text,
            "The likeliest configuration of that state; character i is vertex i.", "", false}},
      .series =
          {{"eigenvalues/real", Element::real, "Distinct eigenvalues, the slowest first."},
           {"eigenvalues/imag", Element::real, "Their imaginary parts."},
           {"eigenvalues/residual", Element::real,
            "|Ax - eigenvalue x| for the unit eigenvector x."},
           {"eigenvalues/error", Element::real,
            "An estimate of each one's error, far above the residual if it is nearly defective."}},
      .plan = plan_spectrum,
      .run = run_spectrum,
      .check_write = check_spectrum_write,
      .write = write_spectrum_operator};
  append(command.columns, mean_columns("in that state", "The error"));
  append(command.series,
         likeliest_series("steady", "The ten likeliest configurations of the steady state",
                          "in that state"));
  add_statistics(command);
  return command;
}

const Registration spectrum_registration(spectrum_command);

}  // namespace
}  // namespace misca::commands
