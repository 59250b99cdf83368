#include "hpc/launcher.hpp"

#include <fmt/format.h>

#include <cstdlib>
#include <stdexcept>

#include "base/text.hpp"
#include "hpc/team.hpp"
#include "misca/errors.hpp"

namespace misca::hpc {
namespace {

#ifdef OPEN_MPI
constexpr bool is_open_mpi = true;
#else
constexpr bool is_open_mpi = false;
#endif
constexpr const char* usual_slurm_plugin = is_open_mpi ? "pmix" : "pmi2";

bool is_set(const char* variable) { return std::getenv(variable) != nullptr; }

std::optional<double> number_in(const char* variable) {
  const char* text = std::getenv(variable);
  return base::parse_real(text != nullptr ? text : "");
}

/// A batch script is no step, and an interactive shell is one whose other tasks stay idle.
double tasks_of_step() {
  return is_set("SLURM_PTY_PORT") ? 1 : number_in("SLURM_STEP_NUM_TASKS").value_or(1);
}

void require_no_other_copies() {
  // An mpirun inside a job is nearer to this process than Slurm is, and has the last word.
  const bool by_mpirun = is_set("OMPI_COMM_WORLD_SIZE") || is_set("MPI_LOCALNRANKS");
  const double copies =
      by_mpirun ? number_in("OMPI_COMM_WORLD_SIZE").value_or(number_in("PMI_SIZE").value_or(1))
                : tasks_of_step();
  if (copies < 2) return;
  if (by_mpirun) {
    throw InputError(fmt::format(
        "mpirun started {} unrelated copies, since it belongs to another MPI than the one that "
        "misca --version names. Use the mpirun of that one",
        copies));
  }
  throw InputError(fmt::format(
      "srun started {} unrelated copies, not the ranks of one job. Give it --mpi={}, or another "
      "of srun --mpi=list that suits this MPI. For copies that are meant to be unrelated, unset "
      "SLURM_STEP_NUM_TASKS in each",
      copies, usual_slurm_plugin));
}

}  // namespace

bool has_launcher() {
  return is_set("OMPI_COMM_WORLD_SIZE") || is_set("PMIX_RANK") || is_set("PMI_RANK");
}

std::optional<std::string> doubt_about_launcher() {
  const bool by_srun = is_set("SLURM_STEP_NUM_TASKS") && !is_set("OMPI_COMM_WORLD_SIZE");
  if (!by_srun || !has_launcher() || is_set("PMIX_RANK") == is_open_mpi) return {};
  if (number_in("SLURM_PROCID").value_or(0) != 0) return {};
  return fmt::format("if MPI now fails to start, give srun --mpi={}", usual_slurm_plugin);
}

void require_usable_ranks() {
  if (Team::world().size() == 1) return require_no_other_copies();
  int level = 0;
  MPI_Query_thread(&level);
  if (level >= MPI_THREAD_MULTIPLE) return;
  throw std::runtime_error(
      "several ranks need MPI_THREAD_MULTIPLE, which this MPI does not give. Some give it on "
      "request (Cray: MPICH_MAX_THREAD_SAFETY=multiple; MVAPICH2: MV2_ENABLE_AFFINITY=0). Else "
      "build with the MPI of environment.yml, or run one rank with --threads for each --shard");
}

std::optional<double> slurm_memory() {
  const double cpus =
      number_in("SLURM_CPUS_ON_NODE").value_or(number_in("SLURM_CPUS_PER_TASK").value_or(1));
  const double mebibytes =
      number_in("SLURM_MEM_PER_NODE").value_or(cpus * number_in("SLURM_MEM_PER_CPU").value_or(0));
  if (mebibytes <= 0) return {};  // --mem=0 asks for the whole node.
  return mebibytes * 0x1p20;
}

}  // namespace misca::hpc
