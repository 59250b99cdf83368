"""Panels that show one column over a sweep: curves, heatmaps, dots or a histogram."""

from __future__ import annotations

from functools import partial
from typing import Callable

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import LogNorm, Normalize
from matplotlib.patches import Rectangle
from matplotlib.ticker import MaxNLocator

from .. import style
from ..results import Array, Results
from .labels import axis_label, caption, error_label, row_label, status_label
from .sweep import Point, distinct_rows, groups, is_numeric, point, swept_columns

Panel = Callable[[Axes], None]

MOST_CURVES = len(style.COLOURS)
MOST_HEATMAPS = 6
MOST_DOTS = 24
HOLLOW = "hollow: without the graphs that have no value"
# The marks for missing values stand in a strip above the panel, so that none is read as a value.
STRIP_BOTTOM, STRIP_HEIGHT = 1.02, 0.08


def column_panels(results: Results, column: str) -> list[Panel]:
    if not is_numeric(results[column]):
        raise ValueError(f"{column} holds text, which cannot be drawn")
    if not np.isfinite(results[column]).any():
        raise ValueError(f"no row has a value of {column}")
    rows = distinct_rows(results)
    swept = swept_columns(results)
    counts = {name: len(np.unique(results[name])) for name in swept}
    scales = [name for name in swept
              if is_numeric(results[name]) and np.isfinite(results[name]).all()]
    scales.sort(key=lambda name: -counts[name])
    if not scales:
        names = swept or ["graph"]
        if len(groups(results, names, rows)) <= MOST_DOTS:
            return [partial(draw_dots, results, column, names)]
        return [partial(draw_histogram, results, column)]

    others = [name for name in swept if name != scales[0]]
    too_many = len(groups(results, others, rows)) > MOST_CURVES
    if len(scales) > 1 and (too_many or counts[scales[1]] > 5):
        rest = [name for name in others if name != scales[1]]
        slices = groups(results, rest, rows)
        if len(slices) <= MOST_HEATMAPS:
            return [partial(draw_heatmap, results, column, scales[:2], rest, part)
                    for part in slices]
    return [partial(draw_curves, results, column, scales[0], [] if too_many else others)]


def spans_decades(values: Array) -> bool:
    known = values[np.isfinite(values)]
    return bool(len(known) > 0 and known.min() > 0 and known.max() >= 50 * known.min())


def is_whole(values: Array) -> bool:
    return bool((values[np.isfinite(values)] % 1 == 0).all())


def choose_scale(axes: Axes, side: str, values: Array) -> None:
    if spans_decades(values):
        axes.set(**{f"{side}scale": "log"})
    elif is_whole(values):
        getattr(axes, f"{side}axis").set_major_locator(MaxNLocator(integer=True, min_n_ticks=1))
    elif side == "x":
        axes.xaxis.set_major_locator(MaxNLocator(6, steps=[1, 2, 5, 10]))


def hide_rounding(axes: Axes, column: str, side: str) -> None:
    """Widens an axis of probabilities that would magnify their rounding errors."""
    low, high = getattr(axes, f"get_{side}lim")()
    if column.startswith("p_mis") and high - low < 1e-6 and (low <= 0 or high < 2 * low):
        axes.set(**{f"{side}scale": "linear", f"{side}lim": (low - 0.01, high + 0.01)})


def unpack(points: list[Point]) -> tuple[Array, Array, Array]:
    """The values, their error bars as Matplotlib takes them, and which are incomplete."""
    return (np.array([p.value for p in points]), np.array([(p.below, p.above) for p in points]).T,
            np.array([not p.complete for p in points]))


def error_bar_meaning(results: Results, column: str, averaged: bool) -> str:
    if averaged:
        return "mean over the graphs ± standard error"
    for name in (f"{column}_high", f"{column}_err"):
        if name in results and (shown := (results[name] > 1e-6) & ~np.isnan(results[column])).any():
            return error_label(results, np.flatnonzero(shown), name.endswith("_high"))
    return ""


def draw_curves(results: Results, column: str, x: str, legend: list[str], axes: Axes) -> None:
    averaged = hollow = False
    drawn = []
    curves = groups(results, legend, distinct_rows(results))
    for i, curve in enumerate(curves):
        places = sorted(groups(results, [x], curve), key=lambda rows: float(results[x][rows[0]]))
        xs = results[x][[rows[0] for rows in places]]
        values, errors, incomplete = unpack([point(results, column, rows) for rows in places])
        look = style.points(i)
        axes.errorbar(xs, values, errors if errors.any() else None,
                      label=row_label(results, legend, curve[0]), **(look | style.line(i)))
        axes.plot(xs[incomplete], values[incomplete], ls="", mfc="white", zorder=3, **look)
        height = STRIP_BOTTOM + STRIP_HEIGHT * (i + 1) / (len(curves) + 1)
        axes.plot(xs[np.isnan(values)], np.full(np.isnan(values).sum(), height), "x",
                  color=look["color"], transform=axes.get_xaxis_transform(), clip_on=False,
                  in_layout=False)
        averaged |= len(places) < len(curve)
        hollow |= bool(incomplete.any())
        drawn.append(values)
    axes.set(xlabel=axis_label(results, x), ylabel=axis_label(results, column))
    evenly_spaced = np.ptp(np.diff(np.unique(results[x]))) < 1e-9
    if not (evenly_spaced and spans_decades(results[x])):
        choose_scale(axes, "x", results[x])
    choose_scale(axes, "y", np.concatenate(drawn))
    hide_rounding(axes, column, "y")
    meaning = error_bar_meaning(results, column, averaged)
    if hidden := [name for name in swept_columns(results) if name not in (x, "graph", *legend)]:
        meaning = f"mean over the graphs and {', '.join(hidden)} ± standard error"
    if has_strip := np.isnan(np.concatenate(drawn)).any():
        axes.add_artist(Rectangle((0, STRIP_BOTTOM), 1, STRIP_HEIGHT, transform=axes.transAxes,
                                  color="0.92", zorder=0, clip_on=False))
        meaning += "; " * bool(meaning) + ("×: never, or unknown" if column == "cycles_to_target"
                                           else "×: no value")
    caption(axes, meaning, HOLLOW * hollow, pad=24 if has_strip else None)
    if legend:
        axes.legend()


def draw_heatmap(results: Results, column: str, sides: list[str], title: list[str], rows: Array,
                 axes: Axes) -> None:
    xs, ys = (np.unique(results[side]) for side in sides)
    cells = np.full((len(ys), len(xs)), np.nan)
    incomplete = []
    for place in groups(results, sides, rows):
        i, j = (np.searchsorted(ticks, results[side][place[0]])
                for ticks, side in zip((xs, ys), sides))
        mean = point(results, column, place)
        cells[j, i] = mean.value
        if not mean.complete:
            incomplete.append((i, j))
    # All slices of a sweep share one colour scale, so that they can be compared.
    everywhere = np.array([point(results, column, place).value for place in
                           groups(results, sides + title, distinct_rows(results))])
    scale = LogNorm if spans_decades(everywhere) else Normalize
    image = axes.imshow(cells, origin="lower", aspect="auto",
                        norm=scale(np.nanmin(everywhere), np.nanmax(everywhere)))
    axes.figure.colorbar(image, ax=axes, label=axis_label(results, column))
    for axis, ticks in ((axes.xaxis, xs), (axes.yaxis, ys)):
        shown = range(0, len(ticks), -(-len(ticks) // 8))
        axis.set_ticks(shown, [f"{ticks[i]:g}" for i in shown])
    axes.plot(*zip(*incomplete), "o", color="black", mfc="white")
    axes.set(xlabel=axis_label(results, sides[0]), ylabel=axis_label(results, sides[1]))
    axes.set_title(row_label(results, title, rows[0]), loc="left")
    remarks = ["mean over the graphs"] * (len(rows) > cells.size)
    caption(axes, "; ".join(remarks + ["white: no value"] * bool(np.isnan(cells).any())),
            HOLLOW * bool(incomplete))


def draw_dots(results: Results, column: str, names: list[str], axes: Axes) -> None:
    words = [name for name in names if not is_numeric(results[name])]
    places = [place for alike in groups(results, words, distinct_rows(results))
              for place in groups(results, names, alike)]
    values, errors, incomplete = unpack([point(results, column, rows) for rows in places])
    heights = np.arange(len(places))
    axes.errorbar(values, heights, xerr=errors if errors.any() else None, ls="", **style.points(0))
    axes.plot(values[incomplete], heights[incomplete], ls="", mfc="white", zorder=3,
              **style.points(0))
    for height in heights[np.isnan(values)]:
        axes.text(0.02, height, status_label(results, places[height]) or "no value",
                  color=style.GREY, va="center", transform=axes.get_yaxis_transform())
    axes.set_yticks(heights, [row_label(results, names, rows[0]) for rows in places])
    axes.set(xlabel=axis_label(results, column), ylim=(len(places) - 0.5, -0.5))
    axes.grid(axis="y", color="0.92")
    choose_scale(axes, "x", values)
    hide_rounding(axes, column, "x")
    caption(axes, error_bar_meaning(results, column, any(len(rows) > 1 for rows in places)),
            HOLLOW * bool(incomplete.any()))


def draw_histogram(results: Results, column: str, axes: Axes) -> None:
    values = results[column][np.isfinite(results[column])]
    bins: Array | int = 30
    if spans_decades(values):
        bins = np.geomspace(values.min(), values.max(), 31)
    elif is_whole(values) and np.ptp(values) < 60:
        bins = np.arange(values.min() - 0.5, values.max() + 1)
    axes.hist(values, bins, edgecolor="white", linewidth=0.5)
    axes.set(xlabel=axis_label(results, column), ylabel="rows")
    axes.yaxis.set_major_locator(MaxNLocator(integer=True))
    choose_scale(axes, "x", values)
    unknown = len(results) - len(values)
    caption(axes, f"{unknown} rows have no value" if unknown else "")
