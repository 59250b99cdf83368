"""Reading graph files: how time and memory grow with the edges, and the speed beside NetworkX."""

from __future__ import annotations

import sys
import tempfile
from functools import partial
from pathlib import Path
from typing import Iterator

from harness import GIB, Line, Run, fastest, misca, require_agreement, run

NAMES = {"txt": "an edge list", "col": "DIMACS", "graph": "METIS", "mtx": "Matrix Market",
         "s6": "sparse6", "csv.gz": "packed CSV", "json": "JSON", "gml": "GML",
         "graphml": "GraphML"}
NETWORKX = "import networkx, sys; print(networkx.read_edgelist(sys.argv[1]).number_of_edges())"


def written(folder: str, extension: str, edges: int) -> Path:
    """A random graph of mean degree 10, whose edges have no locality."""
    path = Path(folder) / f"{edges}.{extension}"
    misca(f"generate --family gnm --n {edges // 5} --k 10 --mis-effort 0 --write {path}")
    return path


def read(path: Path, edges: int) -> Run:
    """The whole of a dry run, which reads the file, builds the graph and plans its row."""
    done = misca(f"generate --graph {path} --dry-run")
    require_agreement(f"edges in {path.name}", done.value("edges"), edges, 0)
    return done


def growth(extension: str) -> Iterator[Line]:
    with tempfile.TemporaryDirectory() as folder:
        small, large = (fastest(partial(read, written(folder, extension, edges), edges))
                        for edges in (10**6, 10**7))
    work = f"reading 10⁷ edges as {NAMES[extension]}"
    yield Line(f"{work}: time", "10⁶ edges", large.seconds / small.seconds, at_most=15)
    yield Line(f"{work}: memory", "", large.peak_bytes / GIB, "GiB", at_most=1)


def measure() -> Iterator[Line]:
    yield from growth("txt")
    yield from growth("col")
    with tempfile.TemporaryDirectory() as folder:
        path = written(folder, "txt", 10**6)
        ours = read(path, 10**6)
        theirs = run([sys.executable, "-c", NETWORKX, str(path)])
    require_agreement("edges in NetworkX", float(theirs.output), 10**6, 0)
    yield Line("reading an edge list of 10⁶ edges", "NetworkX", theirs.seconds / ours.seconds,
               at_least=1)


def measure_large() -> Iterator[Line]:
    for extension in list(NAMES)[2:]:
        yield from growth(extension)
