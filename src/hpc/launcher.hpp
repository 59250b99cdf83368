#pragma once

#include <optional>
#include <string>

// What mpirun, srun and their like tell a process through its environment.
namespace misca::hpc {

/// Whether one of them started this process as a rank.
bool has_launcher();

/// A hint, on one task, if srun's --mpi is one with which MPI may abort as it starts.
std::optional<std::string> doubt_about_launcher();

/// Throws unless all the copies that were started are ranks of one job, which may use threads.
/// Call it inside an MpiSession.
void require_usable_ranks();

/// The bytes that Slurm grants this job on this node, if it sets a limit.
std::optional<double> slurm_memory();

}  // namespace misca::hpc
