"""The quantum automaton with weights, and its exact twin, against the literal model."""

import itertools

import networkx as nx
import numpy as np
import pytest
from scipy.linalg import expm
from scipy.sparse.linalg import expm_multiply

from literal_model import LiteralModel, graph6, sparse
from results import series
from test_qca import ENDLESS, KITE

WEIGHTS = np.array([2, 1, 3.5, 1.5, 2])  # {0, 4} is as large as {2, 4}, but lighter.
PIECES = nx.disjoint_union_all([nx.path_graph(2), nx.path_graph(2), nx.path_graph(1)])


def given(graph, weights):
    return f"--graph '{graph6(graph)}' --weights {','.join(map(str, weights))}"


def generator(model, dissipates, drive):
    return model.liouvillian(dissipates, drive).full()


def cycle_of(graph, weights, theta, t, flips=1.0, **arguments):
    """The model, its relaxation, and one cycle as matrices on the stacked density matrix."""
    rates = flips * theta**(weights / weights.mean() - 1)
    model = LiteralModel(graph, weights=list(rates), **arguments)
    relax = expm(min(t, ENDLESS) * generator(model, True, 0))
    return model, relax, relax @ expm(theta * generator(model, False, 1))


def observed(model, weights, state):
    populations = np.diag(state.reshape(len(model.basis), -1)).real
    totals = np.array(model.basis) @ weights
    allowed = np.array([model.is_independent(bits) for bits in model.basis])
    best = allowed & np.isclose(totals, totals[allowed].max(), rtol=1e-9)
    return {"p_mis": populations[best].sum(), "mean_weight": populations @ totals,
            "mean_size": populations @ np.sum(model.basis, axis=1),
            "mis_weight": totals[allowed].max()}


def assert_gives(row, expected, tolerance=1e-9):
    for column, value in expected.items():
        sampled = row["method"] in ("trajectories", "sample") and column != "mis_weight"
        allowed = tolerance + (4 * float(row[column + "_err"]) if sampled else 0)
        assert allowed < 0.05 and float(row[column]) == pytest.approx(value, abs=allowed), column


SITES = np.array([0.5, 1.0, 1.5, 0.8, 1.2])
SITE_VALUES = "--strength 1 --site-values " + ",".join(map(str, SITES))


@pytest.mark.parametrize("graph", [KITE, PIECES], ids=["kite", "pieces"])
@pytest.mark.parametrize("options, t, shrinking, arguments", [
    ("", np.inf, 0, {}),
    ("--driver shrinking --strength 0.7", np.inf, 0.7, {}),
    (f"--driver weighted {SITE_VALUES}", np.inf, 0, {"flips": SITES}),
    (f"--driver mixed {SITE_VALUES}", np.inf, 0, {"hopping": 1, "detunings": list(SITES)}),
    ("--decay 0.1 --dephasing 0.3", 1.5, 0, {"decay": 0.1, "dephasing": 0.3})])
def test_every_method_turns_a_vertex_by_theta_to_its_weight(
        misca, graph, options, t, shrinking, arguments):
    for cycle in (1, 2, 3):
        model, relax, step = cycle_of(graph, WEIGHTS, 0.6 / cycle**shrinking, t, independent=True,
                                      **arguments)
        if cycle == 1:
            state = relax[:, 0]
        state = step @ state
    methods = "exact," * (t == np.inf) + "liouvillian,trajectories"
    for row in misca.rows(f"qca {given(graph, WEIGHTS)} --theta 0.6 --t {t} --cycles 3 {options} "
                          f"--method {methods} --trajectories 20000"):
        assert_gives(row, observed(model, WEIGHTS, state))


@pytest.mark.parametrize("seed", range(6))
def test_the_limit_and_the_gap_are_those_of_the_weighted_cycle(misca, seed):
    graph = nx.gnp_random_graph(5, 0.55, seed=seed)
    weights = np.random.default_rng(seed).integers(1, 4, 5).astype(float)
    model, relax, step = cycle_of(graph, weights, 0.4, np.inf, independent=True)
    limit = observed(model, weights, np.linalg.matrix_power(step, 2**17) @ relax[:, 0])["p_mis"]
    rates = 1 - np.abs(np.linalg.eigvals(step))
    arguments = f"{given(graph, weights)} --theta 0.4"
    assert float(misca.row(f"qca {arguments}")["p_mis_limit"]) == pytest.approx(limit, abs=1e-7)
    row = misca.row(f"spectrum {arguments} --overwrite")
    assert float(row["p_mis"]) == pytest.approx(limit, abs=1e-7)
    assert float(row["gap"]) == pytest.approx(rates[rates > 1e-9].min(), abs=1e-8)


def test_a_vertex_too_heavy_to_turn_leaves_the_limit_unknown(misca):
    # The hub, and the two heavy leaves together, leave at rates under 1e-24.
    weights = [30, 14, 15] + [0.01] * 7
    row = misca.row(f"qca {given(nx.star_graph(9), weights)} --theta 0.003 --target 0.99")
    assert (row["status"], row["p_mis_limit"]) == ("censored", "")


@pytest.mark.parametrize("options, t, arguments", [
    ("", 1.3, {}), ("--initial 11011", 0.7, {}), ("--initial 00001", np.inf, {}),
    ("--decay 0.3", 2, {"decay": 0.3})])
def test_relaxation_counts_the_heaviest_sets(misca, options, t, arguments):
    model = LiteralModel(KITE, **arguments)
    start = model.start(options.split()[1] if "initial" in options else "")
    rho = expm_multiply(min(t, ENDLESS) * sparse(model.liouvillian(True, 0)),
                        start.full().ravel())
    for row in misca.rows(f"relax {given(KITE, WEIGHTS)} --t {t} {options} --method exact,sample "
                          "--runs 40000"):
        assert_gives(row, observed(model, WEIGHTS, rho))


@pytest.mark.parametrize("command", [
    "qca --cycles 20", "qca --cycles 3 --t 2", "qca --cycles 3 --method trajectories", "spectrum",
    "relax --method exact,sample", "qca --classical"])
def test_equal_weights_change_nothing(misca, command):
    for plain, equal in zip(misca.rows(f"{command} --graph house"),
                            misca.rows(f"{command} --graph house --weights {'2.5,' * 6}2.5")):
        assert (equal["p_mis"], float(equal["mis_weight"])) == (plain["p_mis"], 7.5)


def test_twins_must_weigh_the_same(misca):
    rows = [misca.row(f"qca --graph diamond --weights {weights} --theta 0.3")
            for weights in ("1,1,2,2", "1,1.5,2,2")]
    assert [row["twins"] for row in rows] == ["0=1", ""]


@pytest.mark.parametrize("arguments, words", [
    ("qca --theta 1", "--theta under 1"), ("spectrum --theta 1.2", "--theta under 1"),
    ("spectrum --of liouvillian --omega 1", "--omega under 1"),
    ("qca --classical --measure", "different protocols"),
    ("qca --classical --t 3", "--t inf"), ("qca --classical --driver mixed", "--driver"),
    ("qca --classical --method liouvillian", "no --classical"), ("qca --cutoff 0.1", "--cutoff")])
def test_what_has_no_meaning_is_refused_by_name(misca, arguments, words):
    assert words in misca.run(f"{arguments} --graph chain:3 --weights 1,2,3", code=2).stderr


def twin_chain(graph, weights, theta):
    """The transitions of the twin between all independent sets, and the first relaxation."""
    sets = [set(members) for size in range(len(graph) + 1)
            for members in itertools.combinations(graph, size)
            if not graph.subgraph(members).edges]
    empties = np.sin(theta**(weights / weights.mean()))**2
    coins, greedy = np.zeros((2, len(sets), len(sets)))
    for j, old in enumerate(sets):
        free = [v for v in graph if not old & {v, *graph[v]}]
        for i, new in enumerate(sets):
            if new <= old:
                coins[i, j] = np.prod([1 - empties[v] if v in new else empties[v] for v in old])
            greedy[i, j] = any(new == old | {v} for v in free) / len(free) if free else i == j
    greedy = np.linalg.matrix_power(greedy, len(graph))
    return sets, greedy @ coins, greedy[:, 0]


@pytest.mark.parametrize("seed", range(6))
def test_the_exact_twin_is_its_markov_chain(misca, seed):
    graph = nx.gnp_random_graph(7, 0.35, seed=seed)
    weights = np.random.default_rng(seed).integers(1, 2 + seed % 3, 7).astype(float)
    sets, step, state = twin_chain(graph, weights, 0.45)
    totals = np.array([weights[list(members)].sum() for members in sets])
    curve = [(np.linalg.matrix_power(step, r) @ state)[totals == totals.max()].sum()
             for r in (*range(31), 2**17)]
    row = misca.row(f"qca {given(graph, weights)} --classical --theta 0.45 --cycles 30 "
                    "--output a.h5")
    assert (row["protocol"], row["method"], row["status"]) == ("twin", "exact", "ok")
    np.testing.assert_allclose(series(misca, "curve/p_mis"), curve[:-1], rtol=0, atol=1e-9)
    assert_gives(row, {"p_mis_limit": curve[-1],
                       "mean_weight": np.linalg.matrix_power(step, 30) @ state @ totals}, 1e-8)


def test_auto_never_takes_the_twin_but_a_refusal_names_it(misca):
    done = misca.run("qca --graph chain:101 --csv -", code=3)
    assert ",coherent," in done.stdout and "--classical --method trajectories" in done.stderr
