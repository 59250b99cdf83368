#pragma once

#include <mpi.h>

#include <cstddef>
#include <vector>

#include "hpc/team.hpp"

namespace misca::hpc {

/// Reals of each rank that all the others can read in place. Collective, also in its end.
class SharedMemory {
 public:
  /// It is empty unless the team has several ranks, all on one node, and MPI can share so much.
  SharedMemory(const Team& team, std::size_t reals);
  ~SharedMemory();
  SharedMemory(const SharedMemory&) = delete;
  SharedMemory& operator=(const SharedMemory&) = delete;

  bool empty() const { return parts_.empty(); }
  double* of_rank(int rank) const { return parts_[rank]; }

  /// A writer calls this before a barrier, and a reader after it. Not collective.
  void synchronise() const { MPI_Win_sync(window_); }

 private:
  MPI_Win window_ = MPI_WIN_NULL;
  std::vector<double*> parts_;
};

}  // namespace misca::hpc
