#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "commands/optimum.hpp"
#include "commands/registry.hpp"
#include "graph/operations.hpp"
#include "problem/size_counts.hpp"

namespace misca::commands {
namespace {

/// Sets the counts that are exact, and says why the others are empty.
void store_set_counts(const problem::SetCounts& counts, bool has_sizes, store::Row& row) {
  std::vector<std::string_view> huge;
  std::vector<std::string_view> unknown;
  for (const auto& [column, count] : {std::pair("mis_count", counts.maximum),
                                      {"maximal_count", counts.maximal},
                                      {"independent_count", counts.independent}}) {
    if (std::isfinite(count)) {
      row.set(column, static_cast<std::int64_t>(count));
    } else if (!row.number(column)) {
      (std::isinf(count) ? huge : unknown).emplace_back(column);
    }
  }
  if (!has_sizes) unknown.emplace_back("hardness");
  if (!huge.empty())
    row.note(fmt::format("2^53 or more, too large to store exactly: {}.", fmt::join(huge, ", ")));
  if (!unknown.empty()) {
    row.note(fmt::format("Not counted within --count-effort and --memory: {}.",
                         fmt::join(unknown, ", ")));
  }
}

void store_size_counts(const problem::SizeCounts& counts, bool weighted, store::Row& row) {
  const std::vector<double>& sets = counts.from_largest();
  std::vector<std::int64_t> sizes(sets.size());
  std::iota(sizes.begin(), sizes.end(), counts.largest() + 1 - sets.size());
  row.set_series("sets_by_size/size", std::move(sizes));
  row.set_series("sets_by_size/count", std::vector(sets.rbegin(), sets.rend()));
  row.set("mis_size", counts.largest());
  row.set("hardness", counts.hardness());
  if (std::isnan(counts.hardness()) && counts.largest() > 0)
    row.note("The counts behind hardness are above 1e308.");
  if (weighted || !std::isfinite(sets[0])) return;
  row.set("mis_count", sets[0]);
  if (sets[0] >= 0x1p53) row.note("mis_count is 2^53 or more, and rounded to about 14 digits.");
}

void run_info(const sweep::Job& job, store::Row& row) {
  row.set("components", graph::components(job.graph()).size());
  row.set("max_degree", job.graph().max_degree());
  const std::uint64_t effort = job.parameters.count("count-effort");
  if (effort == 0) return;
  // The counts come before the search for the optimum, which they may spare.
  const problem::SetCounts counts = job.problem.counts(effort, job.context);
  const bool hopeless = std::isnan(counts.maximum) && !job.problem.weighted();
  const auto by_size =
      hopeless ? std::nullopt : problem::count_by_size(job.graph(), effort, job.context);
  if (by_size) store_size_counts(*by_size, job.problem.weighted(), row);
  find_optimum(job, row);
  store_set_counts(counts, by_size.has_value(), row);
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
          "the maximal and all independent sets. The last two counts decide what the quantum "
          "automaton costs. It also counts the sets of each size, or of the largest few, which "
          "gives the hardness. Lattices and unit-disk graphs are counted up to hundreds of "
          "vertices. A count is exact, unless the note says why it is empty or rounded.",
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
                   "The number of independent sets, the empty one included."},
                  {"hardness", Kind::real,
                   "The independent sets of mis_size - 1 vertices, over mis_size times those of "
                   "mis_size. Weights play no part."}},
      .series = {{"sets_by_size/size", store::Element::integer,
                  "Each size up to mis_size, or the largest few if all would be costly."},
                 {"sets_by_size/count", store::Element::real,
                  "The independent sets of that size: rounded from 2^53, and inf from 1e308."}},
      .plan = plan_info,
      .run = run_info};
}

const Registration info_registration(info_command);

}  // namespace
}  // namespace misca::commands
