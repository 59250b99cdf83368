#pragma once

#include <cstdint>

#include "sweep/command.hpp"

// Computes one row of `pca`, whose options and columns pca.cpp declares.
namespace misca::commands {

/// --max-steps, or what `auto` means on such a graph.
std::uint64_t pca_max_steps(const sweep::Parameters& parameters, Vertex n, double edges);

void run_pca(const sweep::Job& job, store::Row& row);

}  // namespace misca::commands
