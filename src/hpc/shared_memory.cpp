#include "hpc/shared_memory.hpp"

#include <exception>

namespace misca::hpc {

SharedMemory::SharedMemory(const Team& team, std::size_t reals) {
  if (team.size() == 1 || reals == 0) return;
  MPI_Comm node = MPI_COMM_NULL;
  int neighbours = 0;
  MPI_Comm_split_type(team.comm(), MPI_COMM_TYPE_SHARED, team.rank(), MPI_INFO_NULL, &node);
  MPI_Comm_size(node, &neighbours);
  MPI_Comm_set_errhandler(node, MPI_ERRORS_RETURN);
  double* part = nullptr;
  const bool allocated =
      neighbours == team.size() &&
      MPI_Win_allocate_shared(static_cast<MPI_Aint>(reals * sizeof(double)), sizeof(double),
                              MPI_INFO_NULL, node, &part, &window_) == MPI_SUCCESS;
  MPI_Comm_free(&node);
  if (team.any(!allocated)) return;
  MPI_Win_lock_all(MPI_MODE_NOCHECK, window_);
  for (int rank = 0; rank < team.size(); ++rank) {
    MPI_Aint bytes = 0;
    int unit = 0;
    MPI_Win_shared_query(window_, rank, &bytes, &unit, &part);
    parts_.push_back(part);
  }
}

// A rank that fails alone must not wait for the others, so an exception leaves the window to MPI.
SharedMemory::~SharedMemory() {
  if (empty()) return;
  MPI_Win_unlock_all(window_);
  if (std::uncaught_exceptions() == 0) MPI_Win_free(&window_);
}

}  // namespace misca::hpc
