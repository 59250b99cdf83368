"""`relax` as a user runs it, against the literal Lindblad equation in QuTiP."""

import itertools

import numpy as np
import pytest
import qutip

from literal_model import solver_options
from results import series

PAW = {0: [1], 1: [0, 2, 3], 2: [1, 3], 3: [1, 2]}
PAW_MIS = ["1010", "1001"]


def on_sites(factors):
    return qutip.tensor([factors.get(site, qutip.qeye(2)) for site in PAW])


def literal_jumps(decay, dephasing):
    for site, around in PAW.items():
        yield np.sqrt(decay) * on_sites({site: qutip.destroy(2)})
        yield np.sqrt(dephasing) * on_sites({site: qutip.num(2)})
        for pattern in itertools.product([0, 1], repeat=len(around)):
            projectors = {other: qutip.fock_dm(2, bit) for other, bit in zip(around, pattern)}
            flip = qutip.destroy(2) if any(pattern) else qutip.create(2)
            yield on_sites({**projectors, site: flip})


@pytest.mark.parametrize("initial, decay, dephasing",
                         [("0000", 0, 0), ("1111", 0, 0.5), ("0110", 0.2, 0.3)])
def test_curve_agrees_with_qutip(misca, initial, decay, dephasing):
    row = misca.row(f"relax --graph paw --t 3 --initial {initial} --decay {decay} "
                    f"--dephasing {dephasing} --output a.h5")
    times, curve = series(misca, "curve/time"), series(misca, "curve/p_mis")
    (expected,) = qutip.mesolve(
        0 * on_sites({}), qutip.ket(initial), times, list(literal_jumps(decay, dephasing)),
        [sum(qutip.ket(bits).proj() for bits in PAW_MIS)],
        options=solver_options(atol=1e-12, rtol=1e-12)).expect
    assert times[-1] == 3
    assert curve == pytest.approx(expected, abs=1e-9)
    assert float(row["p_mis"]) == pytest.approx(expected[-1], abs=1e-9)


def test_steady_state_is_stored(misca):
    misca.run("relax --graph paw --output a.h5")
    stored = dict(zip(series(misca, "steady/bits"), series(misca, "steady/probability")))
    assert stored == pytest.approx({"1010": 3 / 8, "1001": 3 / 8, "0100": 1 / 4})


def test_ranks_share_one_problem(misca):
    alone = misca.row("relax --graph chain:22 --t 2")
    shared = misca.row("relax --graph chain:22 --t 2 --ranks-per-row 3", ranks=3)
    assert shared["ranks"] == "3"
    assert float(shared["p_mis"]) == pytest.approx(float(alone["p_mis"]), rel=1e-13)
    assert shared["time_overlap"] == alone["time_overlap"]


def test_auto_records_its_method(misca):
    small, large = misca.rows("relax --graph ring:12 --graph ring:5000 --runs 200")
    assert (small["method"], small["runs"], small["p_mis_err"]) == ("exact", "", "")
    assert (large["method"], large["runs"], large["time_overlap"]) == ("sample", "200", "")
    flory_density = (1 - np.exp(-2)) / 2
    assert float(large["mean_size"]) == pytest.approx(5000 * flory_density,
                                                      abs=4 * float(large["mean_size_err"]))


def test_without_the_optimum_there_are_still_times(misca):
    row = misca.row("relax --n 200 --k 6 --mis-effort 0")
    assert (row["status"], row["p_mis"]) == ("unproven", "")
    assert 12 < float(row["time_settled"]) < 16


def test_a_refuted_mis_size_gives_no_probability(misca):
    row = misca.row("relax --graph chain:9 --mis-effort 0 --mis-size 4")
    assert (row["status"], row["p_mis"], row["p_mis_limit"]) == ("unproven", "", "")


@pytest.mark.parametrize("arguments, code, words", [
    ("--graph chain:200 --method exact", 3, "--method sample"),
    ("--graph chain:3 --initial 01", 2, "initial"),
    ("--graph chain:3 --decay 0.1 --method sample", 2, "finite --t"),
])
def test_refusals_say_why(misca, arguments, code, words):
    assert words in misca.run(f"relax {arguments}", code=code).stderr


@pytest.mark.parametrize("problem, sampling, columns", [
    ("relax --graph petersen", "--method sample --runs 500",
     ["p_mis", "mean_size", "time_settled"]),
    ("relax --graph house --initial 1111111 --t 1.5 --decay 0.3", "--method sample --runs 500",
     ["p_mis", "mean_size"]),
    ("qca --graph diamond --theta 0.4 --cycles 20", "--method trajectories --trajectories 200",
     ["p_mis"]),
    ("qca --graph house --theta 0.5 --t 2 --decay 0.1 --dephasing 0.2 --cycles 3",
     "--method trajectories --trajectories 200", ["p_mis"]),
])
def test_error_bars_are_as_wide_as_the_scatter(misca, problem, sampling, columns):
    """Over 200 seeds, the mean of z has the deviation 0.07 and that of z² has 0.1."""
    exact = misca.row(problem)
    rows = misca.rows(f"{problem} {sampling} --seed 1:200")
    for column in columns:
        z = np.array([(float(row[column]) - float(exact[column])) / float(row[f"{column}_err"])
                      for row in rows])
        assert z.mean() == pytest.approx(0, abs=0.25), column
        assert np.mean(z**2) == pytest.approx(1, abs=0.35), column
