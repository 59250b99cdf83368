"""`evolve` beside QuTiP's `mesolve`."""

import networkx as nx
import numpy as np
import pytest
import qutip

from literal_model import LiteralModel, graph6, solver_options
from results import load
from stopping import checkpoints, stop_again_and_again
from test_statistics import check, SHOTS

BULL = nx.bull_graph()
PIECES = nx.disjoint_union_all([nx.path_graph(3), nx.path_graph(2), nx.path_graph(2)])
SITES = [0.5, 1.0, 1.5, 0.8, 1.2]


def evolve(misca, graph, options, ranks=1):
    misca.run(f"evolve --graph '{graph6(graph)}' {options} --output out.h5 --overwrite "
              f"--ranks-per-row {ranks}", ranks=ranks)
    return load(misca.folder / "out.h5")


def states(model, omega, times, initial=""):
    options = solver_options(atol=1e-13, rtol=1e-12, nsteps=10**6)
    solved = qutip.mesolve(model.liouvillian(True, omega), model.start(initial), times,
                           options=options)
    return [rho.full() for rho in solved.states]


@pytest.mark.parametrize("graph, options, ranks, model_arguments, initial", [
    (PIECES, "--decay 0.05 --spacing log", 1, {"independent": True, "decay": 0.05}, ""),
    (BULL, "--initial 11101 --dephasing 0.1 --method implicit", 2, {"dephasing": 0.1}, "11101"),
    (BULL, "--driver mixed --strength 1 --method implicit --site-values "
     + ",".join(map(str, SITES)), 1, {"independent": True, "detunings": SITES, "hopping": 1}, ""),
    (nx.path_graph(10), "--save-state", 1, {"independent": True}, ""),
])
def test_curves_and_statistics(misca, graph, options, ranks, model_arguments, initial):
    results = evolve(misca, graph, f"--omega 0.4 --t 3 --points 12 --correlations "
                     f"--shots {SHOTS} {options}", ranks)
    model = LiteralModel(graph, **model_arguments)
    times = results.series("curve/time", 0)
    assert (len(times), times[0], times[-1]) == (13, 0, 3)
    expected = states(model, 0.4, times, initial)
    densities = [np.real(np.diag(rho)) @ np.array(model.basis) for rho in expected]
    errors = np.abs(results.series("curve/p_mis", 0) - [model.p_mis(rho) for rho in expected])
    assert (errors < results.series("curve/p_mis_err", 0) + 1e-10).all()
    assert results.series("density_curves", 0) == pytest.approx(np.ravel(densities), abs=1e-8)
    assert results.series("curve/mean_size", 0) == pytest.approx(np.sum(densities, 1), abs=1e-8)
    purities = results.series("curve/purity", 0)
    known = np.isfinite(purities)
    assert known.all() == (len(model.basis) <= 100) and known[-1]
    assert purities[known] == pytest.approx(np.sum(np.abs(expected)**2, (1, 2))[known], abs=1e-8)
    check(results, model, expected[-1])
    if "--save-state" in options:
        assert np.abs(results.state(0)["rho"] - expected[-1]).max() < 1e-9


@pytest.mark.parametrize("petsc, method, ranks", [
    ("-ts_type rk", "ts:rk", 2), ("-ts_type euler", "ts:euler", 1), ("-ts_type bdf", "ts:bdf", 1),
    ("-ts_type cn -ts_dt 0.05 -pc_type lu -ksp_type preonly", "ts:cn", 2),
    ("-ts_type beuler", "ts:beuler", 1), ("-mfn_type krylov", "mfn:krylov", 1)])
def test_each_integrator_knows_its_error(misca, petsc, method, ranks):
    results = evolve(misca, BULL, f"--omega 0.5 --t 2 --points 4 --petsc '{petsc}'", ranks)
    model = LiteralModel(BULL, independent=True)
    error = abs(results["p_mis"][0] - model.p_mis(states(model, 0.5, [0, 2])[-1]))
    assert results["method"][0] == method
    assert error < results["p_mis_err"][0] + 1e-11 and results["p_mis_err"][0] < 0.01


def test_a_long_run_decays_at_the_gap(misca):
    early, late = misca.rows("evolve --graph g6:FCr~w --omega 0.05 --t 1e7,1e8 --points 5")
    assert late["method"] == "ts:arkimex"
    rate = np.log(float(early["p_mis"]) / float(late["p_mis"])) / 9e7
    assert rate == pytest.approx(2.94713e-8, rel=1e-4)


def test_a_heavy_vertex_is_driven_less(misca):
    row = misca.row("evolve --graph chain:3 --weights 1,4,1 --omega 0.3 --t 5")
    model = LiteralModel(nx.path_graph(3), weights=[0.3**0.5, 0.3**2, 0.3**0.5])
    assert float(row["p_mis"]) == pytest.approx(states(model, 1, [0, 5])[-1][2, 2].real, abs=1e-9)


def test_an_unstable_step_leaves_no_result(misca):
    row = misca.row("evolve --graph house --points 2 --petsc '-ts_type euler -ts_dt 1'", code=1)
    assert (row["status"], row["p_mis"]) == ("unconverged", "")


@pytest.mark.parametrize("options, code, words", [
    ("--graph chain:15 --t 1e11", 2, "--method implicit"), ("--graph paw --t inf", 2, "--t"),
    ("--graph paw --driver shrinking", 2, "no cycles"),
    ("--graph paw --weights 1,2,3,4 --omega 1", 2, "--omega under 1"),
    ("--graph chain:17 --memory 200M", 3, "4181 independent sets")])
def test_refusals_name_their_cause(misca, options, code, words):
    assert words in misca.run(f"evolve {options}", code=code).stderr


def test_a_row_that_is_stopped_again_and_again_ends(misca):
    command = "evolve --graph chain:12 --omega 0.1 --t 300"
    whole = misca.row(command + " --output whole.h5")
    launches = stop_again_and_again(misca, command, 0.05 + float(whole["seconds"]) / 3, growth=1.2)
    saved = [path for _ in launches for path in checkpoints(misca, "*evolve*")]
    ours, theirs = (load(misca.folder / name).series("curve/p_mis", 0)
                    for name in ("a.h5", "whole.h5"))
    assert saved and ours == pytest.approx(theirs, abs=1e-11)
