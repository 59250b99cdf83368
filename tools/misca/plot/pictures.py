"""Chooses the panels that suit a result file."""

from __future__ import annotations

import re
from collections import Counter
from functools import partial
from typing import Callable

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from .. import style
from ..results import Results
from . import atoms, graphs, rivals, series, statistics
from .columns import MOST_CURVES, Panel, column_panels
from .labels import P_MIS, protocol_label, status_label, value_label
from .sweep import FAMILY_COLUMNS, is_numeric

# What a sweep of each command is about. Columns without any value are passed over.
MAIN_COLUMNS = {
    "anneal": ["p_mis", "p_mis_filled", "min_gap"],
    "evolve": ["p_mis"],
    "generate": ["edges"],
    "info": ["mis_size", "mis_count", "maximal_count", "hardness"],
    "pca": ["p_mis", "mean_steps"],
    "qaoa": ["p_mis", "p_mis_filled"],
    "qca": ["cycles_to_target", "p_mis_limit"],
    "relax": ["p_mis", "time_settled"],
    "rydberg": ["p_mis_forecast", "duration_us"],
    "solve": ["best_size"],
    "spectrum": ["gap", "p_mis"],
}
FALLBACK_COLUMNS = ["p_mis", "mean_size", "mean_steps_low", "edges"]

# The options that a heading names, each with the value that goes without saying.
HEADING = {"graph": "", "family": "", "n": "", "k": "", "filling": "", "rule": "pca", "of": "",
           "method": "exact", "max_bond": "", "driver": "pxp", "p": "", "sweeps": "", "theta": "",
           "t": "", "omega": "", "decay": 0, "dephasing": 0, "initial": "", "cycles": "",
           "target": ""}
LETTERS_OVER_A_PANEL = 50

MOST_GRAPHS = 6


def having(results: Results, name: str, rows: list[int]) -> list[int]:
    """Those of the rows in which this series has a known value."""
    if name not in results.series_names:
        return []
    return [row for row in rows if (values := results.series(name, row)).size
            and not (is_numeric(values) and np.isnan(values).all())]


def is_annealing(results: Results) -> bool:
    """Simulated annealing is told its number of steps, which is then no result."""
    return results.command == "pca" and set(results["rule"]) == {"metropolis"}


def objective(results: Results, column: str) -> str:
    """With weights, they matter in place of the sizes."""
    return column.replace("_size", "_weight") if results.weighted else column


def graph_panel(results: Results, row: int) -> Panel:
    small = results["n"][row] <= graphs.MOST_VERTICES
    return partial(graphs.draw_graph if small else graphs.draw_degrees, results, row)


def overlay_panels(results: Results, rows: list[int]) -> list[Panel]:
    """The panels in which several rows lie over each other."""
    choices: list[tuple[str, Callable[[Results, list[int], Axes], None]]] = [
        ("eigenvalues/real", series.draw_spectrum),
        ("curve/omega", partial(rivals.draw_success, "curve/time")),
        ("gap/gap", rivals.draw_gap),
        ("depth/layers", partial(rivals.draw_success, "depth/layers"))]
    if results.command == "qca" and having(results, "curve/p_mis", rows):
        choices += [("curve/p_mis", series.draw_cycles)]
    elif results.command == "qca":  # Without the optimum, only the means are known.
        mean = objective(results, "mean_size")
        choices += [(f"curve/{mean}", partial(series.draw_over_cycles, mean))]
    if results.command == "relax":
        choices += [(f"curve/{name}", partial(series.draw_relaxation, name))
                    for name in ("p_mis", "unsettled")]
    if results.command == "evolve":
        choices += [(f"curve/{name}", partial(statistics.draw_evolution, name))
                    for name in ("p_mis", objective(results, "mean_size"), "purity")]
    return [partial(painter, results, chosen) for name, painter in choices
            if (chosen := having(results, name, rows))]


def row_panels(results: Results, row: int) -> list[Panel]:
    def distribution(bits: str, probability: str, title: str) -> tuple[str, partial[None]]:
        return probability, partial(series.draw_configurations, (bits, probability), title)

    choices: list[tuple[str, Callable[[Results, int, Axes], None]]] = [
        ("size_histogram/size", series.draw_sizes),
        ("steps_histogram/runs", series.draw_steps),
        distribution("maximal_sets/bits", "maximal_sets/probability", "final sets"),
        distribution("steady/bits", "steady/probability", "steady state"),
        ("curve/omega", rivals.draw_controls),
        ("angles", rivals.draw_angles),
        ("sets_by_size/size", rivals.draw_counts),
        ("shots/count", statistics.draw_shots),
        ("correlations", statistics.draw_correlations),
        ("atoms/position_um", atoms.draw_register),
        ("sequence/stage", atoms.draw_timeline),
        ("forecast/p_mis", atoms.draw_forecast),
        ("sequence/stage", atoms.draw_budget)]
    panels = overlay_panels(results, [row])
    panels += [partial(painter, results, row) for name, painter in choices
               if having(results, name, [row])
               and not (painter is series.draw_steps and is_annealing(results))]
    has_densities = (results["n"][row] <= graphs.MOST_VERTICES
                     and having(results, "vertices/density", [row]))
    if has_densities:
        panels.append(partial(statistics.draw_densities, results, row))
    hides_weights = results.weighted and not having(results, "atoms/position_um", [row])
    has_graph = results["status"][row] != "impossible"
    if has_graph and (not panels or having(results, "best_set", [row]) or hides_weights
                      or results.command == "info"):
        panels.insert(0, graph_panel(results, row))
    return panels


def main_columns(results: Results) -> list[str]:
    """Some options say what the sweep is about."""
    given = results.config.splitlines()
    if "theta = optimal" in given:
        return ["theta", "cycles_to_target"]
    if results.command == "qca" and any(line.startswith("cycles = ") for line in given):
        return ["p_mis", "cycles_to_target"]
    if is_annealing(results):
        return ["p_mis", "work_99"]
    if "verify = true" in given:
        return ["p_mis_atoms", "p_mis_forecast", "p_mis_ideal"]
    return MAIN_COLUMNS.get(results.command, [])


def sweep_panels(results: Results) -> list[Panel]:
    rows = list(range(len(results)))
    if results.command in ("generate", "solve") and len(rows) <= MOST_GRAPHS:
        return [graph_panel(results, row) for row in rows if results["status"][row] != "impossible"]
    panels = overlay_panels(results, rows) if len(rows) <= MOST_CURVES else []
    columns = known_columns(results, main_columns(results))
    for column in columns or known_columns(results, FALLBACK_COLUMNS)[:1]:
        panels += column_panels(results, column)
    return panels


def known_columns(results: Results, names: list[str]) -> list[str]:
    names = [objective(results, name) for name in names]
    return [name for name in names if name in results and np.isfinite(results[name]).any()]


def wrapped(parts: list[str], letters: int) -> list[str]:
    """Matplotlib's own wrapping would part a formula, and leave no room for the second line."""
    lines = parts[:1]
    for part in parts[1:]:
        if len(re.sub(r"\\\w+", "x", lines[-1] + part).replace("$", "")) < letters:
            lines[-1] += f", {part}"
        else:
            lines[-1:] = [lines[-1] + ",", part]
    return lines


def heading(results: Results, rows: list[int], letters: int) -> str:
    """The command, what its rows have in common, and how many of them are not ok."""
    shared = [name for name in HEADING if name in results and len(set(results[name][rows])) == 1]
    if "graph" in shared:  # Its name says how it was made.
        shared = [name for name in shared if name not in FAMILY_COLUMNS]
    values = [(name, results[name][rows[0]]) for name in shared]
    parts = [part for part in (protocol_label(results), "weighted" * results.weighted) if part]
    parts += [value_label(name, value) for name, value in values
              if value == value and value not in ("", "auto", HEADING[name])]
    lines = wrapped([f"misca {results.command}", *parts], letters)
    statuses = Counter(results["status"][rows])
    if doubts := [f"{count} {status.replace('_', ' ')}" for status, count in statuses.items()
                  if status != "ok"]:
        lines.append(f"of {len(rows)} rows: {', '.join(doubts)}" if len(rows) > 1 else
                     f"this row is {status_label(results, rows)}")
    return "\n".join(lines)


def share_scales(places: list[Axes]) -> None:
    """Probabilities of an MIS over the same sweep are meant to be compared."""
    alike = [axes for axes in places if P_MIS in axes.get_ylabel() and axes.containers
             and axes.get_yscale() == "linear"]
    limits = [limit for axes in alike for limit in axes.get_ylim()]
    for axes in alike:
        axes.set_ylim(min(limits), max(limits))


def draw(results: Results, row: int | None = None, columns: list[str] | None = None) -> Figure:
    if len(results) == 0:
        raise ValueError(f"{results.path} has no rows")
    rows = list(range(len(results)))
    if columns:
        panels = [panel for column in columns for panel in column_panels(results, column)]
    elif row is not None or len(rows) == 1:
        results.graph(row or 0)  # Refuses a row that is not there.
        rows = [row or 0]
        panels = row_panels(results, rows[0])
    else:
        panels = sweep_panels(results)
    if not panels:
        raise ValueError(f"no row of {results.path} has anything to draw")
    sheet, places = style.figure(len(panels), 2 if len(panels) == 4 else 3)
    for panel, axes in zip(panels, places):
        panel(axes)
    share_scales(places)
    sheet.suptitle(heading(results, rows, LETTERS_OVER_A_PANEL * places[0].get_gridspec().ncols))
    return sheet
