#pragma once

#include <vector>

#include "qca/methods/method.hpp"
#include "store/row.hpp"
#include "sweep/command.hpp"

// How the findings of `qca` go into a row.
namespace misca::commands {

std::vector<store::Column> qca_columns();
std::vector<store::Series> qca_series();

/// Stores the outcome, explains a missed target, and flags the row if the question is left open.
void store_outcome(const sweep::Job& job, const qca::Method& method, const qca::Protocol& protocol,
                   const qca::Question& question, qca::Outcome outcome, store::Row& row);

}  // namespace misca::commands
