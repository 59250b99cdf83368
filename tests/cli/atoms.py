"""Three-level atoms in NumPy, built from nothing but what a JSON schedule says."""

import functools
import itertools

import numpy as np
from scipy import sparse
from scipy.linalg import expm

G, E, R = range(3)
TURN = 2 * np.pi


def on_atom(atoms, atom, to, source, levels=3):
    """|to><source| on one atom."""
    factors = [np.eye(levels)] * atoms
    factors[atom] = np.outer(np.eye(levels)[to], np.eye(levels)[source])
    return functools.reduce(np.kron, factors)


def liouvillian(hamiltonian, jumps):
    """For matrices flattened by rows, with H in rad/us."""
    one = sparse.identity(len(hamiltonian))
    damped = -1j * hamiltonian - sum(jump.conj().T @ jump for jump in jumps) / 2
    return (sparse.kron(damped, one) + sparse.kron(one, damped.conj())
            + sum(sparse.kron(jump, jump.conj()) for jump in jumps)).tocsr()


def interactions(schedule):
    """The sum of V n n, in MHz."""
    places = [np.array([atom["x"], atom["y"]]) for atom in schedule["atoms"]]
    size = len(places)
    total = np.zeros((3**size, 3**size), complex)
    for i, j in itertools.combinations(range(size), 2):
        if schedule["tails"] == "all" or [i, j] in schedule["edges"]:
            coupling = schedule["parameters"]["c6"] / np.linalg.norm(places[i] - places[j])**6
            total += coupling * on_atom(size, i, R, R) @ on_atom(size, j, R, R)
    return total


def decays(schedule):
    size, parameters = len(schedule["atoms"]), schedule["parameters"]
    rates = {E: TURN * parameters["gamma"], R: 1 / (parameters["lifetime"] or np.inf)}
    return [np.sqrt(rate) * on_atom(size, atom, G, level)
            for atom in range(size) for level, rate in rates.items()]


def populations(schedule, stages=None):
    """Plays the sequence, or its first stages, from all g. Axis i is the level of atom i."""
    size = len(schedule["atoms"])
    maps = []
    for stage in schedule["stages"]:
        hamiltonian = interactions(schedule)
        lower = G if stage["transition"] == "g-r" else E
        for pulse in stage["pulses"]:
            up = (pulse["amplitude_mhz"] / 2 * np.exp(1j * pulse["phase_rad"])
                  * on_atom(size, pulse["atom"], R, lower))
            hamiltonian += up + up.conj().T
            hamiltonian -= pulse["detuning_mhz"] * on_atom(size, pulse["atom"], R, R)
        generator = liouvillian(TURN * hamiltonian, decays(schedule))
        maps.append(expm(generator.toarray() * stage["duration_us"]))
    rho = np.eye(9**size)[0]
    for step in schedule["sequence"][:stages]:
        rho = maps[step["stage"]] @ rho
    return rho.reshape(3**size, -1).diagonal().real.reshape((3,) * size)
