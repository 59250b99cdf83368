"""Matrix product states, against the exact methods."""

import random

import networkx as nx
import numpy as np
import pytest

from results import assert_same_results, load
from stopping import work_a_while


def assert_within_errors(ours, exact, largest=1e-4):
    assert ours["status"] == "ok" and ours["method"] == "mps" and int(ours["bond"]) >= 1
    assert float(ours["p_mis_err"]) <= largest
    for column in ("p_mis", "mean_size", "mean_weight"):
        distance = abs(float(ours[column]) - float(exact[column]))
        assert distance <= 2 * float(ours[f"{column}_err"]) + 1e-9, column
    for column in ("mis_size", "mis_weight"):
        assert ours[column] == exact[column]


@pytest.mark.parametrize("problem", [
    "qca --graph house --t 2 --cycles 2 --theta 0.4 --initial 1110011 --decay 0.1",
    "qca --graph chain:5 --t 2 --cycles 2 --theta 0.4 --dephasing 0.1 --strength 1 "
    "--driver weighted,detuned,hopping,mixed,shrinking",
    "qca --graph chain:5 --t 0,1 --cycles 2 --theta 0.5 --measure --weights 1,3,1,2,1",
    "qca --graph chain:5 --cycles 6 --theta 0.4 --driver mixed,shrinking",
    "qca --graph paw --cycles 300 --theta 0.2 --driver detuned",
    "qca --graph chain:9 --cycles 500 --theta 0,0.2 --weights random:1:4",
    "qca --graph chain:7 --cycles 500 --theta 0.2 --measure --initial 1111001",
    "qca --graph diamond --graph chain:1 --graph g6:DgC --cycles 3000",
    "relax --graph chain:15 --graph ring:7 --t 0.7,inf",
    "relax --graph house --initial 1111111 --t 1 --decay 0.2",
])
def test_the_stated_errors_hold(misca, problem):
    for ours, exact in zip(misca.rows(f"{problem} --method mps"), misca.rows(problem), strict=True):
        assert_within_errors(ours, exact)
        if ours["purity"] and exact["purity"]:
            assert float(ours["purity"]) == pytest.approx(float(exact["purity"]), abs=5e-4)
        if problem.startswith("relax") and "decay" not in problem:
            for column in ("time_settled", "time_overlap"):
                assert float(ours[column]) == pytest.approx(float(exact[column]), abs=0.021)


def test_a_small_bond_never_looks_better_than_it_is(misca):
    problem = "qca --graph chain:17 --cycles 2000"
    exact = misca.row(problem)
    least, *others = misca.rows(f"{problem} --method mps --bond 6,12,24", code=1)
    assert (least["status"], least["p_mis"], least["bond"]) == ("unconverged", "", "6")
    for row, largest in zip(others, (0.05, 0.01), strict=True):
        assert row["bond"] == row["max_bond"]
        assert_within_errors(row, exact, largest)


def test_a_probability_below_its_error_is_no_result(misca):
    row = misca.row("qca --graph diamond --theta 0.5 --cycles 1e4 --method mps", code=1)
    assert (row["status"], row["p_mis"]) == ("unconverged", "") and "below its error" in row["note"]
    assert float(row["mean_size"]) == pytest.approx(1, abs=1e-4)


def test_the_target_is_found_between_two_steps_or_said_to_be_missed(misca):
    row = misca.row("qca --graph chain:9 --method mps")
    assert row["cycles"] == row["cycles_to_target"] == "553"
    assert int(row["cycles_to_target_low"]) <= 553 <= int(row["cycles_to_target_high"])
    assert_within_errors(row, misca.row("qca --graph chain:9"))
    row = misca.row("qca --graph chain:5 --method mps --target 0.99")
    assert (row["status"], row["cycles_to_target"]) == ("censored", "")
    assert float(row["p_mis"]) == pytest.approx(0.98525, abs=1e-4)  # The limit.


def test_the_statistics_are_those_of_the_graphs_own_vertices(misca):
    order = random.Random(1).sample(range(9), 9)
    graph = nx.empty_graph(9)
    nx.add_path(graph, order)
    nx.write_graph6(graph, misca.folder / "a.g6", header=False)
    problem = "qca --graph a.g6 --theta 0.3 --initial 100000000 --correlations --shots 4000"
    misca.run(f"{problem} --cycles 5 --method mps --output ours.h5")
    misca.run(f"{problem} --cycles 5 --output exact.h5")
    ours, exact = (load(misca.folder / name) for name in ("ours.h5", "exact.h5"))
    for name in ("vertices/density", "correlations", "sizes/probability"):
        np.testing.assert_allclose(ours.series(name, 0), exact.series(name, 0), atol=1e-4)
    np.testing.assert_allclose(ours.series("curve/p_mis", 0), exact.series("curve/p_mis", 0)[:6],
                               atol=1e-4)
    bits = np.array([list(word) for word in ours.series("shots/bits", 0)], dtype=int)
    np.testing.assert_allclose(ours.series("shots/count", 0) @ bits / 4000,
                               exact.series("vertices/density", 0), atol=0.03)


def test_a_shuffled_chain_needs_no_larger_bond(misca):
    graph = nx.empty_graph(40)
    nx.add_path(graph, random.Random(2).sample(range(40), 40))
    nx.write_graph6(graph, misca.folder / "a.g6", header=False)
    shuffled, straight = misca.rows("relax --graph a.g6 --graph chain:40 --method mps")
    assert shuffled["bond"] == straight["bond"]


@pytest.mark.parametrize("problem", ["qca --graph grid:7x7 --cycles 1000",
                                     "qca --graph grid:30x30 --t 5 --cycles 1",
                                     "relax --graph kings:12x12"])
def test_a_wide_graph_is_refused(misca, problem):
    row = misca.row(f"{problem} --method mps --memory 2G", code=3)
    assert row["status"] == "too_large" and "too wide" in row["note"]


@pytest.mark.parametrize("problem, mebibytes", [
    ("chain:17 --theta 0.3 --cycles 300 --bond 16", 2.9), ("chain:17 --cycles 2000", 5.3),
    ("chain:51 --theta 0.044 --cycles 130000", 43),
    ("chain:101 --theta 0.022 --cycles 1.5e6", 187)])
def test_the_plan_allows_for_what_long_runs_take(misca, problem, mebibytes):
    """Peaks less that of a run on three vertices: two of the heap, and two resident ones."""
    planned = float(misca.row(f"qca --graph {problem} --method mps --dry-run")["bytes"]) / 2**20
    assert mebibytes < planned < 3 * mebibytes


@pytest.mark.parametrize("arguments, cause", [
    ("qca --graph paw --bond 8", "--method mps"),
    ("relax --graph paw --bond 8", "--method mps"),
    ("qca --graph paw --method mps --theta optimal", "--theta"),
    ("relax --graph paw --method mps --decay 0.1", "finite --t"),
    ("qca --graph paw --method mps --t 1e9 --decay 0.1", "10000"),
    ("relax --graph chain:1001 --method mps", "1000 vertices"),
])
def test_what_it_cannot_do_is_refused(misca, arguments, cause):
    assert cause in misca.run(arguments, code=2).stderr


@pytest.mark.parametrize("problem", ["qca --graph chain:11 --cycles 800",
                                     "qca --graph chain:9 --cycles 20 --t 4 --decay 0.01"])
def test_a_stopped_run_resumes_to_the_same_numbers(misca, problem):
    sweep = f"{problem} --method mps"
    work_a_while(misca, f"{sweep} --output a.h5")
    assert len(list((misca.folder / "a.h5.partial").glob("*mps*"))) == 1
    misca.run(f"{sweep} --output a.h5 --resume --ranks-per-row 2", ranks=2)
    misca.run(f"{sweep} --output whole.h5")
    assert_same_results(misca.folder / "a.h5", misca.folder / "whole.h5")
