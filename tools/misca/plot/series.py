"""Panels that show the series of a few rows: curves, histograms, spectra and distributions."""

from __future__ import annotations

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from .. import style
from ..results import Array, Results
from .labels import P_MIS, axis_label, caption, curve_label, error_label, legend, with_unit
from .sweep import is_best

MOST_BARS = 12


def draw_band(axes: Axes, xs: Array, values: Array, error: Array, index: int) -> None:
    axes.fill_between(xs, values - error, values + error, color=style.line(index)["color"],
                      alpha=0.25, linewidth=0)


def draw_over_cycles(name: str, results: Results, rows: list[int], axes: Axes) -> None:
    last, banded = 1, []
    for i, row in enumerate(rows):
        cycles, values = (results.series(f"curve/{part}", row) for part in ("cycle", name))
        axes.plot(cycles, values, label=curve_label(results, row), clip_on=False,
                  marker="o" if np.isfinite(values).sum() == 1 else "", **style.line(i))
        has_errors = f"curve/{name}_err" in results.series_names
        if has_errors and len(error := results.series(f"curve/{name}_err", row)):
            draw_band(axes, cycles, values, error, i)
            banded.append(row)
        last = max(last, cycles.max(initial=0))
    if banded:
        caption(axes, f"band: {error_label(results, banded)}")
    if last > 100:
        axes.set_xscale("symlog", linthresh=1, linscale=0.4)
    else:
        axes.xaxis.set_major_locator(MaxNLocator(integer=True))
    axes.set(xlabel="cycles $r$", ylabel=axis_label(results, name), xlim=(0, last))
    legend(axes)


def draw_cycles(results: Results, rows: list[int], axes: Axes) -> None:
    draw_over_cycles("p_mis", results, rows, axes)
    axes.set_ylim(0, 1.02)
    targets = results["target"][rows]
    for target in np.unique(targets[np.isfinite(targets)]):
        axes.axhline(target, color=style.GREY, linewidth=0.8, zorder=0)
        axes.annotate("target", (1, target), (3, 0), xycoords=axes.get_yaxis_transform(),
                      textcoords="offset points", color=style.GREY, fontsize="small", va="center")


def draw_relaxation(name: str, results: Results, rows: list[int], axes: Axes) -> None:
    for i, row in enumerate(rows):
        times, values = (results.series(f"curve/{part}", row) for part in ("time", name))
        if name == "unsettled":  # A sample ends at 0, which has no logarithm.
            values = np.where(values > 0, values, np.nan)
        axes.plot(times, values, label=curve_label(results, row), **style.line(i))
        if results["method"][row] == "sample":
            draw_band(axes, times, values, np.sqrt(values * (1 - values) / results["runs"][row]), i)
            caption(axes, "band: ± standard error")
    if name == "unsettled":
        axes.set(ylabel="probability outside the maximal sets", yscale="log", ylim=(1e-6, 2))
    else:
        axes.set(ylabel=P_MIS)
    axes.set(xlabel=with_unit("time $t$", results.unit("curve/time")))
    axes.set_xlim(left=0)
    legend(axes, "lower left" if name == "unsettled" else "best")


def draw_spectrum(results: Results, rows: list[int], axes: Axes) -> None:
    for i, row in enumerate(rows):
        axes.plot(results.series("eigenvalues/real", row), results.series("eigenvalues/imag", row),
                  linestyle="", fillstyle="none", markersize=7, markeredgewidth=1.2,
                  label=curve_label(results, row), **style.points(i))
    bottom, top = axes.get_ylim()
    reach = max(-bottom, top, 0.1 * float(np.ptp(axes.get_xlim())))
    axes.set(xlim=axes.get_xlim(), ylim=(-reach, reach))
    kinds = set(results["of"][rows])
    if "cycle" in kinds:
        circle = np.exp(1j * np.linspace(-np.pi, np.pi, 4001))
        axes.plot(circle.real, circle.imag, color=style.GREY, linewidth=0.8, zorder=0,
                  label=r"$|\lambda| = 1$")
    if "liouvillian" in kinds:
        axes.axvline(0, color=style.GREY, linewidth=0.8, zorder=0)
    unit = " (pump rate)" if kinds == {"liouvillian"} else ""
    axes.set(xlabel=rf"Re $\lambda${unit}", ylabel=rf"Im $\lambda${unit}")
    axes.xaxis.set_major_locator(MaxNLocator(5))
    legend(axes)


def mention_censored_runs(results: Results, row: int, axes: Axes) -> None:
    if (missing := results["runs"][row] - results["absorbed"][row]) > 0:
        caption(axes, f"without {missing:,.0f} runs that did not end")


def draw_sizes(results: Results, row: int, axes: Axes) -> None:
    sizes, runs = (results.series(f"size_histogram/{name}", row) for name in ("size", "runs"))
    # With weights, the size does not tell the best sets.
    maximum = (sizes == results["mis_size"][row]) & (not results.weighted)
    axes.bar(sizes[~maximum], runs[~maximum], color=style.SKY)
    if maximum.any():
        axes.bar(sizes[maximum], runs[maximum], color=style.VERMILION, label="maximum")
        axes.legend()
    axes.xaxis.set_major_locator(MaxNLocator(7, integer=True, min_n_ticks=1))
    axes.set(xlabel="size of the final set", ylabel="runs")
    mention_censored_runs(results, row, axes)


def draw_steps(results: Results, row: int, axes: Axes) -> None:
    first, last, runs = (results.series(f"steps_histogram/{name}", row)
                         for name in ("first", "last", "runs"))
    # The automaton prefers odd or even steps, so each bar spans as many of one as of the other.
    width = 1 if last[-1] - first[0] < 30 else 2 * -(-(last[-1] - first[0] + 1) // 100)
    edges = np.arange(first[0], last[-1] + width + 1, width) - 0.5
    ends = np.column_stack([first - 0.5, last + 0.5]).ravel()
    totals = np.column_stack([np.cumsum(runs) - runs, np.cumsum(runs)]).ravel()
    axes.stairs(np.diff(np.interp(edges, ends, totals)), edges, fill=True, color=style.BLUE)
    axes.xaxis.set_major_locator(MaxNLocator(7, integer=True, min_n_ticks=1))
    axes.set(xlabel="steps to a maximal set", ylabel="runs", yscale="log")
    mention_censored_runs(results, row, axes)


def draw_configurations(names: tuple[str, str], title: str, results: Results, row: int,
                        axes: Axes) -> None:
    """The likeliest configurations. `names` are the series of their bits and probabilities."""
    bits, probabilities = (results.series(name, row) for name in names)
    order = np.argsort(-probabilities, kind="stable")[:MOST_BARS]
    graph = results.graph(row)
    occupied = np.array([[c == "1" for c in bits[i]] for i in order])
    independent = ~occupied[:, graph.edges].all(axis=2).any(axis=1)
    weights = np.ones(graph.n) if graph.weights is None else graph.weights
    maximum = independent & is_best(results, row, occupied @ weights)
    best = "heaviest" if results.weighted else "maximum"
    heights = np.arange(len(order))
    for chosen, colour, label in ((maximum, style.VERMILION, best), (~maximum, style.SKY, "other")):
        if chosen.any():
            axes.barh(heights[chosen], probabilities[order][chosen], color=colour, label=label)
    axes.set_yticks(heights, [style.plain(bits[i], 26) for i in order], family="monospace",
                    fontsize="small")
    axes.invert_yaxis()
    axes.set(xlabel="probability", title=title if len(order) == len(bits)
             else f"{title}: the likeliest {len(order)}")
    axes.legend(loc="lower right")
