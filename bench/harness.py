"""What the benchmarks share: running programs, timing them, and reporting ratios."""

from __future__ import annotations

import csv
import io
import os
import shlex
import subprocess
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from typing import Callable, Iterator

BUILD = Path(os.environ.get("MISCA_BUILD", Path(__file__).resolve().parents[1] / "build"))
GIB = 2.0**30
PEERS: dict[str, str] = {}  # The paths of other programs, where the command line gave them.


@dataclass(frozen=True)
class Line:
    """One line of the report. A module in this folder yields them from `measure()`."""

    work: str
    beside: str
    value: float
    unit: str = "×"
    at_least: float | None = None
    at_most: float | None = None

    @property
    def met(self) -> bool:
        return ((self.at_least is None or self.value >= self.at_least)
                and (self.at_most is None or self.value <= self.at_most))


@dataclass(frozen=True)
class Run:
    seconds: float
    peak_bytes: float  # of the largest process
    output: str

    @property
    def rows(self) -> list[dict[str, str]]:
        return list(csv.DictReader(io.StringIO(self.output)))

    def value(self, column: str) -> float:
        """Of the first row."""
        return float(self.rows[0][column])

    def values(self) -> dict[str, float]:
        """The only row, which is all numbers."""
        (row,) = self.rows
        return {name: float(text) for name, text in row.items()}


def run(command: list[str], threads: int = 1) -> Run:
    """Runs a command in a scratch folder, and raises if it fails."""
    environment = {**os.environ, "OMP_NUM_THREADS": str(threads),
                   "OPENBLAS_NUM_THREADS": str(threads),
                   "OMPI_ALLOW_RUN_AS_ROOT": "1", "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1"}
    with tempfile.TemporaryDirectory() as folder:
        peak = Path(folder) / "peak"
        start = time.perf_counter()
        done = subprocess.run(["time", "-f", "%M", "-o", str(peak), *command], cwd=folder,
                              env=environment, stdout=subprocess.PIPE, text=True, check=True)
        return Run(time.perf_counter() - start, 1024 * float(peak.read_text()), done.stdout)


def misca(arguments: str, ranks: int = 1, threads: int = 1) -> Run:
    launcher = ["mpirun", "-n", str(ranks)] if ranks > 1 else []
    return run([*launcher, str(BUILD / "misca"), *shlex.split(arguments), "--quiet", "--csv", "-"],
               threads)


def fastest(work: Callable[[], Run], turns: int = 3) -> Run:
    return min((work() for _ in range(turns)), key=lambda run: run.seconds)


def require_same_rows(what: str, ours: Run, theirs: Run) -> None:
    """Sampled numbers repeat exactly, so only the record of how a row was run may differ."""
    def results(done: Run) -> list[dict[str, str]]:
        return [{**row, "seconds": "", "ranks": "", "threads": ""} for row in done.rows]

    if results(ours) != results(theirs):
        raise RuntimeError(f"{what} changed the results")


def on_two_cores(arguments: str, what: str, at_least: float, turns: int = 3,
                 check: Callable[[str, Run, Run], None] = require_same_rows) -> Iterator[Line]:
    """Two ranks, and two threads, on one sweep, beside two processes that each do all of it."""
    ideal, best = float("inf"), {"2 ranks": float("inf"), "2 threads": float("inf")}
    for _ in range(turns):
        with ThreadPoolExecutor(2) as pool:
            pair = list(pool.map(misca, [arguments] * 2))
        ideal = min(ideal, 1 / sum(1 / done.seconds for done in pair))
        for name, done in zip(best, (misca(arguments, ranks=2), misca(arguments, threads=2))):
            check(f"{name} on {what}", done, pair[0])
            best[name] = min(best[name], done.seconds)
    for name, seconds in best.items():
        yield Line(f"{name} on {what}", "two independent processes", 100 * ideal / seconds, "%",
                   at_least=at_least)


def cost(work: str, done: Run, at_most_gib: float | None = None,
         at_most_seconds: float | None = None) -> Iterator[Line]:
    yield Line(f"{work}: time", "", done.seconds, "s", at_most=at_most_seconds)
    yield Line(f"{work}: memory", "", done.peak_bytes / GIB, "GiB", at_most=at_most_gib)


def divided_memory(work: str, alone: Run, pair: Run) -> Line:
    return Line(f"{work}: memory of each of 2 ranks", "one rank alone",
                100 * pair.peak_bytes / alone.peak_bytes, "%", at_most=60)


def program(name: str, *arguments: str) -> Run:
    """Runs the program built from NAME.cpp in this folder."""
    return run([str(BUILD / "bench" / name), *arguments])


def require_agreement(what: str, ours: float, theirs: float, tolerance: float) -> None:
    """A ratio of times means nothing unless both sides computed the same thing."""
    if not abs(ours - theirs) <= tolerance:
        raise RuntimeError(f"{what}: {ours} and {theirs} differ by more than {tolerance}")
