#include "commands/anneal/program.hpp"

#include <fmt/format.h>

#include "commands/anneal/formats.hpp"
#include "commands/lists.hpp"
#include "commands/rydberg/options.hpp"
#include "commands/rydberg/placement.hpp"
#include "misca/errors.hpp"
#include "sweep/console.hpp"

namespace misca::commands {
namespace {

constexpr std::array program_files{std::pair("write-braket", &braket_program),
                                   std::pair("write-pulser", &pulser_sequence)};

bool wants_program(const sweep::Parameters& parameters) {
  return parameters.has("write-braket") || parameters.has("write-pulser") ||
         parameters.has("device") || !parameters.is("rabi", "auto") ||
         !parameters.is("spacing", "auto");
}

struct CompiledSweep {
  std::optional<rydberg::SweepProgram> program;
  std::string remark;  ///< On the layout. Without a program, the reason.
  std::vector<std::string> broken;
};

CompiledSweep compile_on(const rydberg::Layout& layout, const problem::Problem& problem,
                         const sweep::Parameters& parameters) {
  if (layout.verdict != rydberg::Layout::Verdict::realised) return {{}, layout.remark};
  const rydberg::Device device =
      parameters.has("device") ? device_of(parameters) : rydberg::aquila();
  const auto given = [&](const char* name) {
    return parameters.is(name, "auto") ? std::nullopt : std::optional(parameters.real(name));
  };
  const rydberg::SweepProgram program = rydberg::compile_sweep(
      problem, layout, sweep_of(parameters), device, given("rabi"), given("spacing"));
  const auto doubt = layout.micrometres && !given("spacing")
                         ? doubt_about_unit(problem.graph(), program.spacing)
                         : std::nullopt;
  return {program, doubt.value_or(layout.remark), rydberg::broken_limits(problem, program, device)};
}

// Random points in a plane have edges of any length, which no scale blockades well. A search evens
// them out.
CompiledSweep compile_program(const graph::Instance& instance, const problem::Problem& problem,
                              const sweep::Parameters& parameters, std::uint64_t seed,
                              const hpc::Context& context) {
  using rydberg::LayoutSource;
  constexpr Vertex most_atoms_to_rearrange = 64;
  const rydberg::Layout layout = rydberg::lay_out(instance, LayoutSource::automatic, seed, context);
  CompiledSweep first = compile_on(layout, problem, parameters);
  if (first.broken.empty() || layout.searched || layout.micrometres ||
      !parameters.is("spacing", "auto") || problem.size() > most_atoms_to_rearrange) {
    return first;
  }
  CompiledSweep second = compile_on(rydberg::lay_out(instance, LayoutSource::search, seed, context),
                                    problem, parameters);
  if (!second.program || second.broken.size() >= first.broken.size()) return first;
  second.remark = "A layout was searched for, since the graph's own positions break more limits";
  return second;
}

// A run may be resumed with a file to write that it did not have at first. So the program is
// compiled again, and not read from the row.
void write_program(const sweep::Parameters& parameters, const sweep::Results& results) {
  results([&](const store::Row& row, const graph::Instance& instance) {
    const problem::Problem problem(instance.graph, instance.weights);
    const CompiledSweep compiled = compile_program(instance, problem, parameters,
                                                   sweep::job_seed(row.index("seed"), problem), {});
    for (const std::string& limit : compiled.broken) {
      if (!row.notes(limit)) sweep::warn(limit);
    }
    for (const auto& [option, format] : program_files) {
      if (!parameters.has(option)) continue;
      const std::string& path = parameters.text(option);
      compiled.program ? write_json(path, format(*compiled.program, problem, instance))
                       : sweep::warn_unwritten(path, "the atoms have no layout");
    }
  });
}

}  // namespace

qca::rivals::Sweep sweep_of(const sweep::Parameters& parameters) {
  return {parameters.real("t"), parameters.real("delta-start"), parameters.real("delta-end"),
          parameters.real("ramp")};
}

void add_program(sweep::Command& command) {
  using sweep::Type;
  append(
      command.options,
      {{.name = "write-braket",
        .type = Type::output_file,
        .help = "Write the register and the waveforms as a Braket AHS program."},
       {.name = "write-pulser",
        .type = Type::output_file,
        .help = "The same as a Pulser sequence."},
       {.name = "device",
        .type = Type::input_file,
        .help = "An INI file with the limits for that program; see input/devices/. By default they "
                "are Aquila's."},
       {.name = "rabi",
        .help =
            "Its Rabi frequency, 2 Omega without 2 pi; auto is the highest that the limits allow.",
        .fallback = "auto",
        .bounds = {1e-3, 1e4},
        .words = {"auto"},
        .unit = "MHz"},
       {.name = "spacing",
        .help = "The distance of its closest two atoms; auto keeps real positions, and scales "
                "others to the blockade.",
        .fallback = "auto",
        .bounds = {0.5, 1e3},
        .words = {"auto"},
        .unit = "um"}});
  append(command.columns,
         {{"duration_us", store::Kind::real, "The duration of the program.", "us"},
          {"limits_broken", store::Kind::count,
           "How many limits of the device or the blockade it breaks. The note names them."}});
  command.check_write = [](const sweep::Parameters& parameters, std::uint64_t, std::uint64_t rows) {
    for (const auto& file : program_files) require_one_experiment(parameters, file.first, rows);
  };
  command.write = write_program;
}

void check_program(const sweep::Preview& graph, const sweep::Parameters& parameters) {
  if (!wants_program(parameters)) return;
  device_of(parameters);
  if (parameters.real("t") == 0) throw InputError("a program for atoms needs a --t above 0");
  if (graph.n == 0 || graph.n > rydberg::max_atoms) {
    throw InputError(fmt::format("a program holds from 1 to {} atoms, and {} has {} vertices",
                                 rydberg::max_atoms, graph.name, graph.n));
  }
}

bool store_program(const sweep::Job& job, store::Row& row) {
  if (!wants_program(job.parameters)) return false;
  const CompiledSweep compiled =
      compile_program(job.instance, job.problem, job.parameters, job.seed, job.context);
  if (!compiled.program) {
    row.note("There is no program for atoms, as " + compiled.remark + ".");
    return false;
  }
  if (!compiled.remark.empty()) row.note(compiled.remark + ".");
  row.set("rabi", compiled.program->rabi());
  if (job.graph().size() > 1) row.set("spacing", compiled.program->spacing);
  row.set("duration_us", compiled.program->duration());
  row.set("limits_broken", compiled.broken.size());
  for (const std::string& limit : compiled.broken) row.note(limit);
  return true;
}

}  // namespace misca::commands
