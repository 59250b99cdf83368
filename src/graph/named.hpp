#pragma once

#include <optional>
#include <string_view>

#include "graph/instance.hpp"

namespace misca::graph {

/// The graph that `name` stands for (`chain:7`, `house`, `g6:FEznW`), or nothing if it is no name
/// and so may be a file. Throws InputError for a known name with a bad argument. Graphs with a
/// natural layout carry it as positions.
std::optional<Instance> named_graph(std::string_view name);

}  // namespace misca::graph
