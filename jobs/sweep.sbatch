#!/usr/bin/env bash
# A hybrid MPI/OpenMP sweep that stops before its time limit, requeues itself and goes on.
#
#   sbatch jobs/sweep.sbatch OUTPUT.h5 COMMAND [OPTION...]
#   sbatch --nodes 8 jobs/sweep.sbatch sweep.h5 pca --n 20:200:20 --k 3 --instances 1e4
#
# MISCA names the program if it is not on the PATH. MISCA_MPI is srun's --mpi, by default pmi2 for
# MPICH and otherwise pmix.
#SBATCH --job-name=misca
#SBATCH --nodes=2
#SBATCH --ntasks-per-node=4
#SBATCH --cpus-per-task=8
#SBATCH --time=04:00:00
#SBATCH --signal=USR1@120
#SBATCH --requeue
#SBATCH --open-mode=append
set -euo pipefail

output=${1:?needs OUTPUT.h5 COMMAND [OPTION...]}
shift
part=()
if [[ -n ${SLURM_ARRAY_TASK_ID:-} ]]; then
  part=(--shard "$SLURM_ARRAY_TASK_ID/${MISCA_SHARDS:-$SLURM_ARRAY_TASK_COUNT}")
  output=${output%.h5}.part-$SLURM_ARRAY_TASK_ID.h5
fi

misca=${MISCA:-misca}
[[ -n ${MISCA_MPI:-} || $("$misca" --version) != *$'\n'MPICH* ]] || MISCA_MPI=pmi2
stopped=$output.partial/stopped
rm -f "$stopped"

# srun does not inherit --cpus-per-task. The signal reaches the ranks because srun makes a job step.
export OMP_NUM_THREADS=${SLURM_CPUS_PER_TASK:-1}
status=0
srun --mpi="${MISCA_MPI:-pmix}" --cpus-per-task="$OMP_NUM_THREADS" --kill-on-bad-exit \
  "$misca" "$@" ${part[@]+"${part[@]}"} --output "$output" --resume || status=$?

# 75 means stopped with work left. If the ranks had to be aborted, srun may lose that code.
[[ ! -e $stopped ]] || status=75
# A job that was cancelled is no longer running, and stays so.
if ((status == 75 && ${SLURM_RESTART_COUNT:-0} < ${MISCA_MAX_REQUEUES:-100})); then
  job=$SLURM_JOB_ID
  [[ -z ${SLURM_ARRAY_TASK_ID:-} ]] || job=${SLURM_ARRAY_JOB_ID}_$SLURM_ARRAY_TASK_ID
  if [[ $(squeue --noheader --jobs="$job" --format=%T) == RUNNING ]]; then
    scontrol requeue "$job"
  fi
fi
exit "$status"
