#pragma once

#include <cstdint>
#include <string_view>

#include "base/bytes.hpp"
#include "graph/instance.hpp"
#include "store/row.hpp"

// Graphs are sent and stored as the rows of a table of their own.
namespace misca::store {

/// Rows always have the series `weights`. A file has it only if it is `weighted`.
const Schema& graph_schema(bool weighted = true);

Row to_graph_row(const graph::Instance& instance, std::uint64_t graph_index);

graph::Instance to_instance(const Row& graph_row);

/// Without weights these are the bytes of every version, on which stored checksums rest.
base::Bytes pack_graph(const graph::Instance& instance);
Row unpack_graph(std::string_view bytes);

}  // namespace misca::store
