#pragma once

#include <vector>

#include "qca/outcome.hpp"
#include "sweep/command.hpp"

// How the commands store the means, the likeliest configurations and the density matrix of a state.
namespace misca::commands {

/// For each observable its mean, which holds `when`, and the error of that.
std::vector<store::Column> mean_columns(std::string_view when, std::string_view error);
void store_means(const qca::MeanEstimates& means, store::Row& row);

/// The series GROUP/bits, of the configurations `which`, and GROUP/probability, which holds `when`.
std::vector<store::Series> likeliest_series(const std::string& group, std::string_view which,
                                            std::string_view when);
void store_likeliest(const std::string& group, qca::LikelySets sets, store::Row& row);

/// Writes to the row's state file if --save-state is given, and is empty otherwise.
qca::StateSink state_sink(const sweep::Job& job);

}  // namespace misca::commands
