"""The schedules and forecasts of `misca rydberg` against independent simulations."""

import itertools

import numpy as np
import pytest
from scipy.integrate import solve_ivp
from scipy.linalg import expm

from atoms import E, G, R, TURN, decays, interactions, liouvillian, on_atom, populations
from laboratory import atom_file, compiled

PROTOCOL = "--theta 0.3 --t 10 --cycles 10"


def test_one_atom_at_1_mhz_is_transferred_in_half_a_microsecond(misca):
    _, schedule = compiled(misca, "--graph chain:1 --rabi 1 --lifetime inf")
    first = schedule["stages"][0]
    assert (first["duration_us"], first["pulses"][0]["amplitude_mhz"]) == (0.5, 1)
    assert populations(schedule, stages=1)[R] == pytest.approx(1, abs=1e-12)


def test_verify_simulates_what_the_file_says(misca):
    graph = atom_file(misca, [(0, 0), (4.9, 0), (8.8, 1.7)])
    row, schedule = compiled(misca, f"{graph} --gamma 5P --phi 2 --rabi 3 --lifetime 40 "
                                    "--theta 0.6 --t 4 --cycles 2 --verify")
    assert float(row["p_mis_atoms"]) == pytest.approx(populations(schedule)[G, R, G], abs=1e-7)
    end = schedule["sequence"][-1]["start_us"]
    assert end == pytest.approx(float(row["duration_us"]))


def test_verify_simulates_the_repair_that_the_file_says(misca):
    row, schedule = compiled(misca, "--graph chain:2 --interaction 30 --gamma 6 --phi 2 --rabi 3 "
                                    f"{PROTOCOL} --lifetime 500 --repair 3 --verify")
    found = populations(schedule)
    assert float(row["p_mis_atoms"]) == pytest.approx(found[G, R] + found[R, G], abs=1e-7)
    assert float(row["repair_gain"]) > 0.4
    assert -float(row["error_repair"]) == pytest.approx(float(row["repair_gain"]), rel=0.15)


def test_the_atoms_tend_to_the_ideal_protocol(misca):
    errors = []
    for ratio in (3, 10, 30):
        row = misca.row(f"rydberg --graph paw --tails none --lifetime inf --gamma 1 --rabi 0.9 "
                        f"--interaction {10 * ratio} --phi {1 / ratio} --theta 0.3 --t 10 "
                        "--cycles 3 --verify")
        errors.append(abs(float(row["p_mis_atoms"]) - float(row["p_mis_ideal"])))
    assert errors[0] > 5 * errors[1] > 25 * errors[2]
    assert errors[2] < 1e-3


def test_a_very_stiff_schedule_is_all_but_ideal(misca):
    row = misca.row("rydberg --graph chain:3 --interaction 5000 --gamma 1.3 --phi 0.05 --rabi 1 "
                    f"--tails none --lifetime inf {PROTOCOL} --verify")
    assert float(row["p_mis_atoms"]) == pytest.approx(0.8024, abs=1e-4)
    assert float(row["p_mis_ideal"]) == pytest.approx(0.8027, abs=1e-4)


def multi_tone_populations(schedule, start, duration):
    """The paper's time-dependent Hamiltonian with every tone of the table on at once."""
    still = liouvillian(TURN * interactions(schedule), decays(schedule))
    raising = {}
    for tone in schedule["direct_encoding"]:
        up = (tone["theta_mhz"] * on_atom(3, tone["atom"], R, G)
              + tone["phi_mhz"] * on_atom(3, tone["atom"], R, E)) * TURN / 2
        raising[tone["detuning_mhz"]] = raising.get(tone["detuning_mhz"], 0) + up

    def change(time, flat):
        up = sum(np.exp(-1j * TURN * detuning * time) * part for detuning, part in raising.items())
        drive, rho = up + up.conj().T, flat.reshape(27, 27)
        return still @ flat - 1j * (drive @ rho - rho @ drive).ravel()

    rho = np.eye(27**2, dtype=complex)[28 * np.ravel_multi_index(start, (3, 3, 3))]
    end = solve_ivp(change, (0, duration), rho, "DOP853", [duration], rtol=1e-5, atol=1e-7).y
    return end.reshape(27, 27).diagonal().real.reshape(3, 3, 3)[::2, ::2, ::2]


def effective_populations(rabi, rate, start, duration):
    """PXP, and a decay for each occupied neighbourhood, on a chain of three two-level atoms."""
    hamiltonian, jumps = np.zeros((8, 8)), []
    for atom, neighbours in enumerate([[1], [0, 2], [1]]):
        for bits in itertools.product((0, 1), repeat=len(neighbours)):
            down = on_atom(3, atom, 0, 1, levels=2)
            for neighbour, bit in zip(neighbours, bits):
                down = down @ on_atom(3, neighbour, bit, bit, levels=2)
            if any(bits):
                jumps.append(np.sqrt(rate) * down)
            else:
                hamiltonian += TURN * rabi / 2 * (down + down.T)
    rho = np.eye(64)[9 * np.ravel_multi_index(np.array(start) // R, (2, 2, 2))]
    end = expm(liouvillian(hamiltonian, jumps).toarray() * duration) @ rho
    return end.reshape(8, 8).diagonal().real.reshape(2, 2, 2)


@pytest.mark.parametrize("start", [(G, G, G), (R, R, R), (R, R, G)])
def test_the_multi_tone_hamiltonian_follows_the_effective_model(misca, start):
    _, schedule = compiled(misca, "--graph chain:3 --interaction 60 --gamma 6 --phi 0.8 "
                                  f"--rabi 0.2 --tails none --lifetime inf {PROTOCOL}")
    assert [(tone["atom"], tone["tone"]) for tone in schedule["direct_encoding"]] == [
        (0, 0), (0, 1), (1, 0), (1, 1), (1, 2), (2, 0), (2, 1)]
    effective = effective_populations(0.2, TURN * 0.8**2 / 6, start, 1.5)
    assert effective[tuple(np.array(start) // R)] < 0.3
    assert np.abs(multi_tone_populations(schedule, start, 1.5) - effective).max() < 0.02


def forecast_over_simulated(row):
    return float(row["error_estimate"]) / abs(float(row["p_mis_ideal"]) - float(row["p_mis_atoms"]))


@pytest.mark.parametrize("name", ["chain:3", "chain:4", "star:4", "ring:4", "paw", "diamond"])
def test_the_forecast_is_within_a_factor_of_three(misca, name):
    given = misca.row(f"rydberg --graph {name} --interaction 100 --gamma 6 --phi 1.5 --rabi 2 "
                      f"--lifetime inf {PROTOCOL} --verify")
    chosen = misca.row(f"rydberg --graph {name} {PROTOCOL} --verify")
    assert 1 / 3 < forecast_over_simulated(given) < 3
    assert 1 / 3 < forecast_over_simulated(chosen) < 3


@pytest.mark.parametrize("name", ["complete:3", "complete:4"])
def test_the_forecast_holds_on_cliques_that_share_one_excitation(misca, name):
    row = misca.row(f"rydberg --graph {name} --cycles 0 --t 2 --verify")
    assert forecast_over_simulated(row) == pytest.approx(1, abs=0.3)


def test_the_forecast_holds_on_unequal_edges(misca):
    graph = atom_file(misca, [(0, 0), (4.2, 0.3), (8.1, 2.6), (8.6, -1.4)])
    assert 1 / 3 < forecast_over_simulated(misca.row(f"rydberg {graph} {PROTOCOL} --verify")) < 3


@pytest.mark.parametrize("name, method", [("chain:5", "master"), ("house", "trajectories")])
def test_larger_layouts_are_verified(misca, name, method):
    row = misca.row(f"rydberg --graph {name} --interaction 70 --gamma 6 --phi 3 --rabi 5 "
                    "--theta 0.5 --t 4 --cycles 2 --verify --trajectories 1500")
    assert row["method"] == method
    tolerance = 0.02 + 3 * float(row["p_mis_atoms_err"] or 0)
    assert float(row["p_mis_atoms"]) == pytest.approx(float(row["p_mis_forecast"]), abs=tolerance)
