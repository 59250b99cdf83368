"""The scripts in jobs/ under a real Slurm."""

from pathlib import Path

import h5py
import pytest

from results import assert_same_results
from slurm import run_with_slurm

HERE = Path(__file__).resolve().parent
SWEEP = "pca --n 26 --k 3 --instances 12 --p 0.5,0.9 --runs 2e6"


def test_the_job_scripts(misca, tmp_path_factory):
    logs = run_with_slurm(misca, tmp_path_factory,
                          [HERE / "slurm-session", HERE.parents[1] / "jobs", *SWEEP.split()])

    misca.run(f"{SWEEP} --output whole.h5", threads=2)
    assert_same_results(misca.folder / "sweep.h5", misca.folder / "whole.h5")
    assert "stopped with" in logs["sweep.log"]
    with h5py.File(misca.folder / "sweep.h5") as file:
        assert list(file["launches/ranks"]) == list(file["launches/threads"]) == [2, 2]

    assert not (misca.folder / "cancelled.h5").exists()
    assert_same_results(misca.folder / "array.h5", misca.folder / "whole.h5")
    gap = misca.row("show gap.h5")
    assert gap["ranks"] == "2" and float(gap["gap"]) == pytest.approx(0.338063733192, abs=1e-6)
