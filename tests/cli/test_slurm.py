"""The program and the scripts in jobs/, under a real Slurm of two nodes and under stand-ins."""

import os
import subprocess
from pathlib import Path

import h5py
import pytest

from program import SLOWDOWN
from results import assert_same_results
from slurm import run_with_slurm

HERE = Path(__file__).resolve().parent
JOBS = HERE.parents[1] / "jobs"
SWEEP = f"pca --n 26 --k 3 --instances 12 --p 0.5,0.9 --runs {2_000_000 // SLOWDOWN}"


def test_the_job_scripts(misca, tmp_path_factory):
    logs = run_with_slurm(misca, tmp_path_factory, [HERE / "slurm-session", JOBS, *SWEEP.split()])

    misca.run(f"{SWEEP} --output whole.h5", threads=2)
    assert_same_results(misca.folder / "sweep.h5", misca.folder / "whole.h5")
    assert "stopped with" in logs["sweep.log"]
    with h5py.File(misca.folder / "sweep.h5") as file:
        assert list(file["launches/ranks"]) == list(file["launches/threads"]) == [2, 2]

    assert "stopped with" in logs["hung.log"]
    assert (misca.folder / "hung.h5.partial/stopped").exists()
    assert not (misca.folder / "cancelled.h5").exists()
    assert_same_results(misca.folder / "array.h5", misca.folder / "whole.h5")
    gap = misca.row("show gap.h5")
    assert gap["ranks"] == "2" and float(gap["gap"]) == pytest.approx(0.338063733192, abs=1e-6)


def test_what_srun_starts(misca, tmp_path_factory):
    is_mpich = "MPICH" in misca.run("--version").stdout
    right, wrong = ("pmi2", "pmix") if is_mpich else ("pmix", "pmi2")
    session = f"""
        try() {{ "${{@:2}}" --output $1.h5 >$1.log 2>&1; echo "exit $?" >>$1.log; }}
        try none srun -N2 --mpi=none "$MISCA" info --graph paw
        try wrong srun -N2 --mpi={wrong} "$MISCA" info --graph paw
        try one srun -n1 --mpi=none "$MISCA" info --graph paw
        try row srun -N2 --mpi={right} "$MISCA" qca --graph chain:13 --ranks-per-row 2
        large='qca --graph chain:23 --time-limit 5'
        try node salloc -Q --mem=100 "$MISCA" $large
        try cpu salloc -Q --mem-per-cpu=50 --cpus-per-task=2 srun -c2 "$MISCA" $large
        srun -N2 --mpi=none sh -c 'env -u SLURM_STEP_NUM_TASKS "$MISCA" info --graph paw \\
            --output apart-$SLURM_PROCID.h5'
        sbatch --wait -n4 --wrap '"$MISCA" info --graph paw --output alone.h5' """
    logs = run_with_slurm(misca, tmp_path_factory, ["timeout", "300", "bash", "-c", session])

    assert "2 unrelated copies" in logs["none.log"] and logs["none.log"].endswith("exit 2\n")
    for name in ("none", "wrong"):
        assert f"--mpi={right}" in logs[f"{name}.log"]
        assert not list(misca.folder.glob(f"{name}.h5*"))
    for name in ("one", "apart-0", "apart-1", "alone"):
        assert misca.row(f"show {name}.h5")["mis_size"] == "2"
    row = misca.row("show row.h5")
    assert (row["cycles_to_target"], row["ranks"]) == ("1209", "2")
    assert "--mpi" not in logs["row.log"]
    for name in ("node", "cpu"):
        assert "90 MiB" in logs[f"{name}.log"] and logs[f"{name}.log"].endswith("exit 3\n")


def run_script(folder, script, arguments, srun, state="RUNNING", **variables):
    """Runs a job script with stand-ins for Slurm. Returns its exit code and their calls."""
    for name, body in (("srun", srun), ("squeue", f"echo {state}"), ("scontrol", ""),
                       ("misca", "printf 'misca 1\\nMPICH Version: 5'")):
        (folder / name).write_text(f'#!/bin/sh\necho {name} "$@" >>calls\n{body}\n')
        (folder / name).chmod(0o755)
    done = subprocess.run(["bash", JOBS / script, *arguments], cwd=folder, env={
        "PATH": f"{folder}:{os.environ['PATH']}", "SLURM_JOB_ID": "7", **variables})
    return done.returncode, (folder / "calls").read_text()


@pytest.mark.parametrize("script", ["sweep.sbatch", "spectrum.sbatch"])
@pytest.mark.parametrize("srun, state, code, requeued", [
    ("exit 0", "RUNNING", 0, False), ("exit 75", "RUNNING", 75, True),
    ("touch a.h5.partial/stopped; exit 137", "RUNNING", 75, True),
    ("exit 137", "RUNNING", 137, False), ("exit 75", "COMPLETING", 75, False)])
def test_only_a_stop_requeues_even_if_its_exit_code_is_lost(tmp_path, script, srun, state, code,
                                                            requeued):
    (tmp_path / "a.h5.partial").mkdir()
    (tmp_path / "a.h5.partial/stopped").touch()  # by the job before
    status, calls = run_script(tmp_path, script, ["a.h5"], srun, state)
    assert (status, "scontrol requeue 7" in calls) == (code, requeued)
    assert "srun --mpi=pmi2" in calls


def test_a_spectrum_takes_all_ranks_of_a_job_that_did_not_count_its_tasks(tmp_path):
    _, calls = run_script(tmp_path, "spectrum.sbatch", ["a.h5"], "", MISCA_MPI="mine",
                          SLURM_JOB_NUM_NODES="4", SLURM_NTASKS_PER_NODE="32")
    assert "--mpi=mine --ntasks=128" in calls and "--ranks-per-row 128" in calls
