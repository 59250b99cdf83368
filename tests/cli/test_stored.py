"""Files that released versions wrote, which every later one must read. They are never rewritten."""

import shutil
import sys
from pathlib import Path

import numpy as np
import pytest

from results import assert_same_results

STORED = Path(__file__).resolve().parent / "stored"
sys.path.insert(0, str(STORED.parents[2] / "tools"))

from misca import load  # noqa: E402

P_MIS = 0.8027  # of three sites in a line, after 10 cycles with theta = 0.3 and t = 10


@pytest.fixture(autouse=True)
def copies(misca):
    shutil.copytree(STORED, misca.folder, dirs_exist_ok=True)


def test_version_1_is_shown(misca):
    line, impossible = misca.rows("show version-1.h5")
    assert (line["graph"], line["status"], impossible["status"]) == ("line.csv", "ok", "impossible")
    assert float(line["p_mis"]) == pytest.approx(P_MIS, abs=1e-4) and impossible["p_mis"] == ""
    assert "theta = 0.3" in misca.run("show version-1.h5 --about").stdout


def test_version_1_is_read_whole(misca):
    misca.run("merge version-1.h5 --output copy.h5")
    assert_same_results(misca.folder / "copy.h5", misca.folder / "version-1.h5")


def test_version_1_gives_its_graphs(misca):
    misca.run("info --graph version-1.h5 --output a.h5")
    for path in ("a.h5", "version-1.h5"):
        graph = load(misca.folder / path).graph(0)
        assert (graph.labels, graph.edges.tolist()) == (["α", "b/c", "=d"], [[0, 1], [1, 2]])
        assert graph.positions[:, 0].tolist() == [0, 5, 10]


def test_version_1_opens_in_python(misca):
    results = load(misca.folder / "version-1.h5")
    assert results.attributes["format_version"] == 1 and np.isnan(results["p_mis"][1])
    state = results.state(0)
    in_state = np.diag(state["rho"])[state["basis"].sum(axis=1) == 2].sum()
    for value in (results["p_mis"][0], results.series("curve/p_mis", 0)[-1], in_state):
        assert value == pytest.approx(P_MIS, abs=1e-4)


def test_an_unfinished_run_of_version_1_is_shown(misca):
    finished = misca.row("show unfinished-1.h5")
    assert (finished["graph"], finished["runs"], finished["absorbed"]) == ("paw", "1000", "1000")
    assert float(finished["p_mis_low"]) < 0.990999 < float(finished["p_mis_high"])
