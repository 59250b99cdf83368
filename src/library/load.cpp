#include "misca/load.hpp"

#include "commands/common_options.hpp"
#include "library/call.hpp"
#include "sweep/graph_list.hpp"

namespace misca {

LoadedGraph load_graph(const std::string& source, const LoadOptions& options) {
  library::checked_values(commands::graph_options(),
                          {{"format", options.format}, {"radius", library::typed(options.radius)}});
  LoadedGraph loaded;
  const auto keep_warning = [&](const std::string& text) { loaded.warnings.push_back(text); };
  std::optional<graph::Instance> only;
  sweep::read_source(source,
                     {.format = options.format,
                      .radius = options.radius,
                      .warn = keep_warning,
                      .weights = options.weights},
                     [&](graph::Instance instance) {
                       if (only) throw InputError(source + " holds more than one graph");
                       only = std::move(instance);
                     });
  if (!only) throw InputError(source + " holds no graph");
  for (Vertex v = 0; v < only->graph.size(); ++v) loaded.labels.push_back(only->label(v));
  loaded.graph = std::move(only->graph);
  loaded.weights = std::move(only->weights);
  return loaded;
}

}  // namespace misca
