"""Runs each method over its grid of settings, and lists what one try of each gives and costs."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Iterator

import numpy as np

from misca import Results
from runner import Runner

FAMILIES = {"King's": "--family kings", "unit-disk": "--family unit-disk --k 5"}
CYCLES = [1, 2, 3, 5, 7, 10, 15, 20, 30, 50, 100, 200, 500, 1000, 2000, 5000]


@dataclass(frozen=True)
class Graph:
    name: str
    family: str
    n: int
    edges: int
    hardness: float
    relaxation: float  # the time of one, at a pump rate of Ω


@dataclass(frozen=True)
class Try:
    graph: Graph
    setting: str
    p_mis: float
    drive: float = 0  # in 1/Ω
    relaxations: int = 0
    updates: float = 0
    hopping: float = 1  # the strongest coupling between sets, in Ω
    circuits: float = 0  # that QAOA's optimiser ran at this depth


class Ensemble:
    """Graphs of both families, and their results."""

    def __init__(self, runner: Runner, name: str, graphs: str) -> None:
        self._runner, self._name, self._graphs = runner, name, graphs
        self.graphs: dict[str, Graph] = {}
        relaxed = {str(results["graph"][row]): results["time_settled"][row]
                   for _, results in self._files("relax", "relax") for row in range(len(results))
                   } if name == "quantum" else {}
        for family, results in self._files("info", "info --count-effort 1e5"):
            for graph, n, edges, hardness in zip(*(results[column] for column in
                                                   ("graph", "n", "edges", "hardness"))):
                self.graphs[graph] = Graph(graph, family, int(n), int(edges), hardness,
                                           relaxed.get(graph, np.nan))

    def _files(self, name: str, arguments: str) -> Iterator[tuple[str, Results]]:
        for family, options in FAMILIES.items():
            yield family, self._runner.results(f"{self._name}-{options.split()[1]}-{name}",
                                               f"{arguments} {options} {self._graphs}")

    def rows(self, name: str, arguments: str, *options: str,
             ) -> Iterator[tuple[Graph, str, Results, int]]:
        """With the values of `options` as the setting."""
        for _, results in self._files(name, arguments):
            for row in range(len(results)):
                setting = " ".join(f"{option}={results[option][row]:g}" for option in options)
                yield self.graphs[results["graph"][row]], setting, results, row


def cycling(ensemble: Ensemble, name: str, arguments: str, *options: str) -> Iterator[Try]:
    """The quantum automaton or its twin. Each cycle offers every vertex a move."""
    for graph, setting, results, row in ensemble.rows(name, f"qca {arguments}", "theta", *options):
        cycles, p_mis = (results.series(f"curve/{part}", row) for part in ("cycle", "p_mis"))
        for r in CYCLES:
            if r <= results["cycles"][row]:
                yield Try(graph, f"{setting} cycles={r}", float(np.interp(r, cycles, p_mis)),
                          r * results["theta"][row], r + 1, (r + 1) * graph.n,
                          np.fmax(1, results["strength"][row]))


def sweeps(ensemble: Ensemble) -> Iterator[Try]:
    grid = ("anneal --t 1,2,3,5,8,16,32,64 --delta-start=-4,-2,-0.7 --delta-end 1,2,3.5 "
            "--ramp 0.03,0.15 --tolerance 1e-3 --points 1")
    for graph, setting, results, row in ensemble.rows("sweep", grid, "t", "delta_start",
                                                      "delta_end", "ramp"):
        yield Try(graph, setting, results["p_mis_filled"][row], results["t"][row])


def circuits(ensemble: Ensemble, layers: int) -> Iterator[Try]:
    """On hardware an evaluation with its gradient takes two circuits for each angle, and one."""
    for graph, _, results, row in ensemble.rows("qaoa", f"qaoa --layers {layers}"):
        depths, p_mis, times, evaluations = (
            results.series(f"depth/{name}", row)
            for name in ("layers", "p_mis_filled", "drive_time", "evaluations"))
        for depth, p, time, count in zip(depths, p_mis, times, np.diff(evaluations, prepend=0)):
            yield Try(graph, f"layers={depth}", p, time, circuits=count * (4 * depth - 1))


def exact_greedy(ensemble: Ensemble) -> Iterator[Try]:
    for graph, setting, results, row in ensemble.rows("relax", "relax"):
        yield Try(graph, setting, results["p_mis"][row])


def sampled(ensemble: Ensemble, rule: str, arguments: str, *options: str) -> Iterator[Try]:
    """A run of the automaton that is given up counts as a miss. Annealing ends with a filling."""
    for graph, setting, results, row in ensemble.rows(rule, f"pca --rule {rule} {arguments}",
                                                      *options):
        sizes, runs = (results.series(f"size_histogram/{part}", row) for part in ("size", "runs"))
        steps = np.fmax(results["mean_steps"][row], results["mean_steps_low"][row])
        updates = steps * graph.n + (steps * graph.edges / 2 + graph.n) * (rule == "metropolis")
        yield Try(graph, setting, runs[sizes == results["mis_size"][row]].sum()
                  / results["runs"][row], updates=updates)


def quantum_tries(ensemble: Ensemble, quick: bool) -> dict[str, list[Try]]:
    angles = "--theta 0.1,0.2,0.3,0.45,0.6,0.8,1.1,1.5 --cycles 500"
    return {
        "PXP": [*cycling(ensemble, "pxp", angles)],
        "mixed": [*cycling(ensemble, "mixed", "--driver mixed --theta 0.1,0.25,0.5 --strength 4,12 "
                           "--cycles 15 --max-cycles 15", "strength")],
        "twin": [*cycling(ensemble, "twin", f"--classical --method exact {angles}")],
        "sweep": [*sweeps(ensemble)],
        "QAOA": [*circuits(ensemble, 3 if quick else 8)],
        "greedy": [*exact_greedy(ensemble)]}


def classical_tries(ensemble: Ensemble, quick: bool) -> dict[str, list[Try]]:
    many = "1e3" if quick else "1e5"
    return {
        "PCA": [*sampled(ensemble, "pca", f"--p 0.3,0.5,0.6,0.7,0.8,0.9 --runs {many} "
                         "--max-steps 2000", "p")],
        "twin": [*cycling(ensemble, "twin", "--classical --method trajectories --trajectories "
                          f"{50 if quick else 600} --theta 0.1,0.15,0.2,0.3,0.45,0.6 "
                          "--cycles 2000")],
        "annealing": [*sampled(ensemble, "metropolis", "--sweeps 1,2,3,5,10,20,50,100,300 "
                               "--beta-start 2,5,12 --beta-end 12,30 --runs 2048",
                               "sweeps", "beta_start", "beta_end")],
        "greedy": [*sampled(ensemble, "greedy", f"--runs {many}")]}
