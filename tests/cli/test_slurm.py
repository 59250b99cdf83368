"""The scripts in jobs/ under a real Slurm."""

import os
import shutil
import subprocess
from pathlib import Path

import h5py
import pytest

from results import assert_same_results

HERE = Path(__file__).resolve().parent
SWEEP = "pca --n 26 --k 3 --instances 12 --p 0.5,0.9 --runs 2e6"


@pytest.mark.skipif(not shutil.which("slurmctld"), reason="needs tools/setup slurm")
def test_the_job_scripts(misca, tmp_path_factory):
    if subprocess.run(["unshare", "--net", "--pid", "--fork", "setpriv", "--clear-groups", "true"],
                      stderr=subprocess.DEVNULL).returncode != 0:
        pytest.skip("a private Slurm needs root and namespaces")
    session = subprocess.run(
        [HERE / "with-slurm", tmp_path_factory.mktemp("slurm"), HERE / "slurm-session",
         HERE.parents[1] / "jobs", *SWEEP.split()], cwd=misca.folder,
        env={**os.environ, "MISCA": str(misca.executable), "OMP_WAIT_POLICY": "passive",
             "OMPI_MCA_mpi_yield_when_idle": "1", "OMPI_MCA_pml": "ob1"})
    logs = {path.name: path.read_text() for path in misca.folder.iterdir()
            if path.suffix in (".log", ".out")}
    assert session.returncode == 0, logs

    misca.run(f"{SWEEP} --output whole.h5", threads=2)
    assert_same_results(misca.folder / "sweep.h5", misca.folder / "whole.h5")
    assert "stopped with" in logs["sweep.log"]
    with h5py.File(misca.folder / "sweep.h5") as file:
        assert list(file["launches/ranks"]) == list(file["launches/threads"]) == [2, 2]

    assert not (misca.folder / "cancelled.h5").exists()
    assert_same_results(misca.folder / "array.h5", misca.folder / "whole.h5")
    gap = misca.row("show gap.h5")
    assert gap["ranks"] == "2" and float(gap["gap"]) == pytest.approx(0.338063733192, abs=1e-6)
