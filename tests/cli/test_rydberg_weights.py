"""`misca rydberg --weights`: the pulses, and what they do to three-level atoms."""

import itertools

import numpy as np
import pytest
import qutip

from atoms import E, G, R, TURN
from laboratory import compiled

LAB = "--interaction 60 --gamma 6 --phi 2 --rabi 3 --lifetime 200"
PROTOCOL = "--theta 0.4 --t 4 --cycles 3"
THETA, T, CYCLES = 0.4, 4, 3


def on_site(size, site, to, source, levels=3):
    local = qutip.basis(levels, to) * qutip.basis(levels, source).dag()
    return qutip.tensor([local if i == site else qutip.qeye(levels) for i in range(size)])


def final_populations(stages, size, levels):
    """From level 0 everywhere through the superoperators. Axis i is the level of site i."""
    rho = qutip.operator_to_vector(qutip.tensor([qutip.fock_dm(levels, 0)] * size))
    for stage in stages:
        rho = stage * rho
    return qutip.vector_to_operator(rho).diag().real.reshape((levels,) * size)


def played_by_qutip(schedule):
    size, parameters = len(schedule["atoms"]), schedule["parameters"]
    places = [np.array([atom["x"], atom["y"]]) for atom in schedule["atoms"]]
    couplings = sum(parameters["c6"] / np.linalg.norm(places[i] - places[j])**6
                    * on_site(size, i, R, R) * on_site(size, j, R, R)
                    for i, j in itertools.combinations(range(size), 2))
    rates = {E: TURN * parameters["gamma"], R: 1 / parameters["lifetime"]}
    jumps = [rate**0.5 * on_site(size, atom, G, level)
             for atom in range(size) for level, rate in rates.items()]
    maps = []
    for stage in schedule["stages"][:-1]:
        hamiltonian = couplings
        for pulse in stage["pulses"]:
            up = on_site(size, pulse["atom"], R, G if stage["transition"] == "g-r" else E)
            hamiltonian = (hamiltonian + pulse["amplitude_mhz"] / 2 * (up + up.dag())
                           - pulse["detuning_mhz"] * on_site(size, pulse["atom"], R, R))
        maps.append((qutip.liouvillian(TURN * hamiltonian, jumps) * stage["duration_us"]).expm())
    return final_populations([maps[step["stage"]] for step in schedule["sequence"][:-1]], size, 3)


def ideal_chain_of_three(weights):
    def if_free(site, to, source):
        term = on_site(3, site, to, source, 2)
        for neighbour in [[1], [0, 2], [1]][site]:
            term = term * on_site(3, neighbour, 0, 0, 2)
        return term

    angles = THETA**(np.array(weights) / np.mean(weights))
    pxp = sum(float(angles[i]) * (if_free(i, 0, 1) + if_free(i, 1, 0)) for i in range(3))
    relax = (qutip.liouvillian(0 * pxp, [if_free(i, 1, 0) for i in range(3)]) * T).expm()
    return final_populations([relax] + [qutip.liouvillian(pxp).expm(), relax] * CYCLES, 3, 2)


def test_the_file_turns_each_atom_by_its_weight(misca):
    weights = np.array([2, 0.5, 3, 1.5])
    row, schedule = compiled(misca, f"--graph paw --weights 2,0.5,3,1.5 {LAB} {PROTOCOL}")
    (drive,) = (stage for stage in schedule["stages"] if stage["name"] == "drive")
    amplitudes = np.array([pulse["amplitude_mhz"] for pulse in drive["pulses"]])
    angles = THETA**(weights / weights.mean())
    assert np.pi * amplitudes * drive["duration_us"] == pytest.approx(angles, rel=1e-12)
    assert amplitudes.max() == float(row["rabi"]) == 3
    assert [atom["weight"] for atom in schedule["atoms"]] == list(weights)
    assert [atom["angle"] for atom in schedule["atoms"]] == pytest.approx(angles)
    assert [tone["theta_mhz"] for tone in schedule["direct_encoding"]
            if tone["tone"] == 0] == list(amplitudes)


def test_both_verifications_agree_with_qutip_on_a_heaviest_set_that_is_not_largest(misca):
    call = f"--graph chain:3 --weights 1,4,2 {LAB} {PROTOCOL} --verify"
    row, schedule = compiled(misca, call)
    exact = played_by_qutip(schedule)[R, G, R]
    assert (float(row["mis_weight"]), row["mis_size"]) == (4, "2")
    assert float(row["p_mis_atoms"]) == pytest.approx(exact, abs=1e-7)
    sampled = misca.row(f"rydberg {call} --method trajectories --trajectories 20000")
    error = float(sampled["p_mis_atoms_err"])
    assert abs(float(sampled["p_mis_atoms"]) - exact) < 3.5 * error < 0.015


@pytest.mark.parametrize("weights, best", [
    ((1, 4, 2), [(0, 1, 0)]), ((3, 1, 2), [(1, 0, 1)]), ((0.1, 0.3, 0.2), [(0, 1, 0), (1, 0, 1)])])
def test_the_atoms_tend_to_the_weighted_protocol(misca, weights, best):
    populations = ideal_chain_of_three(weights)
    ideal = sum(populations[bits] for bits in best)
    row = misca.row(f"rydberg --graph chain:3 --weights {','.join(map(str, weights))} {PROTOCOL} "
                    "--interaction 1000 --gamma 1.3 --phi 0.02 --rabi 1 --tails none "
                    "--lifetime inf --verify")
    assert float(row["p_mis_ideal"]) == pytest.approx(ideal, abs=1e-9)
    assert float(row["p_mis_atoms"]) == pytest.approx(ideal, abs=3e-4)


def test_the_ideal_curve_of_a_larger_graph_is_that_of_qca(misca):
    problem = f"--graph chain:12 --weights random:1:4 {PROTOCOL}"
    row = misca.row(f"rydberg {problem} {LAB}")
    assert row["forecast"] == "faults"
    assert float(row["p_mis_ideal"]) == pytest.approx(float(misca.row(f"qca {problem}")["p_mis"]))


@pytest.mark.parametrize("graph, weights", [
    ("chain:3", "1,3,1"), ("star:4", "4,1,1,1"), ("paw", "1,2,4,3"), ("ring:4", "1,2,2,3")])
def test_the_forecast_follows_the_atoms(misca, graph, weights):
    row = misca.row(f"rydberg --graph {graph} --weights {weights} --interaction 150 --gamma 6 "
                    "--phi 0.7 --rabi 2 --lifetime 3000 --theta 0.3 --t 10 --cycles 6 --verify")
    ideal, forecast, atoms = (float(row[f"p_mis_{of}"]) for of in ("ideal", "forecast", "atoms"))
    assert (ideal - forecast) / (ideal - atoms) == pytest.approx(1, abs=0.2)


def test_tuned_cycles_find_the_heaviest_set(misca):
    alone, tuned = misca.rows("rydberg --graph chain:3 --weights 1,4,1 --cycles 0,auto --verify")
    assert float(tuned["theta"]) < 1 and tuned["limits_broken"] == "0"
    assert float(alone["p_mis_atoms"]) < 0.4 and float(tuned["p_mis_atoms"]) > 0.7


def test_equal_weights_change_nothing(misca):
    call = f"--graph paw {LAB} --theta 1.2 --cycles 2 --verify --method trajectories"
    _, plain = compiled(misca, call)
    assert compiled(misca, f"{call} --weights 7,7,7,7")[1] == plain


@pytest.mark.parametrize("theta", [0, 1e-200])
def test_an_atom_without_any_amplitude_leaves_no_value_unknown(misca, theta):
    row = misca.row(f"rydberg --graph chain:3 --weights 1,1e9,1 {LAB} --theta {theta} --t 10 "
                    "--cycles 1 --verify")
    assert float(row["faults"]) > 0
    assert float(row["p_mis_forecast"]) == pytest.approx(float(row["p_mis_atoms"]), abs=0.02)


def test_an_angle_that_would_not_favour_heavy_atoms_is_refused(misca):
    refusal = misca.run("rydberg --graph chain:3 --weights 1,3,1 --theta 0.5,1", code=2).stderr
    assert "--weights" in refusal and "--theta under 1" in refusal
    assert not list(misca.folder.iterdir())


def test_a_device_without_a_local_drive_is_named(misca):
    (misca.folder / "lab.ini").write_text("local_drive = no\n")
    call = f"rydberg --graph chain:3 --device lab.ini {LAB} --theta 0.25 --t 4 --cycles 0,1"
    alone, cycled = misca.rows(f"{call} --weights 1,4,1")
    assert (alone["limits_broken"], cycled["limits_broken"]) == ("0", "1")
    assert "from 0.375 to 3 MHz, against local_drive = no" in cycled["note"]
    assert [row["limits_broken"] for row in misca.rows(call)] == ["0", "0"]


def test_a_register_says_that_it_lacks_the_weights(misca):
    done = misca.run(f"rydberg --graph chain:3 --weights 1,3,1 {LAB} {PROTOCOL} "
                     "--write-pulser pulser.json --write-braket braket.json")
    for name in ("pulser.json", "braket.json"):
        assert f"{name} holds the register without the weights" in done.stderr
        assert "weight" not in (misca.folder / name).read_text()
