#include "sweep/tiers.hpp"

#include <cstdint>

namespace misca::sweep {

Tiers::Tiers(int ranks) : ranks_(ranks) {
  while (ranks >> single_rank_ >= 2) ++single_rank_;
}

int Tiers::fitting(double ranks) const {
  int tier = single_rank_;
  while (tier > 0 && width(tier) < ranks) --tier;
  return tier;
}

std::vector<hpc::Team> Tiers::form_teams() const {
  const std::int64_t rank = hpc::Team::world().rank();
  std::vector<hpc::Team> teams;
  for (int tier = 0; tier < single_rank_; ++tier) {
    MPI_Comm comm = MPI_COMM_NULL;  // It lasts until MPI ends, as PETSc's copies of it may.
    MPI_Comm_split(MPI_COMM_WORLD, static_cast<int>((rank << tier) / ranks_), 0, &comm);
    teams.emplace_back(comm);
  }
  return teams;
}

}  // namespace misca::sweep
