"""The assembled operator: its export, direct solves, and modes that 16 digits cannot see."""

from fractions import Fraction

import networkx as nx
import numpy as np
import pytest
import scipy.io

from literal_model import LiteralModel, graph6
from test_spectrum import DenseSpectrum, DETUNINGS, exponential, TRIPLETS

MIXED = "--driver mixed --strength 1 --site-values " + ",".join(map(str, DETUNINGS))
DRIVEN = "spectrum --of liouvillian --omega"


@pytest.mark.parametrize("options, model_arguments, arguments", [
    ("--of liouvillian --omega 0.3", {"independent": True}, {"omega": 0.3}),
    (f"--of liouvillian --omega 0.3 {MIXED} --space full --decay 0.1 --dephasing 0.2",
     {"detunings": DETUNINGS, "hopping": 1, "decay": 0.1, "dephasing": 0.2}, {"omega": 0.3}),
    ("--theta 0.4 --t 1.5 --decay 0.1", {"independent": True, "decay": 0.1}, {"t": 1.5}),
    (f"--theta 0.4 {MIXED}", {"independent": True, "detunings": DETUNINGS, "hopping": 1},
     {"t": 80}),
])
def test_the_exported_matrix_is_qutips(misca, options, model_arguments, arguments):
    graph = nx.bull_graph()
    row = misca.row(f"spectrum --graph '{graph6(graph)}' {options} --write-operator op.mtx")
    ours = scipy.io.mmread(misca.folder / "op.mtx").toarray()
    model = LiteralModel(graph, **model_arguments)
    if "omega" in arguments:
        theirs = model.liouvillian(True, arguments["omega"]).full()
    else:
        theirs = (exponential(arguments["t"] * model.liouvillian(True, 0).full())
                  @ exponential(0.4 * model.liouvillian(False, 1).full()))
    kept = np.array([model.basis.index(tuple(map(int, bits)))
                     for bits in (misca.folder / "op.basis.txt").read_text().split()])
    stacked = (kept + len(model.basis) * kept[:, None]).ravel()
    assert np.abs(ours - theirs[np.ix_(stacked, stacked)]).max() < 1e-12
    if len(ours) < 500:
        values = np.linalg.eigvals(ours)
        decays = -values.real if "omega" in arguments else 1 - np.abs(values)
        assert float(row["gap"]) == pytest.approx(decays[decays > 1e-10].min(), abs=1e-10)


@pytest.mark.parametrize("options, words", [
    ("--graph chain:17 --of liouvillian --write-operator a.mtx", "GB"),
    ("--graph chain:9 --t 1 --write-operator a.mtx", "dense"),
    ("--graph paw --theta 0.1,0.2 --write-operator a.mtx", "one value"),
    ("--graph paw --write-operator a.txt", ".mtx"),
    ("--graph paw --write-operator mine.mtx", "mine.basis.txt")])
def test_an_export_is_refused_before_any_work(misca, options, words):
    (misca.folder / "mine.basis.txt").write_text("notes")
    assert words in misca.run(f"spectrum {options}", code=2).stderr
    assert [path.name for path in misca.folder.iterdir()] == ["mine.basis.txt"]


@pytest.mark.parametrize("options, solver, ranks", [
    ("--solver iterative", "iterative", 1), ("--solver direct", "direct", 2),
    ("--petsc '-pc_type lu -ksp_type preonly'", "direct", 1),
    ("--petsc '-pc_type ilu'", "preconditioned", 1),
    ("--petsc '-pc_type bjacobi'", "preconditioned", 2),
    ("--petsc '-st_type sinvert -eps_target 0'", "direct", 2)])
def test_every_solver_finds_the_steady_state_of_the_start(misca, options, solver, ranks):
    row = misca.row(f"{DRIVEN} 0.2 --graph '{graph6(TRIPLETS)}' --initial 100010 {options} "
                    f"--ranks-per-row {ranks}", ranks=ranks)
    model = LiteralModel(TRIPLETS, independent=True)
    dense = DenseSpectrum(model, omega=0.2, initial="100010")
    assert (row["solver"], row["steady_dim"]) == (solver, str(dense.steady_dim))
    assert float(row["gap"]) == pytest.approx(dense.gap, abs=1e-10)
    assert float(row["purity"]) == pytest.approx(np.sum(np.abs(dense.rho)**2), abs=1e-8)
    assert float(row["mean_size"]) == pytest.approx(
        np.diag(dense.rho).real @ np.sum(model.basis, 1), abs=1e-8)


def test_a_large_liouvillian_gives_the_same_by_every_way(misca):
    """Beyond 12 eigenvalues the channel is the true exponential, and with 0 there is no gap."""
    rough, exact, alone = misca.rows(f"{DRIVEN} 0.5 --graph chain:8 --eigenvalues 6,13,0")
    assert float(rough["gap"]) == pytest.approx(float(exact["gap"]), abs=1e-10)
    assert (alone["gap"], alone["steady_dim"], alone["status"]) == ("", "1", "ok")
    direct = misca.row(f"{DRIVEN} 0.5 --graph chain:8 --eigenvalues 0 --solver direct")
    for row in (rough, exact, alone):
        assert abs(float(row["p_mis"]) - float(direct["p_mis"])) < float(row["p_mis_err"]) < 1e-8


def test_factors_that_do_not_fit_are_refused(misca):
    command = f"{DRIVEN} 0.5 --graph chain:10 --eigenvalues 0 --memory 300M"
    assert "factorising" in misca.run(command + " --solver direct", code=3).stderr
    assert misca.row(command)["solver"] == "iterative"


def test_tiny_gaps_follow_their_power_law(misca):
    """The five leaves of this graph must all empty before its twins trap the probability."""
    slow, slower = misca.rows(f"{DRIVEN} 0.02,0.01 --graph g6:F?B~w --eigenvalues 2")
    assert float(slow["gap"]) / float(slower["gap"]) == pytest.approx(2**10, rel=0.04)
    assert float(slower["gap"]) < 1e-17 and float(slower["p_mis"]) < 1e-8


def twin_on_two_sides(small, large, theta):
    """Exactly, the chances in one cycle to cross a complete bipartite graph, up and down."""
    chance = Fraction(np.sin(theta)**2)
    return chance**small * large / (small + large), chance**large * small / (small + large)


def test_a_mode_too_slow_for_16_digits_is_followed_in_32(misca):
    graph = graph6(nx.complete_bipartite_graph(4, 5))
    up, down = twin_on_two_sides(4, 5, 0.02)
    limit = float(up / (up + down))
    row = misca.row(f"qca --graph '{graph}' --theta 0.02 --classical --method exact")
    assert float(row["p_mis_limit"]) == pytest.approx(limit, abs=1e-10)
    assert int(row["cycles_to_target"]) == pytest.approx(
        np.log((limit - 5 / 9) / (limit - 0.7)) / float(up + down), rel=1e-8)

    # The drive has the same rates in its leading order.
    for options, ranks in (("", 2), ("--measure", 1)):
        quantum = misca.row(f"qca --graph '{graph}' --theta 0.02 {options} --ranks-per-row {ranks}",
                            ranks=ranks)
        assert quantum["status"] == "ok"
        assert int(quantum["cycles_to_target"]) == pytest.approx(int(row["cycles_to_target"]),
                                                                 rel=0.01)
    gap = float(misca.row(f"spectrum --graph '{graph}' --theta 0.02")["gap"])
    assert gap == pytest.approx(float(up + down), rel=0.01)


@pytest.mark.parametrize("driver", ["pxp", "mixed"])
def test_both_methods_agree_in_32_digits(misca, driver):
    command = f"qca --graph '{graph6(nx.complete_bipartite_graph(2, 3))}' --theta 3e-4"
    exact, finite = misca.rows(f"{command} --driver {driver} --t inf,70")
    assert (exact["status"], finite["status"], finite["method"]) == ("ok", "ok", "liouvillian")
    assert float(finite["p_mis_limit"]) == pytest.approx(float(exact["p_mis_limit"]), abs=1e-9)
    assert int(finite["cycles_to_target"]) == pytest.approx(int(exact["cycles_to_target"]),
                                                            rel=1e-6)
