#include "misca/load.hpp"

#include "graph/formats/read.hpp"
#include "graph/named.hpp"

namespace misca {

LoadedGraph load_graph(const std::string& source, const LoadOptions& options) {
  LoadedGraph loaded;
  std::optional<graph::Instance> only = graph::named_graph(source);
  if (!only) {
    const auto keep_warning = [&](const std::string& text) { loaded.warnings.push_back(text); };
    const auto keep_graph = [&](graph::Instance instance) {
      if (only) throw InputError(source + " holds more than one graph");
      only = std::move(instance);
    };
    graph::read_graphs(source,
                       {.format = options.format, .radius = options.radius, .warn = keep_warning},
                       keep_graph);
  }
  if (!only) throw InputError(source + " holds no graph");
  for (Vertex v = 0; v < only->graph.size(); ++v) loaded.labels.push_back(only->label(v));
  loaded.graph = std::move(only->graph);
  return loaded;
}

}  // namespace misca
