"""`misca rydberg` as an experimentalist uses it: layouts, limits, files and refusals."""

import json
import signal
from decimal import Decimal
from pathlib import Path

import h5py
import numpy as np
import pytest

from laboratory import aquila, pulser_validator
from stopping import checkpoints, stop_by_signal

INPUT = Path(__file__).resolve().parents[2] / "input"
FIXED = "--gamma 6 --phi 1 --rabi 2 --theta 0.3 --t 10 --cycles 2"


def test_a_graph_without_a_layout_gets_conflicts_and_no_schedule(misca):
    row = misca.row("rydberg --graph star:8 --write schedule.json --write-pulser register.json")
    assert (row["status"], row["duration_us"]) == ("impossible", "")
    assert "pairs conflict" in row["note"]
    assert not list(misca.folder.glob("*.json"))


def test_a_failed_search_is_not_called_a_proof(misca):
    warnings = misca.run("rydberg --graph petersen --write schedule.json").stderr
    assert "is unproven" in warnings and "nothing was written to schedule.json" in warnings
    assert not list(misca.folder.glob("*.json"))


def test_a_kings_graph_of_256_atoms_compiles(misca):
    row = misca.row("rydberg --graph kings:16x16 --cycles 2 --write schedule.json")
    assert (row["status"], row["tones"], row["limits_broken"]) == ("ok", "3", "0")
    assert (row["forecast"], row["p_mis_ideal"], row["largest_error"]) == ("faults", "", "tails")
    assert "cannot beat its own first relaxation" in row["note"]
    schedule = misca.read_json("schedule.json")
    places = np.array([[atom["x"], atom["y"]] for atom in schedule["atoms"]])
    apart = np.linalg.norm(places[:, None] - places, axis=2) + np.diag([np.inf] * 256)
    for stage in schedule["stages"][-3:-1]:
        assert [pulse["detuning_mhz"] for pulse in stage["pulses"]] == pytest.approx(
            (float(row["c6"]) / apart**6).sum(axis=1))


def test_a_unit_disk_graph_keeps_its_points_and_is_told_of_a_better_layout(misca):
    given, searched = misca.rows("rydberg --family unit-disk --n 6 --k 3 --layout auto,search "
                                 "--theta 0.5 --cycles 1")
    assert (given["layout"], searched["layout"]) == ("given", "search")
    assert "against 10 Gamma" in given["note"] and "--layout search" in given["note"]
    assert searched["limits_broken"] == "0"
    assert float(searched["p_mis_forecast"]) > float(given["p_mis_forecast"]) + 0.1


def test_the_hardware_is_blamed_only_if_no_settings_make_cycles_pay(misca):
    (misca.folder / "lab.ini").write_text("temperature = 30000\n")
    assert misca.row("rydberg --graph chain:3 --cycles 0")["note"] == ""
    hot = misca.row("rydberg --graph chain:3 --device lab.ini --verify")
    assert hot["note"].startswith("On this hardware the protocol cannot beat its own first")
    assert (hot["cycles"], hot["cycles_worth"], hot["largest_error"]) == ("0", "0", "lifetime")
    cycled = misca.row("rydberg --graph chain:3 --device lab.ini --cycles 1 --verify")
    assert float(cycled["p_mis_atoms"]) < float(hot["p_mis_atoms"])
    assert "with the values given" in misca.row(f"rydberg --graph chain:3 {FIXED}")["note"]


def test_too_many_cycles_are_named(misca):
    row = misca.row("rydberg --graph chain:3 --interaction 200 --gamma 6 --phi 3 --rabi 4 "
                    "--theta 0.4 --t 5 --cycles 100")
    assert f"No cycle after cycle {row['cycles_worth']} is worth running" in row["note"]
    assert 0 < int(row["cycles_worth"]) < 100


def test_the_preparation_takes_the_devices_amplitude_unless_one_is_given(misca):
    rows = misca.rows("rydberg --graph chain:2 --cycles 1 --rabi auto,2 --prepare-rabi auto,4")
    assert sorted(float(row["prepare_rabi"]) for row in rows) == [2, 4, 4, 10]


def test_flips_that_cannot_beat_the_blockade_are_named(misca):
    slow, fast = misca.rows(f"rydberg --graph chain:3 --interaction 100 {FIXED} --repair 3 "
                            "--flip-rabi 100,auto --verify")
    assert "flips are too slow" in slow["note"] and "flips are too slow" not in fast["note"]
    assert float(slow["repair_gain"]) < 0 < float(fast["repair_gain"])


def test_real_positions_and_labels_are_kept(misca):
    atoms = [{"name": name, "x": x, "y": -1.25}
             for name, x in [("007", -4.5), ('=a"\\é', 0), ("1e3", 4.1)]]
    (misca.folder / "atoms.json").write_text(json.dumps({"register": atoms}))
    row = misca.row("rydberg --graph atoms.json --radius 5 --write-pulser pulser.json "
                    "--write-braket braket.json")
    assert float(row["interaction"]) == pytest.approx(862650 / 4.5**6)
    assert misca.read_json("pulser.json") == {"register": atoms}
    register = misca.read_json("braket.json")["setup"]["ahs_register"]
    assert register["filling"] == [1, 1, 1]
    assert [[Decimal(x) * 10**6 for x in site] for site in register["sites"]] == [
        [Decimal(str(atom["x"])), Decimal("-1.25")] for atom in atoms]


def test_atoms_in_space_are_not_flattened_for_braket(misca):
    (misca.folder / "atoms.csv").write_text("x,y,z\n0,0,0\n4,0,0\n4,0,4\n")
    done = misca.run(f"rydberg --graph atoms.csv --radius 5 {FIXED} --write-pulser pulser.json "
                     "--write-braket braket.json", code=1)
    assert "differ in z" in done.stderr and not (misca.folder / "braket.json").exists()
    assert misca.read_json("pulser.json")["register"][2]["z"] > 0


@pytest.mark.parametrize("option", ["--write-pulser", "--write-braket"])
def test_a_written_register_reads_back_as_the_same_graph(misca, option):
    misca.run(f"rydberg --graph kings:3x4 --spacing 5 {FIXED} {option} register.json")
    row = misca.row(f"rydberg --graph register.json --radius 8 {FIXED}")
    assert (row["n"], row["edges"], float(row["spacing"])) == ("12", "29", pytest.approx(5))


def test_the_pulser_register_passes_its_schema(misca, shared):
    validator = pulser_validator(shared, "register")
    misca.run(f"rydberg --graph house --layout search {FIXED} --write-pulser register.json")
    validator.validate(misca.read_json("register.json"))
    assert not validator.is_valid({"register": [{"name": 0, "x": 0, "y": 0}]})


def test_c6_follows_pulsers_table_at_every_level(misca, shared):
    table = json.loads((shared / "rydberg" / "C6_coeffs.json").read_text())
    rows = misca.rows(f"rydberg --graph chain:2 --level 50:100:1 --spacing 6 {FIXED}")
    assert {row["level"]: 2 * np.pi * float(row["interaction"]) * 6**6 for row in rows} == (
        pytest.approx(table, rel=1e-3))


def test_the_output_holds_the_schedule_of_the_json_file(misca):
    misca.run(f"rydberg --graph paw {FIXED} --write schedule.json --output run.h5")
    stages = misca.read_json("schedule.json")["stages"]
    pulses = [pulse for stage in stages for pulse in stage["pulses"]]
    with h5py.File(misca.folder / "run.h5") as output:
        assert list(output["series/pulses/detuning_mhz/values"]) == [
            pulse["detuning_mhz"] for pulse in pulses]
        assert output["series/atoms/position_um/values"].shape == (4, 3)
        assert output["series/forecast/p_mis/values"][2] == output["results/p_mis_forecast"][0]


def test_a_device_file_bounds_what_is_open_and_names_what_is_broken(misca):
    (misca.folder / "lab.ini").write_text("min_spacing = 6\nmax_phi = 0.5\nintermediate = 6P\n")
    chosen = misca.row("rydberg --graph chain:3 --device lab.ini")
    assert float(chosen["spacing"]) >= 6 - 1e-9 and float(chosen["phi"]) <= 0.5
    assert (chosen["gamma"], chosen["limits_broken"]) == ("1.42", "0")
    broken = misca.run("rydberg --graph chain:3 --device lab.ini --spacing 5").stderr
    assert "5 um against min_spacing = 6 um" in broken


def test_tails_can_be_tuned_to_beat_the_ideal_protocol(misca):
    faithful, best = misca.rows("rydberg --graph chain:3 --tune error,p_mis --verify")
    assert float(best["p_mis_atoms"]) > float(best["p_mis_ideal"])
    assert float(best["p_mis_atoms"]) > float(faithful["p_mis_atoms"]) > 2 / 3 + 0.1


def test_the_example_study_runs(misca):
    rows = misca.rows(["rydberg", "--config", INPUT / "studies/rydberg.ini"])
    assert {(row["status"], row["limits_broken"]) for row in rows} == {("ok", "0")}
    assert [row["cycles"] for row in rows] == ["0", "2", "8"] * 3
    for none, few, many in zip(*[iter(float(row["p_mis_atoms"]) for row in rows)] * 3):
        assert none < few < many


def test_aquilas_limits_are_those_of_its_capabilities(misca, shared):
    real = aquila(shared)
    drive = real["rydberg"]["global"]
    note = misca.row(["rydberg", "--device", INPUT / "devices/aquila.ini", *(
        "--graph chain:300 --spacing 3 --gamma 6 --phi 1 --rabi 5 --theta 0.3 --t 10 --cycles 1"
        .split())])["note"]
    for key, value in [("max_atoms", real["lattice"]["number_qubits_max"]),
                       ("min_spacing", real["lattice"]["geometry"]["spacing_radial_min"] * 1e6),
                       ("field_width", real["lattice"]["area"]["width"] * 1e6),
                       ("max_rabi", drive["rabi_frequency_max"] / 2e6 / np.pi),
                       ("max_detuning", drive["detuning_max"] / 2e6 / np.pi),
                       ("min_pulse", drive["time_delta_min"] * 1e6),
                       ("max_duration", drive["time_max"] * 1e6)]:
        assert f"against {key} = {round(value, 2):g}" in note


def stop_verifying(misca, options, label, stop):
    """Stops once the progress names that label. Returns the checkpoints."""
    with misca.start(f"rydberg {options} --verify --output a.h5 --overwrite") as process:
        assert any(f"({label})" in line for line in process.stderr)
        stop_by_signal(process, stop)
    return checkpoints(misca, "row-0.*")


@pytest.mark.parametrize("options, label, stop", [
    ("--method master --cycles 1e5", "master equation", signal.SIGTERM),
    ("--method trajectories --cycles 2 --trajectories 1e9", "trajectories", signal.SIGUSR1)])
def test_a_long_verification_reports_progress_and_stops_on_a_signal(misca, options, label, stop):
    fixed = FIXED.removesuffix("--cycles 2")
    assert stop_verifying(misca, f"--graph paw --interaction 900 {fixed} {options}", label, stop)


def test_a_checkpoint_of_tuned_settings_is_named_after_them(misca):
    endless = "--graph chain:2 --cycles 1 --method trajectories --trajectories 1e9 --theta"
    (one,), (other,) = (stop_verifying(misca, f"{endless} {angle}", "trajectories", signal.SIGTERM)
                        for angle in (0.3, 0.4))
    assert one.name != other.name


def test_ranks_give_the_same_rows(misca):
    study = f"rydberg --graph paw --layout search {FIXED} --verify --method master,trajectories"
    alone, shared = misca.rows(study), misca.rows(f"{study} --ranks-per-row 2", ranks=2)
    assert float(shared[0]["p_mis_atoms"]) == pytest.approx(float(alone[0]["p_mis_atoms"]), 1e-9)
    assert shared[1]["p_mis_atoms"] == alone[1]["p_mis_atoms"]


def test_too_many_atoms_to_verify_still_get_their_schedule(misca):
    row = misca.row(f"rydberg --graph ring:10 --spacing 5 {FIXED} --verify --write s.json", code=3)
    assert (row["status"], row["p_mis_atoms"]) == ("too_large", "")
    assert "up to 9 atoms" in row["note"]
    assert len(misca.read_json("s.json")["atoms"]) == 10


@pytest.mark.parametrize("arguments, cause", [
    ("--spacing 5 --interaction 50", "Give one"),
    ("--method master", "needs --verify"),
    ("--phi 0", "--phi"),
    ("--level 40", "--level"),
    ("--t inf", "--t"),
    ("--cycles 1,2 --write s.json", "2 rows"),
    ("--write s.json --write-braket s.json", "named twice"),
    ("--device lab.ini", "line 2"),
])
def test_bad_input_is_refused_before_anything_is_written(misca, arguments, cause):
    (misca.folder / "lab.ini").write_text("min_spacing = 4\nmax_rabi = fast\n")
    assert cause in misca.run(f"rydberg --graph chain:3 {arguments}", code=2).stderr
    assert [path.name for path in misca.folder.iterdir()] == ["lab.ini"]
