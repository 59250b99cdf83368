"""The sweep itself: its start, its cost for each row, and how well it keeps two cores busy."""

from __future__ import annotations

from typing import Iterator

from harness import Line, fastest, misca, on_two_cores, program

# The costliest rows take a million times as long as the cheapest.
UNEVEN = "pca --n 6,26 --k 3 --instances 6 --p 0.5,0.9 --runs 10,1e4,1e7"
SMALL_QCA = "qca --n 12 --k 3 --instances 250 --theta 0.1:0.4:0.1"
TINY_ROWS = "info --n 6 --k 2 --count-effort 0 --instances"


def measure() -> Iterator[Line]:
    ours = fastest(lambda: misca("info --graph house"), 5).seconds
    bare = fastest(lambda: program("mpi_start"), 5).seconds
    yield Line("`misca info --graph house`, the whole process", "a bare `MPI_Init` program",
               bare / ours, at_least=1)

    yield from on_two_cores(UNEVEN, "an uneven sweep", at_least=90)
    yield from on_two_cores(SMALL_QCA, "1,000 small `qca` rows", at_least=90)

    small = misca(f"{TINY_ROWS} 1e5", ranks=2)
    large = misca(f"{TINY_ROWS} 1e6", ranks=2)
    yield Line("10⁵ small rows on 2 ranks: the largest rank", "", small.peak_bytes / 2**20, "MiB",
               at_most=500)
    yield Line("10⁶ small rows: time", "10⁵ rows", large.seconds / small.seconds, at_most=12)
    # All that is not computing: planning, handing out, journalling, and writing HDF5 and CSV.
    alone = misca(f"{TINY_ROWS} 2e5")
    per_row = max(large.seconds / 1e6, alone.seconds / 2e5)
    yield Line("the first rank's time for one row, at most", "", 1e6 * per_row, "µs", at_most=1000)
