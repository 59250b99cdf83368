"""The paper's method with its settings, beside the exact values, for docs/paper.md."""

from __future__ import annotations

import tempfile
from pathlib import Path
from statistics import fmean
from typing import Iterator

from harness import BUILD, Line, misca, program, run

RULES = ["as printed", "between normalised states", "with the absolute value"]


def relaxation(n: int, k: float, graphs: int) -> Iterator[Line]:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "graphs.g6"
        run([str(BUILD / "misca"), "generate", "--quiet", "--family", "gnm", "--n", str(n),
             "--k", str(k), "--instances", str(graphs), "--write", str(path)])
        exact = [float(row["time_overlap"]) for row in misca(f"relax --graph {path}").rows]
        found = [[float(word) for word in program("mps_paper", f"g6:{text}").output.split()]
                 for text in path.read_text().split()]
    where = f"N = {n}, k = {k}"
    yield Line(f"{where}: the exact T", "", fmean(exact), "")
    for column, rule in enumerate(RULES):
        yield Line(f"T by TDVP, its rule {rule}", "", fmean(row[column] for row in found), "")
    yield Line("The last, at most off by", "the exact T",
               max(abs(row[2] - time) for row, time in zip(found, exact)), "")
    yield Line("The largest bond", "", max(row[3] for row in found), "")


def measure_large() -> Iterator[Line]:
    for n, k, graphs in (10, 5, 3), (10, 1.5, 3), (14, 1.5, 3), (18, 1.5, 2), (22, 1.5, 2):
        yield from relaxation(n, k, graphs)
    for n in 3, 5:
        t = round(2.48 * (n / (2 - 2 / n))**0.5, 2)  # From the paper's fit, as it says.
        cycles, bond = map(float, program("mps_paper", f"chain:{n}", str(t)).output.split())
        exact = misca(f"qca --graph chain:{n} --t {t}").rows[0]["cycles_to_target"]
        yield Line(f"`chain:{n}`, t = {t}: cycles by TDVP", f"exact: {exact}", cycles, "")
        yield Line("The largest bond", "", bond, "")
