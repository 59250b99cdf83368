#pragma once

#include <span>
#include <string>
#include <vector>

#include "qca/rivals/system.hpp"
#include "sweep/command.hpp"

// What `anneal` and `qaoa` both store of the state that they end in.
namespace misca::commands {

std::vector<store::Column> score_columns();

/// GROUP/p_mis, GROUP/p_mis_filled, GROUP/mean_size and GROUP/mean_weight.
std::vector<store::Series> score_series(const std::string& group);

/// The series, the columns from the last score, the optimum and the statistics.
void store_wave_function(const sweep::Job& job, const problem::Optimum& optimum,
                         const std::string& group, std::span<const qca::rivals::Score> scores,
                         qca::Statistics statistics, store::Row& row);

}  // namespace misca::commands
