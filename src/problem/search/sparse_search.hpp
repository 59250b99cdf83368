#pragma once

#include "problem/problem.hpp"
#include "problem/search/effort.hpp"

namespace misca::problem {

/// Reduces, and then on each component either branches and reduces again, or passes a frontier over
/// it. Only those two spend the effort. The set is maximal, proven or not.
MisSearch search_within(const Problem& problem, Effort& branching);

}  // namespace misca::problem
