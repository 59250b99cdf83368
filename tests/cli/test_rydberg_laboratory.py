"""`misca rydberg` in a laboratory: its units, its machine's rules, its camera, and lattices."""

import itertools
import json
import math
from decimal import Decimal

import h5py
import numpy as np
import pytest

from atoms import E, G, R, populations
from laboratory import aquila, atom_file, compiled
from test_rydberg import FIXED, INPUT

AQUILA = f"--device {INPUT / 'devices/aquila.ini'}"
TWENTY_ATOMS = "11100\n11111\n11010\n11111\n10111\n"
# The ends of this chain couple by V/8, as the nearest non-neighbours of a King's graph do.
CORNER = [(0, 0), (4, 0), (4, 4)]
PULSES = "--gamma 5P --phi 2 --rabi 5 --theta 0.5 --t 8 --cycles 2 --verify"
TWO_TONES = "--relax-tones 2 --relax-shift 1.5 --drive-shift 1"
MISREAD = "--false-positive 0.1 --false-negative 0.03"


def test_lattice_units_are_named_with_their_remedy(misca):
    (misca.folder / "a.csv").write_text("x,y\n0,0\n1,0\n2,0\n")
    taken, given, free = misca.rows(f"rydberg --graph a.csv --radius 1.5 {FIXED} "
                                    "--spacing auto,4,free")
    assert taken["note"].startswith("The positions were taken for um")
    assert "lattice units" in taken["note"] and "--spacing" in taken["note"]
    assert float(given["spacing"]) == pytest.approx(4)
    assert (given["limits_broken"], free["limits_broken"]) == ("0", "0")


@pytest.mark.parametrize("unit, is_kept", [(5, True), (1, False)])
def test_the_positions_of_a_file_with_edges_are_used(misca, unit, is_kept):
    places = [[0, 0], [unit, 0], [1.8 * unit, 0.6 * unit]]
    (misca.folder / "a.json").write_text(json.dumps({"pos": places, "edges": [[0, 1], [1, 2]]}))
    row, schedule = compiled(misca, f"--graph a.json {FIXED}")
    scale = float(row["spacing"]) / unit
    assert row["layout"] == "given" and (scale == pytest.approx(1)) == is_kept
    assert [[atom["x"] / scale, atom["y"] / scale] for atom in schedule["atoms"]] == (
        pytest.approx(np.array(places)))


def test_tuning_twenty_atoms_ends_and_obeys_the_time_limit(misca):
    (misca.folder / "mask").write_text(TWENTY_ATOMS)
    row = misca.row("rydberg --graph mask --radius 1.5 --spacing 1")
    assert (row["n"], row["status"]) == ("20", "ok")
    misca.run("rydberg --graph kings:45x45 --relax-tones 32 --time-limit 1s --output a.h5", code=75)


@pytest.mark.parametrize("graph", [
    "ring:5", "ring:7", "kings:3x4", "kagome:2x2", "house --layout search", "ring:7 --spacing 4"])
def test_registers_for_aquila_keep_its_rules_and_their_graphs(misca, shared, graph):
    lattice = aquila(shared, Decimal)["lattice"]
    rules = lattice["geometry"]
    row, schedule = compiled(misca, f"--graph {graph} {AQUILA} {FIXED} --write-braket b.json")
    sites = [[Decimal(x) for x in site]
             for site in misca.read_json("b.json")["setup"]["ahs_register"]["sites"]]
    for axis, side in enumerate(("width", "height")):
        assert all(0 <= site[axis] <= lattice["area"][side] for site in sites)
        assert all(site[axis] % rules["position_resolution"] == 0 for site in sites)
    squares = {}
    for (i, a), (j, b) in itertools.combinations(enumerate(sites), 2):
        assert a[1] == b[1] or abs(a[1] - b[1]) >= rules["spacing_vertical_min"]
        squares[i, j] = (a[0] - b[0])**2 + (a[1] - b[1])**2
    assert min(squares.values()) >= rules["spacing_radial_min"]**2
    longest = max(squares[tuple(edge)] for edge in schedule["edges"])
    assert sum(square <= Decimal("1.2") * longest for square in squares.values()) == (
        int(row["edges"]))
    places = [(float(x) * 1e6, float(y) * 1e6) for x, y in sites]
    assert [pulse["detuning_mhz"] for pulse in schedule["stages"][-2]["pulses"]] == pytest.approx(
        [sum(float(row["c6"]) / math.dist(a, b)**6 for b in places if b != a) for a in places])


def test_real_positions_are_only_rounded(misca):
    row, schedule = compiled(misca, f"{atom_file(misca, [(0, 0), (4.53, 0.98)])} {AQUILA} {FIXED}")
    assert [(atom["x"], atom["y"]) for atom in schedule["atoms"]] == [(0, 0), (4.5, 1)]
    assert "1 um against min_row_spacing" in row["note"] and "--spacing free" in row["note"]


def chance_of_reading(found, bits, e_reads_as_g):
    """With MISREAD. Character i of `bits` is 1 if atom i is read as g."""
    for bit in bits:
        as_g = np.zeros(3)
        as_g[[G, E, R]] = 0.9, 0.9, 0.03
        chances = as_g if bit == "1" else 1 - as_g
        chances[E] *= e_reads_as_g
        found = np.tensordot(chances, found, 1)
    return float(found)


def test_misread_atoms_count_in_the_simulation_the_forecast_and_the_shots(misca):
    arguments = f"{atom_file(misca, CORNER)} {PULSES} {TWO_TONES} --shots 4000 {MISREAD}"
    row, schedule = compiled(misca, f"{arguments} --output a.h5")
    found = populations(schedule)
    p_mis = chance_of_reading(found, "101", False)
    assert float(row["p_mis_atoms"]) == pytest.approx(p_mis, abs=1e-7)
    assert float(row["p_mis_forecast"]) == pytest.approx(p_mis, abs=0.01)
    assert float(row["error_detection"]) == pytest.approx(found[G, R, G] - p_mis, abs=0.01)
    sampled = misca.row(f"rydberg {arguments} --method trajectories --output b.h5")
    assert abs(float(sampled["p_mis_atoms"]) - p_mis) < 4 * float(sampled["p_mis_atoms_err"])
    for name in ("a.h5", "b.h5"):
        with h5py.File(misca.folder / name) as file:
            counts = dict(zip(file["series/shots/bits/values"].asstr()[()],
                              file["series/shots/count/values"][()]))
        assert sum(counts.values()) == 4000
        for bits in map("".join, itertools.product("01", repeat=3)):
            mean = 4000 * chance_of_reading(found, bits, True)
            assert abs(counts.get(bits, 0) - mean) < 4 * math.sqrt(mean) + 1, (name, bits)


def test_a_rough_forecast_counts_members_and_other_atoms_apart(misca):
    plain, misread = (misca.row(f"rydberg --graph chain:13 --interaction 200 {FIXED} {errors}")
                      for errors in ("", MISREAD))
    assert plain["forecast"] == "faults"
    assert float(misread["p_mis_forecast"]) == pytest.approx(
        float(plain["p_mis_forecast"]) * 0.9**7 * 0.97**6)


def test_several_tones_follow_the_tails_on_three_level_atoms(misca):
    arguments = f"{atom_file(misca, CORNER)} {PULSES}"
    plain, _ = compiled(misca, arguments)
    row, schedule = compiled(misca, f"{arguments} {TWO_TONES}")
    assert float(row["p_mis_forecast"]) == pytest.approx(float(row["p_mis_atoms"]), abs=0.02)
    assert float(row["p_mis_atoms"]) > 3 * float(plain["p_mis_atoms"])
    assert row["p_mis_ideal"][:8] == plain["p_mis_ideal"][:8]
    detunings = [stage["pulses"][0]["detuning_mhz"] for stage in schedule["stages"][-4:-2]]
    assert detunings == pytest.approx([862650 / 4**6 * 9 / 8, 862650 / 4**6])


def test_shots_need_the_simulation(misca):
    assert "need --verify" in misca.run("rydberg --graph paw --shots 10", code=2).stderr
