"""Sparse trajectories: how often their errors cover the exact value, and their reach."""

from __future__ import annotations

from typing import Iterator

import numpy as np

from harness import Line, cost, misca, require_agreement

ENSEMBLES = [
    "--n 10 --k 3,5 --instances 150 --theta 0.1 --cycles 200",
    "--family kings --n 13 --instances 300 --theta 0.3 --cycles 30",
]


def distances(problem: str) -> list[float]:
    """Of each sampled P_MIS from the exact one, in stated errors."""
    exact = misca(f"qca {problem} --method exact --max-cycles 1e4").rows
    sampled = misca(f"qca {problem} --method sparse --trajectories 200").rows
    return [(float(ours["p_mis"]) - float(theirs["p_mis"])) / float(ours["p_mis_err"])
            for ours, theirs in zip(sampled, exact)]


def measure() -> Iterator[Line]:
    found = np.abs(np.concatenate([distances(problem) for problem in ENSEMBLES]))
    for errors, at_least, at_most in ((1, 62, 80), (2, 92, None), (3, 98.5, None)):
        yield Line(f"`--method sparse`: {len(found)} graphs within {errors} × `p_mis_err`",
                   "the exact cycle", 100 * float(np.mean(found < errors)), "%", at_least, at_most)

    problem = "qca --family kings --n 26 --cycles 300"
    ours = misca(f"{problem} --method sparse --trajectories 1000")
    full = misca(f"{problem} --method trajectories --trajectories 20")
    require_agreement("p_mis", ours.value("p_mis"), full.value("p_mis"),
                      4 * full.value("p_mis_err"))
    yield Line("`--method sparse`, a King's graph of 26 atoms", "`--method trajectories`",
               (full.seconds / 20) / (ours.seconds / 1000))


def measure_large() -> Iterator[Line]:
    for atoms, trajectories in ((39, 600), (65, 20)):
        done = misca(f"qca --family kings --n {atoms} --cycles 1000 --method sparse "
                     f"--trajectories {trajectories} --memory 4G", threads=2)
        work = f"{trajectories} sparse trajectories of 1,000 cycles, {atoms} atoms, 2 threads"
        yield from cost(work, done, at_most_gib=4, at_most_seconds=3600)
