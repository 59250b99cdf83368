"""Densities, correlations, sizes, purity, coherence and shots, beside QuTiP's density matrix."""

import networkx as nx
import numpy as np
import pytest
import scipy.stats

from literal_model import LiteralModel, graph6
from results import load
from misca.plot.pictures import draw

BULL = nx.bull_graph()
PIECES = nx.Graph([(0, 3), (3, 5), (1, 4), (2, 6)])
SHOTS = 4000


def run(misca, command, graph, ranks=1):
    misca.run(f"{command} --graph '{graph6(nx.Graph(nx.to_numpy_array(graph, sorted(graph))))}' "
              f"--correlations --shots {SHOTS} --output out.h5 --overwrite "
              f"--ranks-per-row {ranks}", ranks=ranks)
    return load(misca.folder / "out.h5")


def check(results, model, rho, sampled=False):
    basis, populations = np.array(model.basis), np.real(np.diag(rho))
    tolerance = 2 / np.sqrt(SHOTS) if sampled else 1e-8  # Four standard errors at most.
    pairs = basis.T @ (populations[:, None] * basis)
    assert results.series("vertices/density", 0) == pytest.approx(np.diag(pairs), abs=tolerance)
    assert results.series("correlations", 0) == pytest.approx(pairs.ravel(), abs=tolerance)
    assert len(results.series("vertices/density_err", 0)) == (len(pairs) if sampled else 0)
    sizes = np.zeros(len(pairs) + 1)
    sizes[results.series("sizes/size", 0)] = results.series("sizes/probability", 0)
    assert sizes == pytest.approx(np.bincount(basis.sum(1), populations, len(sizes)), abs=tolerance)
    if sampled:
        assert np.isnan([results["purity"][0], results["coherence"][0]]).all()
    else:
        purity = np.sum(np.abs(rho)**2)
        assert results["purity"][0] == pytest.approx(purity, abs=1e-8)
        assert results["coherence"][0] == pytest.approx(purity - np.sum(populations**2), abs=1e-8)

    drawn = [model.basis.index(tuple(map(int, bits))) for bits in results.series("shots/bits", 0)]
    counts = np.zeros(len(basis))
    counts[drawn] = results.series("shots/count", 0)
    assert counts.sum() == SHOTS and (np.diff(counts[drawn]) <= 0).all()
    for count, probability in zip(counts, np.clip(populations, 0, 1)):
        assert scipy.stats.binomtest(int(count), SHOTS, probability).pvalue > 1e-5
    for k, best in zip(drawn, results.series("shots/best", 0), strict=True):
        assert best == model.p_mis(np.diag(np.arange(len(basis)) == k))


@pytest.mark.parametrize("graph, options, ranks, model_arguments, arguments", [
    (BULL, "", 2, {}, {"t": 40}),
    (PIECES, "--max-cycles 3", 1, {}, {"t": 40}),
    (BULL, "--measure", 1, {}, {"t": 40, "measure": True}),
    (PIECES, "--t 1 --decay 0.1", 2, {"decay": 0.1}, {"t": 1}),
    (BULL, "--t 1 --driver detuned --strength 1 --site-values 1,2,3,4,5", 1,
     {"detunings": [1, 2, 3, 4, 5]}, {"t": 1}),
    (PIECES, "--method sparse --cutoff 1e-9", 1, {}, {"t": 40}),
    (PIECES, "--t 1 --method trajectories", 2, {}, {"t": 1}),
])
def test_qca(misca, graph, options, ranks, model_arguments, arguments):
    results = run(misca, f"qca --theta 0.5 --cycles 3 {options}", graph, ranks)
    model = LiteralModel(graph, independent=True, **model_arguments)
    check(results, model, model.evolve(0.5, cycles=3, **arguments).full(), "method" in options)


@pytest.mark.parametrize("end", ["--cycles 30", "--target 0.6"])
def test_the_sampled_twin_has_the_statistics_of_the_exact_one(misca, end):
    command = "qca --classical --theta 0.3"
    sampled = run(misca, f"{command} --method trajectories {end}", nx.path_graph(7))
    cycles, pairs = int(sampled["cycles"][0]), sampled.series("correlations", 0)
    hits = sampled.series("shots/count", 0) @ sampled.series("shots/best", 0)
    assert hits / SHOTS == pytest.approx(sampled["p_mis"][0], abs=1e-12)
    exact = run(misca, f"{command} --method exact --cycles {cycles}", nx.path_graph(7))
    assert pairs == pytest.approx(exact.series("correlations", 0), abs=2 / np.sqrt(SHOTS))


def test_the_picture_shows_the_shots_and_the_densities(misca):
    results = run(misca, "evolve --omega 0.3 --t 4", nx.path_graph(7))
    panels = {axes.get_xlabel() or axes.get_title(): axes for axes in draw(results).axes}
    best, others = ([bar.get_width() for bar in bars] for bars in panels["shots"].containers)
    assert sum(best) == results.series("shots/count", 0) @ results.series("shots/best", 0)
    counts = results.series("shots/count", 0)[results.series("shots/best", 0) == 0]
    assert [count for count in others if count] == list(counts[:15])
    (network,) = (axes for axes in panels.values() if axes.get_title().startswith("g6"))
    darkness = -network.collections[1].get_facecolors()[:, :3].sum(axis=1)
    assert np.corrcoef(darkness, results.series("vertices/density", 0))[0, 1] > 0.98


def test_a_model_of_the_cycles_gives_the_statistics_of_the_cycles_in_turn(misca):
    """This driver makes each Krylov vector span several cycles."""
    command = "qca --theta 0.4 --driver mixed --cycles 37"
    model = run(misca, command, nx.path_graph(13))
    purity, densities = model["purity"][0], model.series("vertices/density", 0)
    stepped = run(misca, command + " --max-cycles 37", nx.path_graph(13))
    assert purity == pytest.approx(stepped["purity"][0], abs=1e-8)
    assert densities == pytest.approx(stepped.series("vertices/density", 0), abs=1e-8)


@pytest.mark.parametrize("graph, options, ranks, decay, initial", [
    (PIECES, "", 2, 0, ""),
    (PIECES, "--initial 0100000", 1, 0, "0100000"),
    (BULL, "--decay 0.3 --initial 11001", 2, 0.3, "11001"),
    (PIECES, "--method sample --initial 0100000", 1, 0, "0100000"),
    (BULL, "--method sample --decay 0.3", 2, 0.3, ""),
])
def test_relax(misca, graph, options, ranks, decay, initial):
    results = run(misca, f"relax --t 0.8 {options}", graph, ranks)
    model = LiteralModel(graph, independent=graph is PIECES, decay=decay)
    check(results, model, model.evolve(0, 0.8, 0, initial).full(), "sample" in options)


@pytest.mark.parametrize("command", [
    "relax --t 1", "qca --t 1 --cycles 2", "relax --method sample"])
def test_shots_do_not_depend_on_the_ranks(misca, command):
    shots = []
    for ranks in (1, 2):
        results = run(misca, command, nx.path_graph(7), ranks)
        shots.append([list(results.series(f"shots/{name}", 0)) for name in ("bits", "count")])
    assert shots[0] == shots[1]


@pytest.mark.parametrize("options, message", [
    ("--n 1e4 --k 2 --shots 1e4", "no more than 5000 --shots"),
    ("--n 2001 --k 2 --correlations", "up to 2000 vertices"),
])
def test_more_than_a_row_can_hold_is_refused(misca, options, message):
    assert message in misca.run(f"relax {options}", code=2).stderr
