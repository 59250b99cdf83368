"""Runs a command beside a private Slurm."""

import os
import shutil
import subprocess
from pathlib import Path

import pytest


def run_with_slurm(misca, tmp_path_factory, command):
    """Returns the text of the jobs' logs by name. Skips the test where Slurm cannot start."""
    if not shutil.which("slurmctld"):
        pytest.skip("needs tools/setup slurm")
    if subprocess.run(["unshare", "--net", "--pid", "--fork", "setpriv", "--clear-groups", "true"],
                      stderr=subprocess.DEVNULL).returncode != 0:
        pytest.skip("a private Slurm needs root and namespaces")
    session = subprocess.run(
        [Path(__file__).resolve().with_name("with-slurm"), tmp_path_factory.mktemp("slurm"),
         *command], cwd=misca.folder,
        env={**os.environ, "MISCA": str(misca.executable), "OMP_WAIT_POLICY": "passive",
             "OMPI_MCA_mpi_yield_when_idle": "1", "OMPI_MCA_pml": "ob1",
             "OMPI_MCA_btl": "self,tcp", "OMPI_MCA_btl_tcp_if_include": "lo"})
    logs = {path.name: path.read_text() for path in misca.folder.iterdir()
            if path.suffix in (".log", ".out")}
    assert session.returncode == 0, logs
    return logs
