#!/usr/bin/env bash
# One large spectral problem, with its vectors divided among all ranks.
#
#   sbatch jobs/spectrum.sbatch OUTPUT.h5 [OPTION...]
#   sbatch jobs/spectrum.sbatch gap.h5 --graph chain:17 --of liouvillian --omega 0.5
#
# The products are limited by memory bandwidth, so this takes many ranks of one thread. It stops and
# requeues itself as sweep.sbatch does, and MISCA and MISCA_MPI are as there.
#SBATCH --job-name=misca-spectrum
#SBATCH --nodes=4
#SBATCH --ntasks-per-node=32
#SBATCH --exclusive
#SBATCH --mem=0
#SBATCH --time=24:00:00
#SBATCH --signal=USR1@300
#SBATCH --requeue
#SBATCH --open-mode=append
set -euo pipefail

output=${1:?needs OUTPUT.h5 [OPTION...]}
shift
misca=${MISCA:-misca}
[[ -n ${MISCA_MPI:-} || $("$misca" --version) != *$'\n'MPICH* ]] || MISCA_MPI=pmi2
stopped=$output.partial/stopped
rm -f "$stopped"

# Slurm sets SLURM_NTASKS only if the job asked for a number of tasks.
ranks=${SLURM_NTASKS:-$((${SLURM_JOB_NUM_NODES:-1} * ${SLURM_NTASKS_PER_NODE:-1}))}
export OMP_NUM_THREADS=1
status=0
srun --mpi="${MISCA_MPI:-pmix}" --ntasks="$ranks" --kill-on-bad-exit \
  "$misca" spectrum "$@" --ranks-per-row "$ranks" --output "$output" --resume || status=$?

[[ ! -e $stopped ]] || status=75
if ((status == 75 && ${SLURM_RESTART_COUNT:-0} < ${MISCA_MAX_REQUEUES:-100})) &&
  [[ $(squeue --noheader --jobs="$SLURM_JOB_ID" --format=%T) == RUNNING ]]; then
  scontrol requeue "$SLURM_JOB_ID"
fi
exit "$status"
