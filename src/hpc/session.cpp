#include "hpc/session.hpp"

#include <mpi.h>
#include <omp.h>
#include <sched.h>
#include <unistd.h>

#include <algorithm>
#include <cstdio>
#include <cstdlib>

#include "hpc/blas.hpp"
#include "hpc/launcher.hpp"
#include "hpc/memory.hpp"
#include "hpc/team.hpp"

namespace misca::hpc {
namespace {

/// This rank's part of the cores that the ranks on its node may run on.
int share_of_cores(MPI_Comm node, int ranks) {
  cpu_set_t cores;
  CPU_ZERO(&cores);
  sched_getaffinity(0, sizeof cores, &cores);
  MPI_Allreduce(MPI_IN_PLACE, &cores, sizeof cores, MPI_BYTE, MPI_BOR, node);
  if (std::getenv("OMP_NUM_THREADS") != nullptr) return omp_get_max_threads();
  return std::clamp(CPU_COUNT(&cores) / ranks, 1, omp_get_max_threads());
}

}  // namespace

MpiSession::MpiSession() {
  if (!has_launcher()) {
    // Alone, Open MPI would start a daemon and probe the networks, which takes ten times as long.
    setenv("OMPI_MCA_ess_singleton_isolated", "1", 0);
    setenv("OMPI_MCA_pml", "ob1", 0);
    setenv("OMPI_MCA_btl", "self", 0);
    // Lone processes would all share one temporary folder, and remove it under each other.
    setenv("OMPI_MCA_orte_create_session_dirs", "0", 0);
#ifdef OPEN_MPI
    unsetenv("SLURM_NODELIST");  // In a step of Slurm it would look for other ranks, and abort.
#endif
  }
  int provided = 0;
  MPI_Init_thread(nullptr, nullptr, MPI_THREAD_MULTIPLE, &provided);
}

MpiSession::~MpiSession() { MPI_Finalize(); }

Share share_of_node() {
  MPI_Comm node = MPI_COMM_NULL;
  MPI_Comm_split_type(MPI_COMM_WORLD, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &node);
  const int ranks = Team(node).size();
  const int threads = share_of_cores(node, ranks);
  MPI_Comm_free(&node);
  const Team world = Team::world();
  return {static_cast<int>(world.min(threads)),
          static_cast<std::uint64_t>(world.min(static_cast<double>(usable_memory()) / ranks))};
}

void use_threads(int threads) {
  set_blas_threads(threads);
  omp_set_num_threads(threads);
}

void abort_job(int exit_code) {
  std::fflush(nullptr);
  if (Team::world().size() > 1) MPI_Abort(MPI_COMM_WORLD, exit_code);
  _exit(exit_code);
}

}  // namespace misca::hpc
