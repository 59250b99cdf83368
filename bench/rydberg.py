"""Three-level atoms: `rydberg --verify` beside QuTiP on the same schedule, and its reach."""

from __future__ import annotations

import itertools
import json
import math
import tempfile
import time
from pathlib import Path
from typing import Any, Iterator

import qutip

from harness import Line, cost, misca, require_agreement

G, E, R = range(3)
VERIFY = "--interaction 50 --gamma 6 --phi 2 --rabi 2 --theta 0.3 --t 10 --cycles 10 --verify"


def play_with_mesolve(schedule: dict[str, Any]) -> Any:
    """The final state. Tolerances are QuTiP's defaults, which is in its favour."""
    size, parameters = len(schedule["atoms"]), schedule["parameters"]

    def on_atom(atom: int, to: int, source: int) -> Any:
        return qutip.tensor([qutip.projection(3, to, source) if i == atom else qutip.qeye(3)
                             for i in range(size)])

    places = [(atom["x"], atom["y"]) for atom in schedule["atoms"]]
    couplings = sum(parameters["c6"] / math.dist(places[i], places[j])**6
                    * on_atom(i, R, R) * on_atom(j, R, R)
                    for i, j in itertools.combinations(range(size), 2))
    rates = {E: math.tau * parameters["gamma"], R: 1 / parameters["lifetime"]}
    jumps = [math.sqrt(rate) * on_atom(atom, G, level)
             for atom in range(size) for level, rate in rates.items()]
    generators = []
    for stage in schedule["stages"]:
        hamiltonian = couplings
        for pulse in stage["pulses"]:
            up = on_atom(pulse["atom"], R, G if stage["transition"] == "g-r" else E)
            hamiltonian = (hamiltonian + pulse["amplitude_mhz"] / 2 * (up + up.dag())
                           - pulse["detuning_mhz"] * on_atom(pulse["atom"], R, R))
        generators.append(qutip.liouvillian(math.tau * hamiltonian, jumps))

    rho = qutip.tensor([qutip.fock_dm(3, G)] * size)
    options = qutip.Options(nsteps=10**8, use_openmp=False, tidy=False)
    for step in schedule["sequence"][:-1]:
        times = [0, schedule["stages"][step["stage"]]["duration_us"]]
        rho = qutip.mesolve(generators[step["stage"]], rho, times, options=options).states[-1]
    return rho


def measure() -> Iterator[Line]:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "schedule.json"
        (row,) = misca(f"rydberg --graph star:4 {VERIFY} --write {path}").rows
        schedule = json.loads(path.read_text())
    start = time.process_time()
    rho = play_with_mesolve(schedule)
    seconds = time.process_time() - start
    p_mis = qutip.expect(qutip.tensor([qutip.fock_dm(3, level) for level in (R, G, G, G)]), rho)
    require_agreement("P_MIS of the atoms", float(row["p_mis_atoms"]), p_mis.real, 1e-4)
    yield Line("`rydberg --verify` on 4 atoms", "QuTiP's `mesolve` on the same schedule",
               seconds / float(row["seconds"]))


def measure_large() -> Iterator[Line]:
    for atoms, seconds in ((20, 20), (289, 60)):
        done = misca(f"rydberg --family kings --n {atoms}")
        yield Line(f"`rydberg`, tuning a King's graph of {atoms} atoms: time", "", done.seconds,
                   "s", at_most=seconds)
    for work, arguments in (("master equation on 5 atoms", f"chain:5 {VERIFY}"),
                            ("1,000 trajectories on 9 atoms", f"ring:9 {VERIFY}"),
                            ("a schedule for 256 atoms", "kings:16x16 --cycles 2")):
        yield from cost(f"`rydberg`, {work}", misca(f"rydberg --graph {arguments}"))
