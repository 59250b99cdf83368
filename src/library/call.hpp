#pragma once

#include <fmt/format.h>

#include <algorithm>
#include <cstdint>
#include <map>
#include <optional>
#include <string>

#include "misca/state.hpp"
#include "sweep/command.hpp"

// The public functions run the commands, and so have their checks, defaults, seeds and numbers.
namespace misca::library {

/// The values of options by name, as a user would type them. An empty one is not given.
using Given = std::map<std::string, std::string>;

template <class Value>
std::string typed(const Value& value) {
  return fmt::to_string(value);
}
inline std::string typed(std::uint64_t count) {
  return std::to_string(std::min<std::uint64_t>(count, INT64_MAX));  // Endless either way.
}
template <class Value>
std::string typed(const std::optional<Value>& value) {
  return value ? typed(*value) : "";
}

/// The value of each of the options. Throws InputError for a bad one.
std::vector<store::Cell> checked_values(const std::vector<sweep::Option>& options, Given given);

/// Throws InputError unless there are no weights, or a good one for each vertex.
problem::Problem checked_problem(const Graph& graph, const std::vector<double>& weights);

/// The row of a command, computed by this process with all its threads and memory.
store::Row run_command(const std::string& name, const Graph& graph,
                       const std::vector<double>& weights, const Given& given,
                       std::uint64_t seed = 1);

/// Of a row of a command that has the statistics of a state.
StateSummary state_summary(const store::Row& row);

}  // namespace misca::library
