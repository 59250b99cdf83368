#pragma once

#include <vector>

#include "sweep/command.hpp"

namespace misca::commands {

/// Adds a command to the program. Its file ends with
///
///     const Registration pca_registration(pca_command);
struct Registration {
  explicit Registration(sweep::Command (*describe)());
};

/// By name.
std::vector<sweep::Command> all();

}  // namespace misca::commands
