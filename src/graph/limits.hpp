#pragma once

#include <cstdint>

namespace misca::graph {

inline constexpr std::uint64_t max_vertices = 100'000'000;
inline constexpr std::uint64_t max_edges = 500'000'000;

}  // namespace misca::graph
