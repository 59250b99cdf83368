#include "sweep/schedule.hpp"

#include <algorithm>
#include <cmath>

namespace misca::sweep {
namespace {

constexpr double longest_share = 0.25;   // of the sweep's time, for one row
constexpr double least_to_split = 0.02;  // seconds on each core
constexpr double memory_margin = 1.25;   // Not all of a row's memory divides.

float bounded(double estimate) {
  return std::isnan(estimate) ? 0 : std::clamp(estimate, 0.0, 1e30);
}

int tier_for(const PlannedRow& row, double cores, bool few_rows, const Machine& machine) {
  const Tiers tiers(machine.ranks);
  if (machine.ranks_per_row > 0) return tiers.fitting(machine.ranks_per_row);
  const double for_memory = memory_margin * row.bytes / machine.memory;
  const double ranks =
      std::min<double>(std::floor(row.ranks), std::max(cores / machine.threads, for_memory));
  const bool wants_threads =
      few_rows || (cores > 1 && row.ranks >= 2) || for_memory * machine.threads > 1;
  return wants_threads || row.uses_petsc || machine.threads == 1 ? tiers.fitting(ranks)
                                                                 : tiers.single_thread();
}

}  // namespace

PlannedRow::PlannedRow(std::uint64_t number, const hpc::Cost& estimate)
    : row(number),
      seconds(bounded(estimate.seconds)),
      bytes(bounded(estimate.bytes)),
      ranks(std::max(1.0F, bounded(estimate.ranks))),
      uses_petsc(estimate.uses_petsc) {}

double memory_for(const PlannedRow& row, const Machine& machine) {
  return machine.memory * std::min<double>(row.ranks, machine.ranks);
}

bool cannot_fit(const PlannedRow& row, const Machine& machine) {
  return row.bytes > memory_for(row, machine);
}

Queues schedule(const std::vector<PlannedRow>& rows, const Machine& machine) {
  double total = 0;
  for (const PlannedRow& row : rows) total += cannot_fit(row, machine) ? 0 : row.seconds;
  const double longest =
      std::max(least_to_split, longest_share * total / machine.ranks / machine.threads);
  const bool few_rows = rows.size() <= static_cast<std::size_t>(machine.ranks);

  Queues queues(Tiers(machine.ranks).count());
  for (PlannedRow row : rows) {
    if (cannot_fit(row, machine)) row.seconds = 0;
    queues[tier_for(row, row.seconds / longest, few_rows, machine)].push_back(row);
  }
  for (auto& queue : queues) {
    std::sort(queue.begin(), queue.end(), [](const PlannedRow& a, const PlannedRow& b) {
      return std::pair(a.seconds, b.row) < std::pair(b.seconds, a.row);
    });
  }
  return queues;
}

}  // namespace misca::sweep
