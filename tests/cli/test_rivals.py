"""`anneal` and `qaoa`, against QuTiP and dense matrices."""

import itertools
import subprocess
import time

import networkx as nx
import numpy as np
import pytest
import qutip
from scipy.optimize import minimize_scalar

from literal_model import OCCUPIED, LiteralModel, graph6, solver_options
from results import TOOLS, load
from stopping import stop_again_and_again
from comparison.tries import Graph, Try
from comparison.tuning import tune
from misca.plot.pictures import draw


class Reference(LiteralModel):
    def __init__(self, graph, weights=None):
        super().__init__(graph, independent=True)
        self.weights = np.array(weights or [1] * len(graph), dtype=float)
        self.cost = sum(share * self.product({v: OCCUPIED})
                        for v, share in enumerate(self.weights / self.weights.mean()))
        self.vacuum = qutip.basis(len(self.basis), 0)
        self.arguments = ["--graph", graph6(graph),
                          *(["--weights", ",".join(map(str, weights))] if weights else [])]

    def jumps_of(self, v):
        return []

    def sweep(self, t, start, end, ramp):
        """Piece by piece, since a solver would stumble over the corners."""
        psi = self.vacuum
        corners = [(0, 0, start), (ramp * t, 1, start), (t - ramp * t, 1, end), (t, 0, end)]
        for (t0, omega0, delta0), (t1, omega1, delta1) in itertools.pairwise(corners):
            if t1 > t0:
                change = (omega1 - omega0) * self.hamiltonian - (delta1 - delta0) * self.cost
                terms = [omega0 * self.hamiltonian - delta0 * self.cost,
                         [change / (t1 - t0), lambda now, args=None: now]]
                options = solver_options(atol=1e-13, rtol=1e-12, nsteps=10**6)
                psi = qutip.sesolve(terms, psi, [0, t1 - t0], options=options).states[-1]
        return psi

    def circuit(self, angles):
        psi = self.vacuum
        for angle, generator in zip(angles, itertools.cycle([self.hamiltonian, -self.cost])):
            psi = (-1j * angle * generator).expm() * psi
        return psi

    def scores(self, psi):
        probabilities = abs(psi.full().ravel())**2
        weights = np.array(self.basis) @ self.weights
        best = np.isclose(weights, weights.max(), rtol=1e-9)
        filled = dict(zip(self.basis, best))
        for bits in sorted(self.basis, key=sum, reverse=True):
            larger = [(*bits[:v], 1, *bits[v + 1:]) for v in self.graph if not bits[v]]
            if larger := [filled[other] for other in larger if other in filled]:
                filled[bits] = np.mean(larger)
        return {"p_mis": probabilities @ best, "mean_weight": probabilities @ weights,
                "p_mis_filled": probabilities @ list(filled.values()),
                "mean_size": probabilities @ np.sum(self.basis, axis=1)}

    def gap(self, delta):
        levels = np.linalg.eigvalsh(self.hamiltonian.full() - delta * self.cost.full())
        return levels[1] - levels[0]


def random_reference(seed):
    """Some have several components, and every other one has weights."""
    random = np.random.default_rng(seed)
    graph = nx.gnp_random_graph(5 + seed % 3, 0.2 + 0.1 * (seed % 4), seed)
    return Reference(graph, random.integers(1, 5, len(graph)).tolist() if seed % 2 else None)


def assert_scores(row, expected):
    assert {name: float(row[name]) for name in expected} == pytest.approx(expected, abs=2e-8)


@pytest.mark.parametrize("seed, sweep", enumerate([
    (7.54, -6.5, 5.5, 1 / 6), (12, -3, 4, 0.1), (3, -2, 2, 0), (4, -1, 3, 0.5), (5, 2, -1, 0.3),
    (0, -1, 1, 0.2)]))
def test_the_sweep_agrees_with_qutip(misca, seed, sweep):
    model = random_reference(seed)
    options = [f"--{name}={value}"
               for name, value in zip(("t", "delta-start", "delta-end", "ramp"), sweep)]
    assert_scores(misca.row(["anneal", *model.arguments, *options]),
                  model.scores(model.sweep(*sweep)))


def test_the_error_is_within_its_bound_and_the_bound_within_the_tolerance(misca):
    *rough, fine = misca.rows("anneal --graph chain:11 --t 30 --tolerance 1e-3,1e-6,1e-11")
    for row in rough:
        error = abs(float(row["p_mis"]) - float(fine["p_mis"]))
        assert 0 < error < float(row["p_mis_err"]) < float(row["tolerance"])


def test_the_curve_holds_the_shorter_sweeps(misca):
    """Without ramps, half a sweep is a sweep."""
    misca.run("anneal --graph house --t 6 --delta-start=-4 --delta-end 4 --ramp 0 --output a.h5")
    half = misca.row("anneal --graph house --t 3 --delta-start=-4 --delta-end 0 --ramp 0")
    series = load(misca.folder / "a.h5").series
    assert [series(f"curve/{name}", 0)[12] for name in ("time", "omega", "delta")] == [3, 1, 0]
    assert_scores(half, {name: series(f"curve/{name}", 0)[12]
                         for name in ("p_mis", "p_mis_filled", "mean_size")})


@pytest.mark.parametrize("model", [
    lambda: random_reference(1), lambda: random_reference(4), lambda: Reference(nx.path_graph(1)),
    lambda: Reference(nx.complete_graph(4)), lambda: Reference(nx.cycle_graph(8)),
    lambda: Reference(nx.complete_bipartite_graph(4, 5), [5, 5, 5, 5, 4, 4, 4, 4, 4.5])])
def test_the_gap_agrees_with_dense_matrices(misca, model):
    model = model()
    row = misca.row(["anneal", *model.arguments, "--gap", "--output", "a.h5"])
    deltas, gaps = (load(misca.folder / "a.h5").series(f"gap/{name}", 0)
                    for name in ("delta", "gap"))
    assert gaps == pytest.approx([model.gap(delta) for delta in deltas], abs=1e-7)
    grid = np.linspace(-6.5, 5.5, 241)
    near = min(grid, key=model.gap)
    least = minimize_scalar(model.gap, bounds=(near - 0.05, min(near + 0.05, 5.5)),
                            method="bounded", options={"xatol": 1e-8}).fun
    assert float(row["min_gap"]) == pytest.approx(least, abs=1e-7)


@pytest.mark.parametrize("seed", range(4))
def test_a_circuit_agrees_with_qutip(misca, seed):
    model = random_reference(seed)
    angles = np.random.default_rng(seed).uniform(-3, 3, 2 * seed + 1).tolist()
    row = misca.row(["qaoa", *model.arguments, "--angles", ",".join(map(repr, angles))])
    assert_scores(row, model.scores(model.circuit(angles)))
    assert (row["layers"], row["evaluations"]) == (str(seed + 1), "0")
    assert float(row["drive_time"]) == pytest.approx(np.abs(angles[::2]).sum())


@pytest.mark.parametrize("seed", [1, 2])
def test_optimised_angles_are_a_maximum_that_rises_with_the_depth(misca, seed):
    model = random_reference(seed)
    row = misca.row(["qaoa", *model.arguments, "--layers", 3, "--restarts", 3,
                     "--output", "a.h5"])
    series = load(misca.folder / "a.h5").series
    angles = series("angles", 0)
    assert angles.tolist() == [float(word) for word in row["angles"].split(",")]
    assert_scores(row, model.scores(model.circuit(angles)))
    for step in np.vstack([np.eye(5), -np.eye(5)]):
        nearby = model.scores(model.circuit(angles + 0.01 * step))
        assert nearby["mean_weight"] < float(row["mean_weight"])
    assert (np.diff(series("depth/mean_weight", 0)) > 0).all()
    assert (np.diff([0, *series("depth/evaluations", 0)]) > 0).all()


def test_the_optimiser_leaves_the_maximum_of_one_layer(misca):
    """From the depth before alone, it stays at a p_mis of 0.03 on this graph."""
    assert float(misca.row("qaoa --family kings --n 20 --layers 8")["p_mis"]) > 0.6


def test_one_layer_solves_a_clique(misca):
    row = misca.row("qaoa --graph complete:25 --layers 1")
    assert (float(row["angles"]), float(row["p_mis"])) == pytest.approx((np.pi / 10, 1), abs=1e-4)


@pytest.mark.parametrize("command", ["anneal", "qaoa --angles 0.7,1.1,0.4"])
def test_shots_follow_the_state(misca, command):
    graph = graph6(nx.disjoint_union_all([nx.path_graph(3), nx.path_graph(3), nx.cycle_graph(5)]))
    row = misca.row([*command.split(), "--graph", graph, "--shots", 20000, "--output", "a.h5"])
    series = load(misca.folder / "a.h5").series
    counts, p_mis = series("shots/count", 0), float(row["p_mis"])
    assert counts.sum() == 20000
    assert abs(counts @ series("shots/best", 0) - 20000 * p_mis) < 4 * np.sqrt(20000 * p_mis)
    assert series("vertices/density", 0).sum() == pytest.approx(float(row["mean_size"]))


@pytest.mark.parametrize("command, ranks", [
    ("anneal --graph chain:15 --weights random:1:3 --gap --delta-start 2 --delta-end 2.5", 3),
    ("anneal --graph chain:20", 2), ("qaoa --graph chain:16 --layers 2", 2)])
def test_ranks_and_threads_change_nothing(misca, command, ranks):
    alone = misca.row(command)
    for shared in (misca.row(f"{command} --ranks-per-row {ranks}", ranks=ranks),
                   misca.row(command, threads=2)):
        assert all(shared[name] == alone[name] for name in ("p_mis", "p_mis_filled", "mean_size"))
        assert float(shared.get("min_gap") or 0) == pytest.approx(
            float(alone.get("min_gap") or 0), abs=1e-7)


@pytest.mark.parametrize("command", [
    "anneal --graph chain:20 --t 35", "anneal --graph chain:18 --gap",
    "qaoa --graph chain:17 --layers 4"])
def test_a_row_goes_on_where_it_was_stopped(misca, command):
    whole = misca.row(command)
    list(stop_again_and_again(misca, command, 0.2 + float(whole["seconds"]) / 4))
    resumed = load(misca.folder / "a.h5")
    for name in {"p_mis", "min_gap", "evaluations"} & whole.keys():
        np.testing.assert_equal(resumed[name][0], float(whole[name] or "nan"))


@pytest.mark.parametrize("arguments, cause", [
    ("qaoa --angles 0.1,0.2", "odd number"), ("qaoa --angles 0.1,x,3", "'x'"),
    ("qaoa --angles 0.1:0.3:0.1", "not a number"), ("qaoa --angles 1 --layers 2", "Give one"),
    ("qaoa --layers 0", "--layers"), ("anneal --ramp 0.51", "--ramp"), ("anneal --t=-1", "--t"),
    ("anneal --t 1,2 --write-braket a.json", "one experiment"),
    ("anneal --t 0 --write-pulser a.json", "above 0")])
def test_bad_input_is_refused(misca, arguments, cause):
    assert cause in misca.run(f"{arguments} --graph paw", code=2).stderr


@pytest.mark.parametrize("arguments", [
    "anneal --graph chain:200", "qaoa --graph kings:12x12",
    "anneal --graph chain:32 --memory 100M"])
def test_a_basis_that_does_not_fit_is_refused_at_once(misca, arguments):
    start = time.monotonic()
    assert "independent sets" in misca.run(arguments, code=3).stderr
    assert time.monotonic() - start < 10


@pytest.mark.parametrize("arguments, names", [
    ("anneal --graph house --gap", ["curve/p_mis", "curve/p_mis_filled", "gap/gap"]),
    ("anneal --graph house --t 2,4", ["curve/p_mis"]),
    ("qaoa --graph house --layers 3", ["depth/p_mis", "depth/p_mis_filled"])])
def test_the_picture_shows_the_series(misca, arguments, names):
    misca.run(f"{arguments} --output a.h5")
    results = load(misca.folder / "a.h5")
    drawn = [list(line.get_ydata()) for axes in draw(results).axes for line in axes.lines]
    assert all(list(results.series(name, 0)) in drawn for name in names)


def test_a_graph_has_no_say_in_its_own_setting():
    graphs = [Graph(name, "family", 5, 4, 1, 10) for name in "ab"]
    tries = [Try(graph, setting, p_mis, drive)
             for graph, chances in zip(graphs, [(0.9, 0.1), (0.1, 0.999)])
             for setting, p_mis, drive in zip("xy", chances, (2, 3))]
    first, second = tune(tries, lambda one: one.drive)
    assert (first.setting, second.setting, first.tuning) == ("y", "x", 500)
    assert first.time == pytest.approx(3 * np.log(0.01) / np.log(0.9))


def test_the_comparison_runs(misca):
    command = [TOOLS / "compare", misca.folder, "--quick", "--misca", misca.executable]
    printed = subprocess.run(command, check=True, capture_output=True, text=True).stdout
    assert printed.count("| twin |") == 5 and "nan" not in printed
    assert (misca.folder / "quick/comparison.png").exists()

    misca.run("relax --graph paw --output quick/quantum-kings-relax.h5 --overwrite")
    stale = subprocess.run(command, capture_output=True, text=True)
    assert stale.returncode == 2 and "cannot resume" in stale.stderr
