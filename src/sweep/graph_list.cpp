#include "sweep/graph_list.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <filesystem>
#include <set>

#include "graph/limits.hpp"
#include "graph/named.hpp"
#include "hpc/context.hpp"
#include "misca/errors.hpp"
#include "store/graph_row.hpp"
#include "store/result_file.hpp"
#include "sweep/stop.hpp"

namespace misca::sweep {
namespace {

std::uint64_t values_or_one(const std::vector<double>& values) {
  return std::max<std::uint64_t>(values.size(), 1);
}

void read_stored_graphs(const std::string& path, const graph::ReadOptions& options,
                        const std::function<void(graph::Instance)>& accept) {
  const store::ResultFile file(path);
  if (options.weights && !file.header().weighted())
    throw InputError("--weights file: " + path + " holds no vertex weights");
  if (file.header().weighted() && !options.weights && !options.has_other_weights) {
    options.warn(path + " has vertex weights, which were not used. --weights file uses them");
  }
  store::TableReader graphs = file.graphs();
  while (const std::optional<store::Row> row = graphs.next()) {
    graph::Instance instance = store::to_instance(*row);
    if (instance.graph.size() == 0) continue;
    options.weights ? check_weights(instance.weights, instance.graph.size(), instance.name)
                    : instance.weights.clear();
    accept(std::move(instance));
  }
}

}  // namespace

void read_source(const std::string& source, const graph::ReadOptions& options,
                 const std::function<void(graph::Instance)>& accept) {
  const std::string hint = source == "-" ? "" : graph::graph_name_hint(source);
  if (std::optional<graph::Instance> named = graph::named_graph(source)) {
    if (options.weights)
      throw InputError("--weights file: " + source + " is a name, and has no weights");
    accept(std::move(*named));
  } else if (std::error_code absent; !hint.empty() && !std::filesystem::exists(source, absent)) {
    throw InputError(fmt::format("{} is neither a file nor a named graph{}", source, hint));
  } else if (store::is_hdf5(source)) {
    read_stored_graphs(source, options, accept);
  } else {
    return graph::read_graphs(source, options, accept);
  }
  if (options.radius) graph::warn_of_unused_radius(source, options);
}

GraphList::GraphList(GraphRequest request, double max_graphs)
    : request_(std::move(request)), max_graphs_(max_graphs) {
  const double random = static_cast<double>(request_.sizes.size()) *
                        values_or_one(request_.degrees) * values_or_one(request_.fillings) *
                        request_.instances;
  require_room(random);
  random_count_ = static_cast<std::uint64_t>(random);
  for (const std::string& source : request_.sources) add_source(source);
  for (const std::uint64_t n : request_.sizes) check_listed_weights(n, "a random graph");
  if (random_count_ > 0 && !request_.radii.empty())
    graph::warn_of_unused_radius("the family " + request_.family, request_.reading);
}

void GraphList::check_listed_weights(Vertex n, const std::string& name) const {
  if (!request_.weights.list.empty()) check_weights(request_.weights.list, n, name);
}

void GraphList::require_room(double graphs_per_seed) const {
  if (graphs_per_seed * request_.seeds.size() <= max_graphs_) return;
  throw InputError(fmt::format(
      "the plan has more than {:.0f} rows, which is the limit. Divide it into several runs",
      max_plan_rows));
}

void GraphList::add_source(const std::string& source) {
  const std::size_t first = spooled_.size();
  std::uint64_t digest = 0;
  std::uint64_t former_digest = 0;
  bool joined = false;
  bool first_pass = true;
  const auto accept = [&](graph::Instance instance) {
    if (stop_flag()) throw hpc::Interrupted();
    joined = joined || instance.radius;
    if (!first_pass && !instance.radius) return;
    std::uint64_t checksum = spool(instance);
    digest = base::hash_of(digest, checksum);
    if (!instance.radius && !instance.positions.empty()) {  // Older runs had dropped these.
      instance.positions.clear();
      instance.micrometres = false;
      checksum = base::checksum(instance.name + store::pack_graph(instance));
    }
    former_digest = base::hash_of(former_digest, checksum);
    require_room(per_seed());
  };

  graph::ReadOptions options = request_.reading;
  std::set<std::string> warnings;
  options.warn = [&](const std::string& text) {
    if (warnings.insert(text).second) request_.reading.warn(text);
  };
  // Once for each radius, but only once if no radius is given or none is used.
  for (std::size_t i = 0; i == 0 || (joined && i < request_.radii.size()); ++i) {
    if (i < request_.radii.size()) options.radius = request_.radii[i];
    read_source(source, options, accept);
    first_pass = false;
  }
  const std::size_t count = spooled_.size() - first;
  if (count == 0) throw InputError(source + " holds no graph");
  inputs_.push_back({"the graph source " + source,
                     count > 1 ? fmt::format("{} graphs", count)
                               : fmt::format("{} vertices and {} edges", spooled_.back().n,
                                             spooled_.back().edges),
                     digest, former_digest});
}

/// Returns a checksum of the graph with its labels, positions and own weights.
std::uint64_t GraphList::spool(graph::Instance& instance) {
  if (request_.reading.complement) take_complement(instance);
  check_listed_weights(instance.graph.size(), instance.name);
  if (request_.weights.from_file)
    check_weights(instance.weights, instance.graph.size(), instance.name);
  const base::Bytes bytes = instance.name + store::pack_graph(instance);
  if (!spool_) spool_ = base::File::scratch();
  spool_->write(spool_bytes_, bytes);
  spooled_.push_back({spool_bytes_, bytes.size() - instance.name.size(),
                      instance.graph.edge_count(), instance.radius,
                      static_cast<std::uint32_t>(instance.name.size()), instance.graph.size()});
  spool_bytes_ += bytes.size();
  return base::checksum(bytes);
}

base::Bytes GraphList::unspool(std::uint64_t offset, std::uint64_t length) const {
  base::Bytes bytes(length, '\0');
  spool_->read(offset, bytes);
  return bytes;
}

graph::Recipe GraphList::recipe(std::uint64_t index) const {
  std::uint64_t rest = index % per_seed() - spooled_.size();
  const auto digit = [&](std::uint64_t base) { return std::exchange(rest, rest / base) % base; };
  const auto pick = [&](const std::vector<double>& values) {
    return values.empty() ? 0 : values[digit(values.size())];
  };
  graph::Recipe recipe{.family = request_.family, .seed = request_.seeds[index / per_seed()]};
  recipe.instance = digit(request_.instances);
  recipe.filling = pick(request_.fillings);
  recipe.k = pick(request_.degrees);
  recipe.n = request_.sizes[rest];
  return recipe;
}

GraphList::Entry GraphList::entry(std::uint64_t index) const {
  const std::uint64_t seed = request_.seeds[index / per_seed()];
  if (index % per_seed() < spooled_.size()) {
    const Spooled& graph = spooled_[index % per_seed()];
    return {unspool(graph.offset, graph.name_bytes), graph.n, static_cast<double>(graph.edges),
            seed, graph.radius};
  }
  const graph::Recipe random = recipe(index);
  double edges = graph::why_impossible(random) ? 0 : graph::expected_edges(random);
  if (request_.reading.complement) edges = 0.5 * random.n * (random.n - 1.0) - edges;
  if (edges > graph::max_edges) {
    throw InputError(fmt::format("{} would have {:.3g} edges, and the limit is {}", name_of(random),
                                 edges, graph::max_edges));
  }
  return {name_of(random), random.n, edges, seed, {}, random};
}

GraphParcel GraphList::parcel(std::uint64_t index) const {
  if (index % per_seed() >= spooled_.size())
    return {recipe(index), request_.reading.complement, {}, request_.weights};
  const Spooled& graph = spooled_[index % per_seed()];
  return {.recipe = {.seed = request_.seeds[index / per_seed()]},
          .packed = unspool(graph.offset + graph.name_bytes, graph.packed_bytes),
          .weights = request_.weights};
}

}  // namespace misca::sweep
