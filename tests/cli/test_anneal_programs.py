"""The programs that `anneal` writes are played here as their formats define them."""

import itertools
import json
import math
from decimal import Decimal
from pathlib import Path

import numpy as np
import pytest
from scipy.integrate import solve_ivp

from laboratory import aquila, pulser_validator

DEVICES = Path(__file__).resolve().parents[2] / "input/devices"
BOTH = "--write-braket braket.json --write-pulser pulser.json"
C6 = 5420158.53  # of 70S, in rad/µs·µm⁶


def from_braket(program):
    """The positions in µm, the duration in µs, and Ω(t) and each atom's δ(t) in rad/µs."""
    def curve(field):
        series = {name: np.array(values, dtype=float)
                  for name, values in field["time_series"].items()}
        return lambda t: np.interp(t, 1e6 * series["times"], 1e-6 * series["values"])

    (drive,) = program["hamiltonian"]["drivingFields"]
    sites = 1e6 * np.array(program["setup"]["ahs_register"]["sites"], dtype=float)
    fields = [(curve(drive["detuning"]), np.ones(len(sites))),
              *((curve(local["magnitude"]), np.array(local["magnitude"]["pattern"], dtype=float))
                for local in program["hamiltonian"]["localDetuning"])]
    return (sites, 1e6 * float(drive["amplitude"]["time_series"]["times"][-1]),
            curve(drive["amplitude"]), fields)


def from_pulser(sequence):
    def curve(waveform):
        pieces = waveform["waveforms"]
        times = np.cumsum([0, *(piece["duration"] for piece in pieces)]) / 1000
        values = [piece.get("start", piece.get("value")) for piece in pieces]
        values.append(pieces[-1].get("stop", pieces[-1].get("value")))
        return lambda t: np.interp(t, times, values)

    *maps, pulse = sequence["operations"]
    sites = np.array([(atom["x"], atom["y"]) for atom in sequence["register"]])
    fields = [(curve(pulse["detuning"]), np.ones(len(sites))),
              *((curve(added["waveform"]),
                 np.array([trap["weight"] for trap in configured["detuning_map"]["traps"]]))
                for configured, added in zip(maps[::2], maps[1::2]))]
    duration = sum(piece["duration"] for piece in pulse["amplitude"]["waveforms"]) / 1000
    return sites, duration, curve(pulse["amplitude"]), fields


def play(sites, duration, omega, fields, ideal):
    """The final probabilities by configuration. If `ideal`, V is infinite on the closest pairs and
    0 on the others."""
    distances = np.linalg.norm(sites[:, None] - sites, axis=2) + np.diag([np.inf] * len(sites))
    bits = np.array(list(itertools.product((0, 1), repeat=len(sites))))
    couplings = distances < 1.2 * distances.min() if ideal else C6 / distances**6
    energies = np.einsum("si,ij,sj->s", bits, couplings, bits) / 2
    if ideal:
        bits, energies = bits[energies == 0], 0
    flips = 1.0 * (np.abs(bits[:, None] - bits).sum(axis=2) == 1)

    def change(t, psi):
        detunings = sum(curve(t) * pattern for curve, pattern in fields)
        return -1j * (omega(t) / 2 * (flips @ psi) + (energies - bits @ detunings) * psi)

    psi = solve_ivp(change, (0, duration), np.eye(len(bits), dtype=complex)[0], "DOP853",
                    rtol=1e-7, atol=1e-9).y[:, -1]
    return dict(zip(map(tuple, bits), abs(psi)**2))


@pytest.mark.parametrize("options, best", [
    ("", (1, 0, 1, 0, 1)), ("--weights 1,4,1,3,2 --t 5", (0, 1, 0, 1, 0)),
    ("--rabi 4 --t 12.566370614359172 --ramp 0.25 --delta-start=-3", (1, 0, 1, 0, 1))])
def test_both_programs_play_the_simulated_sweep(misca, options, best):
    row = misca.row(f"anneal --graph chain:5 {options} {BOTH}")
    for program in (from_braket(misca.read_json("braket.json")),
                    from_pulser(misca.read_json("pulser.json"))):
        assert play(*program, ideal=True)[best] == pytest.approx(float(row["p_mis"]), abs=2e-4)


def test_the_tutorials_sweep_has_its_frequencies(misca):
    """Bloqade's tutorial: 2π·4 MHz for 0.6 µs, and detunings from 2π·(−13) to 2π·11 MHz."""
    row = misca.row(f"anneal --graph chain:3 --rabi 4 {BOTH}")
    _, duration, omega, [(detuning, _)] = from_pulser(misca.read_json("pulser.json"))
    assert [duration, omega(0.1), detuning(0), detuning(0.6)] == pytest.approx(
        [0.6, math.tau * 4, math.tau * -13, math.tau * 11])
    assert "against max_rabi = 2.51 MHz" in row["note"] and row["limits_broken"] == "2"


def test_real_atoms_at_the_chosen_spacing_find_the_set(misca):
    row = misca.row(f"anneal --graph chain:5 --t 25 {BOTH}")
    found = play(*from_braket(misca.read_json("braket.json")), ideal=False)
    assert row["limits_broken"] == "0" and found[1, 0, 1, 0, 1] > 0.9


@pytest.mark.parametrize("options, code", [
    ("--graph kings:3x4", 0), ("--graph chain:6 --t 1 --ramp 0.1 --delta-end 30", 0),
    ("--family kings --n 180", 3)])
def test_a_program_without_broken_limits_suits_aquila(misca, shared, options, code):
    row = misca.row(f"anneal {options} --write-braket braket.json", code=code)
    assert row["limits_broken"] == "0", row["note"]
    limits = aquila(shared, Decimal)
    lattice, drive = limits["lattice"], limits["rydberg"]["global"]
    program = misca.read_json("braket.json")
    sites = [tuple(map(Decimal, site)) for site in program["setup"]["ahs_register"]["sites"]]
    assert all(x % lattice["geometry"]["position_resolution"] == 0 for x in sum(sites, ()))
    assert max(x for x, _ in sites) <= lattice["area"]["width"]
    assert min(itertools.starmap(math.dist, itertools.combinations(sites, 2))) >= 3.9999e-6
    for name, key in (("amplitude", "rabi_frequency"), ("detuning", "detuning")):
        series = program["hamiltonian"]["drivingFields"][0][name]["time_series"]
        times, values = ([*map(Decimal, series[part])] for part in ("times", "values"))
        assert times[0] == 0 and times[-1] <= drive["time_max"]
        assert name == "detuning" or values[0] == values[-1] == 0
        for (t0, v0), (t1, v1) in itertools.pairwise(zip(times, values)):
            assert t1 - t0 >= drive["time_delta_min"] and t1 % drive["time_resolution"] == 0
            assert drive[f"{key}_min"] <= v1 <= drive[f"{key}_max"]
            assert v1 % drive[f"{key}_resolution"] == 0
            assert abs(v1 - v0) / (t1 - t0) <= drive[f"{key}_slew_rate_max"]


@pytest.mark.parametrize("options", ["", "--weights 1,2,3"])
def test_the_sequence_passes_pulsers_schema(misca, shared, options):
    validator = pulser_validator(shared, "sequence")
    misca.run(f"anneal --graph chain:3 {options} --write-pulser pulser.json")
    sequence = misca.read_json("pulser.json")
    validator.validate(sequence)
    del sequence["operations"][-1]["phase"]
    assert not validator.is_valid(sequence)


def test_the_default_limits_are_those_of_the_file(misca):
    beyond = ("anneal --family kings --n 400 --weights random:1:3 --spacing 3.9 --rabi 50 "
              "--t 1000 --ramp 0.001 --delta-end 100 --mis-effort 0")
    default = misca.row(beyond, code=3)
    assert default["note"] == misca.row(f"{beyond} --device {DEVICES}/aquila.ini", code=3)["note"]
    assert default["note"].count("A limit is broken") == 12


def test_real_positions_are_kept_and_a_bad_blockade_is_named(misca):
    (misca.folder / "atoms.json").write_text(json.dumps(
        {"register": [{"name": f"q{i}", "x": 12.25 * i, "y": 1} for i in range(3)]}))
    row = misca.row(f"anneal --graph atoms.json --radius 13 {BOTH}")
    assert "blockade is broken" in row["note"] and "position_resolution" in row["note"]
    assert misca.read_json("pulser.json")["register"][2] == {"name": "q2", "x": 24.5, "y": 1}
    for name in ("braket.json", "pulser.json"):
        assert misca.row(f"info --graph {name} --radius 13")["edges"] == "2"


def test_a_graph_without_a_layout_is_only_simulated(misca):
    row = misca.row("anneal --graph star:8 --write-braket braket.json")
    assert row["p_mis"] and "no layout" in row["note"]
    assert not (misca.folder / "braket.json").exists()


def test_distant_atoms_get_a_slower_sweep(misca):
    slow, hopeless = misca.rows("anneal --graph chain:3 --spacing 8.5,12")
    assert slow["limits_broken"] == "0" and float(slow["duration_us"]) > 2
    assert "blockade is broken" in hopeless["note"] and hopeless["limits_broken"] == "1"


def test_random_points_are_rearranged_for_the_blockade(misca):
    graph = "--family unit-disk --n 8 --k 3 --rabi 2.5"
    assert "blockade is broken" in misca.row(f"anneal {graph} --spacing 4")["note"]
    row = misca.row(f"anneal {graph} --write-pulser pulser.json")
    assert "searched for" in row["note"] and row["limits_broken"] == "0"
