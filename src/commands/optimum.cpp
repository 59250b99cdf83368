#include "commands/optimum.hpp"

#include <fmt/format.h>

#include <cmath>
#include <mutex>
#include <unordered_map>

#include "base/stopwatch.hpp"
#include "misca/errors.hpp"
#include "sweep/columns.hpp"

namespace misca::commands {
namespace {

/// For a row that was refused, and to check what the user gave. Neither should wait for long.
constexpr std::uint64_t short_effort = 2000;

/// What the exact search maximises. Unless the weights differ, the size settles both.
struct Maximum {
  bool of_weight;
  const char* column;
  const char* option;
  const char* in_words;
};
constexpr Maximum maximum_size{false, "mis_size", "mis-size",
                               "the size of a maximum independent set"};
constexpr Maximum maximum_weight{true, "mis_weight", "mis-weight",
                                 "the weight of a heaviest independent set"};

const Maximum& objective_of(const sweep::Job& job) {
  return job.problem.weighted() ? maximum_weight : maximum_size;
}

std::optional<double> given_value(const sweep::Job& job, const Maximum& maximum) {
  if (job.parameters.has(maximum.option)) return job.parameters.real(maximum.option);
  if (job.problem.weighted() || !job.parameters.has("mis-weight")) return {};
  return std::round(job.parameters.real("mis-weight") / job.problem.weight(0));
}

std::uint64_t search_effort(const sweep::Job& job, const Maximum& maximum, const store::Row& row) {
  const bool is_short = given_value(job, maximum) || row.status() == store::Status::too_large;
  return std::min(job.parameters.count("mis-effort"), is_short ? short_effort : UINT64_MAX);
}

problem::MisSearch exact_search(const sweep::Job& job, const Maximum& maximum,
                                std::uint64_t effort) {
  if (effort == 0) return {};
  hpc::Context context = job.context_of_rank();
  context.on_progress = [&](double, auto) { job.context.progress(NAN, "exact MIS search"); };
  return maximum.of_weight ? job.problem.search(effort, context)
                           : problem::search_mis(job.graph(), effort, context);
}

std::optional<double> proven_value(const sweep::Job& job, const Maximum& maximum,
                                   const problem::MisSearch& search) {
  if (!search.proven) return {};
  return maximum.of_weight ? job.problem.weight_of(search.best_set) : search.best_set.size();
}

/// The rows of one graph share a search, unless it is quicker to repeat than to keep.
std::optional<double> shared_search(const sweep::Job& job, const Maximum& maximum,
                                    std::uint64_t effort) {
  static std::mutex mutex;
  static std::unordered_map<std::uint64_t, std::optional<double>> slow_searches;
  const std::uint64_t key = base::hash_of(job.seed, maximum.of_weight, effort);
  if (const std::lock_guard lock(mutex); slow_searches.contains(key)) return slow_searches[key];
  const base::Stopwatch stopwatch;
  const std::optional<double> proven =
      proven_value(job, maximum, exact_search(job, maximum, effort));
  if (const std::lock_guard lock(mutex); stopwatch.seconds() > 2e-3) slow_searches[key] = proven;
  return proven;
}

void store_search(const sweep::Job& job, const Maximum& maximum, std::optional<double> proven,
                  std::uint64_t effort, store::Row& row) {
  row.set(maximum.column, proven ? proven : given_value(job, maximum));
  if (row.number(maximum.column) || row.status() == store::Status::too_large) return;
  const std::string limit = effort < job.parameters.count("mis-effort")
                                ? "the time allowed. Allow more"
                                : fmt::format("--mis-effort {}. Raise that", effort);
  // Where the weights differ, no result depends on the size.
  const bool matters = &maximum == &objective_of(job);
  row.flag(matters ? store::Status::unproven : store::Status::ok,
           fmt::format("{} is not proven within {}, or give --{}", maximum.in_words, limit,
                       maximum.option));
}

/// Searches, unless the row has the value or says why it has none.
std::optional<double> find_maximum(const sweep::Job& job, const Maximum& maximum, store::Row& row,
                                   std::uint64_t most_effort = UINT64_MAX) {
  if (!row.number(maximum.column) && !row.notes(maximum.in_words)) {
    const std::uint64_t effort = std::min(search_effort(job, maximum, row), most_effort);
    store_search(job, maximum, shared_search(job, maximum, effort), effort, row);
  }
  return row.number(maximum.column);
}

/// Where every vertex weighs `weight`, each column such as `mean_weight` follows from its size.
void fill_weights_from_sizes(double weight, store::Row& row) {
  const std::vector<store::Column>& columns = row.schema().columns;
  for (const store::Column& column : columns) {
    if (!sweep::is_weight(column.name) || row.number(column.name)) continue;
    const std::string size =
        std::string(column.name).replace(column.name.find("_weight"), 7, "_size");
    if (store::declares(columns, size))
      row.set(column.name, weight * row.number(size).value_or(NAN));
  }
}

bool same_weight(double a, double b) {
  return problem::Optimum{a}.attained_by(b) && problem::Optimum{b}.attained_by(a);
}

void complete_optimum(const sweep::Job& job, store::Row& row) {
  find_optimum(job, row);
  find_maximum(job, maximum_size, row);
  if (!job.problem.weighted()) fill_weights_from_sizes(job.problem.weight(0), row);
  for (const Maximum& maximum : {maximum_size, maximum_weight}) {
    const std::optional<double> value = row.number(maximum.column);
    if (!value || !job.parameters.has(maximum.option)) continue;
    const double given = job.parameters.real(maximum.option);
    if (same_weight(given, *value)) continue;
    row.note(fmt::format("--{} {} is wrong and was not used: {}", maximum.option, given,
                         maximum.of_weight ? fmt::format("a heaviest set weighs {}", *value)
                                           : fmt::format("a maximum set has {} vertices", *value)));
  }
}

void check_given_optimum(const sweep::Preview& graph, const sweep::Parameters& parameters) {
  if (parameters.has("mis-size") && parameters.count("mis-size") > graph.n) {
    throw InputError(fmt::format("--mis-size is {}, but {} has only {} vertices",
                                 parameters.count("mis-size"), graph.name, graph.n));
  }
  if (!parameters.has("mis-weight")) return;
  const problem::Problem& problem = graph.problem();
  const double given = parameters.real("mis-weight");
  problem::Optimum all;
  for (Vertex v = 0; v < graph.n; ++v) all.weight += problem.weight(v);
  if (all.exceeded_by(given)) {
    throw InputError(fmt::format("--mis-weight is {}, but all of {} weighs only {}", given,
                                 graph.name, all.weight));
  }
  if (problem.weighted()) return;
  const double each = problem.weight(0);
  const double size =
      parameters.has("mis-size") ? parameters.real("mis-size") : std::round(given / each);
  if (!same_weight(size * each, given)) {
    throw InputError(
        fmt::format("--mis-weight is {}, but each vertex of {} weighs {}, so a set of {} weighs {}",
                    given, graph.name, each, size, size * each));
  }
}

}  // namespace

void add_optimum(sweep::Command& command) {
  command.options.insert(
      command.options.begin(),
      {{.name = "mis-size",
        .type = sweep::Type::count,
        .help = "The size of a maximum independent set, if you know it. A short search checks it.",
        .shared = true},
       {.name = "mis-weight",
        .help = "The weight of a heaviest independent set, likewise.",
        .bounds = {.excludes_low = true},
        .shared = true},
       {.name = "mis-effort",
        .type = sweep::Type::count,
        .help = "Nodes that the exact search for either may visit; 0 skips it.",
        .fallback = std::to_string(problem::default_mis_effort),
        .shared = true}});
  command.graph_columns = {
      {"mis_size", store::Kind::count, "The size of a maximum independent set."},
      {"mis_weight", store::Kind::real, "The weight of a heaviest independent set."}};
  command.plan = [plan = command.plan](const auto& graph, const auto& parameters) {
    check_given_optimum(graph, parameters);
    return plan(graph, parameters);
  };
  command.complete = complete_optimum;
  command.upgrade = [upgrade = command.upgrade](store::Row& row) {
    if (upgrade) upgrade(row);
    // The table shows the weights only if there are any.
    const auto& columns = row.schema().columns;
    if (!columns[store::position_of("mis_weight", columns)].in_table)
      fill_weights_from_sizes(1, row);
  };
}

void store_optimum(const problem::Optimum& optimum, store::Row& row) {
  row.set("mis_weight", optimum.weight);
  if (optimum.size > 0) row.set("mis_size", optimum.size);
}

std::optional<problem::Optimum> find_optimum(const sweep::Job& job, store::Row& row) {
  const std::optional<double> best = find_maximum(job, objective_of(job), row);
  if (!best) return {};
  if (!job.problem.weighted())
    return problem::Optimum{*best * job.problem.weight(0), static_cast<Vertex>(*best)};
  return problem::Optimum{*best,
                          static_cast<Vertex>(find_maximum(job, maximum_size, row).value_or(0))};
}

std::optional<problem::Optimum> credible_optimum(const sweep::Job& job,
                                                 const problem::Optimum& found, store::Row& row) {
  const std::optional<problem::Optimum> optimum = find_optimum(job, row);
  if (!optimum) return {};
  const bool too_heavy = optimum->exceeded_by(found.weight);
  const bool too_many = row.number("mis_size") && found.size > optimum->size;
  if (!too_heavy && !too_many) return optimum;
  const bool of_weight = job.problem.weighted() ? too_heavy : !job.parameters.has("mis-size");
  const std::string wrong =
      of_weight
          ? fmt::format("--mis-weight {} IS WRONG: a run found an independent set of weight {}",
                        optimum->weight, found.weight)
          : fmt::format("--mis-size {} IS WRONG: a run found an independent set of {} vertices",
                        optimum->size, found.size);
  if (job.problem.weighted() && !too_heavy) {
    row.note(wrong);
    return optimum;
  }
  row.flag(store::Status::unproven, wrong + ". Nothing that depends on the optimum is reported");
  return {};
}

problem::MisSearch search_best_set(const sweep::Job& job, std::uint64_t most_effort,
                                   store::Row& row) {
  const Maximum& objective = objective_of(job);
  const std::uint64_t effort = std::min(search_effort(job, objective, row), most_effort);
  problem::MisSearch search = exact_search(job, objective, effort);
  store_search(job, objective, proven_value(job, objective, search), effort, row);
  find_maximum(job, maximum_size, row, most_effort);
  return search;
}

}  // namespace misca::commands
