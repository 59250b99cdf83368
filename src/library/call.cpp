#include "library/call.hpp"

#include <omp.h>

#include <cmath>
#include <mutex>

#include "commands/registry.hpp"
#include "hpc/memory.hpp"
#include "hpc/petsc.hpp"
#include "misca/errors.hpp"
#include "sweep/columns.hpp"
#include "sweep/values.hpp"

namespace misca::library {

std::vector<store::Cell> checked_values(const std::vector<sweep::Option>& options, Given given) {
  std::vector<store::Cell> values;
  for (sweep::Option option : options) {
    if (option.high_only_catches_slips) option.bounds.high = INFINITY;
    const std::string& text = given[option.name].empty() ? option.fallback : given[option.name];
    try {
      values.push_back(text.empty() ? store::Cell() : sweep::parse_one_value(option, text));
    } catch (const InputError& error) {
      throw InputError(option.name + ": " + error.what());
    }
  }
  return values;
}

problem::Problem checked_problem(const Graph& graph, const std::vector<double>& weights) {
  if (!weights.empty()) sweep::check_weights(weights, graph.size(), "the graph");
  return {graph, weights};
}

store::Row run_command(const std::string& name, const Graph& graph,
                       const std::vector<double>& weights, const Given& given, std::uint64_t seed) {
  static const std::vector<sweep::Command> all = commands::all();
  static const std::vector<store::Schema> schemas = [] {  // Rows point at them.
    std::vector<store::Schema> list(all.size());
    for (std::size_t i = 0; i < all.size(); ++i) list[i] = sweep::schema_of(all[i]);
    return list;
  }();
  if (graph.size() == 0) throw InputError("the graph has no vertices");
  const std::size_t position = store::position_of(name, all);
  const sweep::Command& command = all[position];
  const sweep::Parameters parameters(command.options, checked_values(command.options, given));
  const graph::Instance instance{.graph = graph, .name = "the graph", .weights = weights};
  const problem::Problem problem = checked_problem(graph, weights);
  const auto built = [&]() -> const problem::Problem& { return problem; };
  const auto has_positions = [] { return false; };
  const double edges = graph.edge_count();
  const hpc::Cost cost =
      command.plan({graph.size(), edges, built, has_positions, instance.name}, parameters);

  static std::mutex petsc_is_not_thread_safe;
  std::unique_lock turn(petsc_is_not_thread_safe, std::defer_lock);
  if (cost.uses_petsc) {
    turn.lock();
    hpc::start_petsc_as_guest();
  }
  store::Row row(schemas[position]);
  const hpc::Context context{.threads = omp_get_max_threads(),
                             .memory = static_cast<double>(hpc::usable_memory())};
  const sweep::Job job{instance, problem, parameters, context, sweep::job_seed(seed, problem)};
  command.run(job, row);
  command.complete(job, row);
  return row;
}

StateSummary state_summary(const store::Row& row) {
  StateSummary state{row.number("mean_size"), row.number("mean_weight"), row.number("purity"),
                     row.series<double>("vertices/density")};
  for (const std::string& bits : row.series<std::string>("shots/bits")) {
    Shot shot{
        {},
        static_cast<std::uint64_t>(row.series<std::int64_t>("shots/count")[state.shots.size()])};
    for (Vertex v = 0; v < bits.size(); ++v) {
      if (bits[v] == '1') shot.vertices.push_back(v);
    }
    state.shots.push_back(std::move(shot));
  }
  return state;
}

}  // namespace misca::library
