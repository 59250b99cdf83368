"""The sweep itself: its start, its cost for each row, and how well it keeps two cores busy."""

from __future__ import annotations

from concurrent.futures import ThreadPoolExecutor
from typing import Iterator

from harness import Line, Run, misca, program

# The costliest rows take a million times as long as the cheapest.
UNEVEN = "pca --n 6,26 --k 3 --instances 6 --p 0.5,0.9 --runs 10,1e4,1e7"
TINY_ROWS = "info --n 6 --k 2 --count-effort 0 --instances"


def results(run: Run) -> list[dict[str, str]]:
    return [{**row, "seconds": "", "ranks": "", "threads": ""} for row in run.rows]


def efficiency(arguments: str, what: str, at_least: float) -> Iterator[Line]:
    """Two ranks, and two threads, on one sweep, beside two processes that each do all of it."""
    with ThreadPoolExecutor(2) as pool:
        pair = list(pool.map(misca, [arguments] * 2))
    ideal = 1 / sum(1 / run.seconds for run in pair)
    for name, run in (("2 ranks", misca(arguments, ranks=2)),
                      ("2 threads", misca(arguments, threads=2))):
        if results(run) != results(pair[0]):
            raise RuntimeError(f"{name} changed the results of {arguments}")
        yield Line(f"{name} on {what}", "two independent processes", 100 * ideal / run.seconds,
                   "%", at_least=at_least)


def measure() -> Iterator[Line]:
    ours = min(misca("info --graph house").seconds for _ in range(5))
    bare = min(program("mpi_start").seconds for _ in range(5))
    yield Line("`misca info --graph house`, the whole process", "a bare `MPI_Init` program",
               bare / ours, at_least=1)

    yield from efficiency(UNEVEN, "an uneven sweep", at_least=90)

    small = misca(f"{TINY_ROWS} 1e5", ranks=2)
    large = misca(f"{TINY_ROWS} 1e6", ranks=2)
    yield Line("10⁵ small rows on 2 ranks: the largest rank", "", small.peak_bytes / 2**20, "MiB",
               at_most=500)
    yield Line("10⁶ small rows: time", "10⁵ rows", large.seconds / small.seconds, at_most=12)
    # All that is not computing: planning, handing out, journalling, and writing HDF5 and CSV.
    alone = misca(f"{TINY_ROWS} 2e5")
    per_row = max(large.seconds / 1e6, alone.seconds / 2e5)
    yield Line("the first rank's time for one row, at most", "", 1e6 * per_row, "µs", at_most=1000)
