#!/usr/bin/env bash
# Joins the shards that an array of jobs/sweep.sbatch left beside OUTPUT.h5.
#
#   sbatch jobs/merge.sbatch OUTPUT.h5
#SBATCH --job-name=misca-merge
#SBATCH --time=01:00:00
set -euo pipefail

output=${1:?needs OUTPUT.h5}
"${MISCA:-misca}" merge "${output%.h5}".part-*.h5 --output "$output"
