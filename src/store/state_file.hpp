#pragma once

#include <complex>
#include <cstdint>
#include <filesystem>
#include <functional>
#include <vector>

#include "hpc/team.hpp"

namespace misca::store {

/// A row of a density matrix, and the occupation of each vertex in its configuration.
using StateRow = std::pair<std::vector<std::complex<double>>, std::vector<std::uint8_t>>;

/// Creates an HDF5 file with the matrices `rho` and `basis`. Each rank writes its own `rows`.
/// Collective.
void write_state(const std::filesystem::path& path, const hpc::Team& team, std::size_t order,
                 std::size_t vertices, hpc::Range rows,
                 const std::function<StateRow(std::size_t)>& row);

}  // namespace misca::store
