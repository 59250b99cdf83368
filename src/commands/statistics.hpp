#pragma once

#include <optional>
#include <vector>

#include "qca/statistics.hpp"
#include "sweep/command.hpp"

// The statistics of a state, for any command that has one.
namespace misca::commands {

/// Gives a command --shots and --correlations, the columns purity and coherence, and the series of
/// the densities, correlations, sizes and shots. All hold when its p_mis does. Its `plan` then
/// refuses more than can be stored, so set that first.
void add_statistics(sweep::Command& command);

/// The shots' seed depends on the job's and on the real parameters of the row.
qca::Readout readout_of(const sweep::Job& job);
/// For planning, without a seed.
qca::Readout readout_of(const sweep::Parameters& parameters);

/// Shots are marked as best or not if the optimum is known.
void store_statistics(const problem::Problem& problem,
                      const std::optional<problem::Optimum>& optimum, qca::Statistics statistics,
                      store::Row& row);

/// The bond dimension that a matrix product state reached. An option --bond needs another column.
store::Column bond_column();

}  // namespace misca::commands
