"""`spectrum` beside the dense eigenvalues of QuTiP's Liouvillian."""

import random
from pathlib import Path

import h5py
import networkx as nx
import numpy as np
import pytest
import qutip

from literal_model import LiteralModel, graph6
from stopping import checkpoints, stop_again_and_again

TRIPLETS = nx.Graph([(0, 1), (0, 2), (1, 2), (0, 3), (1, 3), (2, 3), (3, 4), (4, 5)])
DETUNINGS = [0.3, -0.4, 0.9, 0.1, -0.7]


class CliqueModel(LiteralModel):
    """A complete graph with detunings, on the vacuum and the single vertices alone."""

    def __init__(self, detunings):
        order = len(detunings) + 1
        self.basis = [tuple(bits[1:]) for bits in np.eye(order, dtype=int)]
        self.noise = []
        self.dissipation = [qutip.projection(order, k, 0) for k in range(1, order)]
        self.hamiltonian = (sum(jump + jump.dag() for jump in self.dissipation)
                            - qutip.qdiags([0, *detunings], 0))

    def start(self, initial=""):
        return qutip.fock_dm(len(self.basis), 0)


def exponential(matrix):
    """By scaling and squaring. SciPy 1.10's `expm` loses the trace at 1e-10 on some of these."""
    halvings = max(0, int(np.log2(1e-9 + np.abs(matrix).sum(0).max())) + 2)
    result = identity = np.eye(len(matrix), dtype=matrix.dtype)
    for k in range(14 if matrix.dtype == float else 17, 0, -1):
        result = identity + matrix @ result / (k * 2**halvings)
    return np.linalg.matrix_power(result, 2**halvings)


class DenseSpectrum:
    """All eigenvalues, the null space and the steady state of a model's cycle or Liouvillian."""

    def __init__(self, model, omega=None, theta=None, t=None, initial="", measure=False):
        order = len(model.basis)
        transposition = np.arange(order**2).reshape(order, order).T.ravel()

        def generator(dissipates, drive):
            """On Re rho + Im rho, a similar matrix that is real and so four times as cheap."""
            matrix = model.liouvillian(dissipates, drive).full()
            return matrix.real + matrix.imag[:, transposition]

        def start_and_change(number):
            start = model.start(initial).full().real.ravel()
            if omega is not None:
                return start, generator(True, omega).astype(number)
            relax = exponential(t * generator(True, 0).astype(number))
            if measure:
                relax *= np.eye(order).reshape(-1, 1)
            drive = exponential(theta * generator(False, 1).astype(number))
            return relax @ start, relax @ drive - np.eye(order**2)

        start, change = start_and_change(float)
        self.values = np.linalg.eigvals(change) + (omega is None)
        decays = 1 - np.abs(self.values) if omega is None else -self.values.real
        self.gap = decays[decays > 1e-10].min()

        left, singular, right = np.linalg.svd(change)
        null = singular < 1e-12
        left, right = left[:, null].T, right[null].T
        x = right @ np.linalg.solve(left @ right, left @ start)
        if self.gap < 1e-6:  # Rounding leaves an error of 1e-16/gap, which longer numbers remove.
            precise, inverse = start_and_change(np.longdouble)[1], np.linalg.pinv(change, 1e-12)
            for _ in range(3):
                x = x - inverse @ (precise @ x)
            x = (x / x[::order + 1].sum()).astype(float)
        x = x.reshape(order, order, order="F")
        self.steady_dim = null.sum()
        self.rho = (x + x.T + 1j * (x - x.T)) / 2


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
    (nx.from_graph6_bytes(b"E~r?"), 1, "--of liouvillian --omega 0.125 --decay 0.001",
     {"decay": 0.001}, {"omega": 0.125}),
    (nx.path_graph(6), 1, "--theta 0.01", {}, {"theta": 0.01, "t": 80}),
    (nx.from_graph6_bytes(b"GoV~Jo"), 1, "--theta 0.3 --t 0.02", {}, {"theta": 0.3, "t": 0.02}),
    (TRIPLETS, 3, "--theta 0.3 --t 2", {}, {"theta": 0.3, "t": 2}),
    (nx.bull_graph(), 1,
     "--theta 0.4 --driver detuned --site-values " + ",".join(map(str, DETUNINGS)),
     {"detunings": DETUNINGS}, {"theta": 0.4, "t": 80}),
]


@pytest.mark.parametrize("graph, ranks, options, model_arguments, arguments", CASES)
def test_spectrum_is_that_of_the_dense_matrix(misca, graph, ranks, options, model_arguments,
                                              arguments):
    row = misca.row(f"spectrum --graph '{graph6(graph)}' {options} --save-state --output out.h5 "
                    f"--ranks-per-row {ranks}", ranks=ranks)
    model = LiteralModel(graph, **{"independent": True, **model_arguments})
    dense = DenseSpectrum(model, **arguments)
    rho = dense.rho
    assert row["steady_dim"] == str(dense.steady_dim)
    assert float(row["gap"]) == pytest.approx(dense.gap, abs=1e-10)
    assert float(row["p_mis"]) == pytest.approx(model.p_mis(rho), abs=1e-7)
    assert rho[(model.basis.index(tuple(map(int, row["likeliest"]))),) * 2] == pytest.approx(
        np.diag(rho).real.max(), abs=1e-7)

    with h5py.File(misca.folder / "out.h5") as file:
        kept = [model.basis.index(tuple(bits)) for bits in file["states/0/basis"]]
        assert np.abs(file["states/0/rho"][()] - rho[np.ix_(kept, kept)]).max() < 1e-7
        real, imag, residual = (file[f"series/eigenvalues/{name}/values"][()]
                                for name in ("real", "imag", "residual"))
        bits = file["series/steady/bits/values"].asstr()[()]
        probabilities = file["series/steady/probability/values"][()]
    for text, probability in zip(bits, probabilities, strict=True):
        index = model.basis.index(tuple(map(int, text)))
        assert probability == pytest.approx(rho[index, index].real, abs=1e-7)
    assert bits[0] == row["likeliest"]
    assert len(real) == 6 and residual.max() < 1e-8
    assert max(np.abs(dense.values - value).min() for value in real + 1j * imag) < 1e-8


def random_case(seed):
    """Takes each operator, space and kind of noise in turn, on a graph of up to 16 states."""
    chance = random.Random(seed)
    of_cycle, full, noisy = seed & 1, seed >> 1 & 1, seed >> 2 & 3 == 3
    while True:
        graph = nx.gnp_random_graph(chance.randint(3, 4 if full else 7), 0.6, chance)
        if sum(1 for _ in nx.enumerate_all_cliques(nx.complement(graph))) < 16:
            break
    noise = chance.choice([{"decay": 0.1}, {"dephasing": 0.2}, {"decay": 0.001, "dephasing": 0.01}])
    noise = noise if noisy else {}
    initial = "".join(chance.choice("01") for _ in graph) if full else "0" * len(graph)
    if of_cycle:
        drive = {"theta": chance.choice([0.01, 0.1, 0.3, 1]),
                 "t": chance.choice([0.5, 5] if noisy else [0.5, "inf"])}
    else:
        drive = {"omega": chance.choice([0.01, 0.2, 1, 5])}
    options = {**noise, **drive, "initial": initial, "of": "cycle" if of_cycle else "liouvillian",
               "space": "full" if full else "independent"}
    model = LiteralModel(graph, independent=not full, **noise)
    if drive.get("t") == "inf":
        drive["t"] = 100
    words = [word for name, value in options.items() for word in (f"--{name}", value)]
    return ["--graph", graph6(graph), *words], model, DenseSpectrum(model, initial=initial, **drive)


def test_random_graphs_are_right_or_unknown(misca):
    known, degenerate = 0, 0
    for seed in range(48):
        options, model, dense = random_case(seed)
        row = misca.row(["spectrum", *options], code=(0, 1))
        assert row["steady_dim"] in ("", str(dense.steady_dim)), options
        for column, expected in (("gap", dense.gap), ("p_mis", model.p_mis(dense.rho))):
            if row[column]:
                error = float(row[column + "_err"]) + 1e-9
                assert float(row[column]) == pytest.approx(expected, abs=error), options
        assert (row["status"] == "ok") == all(row[name] for name in ("steady_dim", "gap", "p_mis"))
        known += row["status"] == "ok"
        degenerate += dense.steady_dim > 1
    assert known >= 45 and degenerate >= 5


# The dark states of twins with different detunings beat against each other for ever.
@pytest.mark.parametrize("size", [8, 21])
def test_the_gap_lies_past_all_modes_that_only_oscillate(misca, size):
    detunings = [0.5, 0.5, 1.3, 1.3, 2.9, 2.9, 4, 4, *np.linspace(5, 9, size - 8)]
    row = misca.row(f"spectrum --graph complete:{size} --theta 0.3 --eigenvalues 2 "
                    f"--driver detuned --site-values {','.join(map(str, detunings))}")
    dense = DenseSpectrum(CliqueModel(detunings), theta=0.3, t=10)
    assert row["steady_dim"] == str(dense.steady_dim) == "4" and "oscillate" in row["note"]
    assert float(row["gap"]) == pytest.approx(dense.gap, abs=1e-10)


# Of the states of complete:N, all but two are dark. Between them and those two, the vacuum and
# the even superposition, a matrix evolves under [[-N/2, omega sqrt(N)], [-omega sqrt(N), 0]].
@pytest.mark.parametrize("omega", [0.01, 0.5])
def test_a_large_degeneracy_is_counted(misca, omega):
    row = misca.row(f"spectrum --graph complete:65 --of liouvillian --omega {omega} "
                    "--eigenvalues 2")
    assert row["steady_dim"] == str(64 * 64)
    assert float(row["gap"]) == pytest.approx(65 / 4 - np.sqrt(65**2 / 16 - 65 * omega**2),
                                              abs=1e-10)
    assert float(row["p_mis"]) == pytest.approx(1, abs=1e-8)


@pytest.mark.parametrize("petsc", ["-eps_max_it 1 -eps_ncv 8", "-ksp_max_it 2"])
def test_a_solver_that_stops_early_leaves_no_result(misca, petsc):
    row = misca.row(["spectrum", "--graph", "chain:8", "--of", "liouvillian", "--omega", "0.5",
                     "--petsc", petsc], code=1)
    assert (row["status"], row["gap"], row["p_mis"]) == ("unconverged", "", "")
    assert "DIVERGED_ITS" in row["note"]


def test_a_loose_tolerance_cannot_inflate_the_count(misca):
    row = misca.row("spectrum --graph chain:6 --theta 0.3 --petsc '-ksp_rtol 0.1'", code=1)
    assert row["steady_dim"] == "" and "residual" in row["note"]


@pytest.mark.parametrize("options, reason", [
    ("--omega 0.5", "--of liouvillian"),
    ("--of liouvillian --theta 0.3", "--omega"),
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


def test_a_row_that_is_stopped_again_and_again_ends(misca):
    command = "spectrum --graph chain:9 --of liouvillian --omega 0.3 --eigenvalues 3"
    whole = misca.row(command)
    saved, limit = set(), 0.05 + float(whole["seconds"]) / 8
    for messages in stop_again_and_again(misca, command, limit, growth=1.1, ranks=(1, 1, 1, 2)):
        saved |= {path.name for path in checkpoints(misca)}
        assert "warning" not in messages
    assert any("modes" in name for name in saved) and any("modes" not in name for name in saved)
    resumed = misca.row("show a.h5")
    assert (resumed["status"], resumed["steady_dim"]) == ("ok", whole["steady_dim"])
    for column in ("gap", "p_mis"):
        assert float(resumed[column]) == pytest.approx(float(whole[column]), abs=1e-9)
