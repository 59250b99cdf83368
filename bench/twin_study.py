"""Sets the twin's cycles to the target against the size and the hardness of King's graphs.

    tools/python bench/twin_study.py twin.h5 > twin.csv

Each row of the result file gives a line of CSV, and the summary goes to standard error.
"""

from __future__ import annotations

import csv
import shlex
import sys
import tempfile
from pathlib import Path
from typing import Iterable

import numpy as np

import harness

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "tools"))
import misca  # noqa: E402

COLUMNS = ["graph", "n", "mis_size", "theta", "cycles_to_target", "cycles_to_target_low",
           "cycles_to_target_high"]


def hardness(results: misca.Results) -> list[float]:
    """Of the graph of each row, from `misca info`."""
    with tempfile.TemporaryDirectory() as folder:
        for row in range(len(results)):
            graph = results.graph(row)
            Path(folder, f"{row:09}.col").write_text(
                f"p edge {graph.n} {len(graph.edges)}\n"
                + "".join(f"e {u + 1} {v + 1}\n" for u, v in graph.edges.tolist()))
        described = harness.misca(f"info --graph {shlex.quote(folder)}").rows
    return [float(row["hardness"] or "nan") for row in described]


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
    known = np.isfinite(cycles) & np.isfinite(hard) & (cycles > 0)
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
    hard = hardness(results)
    for row in range(len(results)):
        lines.writerow([*(results[name][row] for name in COLUMNS), hard[row]])
    print(*summarise(results, hard), sep="\n", file=sys.stderr)


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    main(sys.argv[1])
