"""`qca` on whole density matrices, beside QuTiP."""

import re
from pathlib import Path

import h5py
import networkx as nx
import numpy as np
import pytest

from literal_model import LiteralModel, graph6
from results import content
from stopping import checkpoints, stop_at_a_checkpoint

PAW = nx.Graph([(0, 1), (1, 2), (1, 3), (2, 3)])
BULL = nx.bull_graph()
SITES = [0.5, 1.0, 1.5, 0.8, 1.2]
SITE_VALUES = "--strength 1 --site-values " + ",".join(map(str, SITES))

CASES = [
    # graph, ranks, options, the model's own arguments, the evolution's
    (BULL, 1, "", {"independent": True}, {}),
    (BULL, 2, "--decay 0.05 --dephasing 0.2 --space full", {"decay": 0.05, "dephasing": 0.2}, {}),
    (PAW, 3, "--initial 1111", {}, {"initial": "1111"}),
    (BULL, 1, "--initial 11101 --decay 0.1", {"decay": 0.1}, {"initial": "11101"}),
    (BULL, 1, "--measure --initial 00010", {"independent": True},
     {"measure": True, "initial": "00010"}),
    (BULL, 1, f"--driver weighted {SITE_VALUES}", {"independent": True, "weights": SITES}, {}),
    (BULL, 3, f"--driver mixed {SITE_VALUES} --initial 11011 --dephasing 0.1",
     {"detunings": SITES, "hopping": 1, "dephasing": 0.1}, {"initial": "11011"}),
]


@pytest.mark.parametrize("graph, ranks, options, model_arguments, arguments", CASES)
def test_the_saved_state_is_qutips(misca, graph, ranks, options, model_arguments, arguments):
    row = misca.row(f"qca --graph '{graph6(graph)}' --theta 0.6 --t 0.9 --cycles 2 {options} "
                    f"--save-state --output out.h5 --ranks-per-row {ranks}", ranks=ranks)
    model = LiteralModel(graph, **model_arguments)
    expected = model.evolve(0.6, 0.9, 2, **arguments).full()
    with h5py.File(misca.folder / "out.h5") as file:
        assert [tuple(bits) for bits in file["states/0/basis"]] == model.basis
        assert np.abs(file["states/0/rho"][()] - expected).max() < 1e-9
    assert (row["method"], row["ranks"]) == ("liouvillian", str(ranks))
    assert float(row["p_mis"]) == pytest.approx(model.p_mis(expected), abs=1e-9)


def test_the_manuals_recipe_loads_a_state_into_qutip(misca, monkeypatch):
    manual = (Path(__file__).parents[2] / "docs" / "liouvillian.md").read_text()
    command, recipe = re.search(r"```sh\nmisca (.*--save-state.*)\n```\s+```python\n([^`]*)```",
                                manual).groups()
    misca.run(command)
    monkeypatch.chdir(misca.folder)
    names = {}
    exec(recipe, names)
    expected = LiteralModel(nx.path_graph(5), decay=0.01).evolve(0.3, 2, 3)
    assert names["rho"].dims == [[2] * 5] * 2
    assert np.abs(names["rho"].full() - expected.full()).max() < 1e-9


def test_components_multiply(misca):
    graph = nx.disjoint_union_all([nx.path_graph(3), nx.path_graph(2), nx.path_graph(2)])
    row = misca.row(f"qca --graph '{graph6(graph)}' --theta 0.4 --t 1.5 --cycles 3 --decay 0.02")
    model = LiteralModel(graph, independent=True, decay=0.02)
    assert float(row["p_mis"]) == pytest.approx(model.p_mis(model.evolve(0.4, 1.5, 3).full()),
                                                abs=1e-9)


def test_an_endless_stage_repairs_a_start_that_is_not_independent(misca):
    row = misca.row("qca --graph paw --theta 0.2 --cycles 2 --initial 1111")
    model = LiteralModel(PAW)
    expected = model.p_mis(model.evolve(0.2, 70, 2, "1111").full())
    assert float(row["p_mis"]) == pytest.approx(expected, abs=1e-9)


def test_a_long_evolution_resumes_on_other_ranks(misca):
    command = "qca --graph chain:10 --theta 0.4 --t 4000 --dephasing 1e-5 --cycles 8 --save-state"
    for ranks in (2, 1):
        misca.run(f"{command} --output a.h5 --resume --time-limit 0.1 --ranks-per-row {ranks}",
                  ranks=ranks, code=75)
    if not checkpoints(misca):  # on a very busy machine
        stop_at_a_checkpoint(misca, command)
    misca.run(f"{command} --output a.h5 --resume", threads=2)
    misca.run(f"{command} --output whole.h5")
    resumed, whole = (content(misca.folder / name) for name in ("a.h5", "whole.h5"))
    for name in ("states/0/rho", "series/curve/p_mis/values"):
        np.testing.assert_allclose(resumed[name], whole[name], rtol=0, atol=1e-13)


def test_weak_driving_and_a_large_clique_meet_the_exact_cycle(misca):
    command = "qca --graph chain:5 --graph complete:65 --theta 0.01 --cycles 20000 --t inf,60"
    rows = misca.rows(command)
    for exact, row in zip(rows[::2], rows[1::2], strict=True):
        assert (exact["method"], row["method"], row["status"]) == ("exact", "liouvillian", "ok")
        assert row["cycles_to_target"] == exact["cycles_to_target"]
        for column in ("p_mis", "p_mis_limit"):
            assert float(row[column]) == pytest.approx(float(exact[column]), abs=1e-6)


@pytest.mark.parametrize("theta, t, target", [(0.3, 0, 0.7), (0.3, 1e-6, 0.685), (0.9, 2e-4, 0.6)])
def test_a_curve_that_oscillates_between_the_points_of_its_grid(misca, theta, t, target):
    model = LiteralModel(nx.path_graph(5), independent=True)
    relax = (t * model.liouvillian(True, 0)).expm().full()
    cycle = relax @ (theta * model.liouvillian(False, 1)).expm().full()
    state, curve = relax[:, 0], []
    for _ in range(20000):
        curve.append(state[-1].real)  # The last configuration is 10101.
        state = cycle @ state
    row = misca.row(f"qca --graph chain:5 --theta {theta} --t {t} --target {target}")
    assert int(row["cycles_to_target"]) == np.flatnonzero(np.array(curve) > target)[0]
    if t > 1e-5:
        assert float(row["p_mis_peak"]) == pytest.approx(max(curve), abs=1e-8)
    else:
        assert (row["status"], row["p_mis_peak"]) == ("censored", "")


@pytest.mark.parametrize("graph, theta", [("g6:C`", 0.2), ("chain:1", np.pi / 2)])
def test_an_endless_oscillation_has_no_limit(misca, graph, theta):
    row = misca.row(["qca", "--graph", graph, "--theta", str(theta), "--t", "0"])
    assert (row["status"], row["p_mis_limit"]) == ("censored", "")


def test_a_missed_target_is_told_with_the_twins(misca):
    assert "its limit. Twin vertices: 0=1" in misca.run("qca --graph diamond --t 5").stderr


def test_what_a_few_cycles_cannot_tell_is_empty_with_the_reason(misca):
    row = misca.row("qca --graph chain:13 --t 10 --cycles 1")
    assert row["status"] == "ok" and float(row["p_mis"]) > 0
    assert row["cycles_to_target"] == row["p_mis_peak"] == row["p_mis_limit"] == ""
    assert "leave out --cycles" in row["note"]


@pytest.mark.parametrize("options, code, reason", [
    ("--graph paw --decay 0.1 --cycles 1", 2, "finite --t"),
    ("--graph paw --t 1 --save-state", 2, "needs --cycles"),
    ("--graph paw --t 1 --decay 1e12 --cycles 1", 2, "too large"),
    ("--graph chain:30 --t 1 --cycles 1", 3, "trajectories"),
])
def test_refusals_name_their_cause(misca, options, code, reason):
    assert reason in misca.run("qca " + options, code=code).stderr
