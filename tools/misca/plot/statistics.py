"""Panels that show a state: its densities on the graph, its correlations, and its shots."""

from __future__ import annotations

import numpy as np
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.ticker import MaxNLocator

from .. import style
from ..results import Results
from .graphs import draw_network, places_of
from .labels import axis_label, curve_label, legend, short_row_label, with_unit

MOST_SHOT_BARS = 16
SHADES = "YlOrRd"


def draw_densities(results: Results, row: int, axes: Axes) -> None:
    graph = results.graph(row)
    scale = ScalarMappable(cmap=SHADES)
    scale.set_clim(0, 1)
    densities = results.series("vertices/density", row)
    draw_network(axes, graph, places_of(graph), np.flatnonzero(densities > 0.6),
                 scale.to_rgba(densities))
    axes.figure.colorbar(scale, ax=axes, shrink=0.8, label=r"density $\langle n_i \rangle$")
    axes.set_title(short_row_label(results, row))
    axes.set_axis_off()


def draw_correlations(results: Results, row: int, axes: Axes) -> None:
    densities = results.series("vertices/density", row)
    pairs = results.series("correlations", row).reshape(len(densities), -1)
    connected = pairs - np.outer(densities, densities)
    reach = max(float(np.abs(connected).max()), 1e-3)
    image = axes.imshow(connected, cmap="RdBu_r", vmin=-reach, vmax=reach)
    axes.figure.colorbar(image, ax=axes, shrink=0.8, label=(
        r"$\langle n_i n_j \rangle - \langle n_i \rangle \langle n_j \rangle$"))
    for axis in (axes.xaxis, axes.yaxis):
        axis.set_major_locator(MaxNLocator(integer=True))
    axes.set(xlabel="vertex number $j$", ylabel="vertex number $i$")
    axes.grid(False)


def draw_shots(results: Results, row: int, axes: Axes) -> None:
    """The most frequent configurations, among which are always some of the best."""
    bits, counts, best = (results.series(f"shots/{name}", row)
                          for name in ("bits", "count", "best"))
    word = "heaviest" if results.weighted else "maximum"
    title = f"{counts.sum():,} shots" + (f", {counts @ best:,} on {word} sets" if len(best) else "")
    hits = counts * best if len(best) else 0 * counts
    favoured = np.flatnonzero(hits)[:MOST_SHOT_BARS // 4]
    others = np.setdiff1d(np.arange(len(bits)), favoured)[:MOST_SHOT_BARS - len(favoured)]
    shown = np.union1d(favoured, others)
    if len(shown) < len(bits):
        title += f"\n{len(shown)} of the {len(bits):,} configurations drawn"
    names = [style.plain(bits[k], 26) for k in shown]
    hits, counts = hits[shown], counts[shown]
    heights = np.arange(len(names))
    if hits.any():
        axes.barh(heights, hits, color=style.VERMILION, label=word)
    if (counts > hits).any():
        axes.barh(heights, counts - hits, left=hits, color=style.SKY,
                  label="other" if len(best) else "any set")
    axes.set_yticks(heights, names, family="monospace", fontsize="small")
    axes.invert_yaxis()
    axes.xaxis.set_major_locator(MaxNLocator(6, integer=True))
    axes.set(xlabel="shots", title=title)
    axes.legend(loc="lower right")


def draw_evolution(name: str, results: Results, rows: list[int], axes: Axes) -> None:
    for i, row in enumerate(rows):
        times, values = (results.series(f"curve/{part}", row) for part in ("time", name))
        known = np.isfinite(values) & ((times > 0) | (results["spacing"][row] != "log"))
        look = style.line(i) if np.isfinite(values).all() else {**style.points(i), "linestyle": ""}
        axes.plot(times[known], values[known], label=curve_label(results, row), clip_on=False,
                  **look)
    axes.set(xlabel=with_unit("time $t$", results.unit("curve/time")),
             ylabel=axis_label(results, name),
             xscale="log" if "log" in results["spacing"][rows] else "linear")
    axes.margins(x=0)
    axes.set_ylim(bottom=0)
    legend(axes)
