#pragma once

#include <vector>

#include "qca/methods/exact/best_angle.hpp"
#include "qca/outcome.hpp"
#include "qca/protocol.hpp"
#include "store/row.hpp"
#include "sweep/command.hpp"

// How the findings of `qca` go into a row.
namespace misca::commands {

std::vector<store::Column> qca_columns();
std::vector<store::Series> qca_series();

/// Stores the outcome, and flags the row if it leaves the question open.
void store_outcome(const qca::Question& question, qca::Outcome outcome, store::Row& row);

/// Stores what `--theta optimal` found, or why it found nothing.
void store_angles(const sweep::Job& job, const qca::Protocol& protocol, const qca::BestAngle& best,
                  store::Row& row);

/// What can be said of a run that has no measured chain to compare with.
void explain_missed_target(const sweep::Job& job, const qca::Outcome& outcome, store::Row& row);

/// Says of a coherent exact run whether it is trapped, and if so where and by which twins.
/// Collective, since it may have to run the measured chain.
void store_trapping(const sweep::Job& job, const qca::Protocol& protocol, double target,
                    const qca::Outcome& outcome, store::Row& row);

}  // namespace misca::commands
