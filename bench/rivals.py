"""The rivals: `anneal` beside QuTiP, simulated annealing, and the counts of `info`."""

from __future__ import annotations

import itertools
import time
from typing import Any, Iterator

import numpy as np
import qutip
import scipy.sparse

from harness import Line, cost, fastest, misca, require_agreement

ACCURACY = 1e-7  # of P_MIS, and ten times that of the mean size
T, START, END, RAMP = 7.54, -6.5, 5.5, 1 / 6


def chain_operators(n: int) -> tuple[Any, Any]:
    """PXP on the independent sets of a chain, and their sizes."""
    sets = [0]
    for v in range(n):
        sets += [bits | 1 << v for bits in sets if not bits << 1 >> v & 1]
    place = {bits: i for i, bits in enumerate(sets)}
    pairs = np.array([(i, place[bits ^ 1 << v]) for i, bits in enumerate(sets) for v in range(n)
                      if bits ^ 1 << v in place])
    drive = scipy.sparse.csr_matrix((np.ones(len(pairs)), tuple(pairs.T)))
    return drive, np.array([bits.bit_count() for bits in sets])


def sweep_with_sesolve(drive: Any, sizes: Any, tolerance: float) -> tuple[Any, float]:
    """The probabilities, and the seconds in the solver. In its favour, it goes piece by piece with
    one product by the drive for each derivative, and its energies are centred."""
    pxp = qutip.Qobj(drive)
    centred = qutip.Qobj(scipy.sparse.diags(sizes.max() / 2 - sizes, format="csr"))
    settings = {"atol": tolerance, "rtol": tolerance, "nsteps": 10**6, "normalize_output": False}
    options = settings if hasattr(pxp, "to") else qutip.Options(**settings, use_openmp=False)
    rise, middle = RAMP * T, (1 - 2 * RAMP) * T
    pieces = [(rise, [START * centred, [pxp, lambda t, args: t / rise]]),
              (middle, [pxp, [centred, lambda t, args: START + (END - START) * t / middle]]),
              (rise, [END * centred, [pxp, lambda t, args: 1 - t / rise]])]
    psi = qutip.basis(len(sizes), 0)
    start = time.process_time()
    for length, terms in pieces:
        psi = qutip.sesolve(terms, psi, [0, length], options=options).states[-1]
    return abs(psi.full().ravel())**2, time.process_time() - start


def sweep_beside_qutip() -> Line:
    """Each side takes the loosest of its tolerances that gives the accuracy."""
    exact = misca("anneal --graph chain:21 --tolerance 1e-11").rows[0]

    def error(p_mis: float, mean_size: float) -> float:
        return max(abs(p_mis - float(exact["p_mis"])),
                   abs(mean_size - float(exact["mean_size"])) / 10)

    for digits in itertools.count(4):
        ours = fastest(lambda: misca(f"anneal --graph chain:21 --points 6 --tolerance 1e-{digits}"))
        if error(ours.value("p_mis"), ours.value("mean_size")) < ACCURACY:
            break
    drive, sizes = chain_operators(21)
    for tolerance in (3e-11, 1e-11, 3e-12, 1e-12, 3e-13, 1e-13):
        probabilities, seconds = sweep_with_sesolve(drive, sizes, tolerance)
        theirs = error(probabilities[sizes == sizes.max()].sum(), probabilities @ sizes)
        if theirs < ACCURACY:
            break
    require_agreement("the sweep", theirs, 0, ACCURACY)
    return Line("`anneal` on `chain:21`, to 10⁻⁷", "QuTiP's `sesolve` on the same subspace",
                seconds / ours.value("seconds"), at_least=10)


def measure() -> Iterator[Line]:
    yield sweep_beside_qutip()

    graph = "pca --family kings --n 135"
    ours = fastest(lambda: misca(f"{graph} --rule metropolis --sweeps 3000 --runs 1e4")).rows[0]
    scalar = misca(f"{graph} --rule glauber --min-steps 3000 --runs 100").rows[0]
    rates = [float(row["mean_steps"]) * float(row["runs"]) / float(row["seconds"])
             for row in (ours, scalar)]
    yield Line("`pca --rule metropolis`: sweeps of 135 atoms",
               "`--rule glauber`, one run at a time and without swaps", rates[0] / rates[1])


def measure_large() -> Iterator[Line]:
    yield from cost("`anneal`, 39 atoms and 1.8 million sets",
                    misca("anneal --family kings --n 39"), 2)
    counted = misca("info --family kings --n 769 --count-effort 1e10")
    require_agreement("the counts", bool(counted.rows[0]["hardness"]), True, 0)
    yield from cost("`info --count-effort 1e10`, a King's graph of 769 atoms", counted,
                    at_most_gib=8, at_most_seconds=600)
