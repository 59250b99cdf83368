"""`solve` beside CHILS, with the same time on one core, and on a million vertices."""

from __future__ import annotations

import itertools
import math
import tempfile
from pathlib import Path
from typing import Iterator

import numpy as np

from harness import PEERS, Line, cost, misca, require_agreement, run

SECONDS = 10

# One solution, or several that take turns. CHILS gets the best result of all three.
CHILS_SETTINGS = (["-p", "1"], ["-p", "4", "-s", "0.1"], ["-p", "16", "-s", "0.02"])

Graph = list[set[int]]  # The neighbours of each vertex.


def graph_of(n: int, edges: list[tuple[int, int]]) -> Graph:
    graph: Graph = [set() for _ in range(n)]
    for u, v in edges:
        graph[u].add(v)
        graph[v].add(u)
    return graph


def model_rb(cliques: int, size: int, random: np.random.Generator) -> Graph:
    """Cliques joined by random constraints, as many as at the threshold of satisfiability. Each
    forbids a quarter of the pairs between two cliques, and spares the planted set."""
    edges = [(c * size + a, c * size + b)
             for c in range(cliques) for a, b in itertools.combinations(range(size), 2)]
    planted = random.integers(size, size=cliques)
    for _ in range(round(cliques * math.log(size) / -math.log(0.75))):
        c, d = random.choice(cliques, 2, replace=False).tolist()
        pairs = [divmod(pair, size) for pair in random.permutation(size**2).tolist()]
        pairs.remove((planted[c], planted[d]))
        edges += [(c * size + a, d * size + b) for a, b in pairs[:round(size**2 / 4)]]
    return graph_of(cliques * size, edges)


def kings(side: int, random: np.random.Generator) -> Graph:
    sites = sorted(random.permutation(side**2)[:round(0.8 * side**2)].tolist())
    vertex = {divmod(site, side): v for v, site in enumerate(sites)}
    return graph_of(len(sites), [(v, vertex[x + dx, y + dy]) for (x, y), v in vertex.items()
                                 for dx, dy in ((0, 1), (1, -1), (1, 0), (1, 1))
                                 if (x + dx, y + dy) in vertex])


def cubic(n: int, random: np.random.Generator) -> Graph:
    while True:
        graph = graph_of(n, (random.permutation(3 * n) // 3).reshape(-1, 2).tolist())
        if all(len(around - {v}) == 3 for v, around in enumerate(graph)):
            return graph


def write_metis(path: Path, graph: Graph, weights: list[int]) -> None:
    lines = [f"{len(graph)} {sum(map(len, graph)) // 2} 10"]
    lines += [" ".join(map(str, [weight, *(u + 1 for u in sorted(around))]))
              for weight, around in zip(weights, graph)]
    path.write_text("\n".join(lines) + "\n")


def beside_chils(name: str, graph: Graph, heaviest: int, random: np.random.Generator) -> Line:
    weights = random.integers(1, heaviest + 1, len(graph)).tolist()
    with tempfile.TemporaryDirectory() as folder:
        path, listed = Path(folder) / "graph.metis", Path(folder) / "set.txt"
        write_metis(path, graph, weights)
        command = [PEERS["chils"], "-g", str(path), "-t", str(SECONDS), "-c", "1", "-r", "1"]
        theirs = max(int(run(command + settings).output.split(",")[3])
                     for settings in CHILS_SETTINGS)
        done = misca(f"solve --graph {path} --weights file --seconds {SECONDS} --write {listed}")
        chosen = {int(label) - 1 for label in listed.read_text().split()}
    ours = sum(weights[v] for v in chosen)
    require_agreement("edges within the set", sum(len(graph[v] & chosen) for v in chosen), 0, 0)
    require_agreement("best_weight", done.value("best_weight"), ours, 0)
    require_agreement("seconds beyond the limit", max(done.seconds - SECONDS, 0), 0, SECONDS / 20)
    return Line(f"`solve`, {SECONDS} s, {name}: ahead with {ours:,} by", f"CHILS, {theirs:,}",
                100 * (ours / theirs - 1), "%", at_least=-0.2)


def measure() -> Iterator[Line]:
    if "chils" not in PEERS:
        return
    random = np.random.default_rng(1)
    yield beside_chils("Model RB, 30 cliques of 15", model_rb(30, 15, random), 1, random)
    yield beside_chils("King's, side 160", kings(160, random), 1, random)
    yield beside_chils("cubic, N = 10⁴", cubic(10_000, random), 1, random)
    yield beside_chils("King's, N = 8,000, weights 1 to 200", kings(100, random), 200, random)
    yield beside_chils("cubic, N = 20,000, weights 1 to 200", cubic(20_000, random), 200, random)


def measure_large() -> Iterator[Line]:
    for family in ("gnm", "regular"):
        yield from cost(f"`solve` on `{family}`, N = 10⁶, k = 3",
                        misca(f"solve --family {family} --n 1e6 --k 3"), at_most_gib=1)
