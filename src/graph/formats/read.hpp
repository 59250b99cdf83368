#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "graph/instance.hpp"
#include "graph/limits.hpp"

namespace misca::graph {

struct ReadOptions {
  std::string format;            ///< One of format_names(), or empty to tell it from the file.
  std::optional<double> radius;  ///< Joins atoms that are no farther apart.
  bool complement = false;       ///< The caller will take the complement, and needs no hint.
  bool allow_truncated = false;  ///< Accept fewer edges than the header promises.
  std::function<void(const std::string&)> warn = [](const std::string&) {};
  std::uint64_t vertex_limit = max_vertices;
  std::uint64_t edge_limit = max_edges;
  bool weights = false;            ///< Take the vertex weights, which the file must then have.
  bool has_other_weights = false;  ///< The caller has weights of its own, and needs no hint.
};

/// For a source whose edges did not come from joining atoms.
void warn_of_unused_radius(const std::string& source, const ReadOptions& options);

std::vector<std::string> format_names();

using AcceptInstance = std::function<void(Instance)>;

/// Hands each graph of a file, a folder or standard input (`-`) to `accept` as it is read. Throws
/// InputError, naming the file and the line.
void read_graphs(const std::string& source, const ReadOptions& options,
                 const AcceptInstance& accept);

/// The same for the bytes of a file that are already in memory.
void read_graphs_in(const std::string& name, std::string content, const ReadOptions& options,
                    const AcceptInstance& accept);

}  // namespace misca::graph
