#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "graph/instance.hpp"

namespace misca::graph {

/// The graph that `name` stands for (`chain:7`, `house`, `g6:FEznW`), or nothing if it is no name
/// and so may be a file. Throws InputError for a known name with a bad argument. Graphs with a
/// natural layout carry it as positions.
std::optional<Instance> named_graph(std::string_view name);

/// For a word that is neither a name nor a file: the nearest name, or all of them if it has the
/// form of one, in brackets. Otherwise empty.
std::string graph_name_hint(std::string_view word);

}  // namespace misca::graph
