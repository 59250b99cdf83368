"""The sampled classical twin, through the executable."""

import math
import signal

import pytest

from results import assert_same_results, content
from stopping import checkpoints, work_a_while

TWIN = "qca --classical --method trajectories"


def assert_near(row, column, expected, expected_error=0):
    error = math.hypot(float(row[f"{column}_err"]), expected_error)
    assert abs(float(row[column]) - expected) <= 4 * error, (column, row[column], expected)


# From an independent event loop, with errors under 0.005 in P_MIS and 0.01 in the size.
@pytest.mark.parametrize("graph, theta, cycles, p_mis, size", [
    ("chain:51", 0.044, "1e5", 0.653, 25.64), ("chain:101", 0.022, "2e6", 0.699, 50.68),
    ("L7_seed0.csv", 0.1, "1e3", 0.463, 13.38), ("L19_seed0.csv", 0.05, "1e4", 0.024, 86.15)])
def test_graphs_beyond_the_exact_chain(misca, request, graph, theta, cycles, p_mis, size):
    if graph.endswith(".csv"):
        graph = f"{request.getfixturevalue('shared')}/kings/{graph} --radius 1.5"
    row = misca.row(f"{TWIN} --graph {graph} --theta {theta} --cycles {cycles} --trajectories 3000")
    assert_near(row, "p_mis", p_mis, 0.005)
    assert_near(row, "mean_size", size, 0.01)


@pytest.mark.parametrize("options", [
    "--graph kings:3x5 --theta 0.15", "--graph house --weights 2,1,4,1,3,2,1 --theta 0.15",
    "--graph chain:9 --theta 0.15 --initial 010010010"])
def test_agrees_with_the_exact_twin(misca, options):
    exact = misca.row(f"qca --classical --method exact {options} --cycles 40")
    row = misca.row(f"{TWIN} {options} --cycles 40 --trajectories 2e4")
    for column in ("p_mis", "mean_size", "mean_weight"):
        assert_near(row, column, float(exact[column]))
    cycles = int(misca.row(f"qca --classical --method exact {options}")["cycles_to_target"])
    row = misca.row(f"{TWIN} {options} --trajectories 1e4")
    assert int(row["cycles_to_target_low"]) <= cycles <= int(row["cycles_to_target_high"])
    assert (row["status"], row["cycles"]) == ("ok", row["cycles_to_target"])


def test_auto_samples_a_large_graph_and_stores_its_curve_and_best_set(misca):
    row = misca.row("qca --classical --graph chain:101 --theta 0.022 --output a.h5")
    assert (row["method"], row["status"], row["best_size"]) == ("trajectories", "ok", "51")
    assert 1.5e6 < int(row["cycles_to_target"]) < 3e6
    series = content(misca.folder / "a.h5")
    assert series["series/best_set/values"].tolist() == list(range(0, 101, 2))
    point = series["series/curve/cycle/values"].tolist().index(int(row["cycles"]))
    for name in ("p_mis", "p_mis_err", "mean_size", "mean_size_err"):
        assert series[f"series/curve/{name}/values"][point] == float(row[name])


def test_a_missed_target_is_censored(misca):
    row = misca.row(f"{TWIN} --graph chain:101 --theta 0.022 --max-cycles 1e4")
    assert (row["status"], row["cycles"], row["cycles_to_target"]) == ("censored", "10000", "")
    assert row["cycles_to_target_low"] == "10001" and "--max-cycles" in row["note"]


def test_the_best_angle_is_nearly_as_fast_as_the_exact_one(misca):
    best = misca.row("qca --classical --method exact --graph chain:13 --theta optimal")
    theta = misca.row(f"{TWIN} --graph chain:13 --theta optimal --trajectories 3000")["theta"]
    row = misca.row(f"qca --classical --method exact --graph chain:13 --theta {theta}")
    assert int(row["cycles_to_target"]) < 1.2 * int(best["cycles_to_target"])


@pytest.mark.parametrize("optimum", ["--mis-effort 0", "--mis-effort 0 --mis-size 10"])
def test_sizes_need_no_optimum(misca, optimum):
    row = misca.row(f"{TWIN} --family regular --n 400 --k 5 {optimum} --cycles 100 "
                    "--trajectories 50")
    assert (row["status"], row["p_mis"], row["cycles_to_target"]) == ("unproven", "", "")
    assert 120 < float(row["mean_size"]) < int(row["best_size"])


def test_ranks_and_threads_change_nothing(misca):
    row = f"{TWIN} --graph chain:31 --weights random:2:3 --theta 0.05 --target 0.2"
    misca.run(f"{row} --output threads.h5", threads=2)
    misca.run(f"{row} --output ranks.h5 --ranks-per-row 2", ranks=2)
    assert_same_results(misca.folder / "threads.h5", misca.folder / "ranks.h5")


def test_an_endless_run_obeys_a_stop(misca):
    work_a_while(misca, f"{TWIN} --graph chain:101 --cycles 1e15 --output a.h5", signal.SIGTERM)
    assert checkpoints(misca, "*.twin-*")
