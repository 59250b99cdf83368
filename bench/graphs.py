"""The exact search beside cliquer, and the random families at their largest."""

from __future__ import annotations

import itertools
import re
import shutil
import tempfile
from pathlib import Path
from typing import Iterator

import numpy as np

from harness import Line, misca, require_agreement, run


def beside_cliquer(n: int, density: float, heaviest: int = 1) -> Line:
    """Cliquer finds cliques, so the file holds the complement."""
    random = np.random.default_rng(1)
    pairs = [pair for pair in itertools.combinations(range(1, n + 1), 2)
             if random.random() >= density]
    weights = random.integers(1, heaviest, n, endpoint=True)
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "complement.clq"
        path.write_text(f"p edge {n} {len(pairs)}\n"
                        + "".join(f"n {v} {weight}\n" for v, weight in enumerate(weights, 1))
                        + "".join(f"e {u} {v}\n" for u, v in pairs))
        theirs = run([shutil.which("cliquer") or "cl", "-q", "-q", *["-u"] * (heaviest == 1),
                      str(path)])
        ours = misca(f"info --graph {path} --weights file --complement --count-effort 0 "
                     "--mis-effort 1e9")
    (weight,) = re.findall(r"weight=(\d+)", theirs.output)
    require_agreement("mis_weight", ours.value("mis_weight"), int(weight), 0)
    # With weights our time includes a second search, for the size of a largest set.
    weighted = f", weights 1 to {heaviest}" if heaviest > 1 else ""
    return Line(f"proving the optimum of a random graph, N = {n}, density {density}{weighted}",
                "cliquer", theirs.seconds / ours.seconds)


def measure() -> Iterator[Line]:
    yield beside_cliquer(125, 0.1)
    yield beside_cliquer(600, 0.5)
    yield beside_cliquer(125, 0.1, heaviest=200)
    yield beside_cliquer(600, 0.5, heaviest=200)


def measure_large() -> Iterator[Line]:
    for family in ("connected", "regular", "unit-disk"):
        drawn = misca(f"info --family {family} --n 1e6 --k 3 --mis-effort 0 --count-effort 0")
        require_agreement("edges", int(drawn.rows[0]["edges"]), 1.5e6, 0)
        yield Line(f"drawing and storing a `{family}` graph, N = 10⁶, k = 3: time", "",
                   drawn.seconds, "s")
