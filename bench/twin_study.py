"""Sets the twin's cycles to the target against the size and the hardness of King's graphs.

    tools/python bench/twin_study.py twin.h5 > twin.csv

Each row of the result file gives a line of CSV, and the summary goes to standard error.
"""

from __future__ import annotations

import csv
import sys
from pathlib import Path
from typing import Iterable

import numpy as np

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "tools"))
import misca  # noqa: E402

COLUMNS = ["graph", "n", "mis_size", "theta", "cycles_to_target", "cycles_to_target_low",
           "cycles_to_target_high"]

# The size of the largest sets, their number, and the number of those that are one smaller.
Largest = tuple[int, int, int]


def joined(a: Largest, b: Largest) -> Largest:
    a, b = max(a, b), min(a, b)
    if a[0] == b[0]:
        return a[0], a[1] + b[1], a[2] + b[2]
    return (a[0], a[1], a[2] + b[1]) if a[0] == b[0] + 1 else a


def hardness(n: int, edges: Iterable[tuple[int, int]]) -> float:
    """D(α−1) / (α·D(α)), where D(k) counts the independent sets of size k.

    The sets of the first vertices are grouped by which later ones they block. Those groups are few
    if a lattice is numbered row by row.
    """
    later = [0] * n
    for u, v in edges:
        later[min(u, v)] |= 1 << abs(u - v)
    groups: dict[int, Largest] = {0: (0, 1, 0)}
    for v in range(n):
        grown: dict[int, Largest] = {}
        for blocked, sets in groups.items():
            choices = [(blocked >> 1, sets)]
            if not blocked & 1:
                choices.append(((blocked | later[v]) >> 1, (sets[0] + 1, sets[1], sets[2])))
            for key, value in choices:
                grown[key] = joined(grown[key], value) if key in grown else value
        groups = grown
    size, largest, next_largest = groups[0]
    return next_largest / (size * largest)


def summarise(results: misca.Results, hard: list[float]) -> Iterable[str]:
    n = results["n"]
    # A graph that missed the target counts as slower than all others.
    cycles = np.nan_to_num(results["cycles_to_target"], nan=np.inf)
    for size in np.unique(n):
        rows = n == size
        yield (f"N = {size:.0f}: median hardness {np.median(np.array(hard)[rows]):.3g}, "
               f"angle {np.nanmedian(results['theta'][rows]):.3g}, "
               f"cycles {np.median(cycles[rows]):.3g}, from {cycles[rows].min():.3g} "
               f"to {cycles[rows].max():.3g}; {np.isinf(cycles[rows]).sum()} missed")
    known = np.isfinite(cycles) & (cycles > 0)
    logs = {"N": np.log(n[known]), "hardness": np.log(hard)[known]}
    for names in (["N"], ["hardness"], ["N", "hardness"]):
        design = np.column_stack([np.ones(known.sum()), *(logs[name] for name in names)])
        fit = np.linalg.lstsq(design, np.log(cycles[known]), rcond=None)[0]
        scatter = np.std(np.log(cycles[known]) - design @ fit, ddof=len(fit))
        errors = scatter * np.sqrt(np.diag(np.linalg.inv(design.T @ design)))
        powers = (f"{name}^({power:.2f} ± {error:.2f})"
                  for name, power, error in zip(names, fit[1:], errors[1:]))
        yield (f"cycles = {np.exp(fit[0]):.2g} · {' · '.join(powers)}, "
               f"with a scatter of a factor {np.exp(scatter):.2f}")


def main(path: str) -> None:
    results = misca.load(path)
    lines = csv.writer(sys.stdout)
    lines.writerow([*COLUMNS, "hardness"])
    hard = []
    for row in range(len(results)):
        graph = results.graph(row)
        hard.append(hardness(graph.n, graph.edges.tolist()))
        lines.writerow([*(results[name][row] for name in COLUMNS), hard[-1]])
    print(*summarise(results, hard), sep="\n", file=sys.stderr)


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    main(sys.argv[1])
