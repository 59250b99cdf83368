"""The dissipative stage beside SciPy on the same Markov chain, and the reach of `relax`."""

from __future__ import annotations

import time
from typing import Iterator

import numpy as np
import scipy.sparse
import scipy.sparse.linalg

from harness import GIB, Line, misca, require_agreement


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


def measure() -> Iterator[Line]:
    start = time.perf_counter()
    expected = time_settled_by_scipy(23)
    seconds = time.perf_counter() - start
    ours = misca("relax --graph chain:23")
    require_agreement("time_settled", float(ours.rows[0]["time_settled"]), expected, 1e-9)
    yield Line("relax on chain:23", "SciPy's expm_multiply on the same chain", seconds / ours.seconds)


def measure_large() -> Iterator[Line]:
    alone, divided = (misca("relax --graph chain:34 --method exact", ranks) for ranks in (1, 2))
    require_agreement("p_mis", float(alone.rows[0]["p_mis"]), float(divided.rows[0]["p_mis"]), 1e-12)
    yield Line("relax on chain:34", "peak memory", alone.peak_bytes / GIB, "GiB", at_most=12)
    yield Line("relax on chain:34, each of 2 ranks", "peak memory of one rank alone",
               divided.peak_bytes / alone.peak_bytes, at_most=0.6)

    study = misca("relax --family gnm --n 10:30:1 --k 1.5:5:0.5 --instances 10 --method exact")
    yield Line(f"relax, exact, on {len(study.rows)} graphs up to N = 30", "time", study.seconds, "s")
    sampled = misca("relax --n 1e6 --k 3 --runs 100")
    yield Line("relax, 100 sampled runs at N = 10⁶", "time", sampled.seconds, "s")

    jumps = misca("qca --graph chain:29 --method trajectories --cycles 10 --trajectories 8")
    yield Line("8 trajectories of 10 cycles on chain:29", "peak memory", jumps.peak_bytes / GIB,
               "GiB", at_most=2)
    yield Line("8 trajectories of 10 cycles on chain:29", "time", jumps.seconds, "s")
