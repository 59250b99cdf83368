"""What differs between clusters: limits, launchers, file locks, the MPI and the BLAS."""

import fcntl
import os
import subprocess
from pathlib import Path

import pytest


def preloading(folder, source):
    """The environment in which these C functions stand in for those of the libraries."""
    library = folder / "stand-in.so"
    subprocess.run(["cc", "-shared", "-fPIC", "-x", "c", "-", "-o", library], input=source,
                   text=True, check=True)
    return {"LD_PRELOAD": str(library),
            "ASAN_OPTIONS": os.environ.get("ASAN_OPTIONS", "") + ":verify_asan_link_order=0"}


@pytest.mark.parametrize("limit", [
    {"SLURM_MEM_PER_NODE": "100"}, {"SLURM_MEM_PER_CPU": "100"},
    {"SLURM_MEM_PER_CPU": "25", "SLURM_CPUS_ON_NODE": "4", "SLURM_CPUS_PER_TASK": "2"}])
def test_slurms_memory_limit_binds_without_a_control_group(misca, limit):
    refused = misca.run("qca --graph chain:23 --time-limit 5", code=3, environment=limit)
    assert "may use 90 MiB" in refused.stderr


def test_ranks_share_the_limit_of_their_node_and_zero_is_none(misca):
    def plan(**options):
        return misca.run("qca --graph chain:5 --dry-run", **options).stderr

    assert "may use 45 MiB" in plan(ranks=2, environment={"SLURM_MEM_PER_NODE": "100"})
    assert plan(environment={"SLURM_MEM_PER_NODE": "0"}) == plan()


def test_unrelated_copies_are_refused_and_a_lone_one_is_not(misca):
    job = {"SLURM_JOB_ID": "7", "SLURM_NODELIST": "a", "SLURM_NTASKS": "2", "SLURM_PROCID": "0"}
    step = {**job, "SLURM_STEP_ID": "0", "SLURM_STEP_NUM_TASKS": "2"}
    assert "--mpi=" in misca.run("info --graph paw", code=2, environment=step).stderr
    assert not list(misca.folder.iterdir())
    for alone in (job, {**step, "SLURM_PTY_PORT": "1"}, {**step, "SLURM_STEP_NUM_TASKS": "1"}):
        assert misca.row("info --graph paw", environment=alone)["mis_size"] == "2"


def test_the_mpirun_of_another_mpi_is_refused(misca):
    foreign = {"MPI_LOCALNRANKS": "2", "PMI_SIZE": "2"}
    if "MPICH" in misca.run("--version").stdout:
        foreign = {"OMPI_COMM_WORLD_SIZE": "2"}
    assert "another MPI" in misca.run("info --graph paw", code=2, environment=foreign).stderr


def test_an_mpi_without_threads_is_refused_once_with_a_remedy(misca):
    funneled = preloading(misca.folder, "int MPI_Query_thread(int* level) { return *level = 0; }")
    errors = misca.run("info --graph paw", code=1, ranks=2, environment=funneled).stderr
    assert errors.count("MPI_THREAD_MULTIPLE") == 1 and "--shard" in errors
    misca.run("info --graph paw", environment=funneled)


@pytest.mark.parametrize("lock", [fcntl.lockf, fcntl.flock])
def test_either_kind_of_lock_keeps_a_job_out(misca, lock):
    """The first is all that a job on another node may show. Version 0.1.0 took the second."""
    (misca.folder / "a.h5.partial").mkdir()
    with open(misca.folder / "a.h5.partial/lock", "w") as file:
        lock(file, fcntl.LOCK_EX)
        assert "another job" in misca.run("info --graph paw --output a.h5", code=2).stderr
    assert "lock" not in misca.run("info --graph paw --output a.h5").stderr


@pytest.mark.parametrize("error", ["ENOLCK", "ENOSYS"])
def test_a_file_system_without_locks_gives_a_warning_and_the_result(misca, error):
    lockless = preloading(misca.folder, f"""
        #include <errno.h>
        #include <linux/fcntl.h>
        #include <sys/syscall.h>
        #include <unistd.h>
        static int refuse(void) {{ errno = {error}; return -1; }}
        int refuse_flock(void) __asm__("flock");
        int refuse_flock(void) {{ return refuse(); }}
        int fcntl(int file, int request, long argument) {{
          return request == F_SETLK ? refuse() : syscall(SYS_fcntl, file, request, argument);
        }}""")
    errors = misca.run("info --graph paw --output a.h5", environment=lockless).stderr
    assert errors.count("has no locks") == 1 and misca.row("show a.h5")["mis_size"] == "2"


def test_a_blas_whose_threads_cannot_be_set_is_named_once(misca):
    reference = list(Path("/usr/lib").glob("*/blas/libblas.so.3"))
    if not reference or os.environ.get("MISCA_CONDA"):
        pytest.skip("needs Debian's reference BLAS")
    (misca.folder / "libopenblas.so.0").symlink_to(reference[0])
    folders = [misca.folder, reference[0].parent, reference[0].parents[1] / "lapack"]
    plain = {"LD_LIBRARY_PATH": ":".join(map(str, folders))}
    sweep = "qca --graph chain:5 --graph chain:7"
    errors = misca.run(f"{sweep} --output a.h5", ranks=2, environment=plain).stderr
    assert errors.count("does not reach the BLAS") == 1
    assert [row["cycles_to_target"] for row in misca.rows("show a.h5")] == ["152", "327"]
    assert "BLAS" not in misca.run(sweep).stderr


def test_no_petscrc_changes_a_run_behind_its_stored_options(misca):
    (misca.folder / ".petscrc").write_text("-eps_view\n")
    assert "EPS Object" not in misca.run("spectrum --graph chain:5").stdout
    assert "EPS Object" in misca.run("spectrum --graph chain:5 --petsc=-eps_view").stdout


def test_what_petsc_prints_stays_out_of_a_printed_csv(misca):
    done = misca.run("spectrum --graph chain:5 --petsc '-eps_view -eps_monitor -log_view' --csv -")
    assert len(done.stdout.splitlines()) == 2 and "EPS Object" in done.stderr
