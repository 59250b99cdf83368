#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "commands/optimum.hpp"
#include "commands/registry.hpp"
#include "graph/operations.hpp"

namespace misca::commands {
namespace {

/// Sets the counts that are exact, and says why the others are empty.
void store_set_counts(const problem::SetCounts& counts, const std::string& why_unknown,
                      store::Row& row) {
  std::string huge;
  std::string unknown;
  for (const auto& [column, count] : {std::pair("mis_count", counts.maximum),
                                      {"maximal_count", counts.maximal},
                                      {"independent_count", counts.independent}}) {
    if (std::isfinite(count)) {
      row.set(column, static_cast<std::int64_t>(count));
    } else {
      std::string& list = std::isinf(count) ? huge : unknown;
      list += fmt::format("{}{}", list.empty() ? "" : ", ", column);
    }
  }
  if (!huge.empty()) row.note(fmt::format("2^53 or more, too large to store exactly: {}.", huge));
  if (!unknown.empty()) row.note(fmt::format("{}: {}.", why_unknown, unknown));
}

void run_info(const sweep::Job& job, store::Row& row) {
  const auto components = graph::smallest_components_first(job.graph());
  row.set("components", components.size());
  row.set("max_degree", job.graph().max_degree());
  find_optimum(job, row);
  const std::uint64_t effort = job.parameters.count("count-effort");
  if (effort == 0) return;
  constexpr Vertex limit = problem::largest_counted_component;
  const bool too_large = !components.empty() && components.back().size() > limit;
  store_set_counts(job.problem.counts(effort, job.context),
                   too_large ? fmt::format("Not counted in a component of over {} vertices", limit)
                             : "Not counted within --count-effort",
                   row);
}

hpc::Cost plan_info(const sweep::Preview& graph, const sweep::Parameters& /*parameters*/) {
  const double size = graph.n + graph.edges;
  const double searches = std::min(1e-5 * std::exp2(graph.n / 6.0), 3.0);
  return {.seconds = searches + 1e-6 * size, .bytes = 60 * size + 4e7 * searches};
}

sweep::Command info_command() {
  using store::Kind;
  return {
      .name = "info",
      .summary = "Describe graphs and count their independent sets",
      .description =
          "Finds the size of a maximum independent set by an exact search, and counts the maximum, "
          "the maximal and all independent sets. A count is exact, or empty with the reason in the "
          "note. The last two counts decide what the quantum automaton costs.",
      .examples = {"misca info --graph petersen --graph chain:21",
                   "misca info --family unit-disk --n 20:60:10 --k 4 --instances 3"},
      .options = {{.name = "count-effort",
                   .type = sweep::Type::count,
                   .help = "The nodes that each count may visit; 0 skips the counts.",
                   .fallback = std::to_string(problem::default_count_effort),
                   .in_table = false}},
      .columns = {{"components", Kind::count, "The number of connected components."},
                  {"max_degree", Kind::count, "The most neighbours that a vertex has."},
                  {"mis_count", Kind::count,
                   "The number of maximum (with weights, heaviest) independent sets."},
                  {"maximal_count", Kind::count, "The number of maximal independent sets."},
                  {"independent_count", Kind::count,
                   "The number of independent sets, the empty one included."}},
      .plan = plan_info,
      .run = run_info};
}

const Registration info_registration(info_command);

}  // namespace
}  // namespace misca::commands
