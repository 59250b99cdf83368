"""The sampled classical twin: beside a plain event loop, on two cores, and its reach."""

from __future__ import annotations

import math
import os
import shlex
from operator import itemgetter
from pathlib import Path
from typing import Iterator

from harness import Line, cost, misca, on_two_cores, program, require_agreement

TWIN = "qca --classical --method trajectories"

# The graph, θ, the cycles, the runs of the twin and of the plain loop, and the least ratio.
CASES = [("chain:101", 0.022, 1_500_000, 5000, 400, 10.0),
         ("kings:16x16", 0.05, 100_000, 500, 300, None),
         ("kings:16x16", 0.3, 3000, 300, 300, None)]


def measure() -> Iterator[Line]:
    for graph, theta, cycles, runs, plain_runs, at_least in CASES:
        # The sides alternate, so that a slow spell of the machine falls on both.
        turns = [[program("twin_sampler", method, *map(str, (graph, theta, cycles, count))).values()
                  for method, count in (("twin", runs), ("plain", plain_runs))] for _ in range(3)]
        ours, plain = (min(side, key=itemgetter("seconds_per_run")) for side in zip(*turns))
        require_agreement(f"the mean size on {graph}", ours["size"], plain["size"],
                          4 * math.hypot(ours["size_err"], plain["size_err"]))
        yield Line(f"sampled twin, one core, `{graph}`, θ = {theta}, {cycles:,} cycles",
                   "an event loop that skips only the cycles without a removal",
                   plain["seconds_per_run"] / ours["seconds_per_run"], at_least=at_least)


def atoms_289() -> tuple[str, str]:
    """The published instance if MISCA_SHARED names the public data, or else one of its family."""
    if folder := os.environ.get("MISCA_SHARED"):
        path = Path(folder).resolve() / "kings/L19_seed0.csv"
        return f"`{path.name}`", f"--graph {shlex.quote(str(path))} --radius 1.5"
    return "`kings`", "--family kings --n 289"


def measure_large() -> Iterator[Line]:
    name, graph = atoms_289()
    for work, arguments in (
            (f"{name}, 289 atoms, θ = 0.05, 10⁵ cycles", f"{graph} --theta 0.05 --cycles 1e5"),
            ("`chain:1001`, θ = 0.01, 10⁶ cycles", "--graph chain:1001 --theta 0.01 --cycles 1e6")):
        work = f"sampled twin, {work}, 10⁴ runs"
        done = misca(f"{TWIN} {arguments} --trajectories 1e4")
        yield Line(f"{work}: error of P_MIS", "", done.value("p_mis_err"), "",
                   at_most=0.005)
        yield from cost(work, done, at_most_gib=1)
    yield from on_two_cores(f"{TWIN} --graph chain:101 --theta 0.022 --cycles 1.5e6 "
                            "--trajectories 1e5", "one row of the sampled twin", at_least=85)
