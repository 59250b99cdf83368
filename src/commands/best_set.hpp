#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "commands/optimum.hpp"

// What the commands that search for large sets have in common.
namespace misca::commands {

inline store::Column best_size_column() {
  return {"best_size", store::Kind::count,
          "The size of the best set found: the largest, or with weights the heaviest."};
}

inline store::Column best_weight_column() {
  return {"best_weight", store::Kind::real, "The weight of that set."};
}

inline store::Series best_set_series() {
  return {"best_set", store::Element::integer,
          "The vertices of that set, numbered from 0 as in /graphs, in increasing order."};
}

inline void store_best_set(const problem::Problem& problem, std::span<const Vertex> set,
                           store::Row& row) {
  row.set("best_size", set.size());
  row.set_series("best_set", std::vector<std::int64_t>(set.begin(), set.end()));
  row.set("best_weight", problem.weight_of(set));
}

inline std::optional<problem::Optimum> credible_optimum(const sweep::Job& job,
                                                        std::span<const Vertex> found,
                                                        store::Row& row) {
  return credible_optimum(
      job, problem::Optimum{job.problem.weight_of(found), static_cast<Vertex>(found.size())}, row);
}

}  // namespace misca::commands
