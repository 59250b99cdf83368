#pragma once

#include <optional>
#include <string>

#include "rydberg/tuning.hpp"
#include "sweep/command.hpp"

namespace misca::commands {

/// For positions that are taken for µm: a remark without a full stop, if atoms that blockade each
/// other are not usually so far apart.
std::optional<std::string> doubt_about_unit(const Graph& graph, double closest);

struct PlacedAtoms {
  rydberg::Register atoms;
  rydberg::FixedSettings fixed;  ///< Those of the options, and the scale if the positions set it.
  rydberg::Tuned tuned;
};

/// Lays out the job's graph within the device's rules, and tunes what is open for the positions
/// that come of that. Flags the row and returns nothing if the atoms cannot be placed.
std::optional<PlacedAtoms> place_and_tune(const sweep::Job& job, const rydberg::Device& device,
                                          store::Row& row);

}  // namespace misca::commands
