#pragma once

#include "problem/problem.hpp"
#include "problem/search/effort.hpp"

namespace misca::problem {

/// Reduces, then branches and reduces again on each component. Only the branching spends the
/// effort. The set is maximal, proven or not.
MisSearch search_within(const Problem& problem, Effort& branching);

}  // namespace misca::problem
