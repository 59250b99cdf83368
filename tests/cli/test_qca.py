"""The exact cycle at t = inf, against the literal model in QuTiP and known counts."""

import math

import networkx as nx
import numpy as np
import pytest
from scipy.sparse.linalg import expm_multiply

from literal_model import LiteralModel, graph6, sparse
from results import series
from stopping import stop_at_a_checkpoint

# The slowest decay has rate 1/2, so e^-35 is left.
ENDLESS = 70


def literal_states(model, angles, initial="", measure=False):
    """The density matrix on all 2^N configurations after each cycle, from the 4^N Liouvillians."""
    relaxing, driving = (sparse(model.liouvillian(*stage)) for stage in ((True, 0), (False, 1)))
    rho = model.start(initial).full()
    for theta in (0, *angles):
        driven = expm_multiply(theta * driving, rho.ravel(order="F"))
        rho = expm_multiply(ENDLESS * relaxing, driven).reshape(rho.shape, order="F")
        rho = np.diag(np.diag(rho)) if measure else rho
        yield rho


def assert_follows(misca, model, options, angles, **literal):
    """Both the curve and the probability of each maximal set at its end."""
    misca.run(f"qca --graph {graph6(model.graph)} --cycles {len(angles)} {options} --output a.h5")
    states = list(literal_states(model, angles, **literal))
    np.testing.assert_allclose(series(misca, "curve/p_mis"), [model.p_mis(rho) for rho in states],
                               rtol=0, atol=1e-11)
    places = [model.basis.index(tuple(map(int, bits)))
              for bits in series(misca, "maximal_sets/bits")]
    probabilities = series(misca, "maximal_sets/probability")
    np.testing.assert_allclose(probabilities, np.diag(states[-1]).real[places], rtol=0, atol=1e-11)
    assert probabilities.sum() == pytest.approx(1, abs=1e-11)


def graph_file(misca, graphs):
    (misca.folder / "all.g6").write_text("".join(graph6(graph)[3:] + "\n" for graph in graphs))
    return "--graph all.g6"


def connected_graphs(n):
    return [graph for graph in nx.graph_atlas_g() if len(graph) == n and nx.is_connected(graph)]


@pytest.mark.parametrize("seed", range(8))
def test_the_reduced_cycle_is_the_literal_one_on_random_graphs(misca, seed):
    random = np.random.default_rng(seed)
    graph = nx.gnp_random_graph(4 + seed % 3, 0.45, seed=seed)
    theta, measure = random.uniform(0.1, 1.5), seed % 4 == 3
    initial = "".join("01"[seed % 2 == 0 and v == 1] for v in graph)
    assert_follows(misca, LiteralModel(graph),
                   f"--theta {theta} --initial {initial} {'--measure' * measure}", [theta] * 3,
                   initial=initial, measure=measure)


KITE = nx.Graph([(0, 1), (0, 2), (1, 2), (0, 3), (1, 3), (3, 4)])
RELATIVE_DEGREES = np.array([4, 4, 3, 4, 2]) / 3.4
GOLDEN = 2 * np.expm1(np.arange(1, 6) * (1 + math.sqrt(5)) / 2 % 1) / (math.e - 1) - 1


@pytest.mark.parametrize("options, operator", [
    ("weighted --strength 1.5", {"weights": list(RELATIVE_DEGREES**1.5)}),
    ("weighted --strength 1 --site-values 1,2,0.5,3,1", {"weights": [1, 2, 0.5, 3, 1]}),
    ("detuned --strength 2", {"detunings": list(2 * GOLDEN)}),
    ("detuned --strength 0.5 --site-values=2,2,-1,0,4", {"detunings": [1, 1, -0.5, 0, 2]}),
    ("hopping --strength 0.7", {"hopping": 0.7}),
    ("mixed --strength 3", {"hopping": 3, "detunings": list(6 * GOLDEN)}),
    ("mixed --strength 3 --measure", {"hopping": 3, "detunings": list(6 * GOLDEN)})])
def test_each_driver_is_its_literal_operator(misca, options, operator):
    assert_follows(misca, LiteralModel(KITE, **operator), f"--theta 0.4 --driver {options}",
                   [0.4] * 3, measure="--measure" in options)


def test_a_shrinking_angle_is_the_literal_sequence(misca):
    assert_follows(misca, LiteralModel(KITE), "--theta 0.9 --driver shrinking --strength 0.5",
                   [0.9 / math.sqrt(r) for r in (1, 2, 3, 4)])


def test_stepping_stops_at_the_target_where_the_model_puts_it(misca):
    pieces = nx.disjoint_union_all([KITE, nx.path_graph(3), nx.path_graph(3)])
    sweep = f"qca --graph {graph6(pieces)} --driver mixed --theta 0.05"
    modelled = misca.row(sweep)
    needed = int(modelled["cycles_to_target"])
    short, exact, ample = misca.rows(f"{sweep} --max-cycles {needed - 1},{needed},1e6")
    assert (short["status"], short["cycles_to_target"]) == ("censored", "")
    assert (short["cycles"], float(short["p_mis"]) < 0.7) == (str(needed - 1), True)
    for row in exact, ample:
        assert (row["status"], row["cycles_to_target"], row["p_mis_limit"]) == (
            "ok", str(needed), "")
        assert float(row["p_mis"]) == pytest.approx(float(modelled["p_mis"]), abs=1e-10)


def test_the_small_graphs_that_fail_are_known_and_can_be_freed(misca):
    graphs = [graph for n in (4, 5, 6, 7) for graph in connected_graphs(n)]
    rows = misca.rows(f"qca {graph_file(misca, graphs)} --theta 0.1")
    failing = [(graph, row) for graph, row in zip(graphs, rows) if float(row["p_mis_limit"]) < 0.7]
    assert [sum(len(graph) == n for graph, _ in failing) for n in (4, 5, 6, 7)] == [1, 2, 14, 120]
    assert sum(row["trapped"] == "1" for row in rows) == len(failing)
    assert sum(row["twins"] == "" for _, row in failing) == 13
    for graph, row in failing:
        named = {(int(u), int(v)) for twins in row["twins"].split()
                 for u in twins.split("=") for v in twins.split("=") if u < v}
        assert named == {(u, v) for u, v in graph.edges if {u, *graph[u]} == {v, *graph[v]}}
    freed = misca.rows(f"qca {graph_file(misca, dict(failing))} --theta 0.1 --measure --overwrite")
    assert min(float(row["p_mis_limit"]) for row in freed) > 0.96
    driven = misca.rows("qca --graph all.g6 --driver detuned,mixed --overwrite")
    assert min(float(row["p_mis_limit"]) for row in driven) > 0.7


def test_a_trapped_run_says_where_it_ends(misca):
    done = misca.run("qca --graph diamond")
    assert "ends in {0} (0.5), {1} (0.5). Twin vertices: 0=1" in done.stderr + done.stdout


def test_a_mode_too_slow_to_follow_censors_the_curve_but_a_trap_gives_the_limit(misca):
    # Twins beside seven leaves: the MIS leaks into their dark state at a rate near 0.01^14.
    book = graph6(nx.complete_multipartite_graph(1, 1, 7))
    row = misca.row(f"qca --graph {book} --theta 0.01 --target 0.9")
    assert (row["status"], row["p_mis_peak"], row["trapped"]) == ("censored", "", "1")
    assert float(row["p_mis_limit"]) == 0 and "known only up to cycle" in row["note"]
    late = misca.row(f"qca --graph {book} --cycles 1e15 --overwrite")  # At 0.1, 32 digits suffice.
    assert late["status"] == "ok" and 0 < float(late["p_mis"]) < 0.5
    # Two deep wells and no trap: their final shares are unknown.
    wells = misca.row(f"qca --graph {graph6(nx.complete_bipartite_graph(7, 8))} --theta 0.01")
    assert (wells["status"], wells["p_mis_limit"]) == ("censored", "")


def test_the_best_angle_beats_a_fine_grid_and_the_largest_is_the_edge(misca):
    best = misca.row("qca --graph chain:7 --theta optimal")
    grid = misca.rows("qca --graph chain:7 --theta 0.01:1.57:0.01")
    reaching = [row for row in grid if row["cycles_to_target"]]
    assert int(best["cycles_to_target"]) == min(int(row["cycles_to_target"]) for row in reaching)
    edge = float(best["theta_max"])
    assert float(reaching[-1]["theta"]) <= edge
    inside, outside = misca.rows(f"qca --graph chain:7 --theta {edge},{edge * 1.001}")
    assert inside["cycles_to_target"] and not outside["cycles_to_target"]


def test_the_best_angle_is_decided_on_small_graphs(misca):
    graphs = graph_file(misca, [graph for n in (1, 2, 3, 4, 5) for graph in connected_graphs(n)])
    rows = misca.rows(f"qca {graphs} --family unit-disk --n 5,6 --k 1.5,2.5 --instances 2 "
                      "--theta optimal")
    assert {row["status"] for row in rows} == {"ok"}
    for row in rows:
        assert bool(row["theta"]) == bool(row["theta_max"]) == bool(row["cycles_to_target"])
        assert not row["theta"] or float(row["p_mis"]) > 0.7


def test_the_limit_at_small_angles_is_that_of_perturbation_theory(misca):
    for sites, factor in ((3, 0.5), (5, 1.5)):
        row = misca.row(f"qca --graph chain:{sites} --theta 1e-3")
        assert (1 - float(row["p_mis_limit"])) * 1e6 == pytest.approx(factor, rel=1e-3)


@pytest.mark.parametrize("options", [
    "--graph chain:12", "--graph chain:12 --measure", "--theta 0.4 --driver mixed"])
def test_ranks_and_threads_agree(misca, options):
    sweep = f"qca --graph paw --family gnm --n 11 --k 2.5 {options}"
    alone = misca.rows(sweep)
    for ranks, threads in ((1, 2), (2, 1), (3, 2)):
        shared = misca.rows(f"{sweep} --ranks-per-row {ranks}", ranks=ranks, threads=threads)
        for ours, theirs in zip(alone, shared, strict=True):
            assert (theirs["ranks"], theirs["cycles"]) == (str(ranks), ours["cycles"])
            for column in ("p_mis", "p_mis_peak", "p_mis_limit"):
                assert float(theirs[column]) == pytest.approx(float(ours[column]), abs=1e-9)


@pytest.mark.parametrize("options", [
    "chain:200", "chain:200 --measure", "chain:200 --theta optimal", "grid:200x200",
    "chain:21 --memory 50M"])
def test_a_graph_that_is_too_large_is_refused_with_advice(misca, options):
    done = misca.run(f"qca --graph paw --graph {options} --csv -", code=3)
    assert "needs" in done.stderr and "Try" in done.stderr
    assert ",ok," in done.stdout and ",too_large," in done.stdout


@pytest.mark.parametrize("options, cause", [
    ("--decay 0.1", "finite --t"), ("--initial 10", "2 bits"), ("--initial 10x0", "only 0 and 1"),
    ("--initial 1100 --method exact", "independent"), ("--t 3 --method exact", "--t inf"),
    ("--theta optimal --t 3", "--t inf"), ("--driver shrinking", "--cycles"),
    ("--site-values 1,2,3,4", "takes no"), ("--driver detuned --site-values 1,2", "2 numbers"),
    ("--driver weighted --site-values 1,0,1,1", "above 0"), ("--target 1", "--target"),
    ("--max-cycles 5 --cycles 6", "more than"), ("--max-cycles 5 --t 3", "--t inf")])
def test_bad_options_are_named(misca, options, cause):
    assert cause in misca.run(f"qca --graph paw {options}", code=2).stderr
    assert not list(misca.folder.iterdir())


@pytest.mark.parametrize("row", [
    "--graph chain:18", "--graph chain:17 --theta 0.13 --max-cycles 150"])
def test_a_stopped_row_goes_on_from_its_checkpoint_on_other_ranks(misca, row):
    stop_at_a_checkpoint(misca, f"qca {row}")
    resumed = misca.row(f"qca {row} --output a.h5 --resume --ranks-per-row 2", ranks=2)
    whole = misca.row(f"qca {row} --output whole.h5")
    assert resumed["cycles_to_target"] == whole["cycles_to_target"]
    np.testing.assert_allclose(series(misca, "curve/p_mis")[:100],
                               series(misca, "curve/p_mis", "whole.h5")[:100], rtol=0, atol=1e-9)
    assert float(resumed["p_mis"]) == pytest.approx(float(whole["p_mis"]), abs=1e-9)
