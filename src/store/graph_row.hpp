#pragma once

#include <cstdint>

#include "graph/instance.hpp"
#include "store/row.hpp"

// Graphs are sent and stored as the rows of a table of their own.
namespace misca::store {

const Schema& graph_schema();

Row to_graph_row(const graph::Instance& instance, std::uint64_t graph_index);

graph::Instance to_instance(const Row& graph_row);

}  // namespace misca::store
