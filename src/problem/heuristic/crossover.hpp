#pragma once

#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "problem/problem.hpp"

namespace misca::problem {

/// The heaviest independent set within the union of two independent sets, increasing. Ties go to
/// the first. The union is bipartite, so this is a minimum cut, which takes some tens of passes
/// over the vertices where they differ. Gives nothing once `go_on`, asked before each pass, says
/// no.
std::optional<std::vector<Vertex>> crossover(const Problem& problem, std::span<const Vertex> first,
                                             std::span<const Vertex> second,
                                             const std::function<bool()>& go_on);

}  // namespace misca::problem
