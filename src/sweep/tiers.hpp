#pragma once

#include <vector>

#include "hpc/team.hpp"

namespace misca::sweep {

/// The ways in which ranks team up, widest first: all together, in halves, in quarters and so on,
/// then each rank alone with its threads, and last each thread alone. A team that finds no more
/// rows on its tier splits, without waiting for the other teams.
class Tiers {
 public:
  explicit Tiers(int ranks);

  int count() const { return single_rank_ + 2; }
  int single_rank() const { return single_rank_; }
  int single_thread() const { return single_rank_ + 1; }

  /// The ranks in the smallest team of a tier.
  int width(int tier) const { return tier < single_rank_ ? ranks_ >> tier : 1; }

  /// The last tier whose teams have `ranks` ranks and all their threads, or else the first.
  int fitting(double ranks) const;

  /// Collective over all ranks: this rank's team on each tier that has several ranks to a team.
  std::vector<hpc::Team> form_teams() const;

 private:
  int ranks_;
  int single_rank_ = 0;
};

}  // namespace misca::sweep
