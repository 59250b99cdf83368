#pragma once

#include <cstdint>
#include <optional>

#include "sweep/command.hpp"

// Where a row's optimum comes from: its method, the exact search, or the user. The functions fill
// the row's columns, or flag it as unproven. None is collective.
namespace misca::commands {

/// Gives a command the options and columns of the optimum. Rows that it leaves without one are
/// searched afterwards.
void add_optimum(sweep::Command& command);

/// For a method that knows the optimum, which spares the search.
void store_optimum(const problem::Optimum& optimum, store::Row& row);

/// Nothing if it is neither proven nor given. Only a row's first call searches. Where the weights
/// differ, its size is 0 if that alone is unproven.
std::optional<problem::Optimum> find_optimum(const sweep::Job& job, store::Row& row);

/// The same, and nothing either if the best that was `found` refutes what the user gave.
std::optional<problem::Optimum> credible_optimum(const sweep::Job& job,
                                                 const problem::Optimum& found, store::Row& row);

/// The search with its set, cut short at `most_effort`. It must be the row's first call.
problem::MisSearch search_best_set(const sweep::Job& job, std::uint64_t most_effort,
                                   store::Row& row);

}  // namespace misca::commands
