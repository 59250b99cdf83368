#include "commands/optimum.hpp"

#include <fmt/format.h>

#include <cmath>
#include <mutex>
#include <unordered_map>

#include "base/stopwatch.hpp"
#include "misca/errors.hpp"

namespace misca::commands {
namespace {

/// For a row that was refused, and to check --mis-size. Neither should wait for a long search.
constexpr std::uint64_t short_effort = 2000;

constexpr std::string_view size_in_words = "the size of a maximum independent set";

std::uint64_t search_effort(const sweep::Job& job, const store::Row& row) {
  const bool is_short = job.parameters.has("mis-size") || row.status() == store::Status::too_large;
  return std::min(job.parameters.count("mis-effort"), is_short ? short_effort : UINT64_MAX);
}

problem::MisSearch exact_search(const sweep::Job& job, std::uint64_t effort) {
  if (effort == 0) return {};
  hpc::Context context = job.context.alone();
  context.on_progress = [&](double, auto) { job.context.progress(NAN, "exact MIS search"); };
  // One rank must not leave a row alone: the rest of its team would wait for it.
  if (job.context.team.size() > 1) context.stop_flag = nullptr;
  return job.problem.search(effort, context);
}

std::optional<double> proven_size(const problem::MisSearch& search) {
  return search.proven ? std::optional<double>(search.best_set.size()) : std::nullopt;
}

/// The rows of one graph share a search, unless it is quicker to repeat than to keep.
std::optional<double> shared_search(const sweep::Job& job, std::uint64_t effort) {
  static std::mutex mutex;
  static std::unordered_map<std::uint64_t, std::optional<double>> slow_searches;
  const std::uint64_t key = base::hash_of(job.seed, effort);
  if (const std::lock_guard lock(mutex); slow_searches.contains(key)) return slow_searches[key];
  const base::Stopwatch stopwatch;
  const std::optional<double> proven = proven_size(exact_search(job, effort));
  if (const std::lock_guard lock(mutex); stopwatch.seconds() > 2e-3) slow_searches[key] = proven;
  return proven;
}

void store_search(const sweep::Job& job, std::optional<double> size, std::uint64_t effort,
                  store::Row& row) {
  if (!size && job.parameters.has("mis-size")) size = job.parameters.real("mis-size");
  row.set("mis_size", size);
  if (size || row.status() == store::Status::too_large) return;
  row.flag(store::Status::unproven,
           fmt::format("{} is not proven within --mis-effort {}. Raise that, or give --mis-size",
                       size_in_words, effort));
}

void complete_optimum(const sweep::Job& job, store::Row& row) {
  const std::optional<problem::Optimum> optimum = find_optimum(job, row);
  if (optimum && job.parameters.has("mis-size") &&
      optimum->size != job.parameters.count("mis-size")) {
    row.note(fmt::format("--mis-size {} is wrong and was not used: a maximum set has {} vertices",
                         job.parameters.count("mis-size"), optimum->size));
  }
}

void check_given_optimum(const sweep::Preview& graph, const sweep::Parameters& parameters) {
  if (parameters.has("mis-size") && parameters.count("mis-size") > graph.n) {
    throw InputError(fmt::format("--mis-size is {}, but {} has only {} vertices",
                                 parameters.count("mis-size"), graph.name, graph.n));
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
       {.name = "mis-effort",
        .type = sweep::Type::count,
        .help = "Nodes that the exact search for that size may visit; 0 skips it.",
        .fallback = std::to_string(problem::default_mis_effort),
        .shared = true}});
  command.graph_columns = {
      {"mis_size", store::Kind::count, "The size of a maximum independent set."}};
  command.plan = [plan = command.plan](const auto& graph, const auto& parameters) {
    check_given_optimum(graph, parameters);
    return plan(graph, parameters);
  };
  command.run = [run = command.run](sweep::Job job, store::Row& row) {
    job.mis_size = [&] {
      return find_optimum(job, row) ? std::optional<Vertex>(row.index("mis_size")) : std::nullopt;
    };
    run(job, row);
  };
  command.complete = complete_optimum;
}

void store_optimum(const problem::Optimum& optimum, store::Row& row) {
  row.set("mis_size", optimum.size);
}

std::optional<problem::Optimum> find_optimum(const sweep::Job& job, store::Row& row) {
  if (!row.number("mis_size") && !row.notes(size_in_words)) {
    const std::uint64_t effort = search_effort(job, row);
    store_search(job, shared_search(job, effort), effort, row);
  }
  const std::optional<double> size = row.number("mis_size");
  if (!size) return {};
  return problem::Optimum{*size, static_cast<Vertex>(*size)};
}

std::optional<problem::Optimum> credible_optimum(const sweep::Job& job,
                                                 const problem::Optimum& found, store::Row& row) {
  const std::optional<problem::Optimum> optimum = find_optimum(job, row);
  if (!optimum || found.size <= optimum->size) return optimum;
  row.flag(store::Status::unproven,
           fmt::format("--mis-size {} IS WRONG: a run found an independent set of {} vertices. "
                       "Nothing that depends on the optimum is reported",
                       optimum->size, found.size));
  return {};
}

problem::MisSearch search_best_set(const sweep::Job& job, std::uint64_t most_effort,
                                   store::Row& row) {
  const std::uint64_t effort = std::min(search_effort(job, row), most_effort);
  problem::MisSearch search = exact_search(job, effort);
  store_search(job, proven_size(search), effort, row);
  return search;
}

}  // namespace misca::commands
