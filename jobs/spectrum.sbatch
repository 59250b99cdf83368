#!/usr/bin/env bash
# One large spectral problem, with its vectors divided among all ranks.
#
#   sbatch jobs/spectrum.sbatch OUTPUT.h5 [OPTION...]
#   sbatch jobs/spectrum.sbatch gap.h5 --graph chain:17 --of liouvillian --omega 0.5
#
# The products are limited by memory bandwidth, so this takes many ranks of one thread. A solve has
# no checkpoint and the job does not requeue itself: ask for enough time. Rows that finished are
# kept, and submitting again goes on with the rest. MISCA and MISCA_MPI are as in sweep.sbatch.
#SBATCH --job-name=misca-spectrum
#SBATCH --nodes=4
#SBATCH --ntasks-per-node=32
#SBATCH --exclusive
#SBATCH --mem=0
#SBATCH --time=24:00:00
#SBATCH --open-mode=append
set -euo pipefail

output=${1:?needs OUTPUT.h5 [OPTION...]}
shift
export OMP_NUM_THREADS=1
srun --mpi="${MISCA_MPI:-pmix}" --kill-on-bad-exit \
  "${MISCA:-misca}" spectrum "$@" --ranks-per-row "$SLURM_NTASKS" --output "$output" --resume
