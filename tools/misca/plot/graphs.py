"""Draws a graph, with a set of its vertices marked."""

from __future__ import annotations

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from scipy.sparse import coo_matrix, csgraph
from scipy.spatial import KDTree

from .. import style
from ..results import Array, Graph, Results
from .labels import short_row_label
from .sweep import is_best

MOST_VERTICES = 1000
MOST_LABELS = 60
ROOM = (250, 190)  # The points that a panel has for a graph.


def stress_layout(graph: Graph) -> Array:
    """Places whose distances match the path lengths, by stress majorisation (SMACOF)."""
    adjacency = coo_matrix((np.ones(len(graph.edges)), graph.edges.T), (graph.n, graph.n))
    lengths = csgraph.shortest_path(adjacency, directed=False, unweighted=True)
    lengths[np.isinf(lengths)] = lengths[np.isfinite(lengths)].max() + 1
    weights = np.divide(1, lengths**2, out=np.zeros_like(lengths), where=lengths > 0)
    inverse = np.linalg.pinv(np.diag(weights.sum(axis=1)) - weights, hermitian=True)

    def distances(places: Array) -> Array:
        return np.asarray(np.abs(places[:, None] - places) + 1e-12)

    def settled(places: Array) -> Array:
        for _ in range(200):
            pull = weights * lengths / distances(places)
            places = inverse @ (pull.sum(axis=1) * places - pull @ places)
        return places

    starts = np.random.default_rng(1).normal(size=(8 if graph.n <= 100 else 1, graph.n, 2))
    best = min((settled(start @ (1, 1j)) for start in starts),
               key=lambda places: float((weights * (distances(places) - lengths)**2).sum()))
    best *= np.exp(-0.5j * np.angle((best**2).sum()))  # The long axis lies flat.
    return np.column_stack([best.real, best.imag])


def places_of(graph: Graph) -> Array:
    if graph.positions is not None and np.ptp(graph.positions[:, 2]) == 0:
        return graph.positions[:, :2]
    return stress_layout(graph)


def free_area(places: Array) -> float:
    """In square points, of the largest marker that leaves most vertices clear of each other."""
    extent = (np.ptp(places[:, :2], axis=0) / ROOM).max()
    if extent == 0:
        return np.inf
    nearest = KDTree(places[:, :2]).query(places[:, :2], 2)[0][:, 1]
    return max(float(0.85 * np.median(nearest) / extent)**2, 4)


def is_labelled(graph: Graph, places: Array) -> bool:
    return graph.n <= MOST_LABELS and free_area(places) >= 90


def draw_network(axes: Axes, graph: Graph, places: Array, marked: Array,
                 colours: Array | None = None) -> None:
    """Marked vertices are filled, or are those whose `colours` are dark."""
    width = float(np.clip(6 / np.sqrt(len(graph.edges) + 1), 0.15, 1.2))
    axes.add_collection(LineCollection(places[graph.edges], colors="0.65", linewidths=width))
    chosen = np.isin(np.arange(graph.n), marked)
    labelled = is_labelled(graph, places)
    inside = labelled and max(map(len, graph.labels)) <= 3
    areas = np.full(graph.n, min(190 if inside else 70, 6000 / graph.n, free_area(places)), float)
    if graph.weights is not None:  # The lightest must still hold its label.
        share = graph.weights / graph.weights.max()
        areas *= 0.65 + 1.35 * share if inside else 0.15 + 1.35 * share
    axes.scatter(*places[:, :2].T, s=areas, zorder=2,
                 c=np.where(chosen, style.VERMILION, "white") if colours is None else colours,
                 edgecolors="0.2", linewidths=0.6, clip_on=False)
    for vertex in range(graph.n if labelled else 0):
        axes.annotate(style.plain(graph.labels[vertex], 14), places[vertex],
                      (0, 0 if inside else 9), textcoords="offset points", ha="center",
                      va="center_baseline", fontsize="x-small",
                      color="white" if inside and chosen[vertex] else "black")
        if graph.weights is not None:
            axes.annotate(f"{graph.weights[vertex]:.4g}", places[vertex],
                          (0, -2 - np.sqrt(areas[vertex]) / 2), textcoords="offset points",
                          ha="center", va="top", fontsize="x-small", color=style.BLUE,
                          bbox={"fc": "white", "ec": "none", "pad": 0.4, "alpha": 0.8})
    axes.set_aspect("equal", adjustable="datalim")
    axes.margins(0.08 if graph.weights is None else 0.12)


def draw_graph(results: Results, row: int, axes: Axes) -> None:
    """With the best set that the row found, if it looked for one."""
    graph = results.graph(row)
    has_set = "best_set" in results.series_names
    best = results.series("best_set", row) if has_set else np.array([])
    draw_network(axes, graph, places := places_of(graph), best)
    title = f"{short_row_label(results, row)}: {graph.n} vertices, {len(graph.edges)} edges"
    if graph.weights is not None:
        title += "\nlarger means heavier" + "; weights in blue" * is_labelled(graph, places)
        if len(best):
            weight = graph.weights[best].sum()
            quality = "a heaviest set" if is_best(results, row, weight) else "the best set found"
            title += f"\nfilled: {quality}, of weight {weight:.10g}"
    elif len(best):
        quality = "a maximum set" if len(best) == results["mis_size"][row] else "the best set found"
        title += f"\nfilled: {quality}, of {len(best)}"
    axes.set_title(title)
    axes.set_axis_off()


def draw_degrees(results: Results, row: int, axes: Axes) -> None:
    """Stands in for a graph that is too large to draw."""
    graph = results.graph(row)
    counts = np.bincount(np.bincount(graph.edges.ravel(), minlength=graph.n))
    degrees = np.flatnonzero(counts)
    axes.plot(degrees, counts[degrees], linestyle="", **style.points(0))
    axes.set(xlabel="degree", ylabel="vertices", yscale="log",
             title=f"{short_row_label(results, row)}: {graph.n:,} vertices")
