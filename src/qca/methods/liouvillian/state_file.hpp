#pragma once

#include <filesystem>
#include <span>

#include "qca/methods/liouvillian/configurations.hpp"
#include "qca/methods/liouvillian/layout.hpp"

namespace misca::qca::liouvillian {

/// Creates an HDF5 file with `rho`, the complex density matrix in the ordinary basis, and `basis`,
/// whose row k has the occupation of each vertex in configuration k. Each rank writes its own rows
/// and needs the memory of one more matrix. `state` is in the basis i^|s| |s⟩. Collective.
void write_state(const std::filesystem::path& path, const Configurations& space,
                 const Layout& layout, std::span<const double> state);

}  // namespace misca::qca::liouvillian
