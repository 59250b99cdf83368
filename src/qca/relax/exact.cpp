#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "graph/operations.hpp"
#include "misca/errors.hpp"
#include "qca/likeliest.hpp"
#include "qca/relax/methods.hpp"
#include "qca/statistics_sums.hpp"

namespace misca::qca::relax {
namespace {

/// On larger graphs a list of configurations would be long, and hold next to no probability.
constexpr Vertex largest_listed_graph = 1000;

/// Without decay an active vertex with no active neighbour stays on, and they stay off. Returns the
/// other vertices.
std::vector<Vertex> unfrozen_vertices(const Graph& graph, const std::string& start, double decay) {
  std::vector<bool> frozen(graph.size());
  for (Vertex v = 0; v < graph.size() && decay == 0; ++v) {
    const auto around = graph.neighbours(v);
    if (start[v] == '0' ||
        std::any_of(around.begin(), around.end(), [&](Vertex u) { return start[u] == '1'; }))
      continue;
    frozen[v] = true;
    for (const Vertex u : around) frozen[u] = true;
  }
  std::vector<Vertex> others;
  for (Vertex v = 0; v < graph.size(); ++v) {
    if (!frozen[v]) others.push_back(v);
  }
  return others;
}

/// Numbers the states of a component if they fit, and takes their time off `seconds`.
SetNumbering number_states(const Graph& graph, const Request& request, double& seconds,
                           const hpc::Context& context) {
  const std::string_view advice = "Try more ranks on more nodes.";
  const bool pumps = only_pumps(request);
  const double pace = seconds_per_state(graph.size(), request);
  // A state takes at least 8 bytes, and PETSc counts a rank's rows and entries in 32 bits.
  const double ranks = context.team.size();
  const double most = std::min({seconds / pace, ranks * context.memory / 8,
                                pumps ? 4e9 * ranks : std::min(2e9, 1e8 * ranks)});

  std::vector<Edge> edges = graph.edges();
  std::erase_if(edges, [&](const Edge& edge) {
    return request.initial[edge.first] == '1' && request.initial[edge.second] == '1';
  });
  std::optional<SetNumbering> sets =
      SetNumbering::of(Graph(graph.size(), edges), most, std::min(context.memory / 4, 1e9));
  if (!sets) {
    throw TooLarge(
        fmt::format("a component of {} vertices has too many states for the exact chain. {}",
                    graph.size(), advice));
  }
  context.require_memory(pumps ? pumping_bytes(graph, *sets, context)
                               : master_equation_bytes(graph, *sets, request, context),
                         fmt::format("the exact chain on {} states", sets->total()), advice);
  seconds -= pace * static_cast<double>(sets->total()) + 1e-3;
  return std::move(*sets);
}

/// The components of what can still change.
std::vector<Part> moving_parts(const Problem& problem, const std::string& start,
                               std::span<const Vertex> moving) {
  const Graph& graph = problem.graph();
  std::vector<std::vector<Vertex>> components = graph::smallest_components_first(
      moving.size() == graph.size() ? graph : graph::induced_subgraph(graph, moving));
  std::ranges::reverse(components);
  if (!components.empty() && components[0].size() > SetNumbering::most_vertices) {
    throw TooLarge(fmt::format("the exact chain takes components of up to {} vertices, not {}.",
                               SetNumbering::most_vertices, components[0].size()));
  }
  for (std::vector<Vertex>& component : components) {
    for (Vertex& v : component) v = moving[v];
  }
  return parts_of(problem, {.initial = start}, std::move(components));
}

/// The first time from which a deviation stays under the threshold, if that is certain.
template <class Deviation>
std::optional<double> settling_time(const History& history, const Deviation& deviation) {
  if (!history.converged || deviation(history.steady) >= settled_threshold) return {};
  std::size_t steps = history.steps.size();
  while (steps > 0 && deviation(history.steps[steps - 1]) < settled_threshold) --steps;
  return time_of_step(steps);
}

Result summarise(History history, const Request& request) {
  Result result{.statistics = std::move(history.statistics),
                .time_overlap = settling_time(
                    history, [](const Snapshot& at) { return std::abs(1 - at.overlap); }),
                .likeliest = std::move(history.likeliest),
                .found = history.optimum};
  for (std::size_t i = 0; i < observables.size(); ++i)
    result.means[i].value = history.at_t.means[i];
  result.time_settled.value = settling_time(history, [](const Snapshot& at) {
                                return at.unsettled;
                              }).value_or(std::nan(""));
  // A start may hold a vertex that no MIS has.
  const double reaches_mis =
      request.optimum && request.optimum->attained_by(history.optimum.weight) ? 1 : 0;
  if (request.optimum) {
    result.p_mis.value = reaches_mis * history.at_t.p_mis;
    result.p_mis_limit = reaches_mis * history.steady.p_mis;
  }
  double end = time_of_step(history.steps.size());
  if (request.decay == 0) {
    end = std::max(result.time_overlap.value_or(0), result.time_settled.value) + curve_spacing;
  }
  end = std::min({end, request.t, longest_curve});
  for (std::size_t i = 0; time_of_step(i) <= end; i += steps_per_curve_point) {
    if (i >= history.steps.size() && !history.converged) break;
    const Snapshot& at = i < history.steps.size() ? history.steps[i] : history.steady;
    result.times.push_back(time_of_step(i));
    result.unsettled_curve.push_back(at.unsettled);
    if (request.optimum) result.p_mis_curve.push_back(reaches_mis * at.p_mis);
  }
  return result;
}

}  // namespace

bool only_pumps(const Request& request) {
  return request.decay == 0 && request.initial.find('1') == std::string::npos;
}

double seconds_per_state(Vertex size, const Request& request) {
  if (only_pumps(request)) return size * (4e-9 + 3e-11 * size);
  const double time = request.decay > 0 ? std::clamp(request.t, 1.0, longest_curve) : 35;
  return 8e-8 * size * (1 + request.decay) * time;
}

Result run_exact(const Problem& problem, const Request& request, double seconds,
                 const hpc::Context& context) {
  std::string start = request.initial;
  start.resize(problem.size(), '0');
  const std::vector<Vertex> moving = unfrozen_vertices(problem.graph(), start, request.decay);
  const std::vector<Part> parts = moving_parts(problem, start, moving);
  Request own = request;
  if (problem.size() > largest_listed_graph) own.likeliest = 0;
  std::vector<SetNumbering> numberings;
  for (const Part& part : parts) {
    own.initial = part.protocol.initial;
    numberings.push_back(number_states(part.graph(), own, seconds, context));
  }

  History total;
  std::vector<LikelySets> likeliest;
  ProductStatistics product(start, request.readout);
  for (std::size_t p = 0; p < parts.size(); ++p) {
    own.initial = parts[p].protocol.initial;
    own.readout = product.next_readout(parts[p].copies.size());
    History history = (only_pumps(own) ? solve_pumping : solve_master_equation)(
        parts[p].problem, numberings[p], own, context);
    total.include(history, parts[p].copies.size());
    likeliest.push_back(std::move(history.likeliest));
    history.statistics.purity = history.statistics.diagonal_purity;
    product.multiply(history.statistics, parts[p].copies);
  }
  total.statistics = std::move(product).finish();
  if (own.likeliest > 0) total.likeliest = join_likeliest(start, parts, likeliest, own.likeliest);

  std::vector<Vertex> frozen;
  std::ranges::set_difference(occupied_vertices(start, problem.size()), moving,
                              std::back_inserter(frozen));
  const Occupation held{static_cast<Vertex>(frozen.size()), problem.weight_of(frozen)};
  const Snapshot still{.means = values_of(held)};
  total.include({.at_t = still, .steady = still, .optimum = {held.weight, held.size}}, 1);
  return summarise(std::move(total), request);
}

}  // namespace misca::qca::relax
