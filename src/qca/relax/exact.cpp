#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "graph/operations.hpp"
#include "misca/errors.hpp"
#include "qca/relax/chains.hpp"
#include "qca/relax/likeliest.hpp"
#include "qca/relax/methods.hpp"

namespace misca::qca::relax {
namespace {

/// On larger graphs a list of configurations would be long, and hold next to no probability.
constexpr Vertex largest_listed_graph = 1000;

/// Components that have the same edges and the same start.
struct Kind {
  Graph graph;
  Request request;
  SetNumbering sets;
  std::vector<std::vector<Vertex>> copies;  ///< The vertices of each.
};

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

const char* way_to_sample(const Request& request) {
  return can_sample(request) ? "--method sample" : "a finite --t with --method sample";
}

/// Numbers the states of a component if they fit, and takes their time off `seconds`.
SetNumbering number_states(const Graph& graph, const Request& request, double& seconds,
                           const hpc::Context& context) {
  const std::string advice =
      fmt::format("Try {}, or more ranks on more nodes.", way_to_sample(request));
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

std::vector<Kind> kinds_of_components(const Graph& graph, const Request& request, double seconds,
                                      const hpc::Context& context) {
  const std::vector<Vertex> moving = unfrozen_vertices(graph, request.initial, request.decay);
  const Graph rest = moving.size() == graph.size() ? graph : graph::induced_subgraph(graph, moving);
  std::vector<std::vector<Vertex>> parts = graph::smallest_components_first(rest);
  std::reverse(parts.begin(), parts.end());  // What is too large is then refused at once.

  Request own = request;
  std::vector<Kind> kinds;
  std::map<std::pair<std::vector<Edge>, std::string>, std::size_t> known;
  for (std::vector<Vertex>& part : parts) {
    if (part.size() > SetNumbering::most_vertices) {
      throw TooLarge(
          fmt::format("the exact chain takes components of up to {} vertices, not {}. Try {}.",
                      SetNumbering::most_vertices, part.size(), way_to_sample(request)));
    }
    const Graph component = graph::induced_subgraph(rest, part);
    own.initial.clear();
    for (Vertex& v : part) own.initial += request.initial[v = moving[v]];
    const auto [entry, is_new] = known.try_emplace({component.edges(), own.initial}, kinds.size());
    if (is_new) kinds.push_back({component, own, number_states(component, own, seconds, context)});
    kinds[entry->second].copies.push_back(std::move(part));
  }
  return kinds;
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
  Result result{.mean_size = {history.at_t.mean_size},
                .time_overlap = settling_time(
                    history, [](const Snapshot& at) { return std::abs(1 - at.overlap); }),
                .likeliest = std::move(history.likeliest),
                .largest_size = history.mis_size};
  result.time_settled.value = settling_time(history, [](const Snapshot& at) {
                                return at.unsettled;
                              }).value_or(std::nan(""));
  // A start may hold a vertex that no MIS has.
  const double reaches_mis = history.mis_size < request.mis_size ? 0 : 1;
  if (request.mis_size) {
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
    if (request.mis_size) result.p_mis_curve.push_back(reaches_mis * at.p_mis);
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

Result run_exact(const Graph& graph, const Request& request, double seconds,
                 const hpc::Context& context) {
  Request whole = request;
  whole.initial.resize(graph.size(), '0');
  if (graph.size() > largest_listed_graph) whole.likeliest = 0;

  History total;
  if (whole.likeliest > 0) total.likeliest = {{1, whole.initial}};
  auto frozen = std::count(whole.initial.begin(), whole.initial.end(), '1');
  for (const Kind& kind : kinds_of_components(graph, whole, seconds, context)) {
    const History history = (only_pumps(kind.request) ? solve_pumping : solve_master_equation)(
        kind.graph, kind.sets, kind.request, context);
    total.include(history, kind.copies.size());
    for (const std::vector<Vertex>& vertices : kind.copies) {
      total.likeliest =
          likeliest_product(total.likeliest, history.likeliest, vertices, whole.likeliest);
      frozen -= std::count(kind.request.initial.begin(), kind.request.initial.end(), '1');
    }
  }
  const Snapshot one_frozen{.mean_size = 1};
  if (frozen > 0) total.include({.at_t = one_frozen, .steady = one_frozen, .mis_size = 1}, frozen);
  return summarise(std::move(total), request);
}

}  // namespace misca::qca::relax
