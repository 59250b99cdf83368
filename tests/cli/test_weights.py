"""Weights in `info` and `pca` against brute force, and how well small angles find the heaviest."""

import itertools
import math
import random
from fractions import Fraction

import networkx as nx
import numpy as np
import pytest
from scipy.linalg import expm

from literal_model import graph6


def given(graph, weights):
    return ["--graph", graph6(graph), "--weights", ",".join(str(float(w)) for w in weights)]


def small_problem(seed):
    """Tenths and thirds, whose sums tie exactly here and only nearly in floating point."""
    draw = random.Random(seed)
    graph = nx.gnp_random_graph(draw.randint(5, 11), 0.35, seed)
    return graph, [Fraction(draw.randint(1, 3), (10, 3)[seed % 2]) for _ in graph]


def maximal_sets(graph):
    return list(nx.find_cliques(nx.complement(graph)))


@pytest.mark.parametrize("seed", range(8))
def test_info_and_the_exact_chain_agree_with_brute_force(misca, seed):
    graph, weights = small_problem(seed)
    totals = [sum(weights[v] for v in vertices) for vertices in maximal_sets(graph)]
    info = misca.row(["info", *given(graph, weights)])
    assert int(info["mis_count"]) == totals.count(max(totals))
    exact, sampled = misca.rows(["pca", *given(graph, weights), "--p", 0.6, "--runs", 1e5,
                                 "--method", "exact,sample"])
    for row in (info, exact, sampled):
        assert float(row["mis_weight"]) == pytest.approx(float(max(totals)), rel=1e-14)
        assert int(row["mis_size"]) == max(map(len, maximal_sets(graph)))
    assert float(sampled["best_weight"]) == pytest.approx(float(max(totals)), rel=1e-14)
    p_mis = float(exact["p_mis"])
    assert abs(float(sampled["p_mis"]) - p_mis) <= 4 * math.sqrt(p_mis * (1 - p_mis) / 1e5)
    assert float(sampled["mean_weight"]) == pytest.approx(
        float(exact["mean_weight"]), abs=4 * float(sampled["mean_weight_err"]) + 1e-12)


def test_the_search_agrees_with_networkx_beyond_brute_force(misca):
    draw = random.Random(1)
    for graph in (nx.gnm_random_graph(60, 200, 1), nx.random_geometric_graph(70, 0.25, seed=2),
                  nx.convert_node_labels_to_integers(nx.grid_2d_graph(7, 7))):
        weights = [draw.randint(1, 200) for _ in graph]
        complement = nx.complement(graph)
        nx.set_node_attributes(complement, dict(enumerate(weights)), "weight")
        row = misca.row(["info", *given(graph, weights), "--count-effort", 0])
        assert float(row["mis_weight"]) == nx.max_weight_clique(complement)[1]


def test_the_heaviest_sets_are_counted_where_all_sets_are_not(misca):
    row = misca.row("info --family kings --n 400 --weights random:1:1000000 --count-effort 1e5")
    assert (row["status"], row["mis_count"], row["independent_count"]) == ("ok", "1", "")


# On a chain of three, with the rest probabilities q for the middle and r for each end, the middle
# wins a try with (1 - q)r², and the ends with q(1 - r²). In the limit the heavier side wins.
@pytest.mark.parametrize("weights, limit", [
    ((1, 9, 1), 1), ((1, 1.5, 1), 0), ((0.1, 0.2, 0.1), 0.5), ((0.15, 0.3, 0.15), 0.5)])
def test_the_middle_of_three_wins_by_its_power_of_1_minus_p(misca, weights, limit):
    at_p, in_limit = misca.rows(["pca", *given(nx.path_graph(3), weights), "--method", "exact",
                                 "--p", "0.8,1"])
    r, q, _ = 0.2 ** (np.array(weights) / np.mean(weights))
    middle = (1 - q) * r**2 / ((1 - q) * r**2 + q * (1 - r**2))
    assert float(at_p["mean_size"]) == pytest.approx(2 - middle, rel=1e-13)
    assert float(in_limit["mean_size"]) == 2 - limit


def test_every_rival_is_scored_by_weight(misca):
    greedy, luby, glauber = misca.rows("pca --graph chain:3 --weights 1,9,1 --runs 2e4 "
                                       "--rule greedy,luby,glauber --min-steps 2000")
    for row in (greedy, luby):
        assert abs(float(row["p_mis"]) - 1 / 3) < 4 * math.sqrt(2 / 9 / 2e4)
        assert float(row["mean_weight"]) == pytest.approx(2 + 7 * float(row["p_mis"]))
        assert (row["best_weight"], row["best_size"]) == ("9", "1")
    end, middle = (float(glauber["fugacity"]) ** (3 * weight / 11) for weight in (1, 9))
    assert 2 / end + 1 / middle == pytest.approx(1, abs=0.01)
    assert float(glauber["p_mis"]) > middle / (middle + (1 + end) ** 2) - 0.01 > 0.9


def test_a_limit_that_rounding_would_decide_is_refused(misca):
    problem = "pca --graph chain:3 --weights 1,1e-12,1 --method exact"
    assert "1e-9 of their mean" in misca.run(f"{problem} --p 1", code=2).stderr
    row = misca.row(problem)
    assert (row["status"], row["conjecture_holds"], row["conjecture_ratio"]) == ("ok", "", "")


def limit_on_a_clique(weights, theta, measure):
    """The chance of the last vertex. The empty set relaxes to an even mixture of the others."""
    n = len(weights)
    turn = np.zeros((n + 1, n + 1))
    turn[:n, n] = theta ** (np.array(weights) / np.mean(weights))
    drive = expm(turn - turn.T)[:, :n]
    even = np.eye(n).ravel() / n
    cycle = np.kron(drive[:n], drive[:n]) + np.outer(even, np.kron(drive[n], drive[n]))
    if measure:
        cycle *= n * even[:, None]
    state = np.linalg.matrix_power(cycle, 2**28) @ even
    return state[-1] / state[::n + 1].sum()


@pytest.mark.parametrize("measure", [False, True])
def test_small_angles_find_the_heavier_of_two_but_not_the_heaviest_of_a_triangle(misca, measure):
    for weights, theta in itertools.product([(1, 2), (2, 2, 3)], [0.1, 0.001]):
        row = misca.row(["qca", *given(nx.complete_graph(len(weights)), weights), "--theta", theta,
                         *["--measure"] * measure])
        limit = float(row["p_mis_limit"])
        assert limit == pytest.approx(limit_on_a_clique(weights, theta, measure), abs=1e-6)
        if theta == 0.001:
            trapped = len(weights) == 3 and not measure
            assert limit == pytest.approx(0.5 if trapped else 1, abs=0.01)
