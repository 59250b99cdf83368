"""`relax` and the trajectories: beside SciPy and the exact methods, and at their largest."""

from __future__ import annotations

import time
from typing import Iterator

import numpy as np
import scipy.sparse
import scipy.sparse.linalg

from harness import Line, cost, divided_memory, misca, require_agreement


def time_settled_by_scipy(sites: int) -> float:
    """Steps the populations of an open chain until under 1e-5 of them can still move."""
    sets = np.array([0])
    for site in range(sites):
        sets = np.concatenate([sets, sets[(sets << 1 >> site) & 1 == 0] | 1 << site])
    moves = [(np.flatnonzero(sets & (7 << site >> 1) == 0), 1 << site) for site in range(sites)]
    sources = np.concatenate([free for free, _ in moves])
    targets = np.searchsorted(sets, np.concatenate([sets[free] | bit for free, bit in moves]))
    inflow = scipy.sparse.csr_matrix((np.ones(len(sources)), (targets, sources)), (len(sets),) * 2)
    exits = np.bincount(sources, minlength=len(sets))
    generator = inflow - scipy.sparse.diags(exits.astype(float))

    populations = (sets == 0).astype(float)
    start = 0
    while True:
        states = scipy.sparse.linalg.expm_multiply(generator, populations, 0, 1, 101)
        settled = np.flatnonzero(states @ (exits > 0) < 1e-5)
        if len(settled):
            return start + float(settled[0]) / 100
        populations, start = states[-1], start + 1


def trajectories_beside(problem: str, method: str) -> Line:
    exact = misca(f"qca {problem} --method {method}")
    sampled = misca(f"qca {problem} --method trajectories --trajectories 1e5")
    distance = abs(sampled.value("p_mis") - exact.value("p_mis")) / sampled.value("p_mis_err")
    return Line(f"10⁵ trajectories, `{problem}`", f"distance of P_MIS from `--method {method}`",
                distance, "standard errors", at_most=4)


def measure() -> Iterator[Line]:
    start = time.perf_counter()
    expected = time_settled_by_scipy(23)
    seconds = time.perf_counter() - start
    ours = misca("relax --graph chain:23")
    require_agreement("time_settled", ours.value("time_settled"), expected, 1e-9)
    yield Line("`relax`, `chain:23`", "SciPy's `expm_multiply` on the same chain",
               seconds / ours.seconds)

    yield trajectories_beside("--graph diamond --theta 0.4 --cycles 40", "exact")
    yield trajectories_beside(
        "--graph house --theta 0.3 --t 2 --decay 0.05 --dephasing 0.1 --cycles 5", "liouvillian")


def large_exact() -> Iterator[Line]:
    alone, divided = (misca("relax --graph chain:34 --method exact", ranks) for ranks in (1, 2))
    require_agreement("p_mis", alone.value("p_mis"), divided.value("p_mis"), 1e-12)
    yield from cost("`relax`, `chain:34`", alone, at_most_gib=12)
    yield divided_memory("`relax`, `chain:34`", alone, divided)


def large_sampled() -> Iterator[Line]:
    ring = misca("relax --graph ring:1000000 --runs 100")
    flory_density = (1 - np.exp(-2)) / 2
    require_agreement("mean_size", ring.value("mean_size"), 1e6 * flory_density,
                      4 * ring.value("mean_size_err"))
    for name, runs in (("a ring", ring), ("k = 3", misca("relax --n 1e6 --k 3 --runs 100"))):
        yield from cost(f"`relax`, 100 sampled runs at N = 10⁶, {name}", runs)


def large_trajectories() -> Iterator[Line]:
    jumps = misca("qca --graph chain:29 --method trajectories --cycles 10 --trajectories 8")
    yield from cost("8 trajectories of 10 cycles, `chain:29`", jumps, at_most_gib=2)


def measure_large() -> Iterator[Line]:
    yield from large_exact()
    yield from large_sampled()
    yield from large_trajectories()
