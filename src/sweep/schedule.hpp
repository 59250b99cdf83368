#pragma once

#include <cstdint>
#include <vector>

#include "sweep/command.hpp"
#include "sweep/tiers.hpp"

namespace misca::sweep {

struct PlannedRow {
  std::uint32_t row;
  float seconds;
  float bytes;
  float ranks;
  bool uses_petsc;

  /// Makes the numbers finite, whatever the estimate.
  PlannedRow(std::uint64_t number, const hpc::Cost& estimate);
};

struct Machine {
  int ranks = 1;
  int threads = 1;
  double memory = 0;      ///< Bytes for each rank.
  int ranks_per_row = 0;  ///< 0 to go by the estimates.
};

/// That of all the ranks that the row can use.
double memory_for(const PlannedRow& row, const Machine& machine);

/// Such a row will be refused at once, however long it would take.
bool cannot_fit(const PlannedRow& row, const Machine& machine);

/// For each tier, its rows with the costliest last.
using Queues = std::vector<std::vector<PlannedRow>>;

/// Gives each row the smallest team that can hold it and that finishes it in a small part of the
/// whole sweep's time, since small teams lose least to communication.
Queues schedule(const std::vector<PlannedRow>& rows, const Machine& machine);

}  // namespace misca::sweep
