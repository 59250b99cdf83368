"""Files that released versions wrote, which every later one must read. They are never rewritten."""

import shutil

import numpy as np
import pytest

from release import STORED, unpack
from results import assert_same_results, load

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


def test_an_unfinished_run_of_version_1_is_finished_in_todays_columns(misca):
    (misca.folder / "a.ini").write_text(misca.run("show unfinished-1.h5 --about").stdout)
    before = misca.row("show unfinished-1.h5")
    misca.run("pca --config a.ini --output unfinished-1.h5 --resume --time-limit 0.1", code=(0, 75))
    after = misca.rows("show unfinished-1.h5")[0]
    assert before.items() < after.items()
    assert (after["mis_weight"], after["mean_weight"]) == ("2", before["mean_size"])


def test_an_old_run_refuses_an_option_that_it_did_not_know(misca):
    unpack(misca, "pca-stopped")
    journal = (misca.folder / "a.h5.partial/journal").read_bytes()
    call = "pca --graph petersen --runs 100,1e6 --output a.h5 --resume"
    assert "but was not given" in misca.run(f"{call} --weights random:1:9", code=2).stderr
    assert (misca.folder / "a.h5.partial/journal").read_bytes() == journal


def test_old_and_new_shards_merge_to_a_whole_new_run(misca):
    unpack(misca, "pca-shards")
    sweep = "pca --graph paw --n 12 --k 3 --instances 2 --p 0.5,0.8"
    misca.run(f"{sweep} --shard 2/2 --output new.h5")
    misca.run(f"{sweep} --output whole.h5")
    misca.run("merge 1.h5 new.h5 --output a.h5")
    merged, whole = load(misca.folder / "a.h5"), load(misca.folder / "whole.h5")
    assert merged.columns == whole.columns
    for column in ("p_mis", "mis_weight", "mean_weight", "mean_weight_err", "best_weight"):
        np.testing.assert_array_equal(merged[column], whole[column])


WEIGHTED = "pca --graph chain:3 --weights 1,9,1.5 --method exact --p 0.5"


def test_version_2_holds_weights(misca):
    results = load(misca.folder / "version-2.h5")
    assert results.attributes["format_version"] == 2
    assert list(results.graph(0).weights) == [1, 9, 1.5]
    assert misca.row("show version-2.h5")["mis_weight"] == "9"
    assert misca.row("info --graph version-2.h5 --weights file")["mis_weight"] == "9"
    misca.run("merge version-2.h5 --output copy.h5")
    assert_same_results(misca.folder / "copy.h5", misca.folder / "version-2.h5")


def test_an_unfinished_run_with_weights_is_finished(misca):
    done = misca.run(f"{WEIGHTED} --output unfinished-2.h5 --resume")
    assert "0 to go" in done.stderr
    finished, stored = (load(misca.folder / f"{name}-2.h5") for name in ("unfinished", "version"))
    assert finished["p_mis"] == stored["p_mis"] and list(finished.graph(0).weights) == [1, 9, 1.5]
