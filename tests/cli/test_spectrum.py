"""`spectrum` beside the dense eigenvalues of QuTiP's Liouvillian."""

from pathlib import Path

import h5py
import networkx as nx
import numpy as np
import pytest
import scipy.linalg

from literal_model import LiteralModel, graph6

TRIPLETS = nx.Graph([(0, 1), (0, 2), (1, 2), (0, 3), (1, 3), (2, 3), (3, 4), (4, 5)])
DETUNINGS = [0.3, -0.4, 0.9, 0.1, -0.7]


def dense_operator(model, omega=None, theta=None, t=None):
    """The matrix whose null space is steady, and the start as a vector."""
    start = model.start().full().ravel("F")
    if omega is not None:
        return model.liouvillian(True, omega).full(), start
    relax = scipy.linalg.expm(t * model.liouvillian(True, 0).full())
    cycle = relax @ scipy.linalg.expm(theta * model.liouvillian(False, 1).full())
    return cycle - np.eye(len(cycle)), relax @ start


def steady_state(matrix, start):
    left, singular, right = np.linalg.svd(matrix)
    null = singular < 1e-11
    left, right = left[:, null].conj().T, right[null].conj().T
    vector = right @ np.linalg.solve(left @ right, left @ start)
    return null.sum(), vector.reshape(2 * [round(len(vector) ** 0.5)], order="F")


CASES = [
    # graph, ranks, options, the model's arguments, the operator's
    (nx.bull_graph(), 1, "--of liouvillian --omega 0.01", {}, {"omega": 0.01}),
    (nx.path_graph(6), 1, "--of liouvillian --omega 0.01", {}, {"omega": 0.01}),
    (nx.path_graph(6), 2, "--of liouvillian --omega 3 --dephasing 0.1", {"dephasing": 0.1},
     {"omega": 3}),
    (TRIPLETS, 1, "--of liouvillian --omega 0.5", {}, {"omega": 0.5}),
    (nx.cycle_graph(4), 1, "--of liouvillian --omega 0.3 --space full", {"independent": False},
     {"omega": 0.3}),
    (nx.path_graph(4), 1, "--of liouvillian --decay 0.2", {"decay": 0.2}, {"omega": 0}),
    (nx.path_graph(6), 1, "--theta 0.01", {}, {"theta": 0.01, "t": 80}),
    (TRIPLETS, 3, "--theta 0.3 --t 2", {}, {"theta": 0.3, "t": 2}),
    (nx.bull_graph(), 1, "--theta 0.4 --driver detuned --site-values " + ",".join(map(str, DETUNINGS)),
     {"detunings": DETUNINGS}, {"theta": 0.4, "t": 80}),
]


@pytest.mark.parametrize("graph, ranks, options, model_arguments, arguments", CASES)
def test_spectrum_is_that_of_the_dense_matrix(misca, graph, ranks, options, model_arguments,
                                              arguments):
    row = misca.row(f"spectrum --graph '{graph6(graph)}' {options} --save-state --output out.h5 "
                    f"--ranks-per-row {ranks}", ranks=ranks)
    model = LiteralModel(graph, **{"independent": True, **model_arguments})
    matrix, start = dense_operator(model, **arguments)
    count, rho = steady_state(matrix, start)
    values = np.linalg.eigvals(matrix) + (0 if "omega" in arguments else 1)
    decays = np.sort(-values.real if "omega" in arguments else 1 - np.abs(values))
    assert row["steady_dim"] == str(count)
    assert float(row["gap"]) == pytest.approx(decays[count], abs=1e-10)
    assert float(row["p_mis"]) == pytest.approx(model.p_mis(rho), abs=1e-7)
    assert rho[(model.basis.index(tuple(map(int, row["likeliest"]))),) * 2] == pytest.approx(
        np.diag(rho).real.max(), abs=1e-7)

    with h5py.File(misca.folder / "out.h5") as file:
        kept = [model.basis.index(tuple(bits)) for bits in file["states/0/basis"]]
        assert np.abs(file["states/0/rho"][()] - rho[np.ix_(kept, kept)]).max() < 1e-7
        real, imag, residual = (file[f"series/eigenvalues/{name}/values"][()]
                                for name in ("real", "imag", "residual"))
    assert len(real) == 6 and residual.max() < 1e-8
    assert max(np.abs(values - value).min() for value in real + 1j * imag) < 1e-8


def test_a_large_degeneracy_is_counted(misca):
    row = misca.row("spectrum --graph complete:65 --of liouvillian --omega 0.5 --eigenvalues 2")
    assert row["steady_dim"] == str(64 * 64)
    assert float(row["p_mis"]) == pytest.approx(1, abs=1e-8)


@pytest.mark.parametrize("petsc", ["-eps_max_it 1 -eps_ncv 8", "-ksp_max_it 2"])
def test_a_solver_that_stops_early_leaves_no_result(misca, petsc):
    row = misca.row(["spectrum", "--graph", "chain:8", "--of", "liouvillian", "--omega", "0.5",
                     "--petsc", petsc], code=1)
    assert (row["status"], row["gap"], row["p_mis"]) == ("unconverged", "", "")
    assert "DIVERGED_ITS" in row["note"]


@pytest.mark.parametrize("options, reason", [
    ("--omega 0.5", "--of liouvillian"),
    ("--driver shrinking", "no spectrum"),
    ("--of liouvillian --omega 1 --measure", "--of cycle"),
    ("--decay 0.1", "finite --t"),
])
def test_refusals_name_their_cause(misca, options, reason):
    assert reason in misca.run("spectrum --graph paw " + options, code=2).stderr


def test_the_study_config_runs(misca):
    config = Path(__file__).parents[2] / "input" / "studies" / "spectrum.ini"
    rows = misca.rows(["spectrum", "--config", config, "--graph", "paw"])
    assert len(rows) > 4 and all(float(row["gap"]) > 0 for row in rows)
