"""Panels of `anneal` and `qaoa`, and the counts by size of `info`."""

from __future__ import annotations

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from .. import style
from ..results import Results
from .labels import P_MIS, curve_label, short_row_label

TIME = r"time (1/$\Omega$)"


def draw_success(x: str, results: Results, rows: list[int], axes: Axes) -> None:
    """Against the series `x`, in time or in depth. A lone row also shows the filled sets."""
    group = x.partition("/")[0]
    curves = [("p_mis", rows[0], "as measured"), ("p_mis_filled", rows[0], "after greedy filling")]
    if len(rows) > 1:
        curves = [("p_mis", row, curve_label(results, row) or "") for row in rows]
    for i, (name, row, label) in enumerate(curves):
        look = {**style.line(i), "marker": "."} if group == "curve" else style.points(i)
        axes.plot(results.series(x, row), results.series(f"{group}/{name}", row), label=label,
                  clip_on=False, **look)
    axes.set(xlabel=TIME if group == "curve" else "layers", ylabel=P_MIS)
    axes.set_ylim(bottom=0)
    if group == "depth":
        axes.xaxis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1))
    axes.legend()


def draw_controls(results: Results, row: int, axes: Axes) -> None:
    t, ramp, start, end = (results[name][row] for name in ("t", "ramp", "delta_start", "delta_end"))
    times = t * np.array([0, ramp, 1 - ramp, 1])
    axes.plot(times, [0, 1, 1, 0], label="drive", **style.line(0))
    axes.plot(times, [start, start, end, end], label=r"detuning $\Delta$", **style.line(1))
    axes.axhline(0, color=style.GREY, linewidth=0.8, zorder=0)
    axes.set(xlabel=TIME, ylabel=r"strength ($\Omega$)")
    axes.legend()


def draw_gap(results: Results, rows: list[int], axes: Axes) -> None:
    """Rows that differ only in the timing have the same gap, which is drawn once."""
    distinct = {results.series("gap/gap", row).tobytes(): row for row in reversed(rows)}
    for i, row in enumerate(sorted(distinct.values())):
        look = style.line(i)
        axes.plot(results.series("gap/delta", row), results.series("gap/gap", row), **look,
                  label=short_row_label(results, row) if len(distinct) > 1 else None)
        axes.plot(results["min_gap_delta"][row], results["min_gap"][row], "o", color=look["color"],
                  label=f"minimum: {results['min_gap'][row]:.4g}" if len(distinct) == 1 else None)
    axes.set(xlabel=r"detuning $\Delta$ ($\Omega$)", ylabel=r"gap under the full drive ($\Omega$)")
    if 0 < results["min_gap"][rows].min() < 0.1:
        axes.set_yscale("log")
    else:
        axes.set_ylim(bottom=0)
    axes.legend()


def draw_angles(results: Results, row: int, axes: Axes) -> None:
    angles = results.series("angles", row)
    places = 1 + np.arange(len(angles)) / 2
    for i, label in enumerate([r"drive $\theta$", r"phase $\gamma$"][:len(angles)]):
        axes.plot(places[i::2], angles[i::2], label=label, **style.points(i))
    axes.axhline(0, color=style.GREY, linewidth=0.8, zorder=0)
    axes.xaxis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1))
    axes.set(xlabel="layer", ylabel="angle (rad)")
    axes.legend()


def draw_counts(results: Results, row: int, axes: Axes) -> None:
    sizes, counts = (results.series(f"sets_by_size/{name}", row) for name in ("size", "count"))
    # A logarithmic axis overflows long before the counts do.
    axes.plot(sizes, np.log10(counts), linestyle="", **style.points(0))
    for axis in (axes.xaxis, axes.yaxis):
        axis.set_major_locator(MaxNLocator(7, integer=True, min_n_ticks=1))
    axes.yaxis.set_major_formatter("$10^{{{x:g}}}$")
    axes.set(xlabel="size", ylabel="independent sets",
             title=f"hardness {results['hardness'][row]:.4g}")
