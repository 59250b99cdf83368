"""From tries to times to solution. No graph has a say in its own setting."""

from __future__ import annotations

from collections import defaultdict
from dataclasses import dataclass
from typing import Callable

import numpy as np

from .tries import Graph, Try

Cost = Callable[[Try], float]

SHOTS = 100  # that it takes to judge a setting or a circuit
RAREST = 1e-7  # the P_MIS by which a setting is ranked on a graph where it never succeeded


@dataclass(frozen=True)
class Tuned:
    graph: Graph
    setting: str
    time: float  # to solution; infinite if no sampled run succeeded
    tuning: float


def tries_needed(p_mis: float) -> float:
    """For one success with probability 0.99."""
    if p_mis <= 0:
        return np.inf
    return 1.0 if p_mis >= 0.99 else float(np.log(0.01) / np.log1p(-p_mis))


def tune(tries: list[Try], cost: Cost) -> list[Tuned]:
    """Each graph gets the setting with the least geometric mean of the time to solution on the
    other graphs of its family and size. `tuning` is what the whole grid costs on one graph, or for
    QAOA the optimiser up to the chosen depth."""
    groups: dict[tuple[str, int], dict[Graph, list[Try]]] = defaultdict(lambda: defaultdict(list))
    for one in tries:
        groups[one.graph.family, one.graph.n][one.graph].append(one)
    tuned = []
    for group in groups.values():
        logs = np.log([[cost(one) * tries_needed(max(one.p_mis, RAREST)) for one in grid]
                       for grid in group.values()])
        for own, (graph, grid) in zip(logs, group.items()):
            place = int(np.argmin(logs.sum(axis=0) - own))
            chosen = grid[place]
            spent = (sum(one.circuits * cost(one) for one in grid[:place + 1])
                     or sum(map(cost, grid)) * (len(grid) > 1))
            tuned.append(Tuned(graph, chosen.setting, cost(chosen) * tries_needed(chosen.p_mis),
                               SHOTS * spent))
    return tuned
