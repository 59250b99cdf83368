#!/usr/bin/env bash
# The whole paper. It stops before its time limit, requeues itself and goes on.
#
#   sbatch jobs/reproduce.sbatch [OPTION_OF_REPRODUCE...]
#
# Submit it from the checkout, or name that in MISCA_SOURCE. MISCA and MISCA_MPI are as in
# sweep.sbatch.
#SBATCH --job-name=misca-paper
#SBATCH --ntasks=8
#SBATCH --time=01:00:00
#SBATCH --signal=B:USR1@120
#SBATCH --requeue
#SBATCH --open-mode=append
set -euo pipefail

misca=${MISCA:-${MISCA_SOURCE:-.}/build/misca}
[[ -n ${MISCA:-} || -e $misca ]] || misca=misca
[[ -n ${MISCA_MPI:-} || $("$misca" --version) != *$'\n'MPICH* ]] || MISCA_MPI=pmi2

# The signal goes to this shell, since one for the job steps would be lost between two studies.
"${MISCA_SOURCE:-.}/tools/reproduce" --misca "$misca" \
  --launcher "srun --mpi=${MISCA_MPI:-pmix} --kill-on-bad-exit" "$@" &
reproduce=$!
signalled=false
trap 'signalled=true; kill -USR1 "$reproduce" || true' USR1
status=0
wait "$reproduce" || status=$?

if $signalled; then
  status=0
  wait "$reproduce" || status=$? # The signal ended the first wait.
  if ((status != 0 && ${SLURM_RESTART_COUNT:-0} < ${MISCA_MAX_REQUEUES:-100})); then
    scontrol requeue "$SLURM_JOB_ID"
  fi
fi
exit "$status"
