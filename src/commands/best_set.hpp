#pragma once

#include <fmt/core.h>

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "sweep/command.hpp"

// What the commands that search for large sets have in common.
namespace misca::commands {

inline store::Column best_size_column() {
  return {"best_size", store::Kind::count, "The size of the largest set that a run ended at."};
}

inline store::Series best_set_series() {
  return {"best_set", store::Element::integer,
          "The vertices of that set, numbered from 0 as in /graphs, in increasing order."};
}

inline void store_best_set(std::span<const Vertex> set, store::Row& row) {
  row.set("best_size", set.size());
  row.set_series("best_set", std::vector<std::int64_t>(set.begin(), set.end()));
}

/// The size of a maximum set, unless it is unproven, or a set of size `found` refutes what the
/// user gave. Then the row is flagged.
inline std::optional<Vertex> credible_mis_size(const sweep::Job& job, std::size_t found,
                                               store::Row& row) {
  const std::optional<Vertex> mis_size = job.mis_size();
  if (!mis_size || found <= *mis_size) return mis_size;
  row.flag(store::Status::unproven,
           fmt::format("--mis-size {} IS WRONG: a run found an independent set of {} vertices. "
                       "Nothing that depends on the optimum is reported",
                       *mis_size, found));
  return {};
}

}  // namespace misca::commands
