#include "pca/solve.hpp"

#include <fmt/format.h>

#include <cmath>
#include <filesystem>
#include <ostream>

#include "base/file.hpp"
#include "base/hash.hpp"
#include "base/text.hpp"
#include "commands/best_set.hpp"
#include "commands/registry.hpp"
#include "misca/errors.hpp"
#include "pca/estimates.hpp"
#include "store/csv.hpp"

namespace misca::commands {
namespace {

pca::Effort effort_of(const sweep::Parameters& parameters, Vertex n, double edges) {
  pca::Effort effort = pca::default_effort(n, edges);
  if (!parameters.is("runs", "auto")) effort.runs = parameters.count("runs");
  if (!parameters.is("stage-steps", "auto")) effort.stage_steps = parameters.count("stage-steps");
  return effort;
}

void run_solve(const sweep::Job& job, store::Row& row) {
  const pca::Effort effort =
      effort_of(job.parameters, job.graph().size(), job.graph().edge_count());
  row.set("runs", effort.runs);
  row.set("stage_steps", effort.stage_steps);
  const pca::Tally tally =
      pca::solve(job.graph(), effort, base::hash_of(job.seed, effort.stage_steps), job.context);
  if (!job.context.team.leads()) return;

  const std::size_t size = tally.best_set.size();
  store_best_set(job.problem, tally.best_set, row);
  row.set("energy", -static_cast<std::int64_t>(size));
  row.set("best_runs", tally.sizes.count_of(size));
  row.set("mean_size", pca::mean_size(tally).value);
  row.set("mean_steps", pca::mean_steps(tally).value);
  const auto optimum = credible_optimum(job, tally.best_set, row);
  row.set("proven_optimal", optimum && optimum->attained_by(size));
  if (!optimum || optimum->attained_by(size)) return;
  row.note(
      fmt::format("The set has {} vertices and a maximum one has {}. More --runs or "
                  "--stage-steps may find a larger one",
                  size, optimum->size));
}

hpc::Cost plan_solve(const sweep::Preview& graph, const sweep::Parameters& parameters) {
  const pca::Effort effort = effort_of(parameters, graph.n, graph.edges);
  return {.seconds = pca::solve_seconds(graph.n, graph.edges, effort),
          .bytes = pca::sampler_bytes(graph.n, graph.edges, effort.runs, 1),
          .ranks = std::ceil(effort.runs / 512.0)};
}

bool names_csv_file(const std::filesystem::path& path) {
  return base::lower(path.extension().string()) == ".csv";
}

void check_set_file(const sweep::Parameters& parameters, std::uint64_t /*graphs*/,
                    std::uint64_t rows) {
  if (rows > 1 && parameters.has("write") && !names_csv_file(parameters.text("write"))) {
    throw InputError(fmt::format(
        "--write {} can hold one set, and there are {} rows. A name ending in .csv holds them all",
        parameters.text("write"), rows));
  }
}

/// Calls visit(row, label) for each vertex of each best set.
template <class Visit>
void for_each_label(const sweep::Results& results, const Visit& visit) {
  results([&](const store::Row& row, const graph::Instance& instance) {
    for (const std::int64_t v : row.series<std::int64_t>("best_set")) visit(row, instance.label(v));
  });
}

void write_sets_as_csv(std::ostream& out, const sweep::Results& results) {
  using store::Kind;
  const store::Schema schema{{{"row", Kind::index}, {"graph", Kind::text}, {"vertex", Kind::text}}};
  store::write_csv(out, schema, [&](const store::RowVisitor& write) {
    store::Row line(schema);
    for_each_label(results, [&](const store::Row& row, const std::string& label) {
      line.cells = {row.cell("row"), row.cell("graph"), label};
      write(line);
    });
  });
}

void write_sets(const sweep::Parameters& parameters, const sweep::Results& results) {
  if (!parameters.has("write")) return;
  base::write_whole_file(parameters.text("write"), [&](std::ostream& out) {
    if (names_csv_file(parameters.text("write"))) return write_sets_as_csv(out, results);
    for_each_label(results, [&](const store::Row& /*row*/, const std::string& label) {
      out << base::printable(label) << '\n';
    });
  });
}

sweep::Command solve_command() {
  using store::Kind;
  using sweep::Type;
  return {
      .name = "solve",
      .summary = "Find a large independent set with the probabilistic automaton",
      .description =
          "Runs the automaton many times while lowering p, so that vertices of low degree settle "
          "first and every run ends, however dense the graph. The largest set is verified to be "
          "independent and maximal. The exact search only says whether it is optimal; "
          "--mis-effort 0 skips that.",
      .examples = {"misca solve --graph kings:9x9 --write set.txt",
                   "misca solve --family gnm --n 1e6 --k 3 --mis-effort 0"},
      .options = {{.name = "runs",
                   .type = Type::count,
                   .help = "Independent runs. auto is 65536 on small graphs, down to 64 on large "
                           "ones.",
                   .fallback = "auto",
                   .bounds = {1, 1e15},
                   .words = {"auto"}},
                  {.name = "stage-steps",
                   .type = Type::count,
                   .help = "The steps at each p in the slowest schedule; more favours low degrees "
                           "more strictly. auto is 32 to 4096, by the size of the graph.",
                   .fallback = "auto",
                   .bounds = {8, 1e6},
                   .words = {"auto"},
                   .in_table = false},
                  {.name = "write",
                   .type = Type::output_file,
                   .help = "Write the set in the graph's own labels, one on each line. A .csv "
                           "file takes the sets of several rows."}},
      .columns = {best_size_column(),
                  {"energy", Kind::count,
                   "The set's cost, -(vertices in it) + U (edges in it). It has no edges."},
                  {"proven_optimal", Kind::count, "1 if best_size equals mis_size, else 0."},
                  {"best_runs", Kind::count, "The runs that ended at best_size."},
                  {"mean_size", Kind::real, "The mean size of the final set.", "", false},
                  {"mean_steps", Kind::real, "The mean length of a run.", "steps", false}},
      .series = {best_set_series()},
      .plan = plan_solve,
      .run = run_solve,
      .check_write = check_set_file,
      .write = write_sets};
}

const Registration solve_registration(solve_command);

}  // namespace
}  // namespace misca::commands
