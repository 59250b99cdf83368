#pragma once

#include "rydberg/forecast/forecast.hpp"
#include "rydberg/tuning.hpp"
#include "store/row.hpp"

// The notes that tell an experimentalist what the numbers of a row mean.
namespace misca::commands {

/// Names each broken limit, and counts them in `limits_broken`.
void note_broken_limits(const rydberg::Register& atoms, const rydberg::Settings& settings,
                        const rydberg::Schedule& schedule, const rydberg::Device& device,
                        store::Row& row);

/// Says where the forecast of a repair does not hold.
void note_doubts_of_repair(const rydberg::Register& atoms, const rydberg::Settings& settings,
                           const rydberg::Forecast& forecast, store::Row& row);

/// For a schedule with some cycles worth running: says if it has too many, or if that is unknown.
void note_worth_of_cycles(const rydberg::Forecast& forecast, const rydberg::Settings& settings,
                          store::Row& row);

/// For a schedule with none. `best` has the same fixed settings, but with the cycles left open.
void note_futile_cycles(const rydberg::Forecast& forecast, const rydberg::FixedSettings& fixed,
                        const rydberg::Tuned& best, store::Row& row);

/// Points to more tones where tails cost a lattice much of its P_MIS.
void note_strong_tails(const rydberg::Forecast& forecast, const rydberg::Settings& settings,
                       const rydberg::Register& atoms, store::Row& row);

}  // namespace misca::commands
