"""What columns and rows are called in a picture."""

from __future__ import annotations

import re
from pathlib import PurePath

import numpy as np
from matplotlib.axes import Axes

from .. import style
from ..results import Array, Results
from .sweep import FAMILY_COLUMNS, swept_columns

P_MIS = r"$P_\mathrm{MIS}$"

SYMBOLS = {"n": "$N$", "k": "$k$", "p": "$p$", "theta": r"$\theta$", "t": "$t$",
           "omega": r"$\omega$", "gamma": r"$\Gamma/2\pi$", "phi": r"$\varphi/2\pi$",
           "rabi": r"$\Omega/2\pi$", "interaction": r"$V/2\pi$"}

QUANTITIES = {"n": "vertices", "k": "mean degree", "p": "activation probability",
              "theta": "drive angle", "t": "dissipation time", "omega": "drive strength",
              "p_mis": P_MIS, "p_mis_limit": f"{P_MIS} after endless cycles",
              "p_mis_atoms": f"{P_MIS} of the atoms", "p_mis_forecast": f"forecast {P_MIS}",
              "p_mis_ideal": f"ideal {P_MIS}", "p_mis_filled": f"{P_MIS} after greedy filling",
              "min_gap": "minimum gap", "work_99": "work for 99% success",
              "max_bond": "bond dimension allowed",
              "mean_steps": "mean steps to a maximal set", "mean_size": "mean size of the set",
              "mean_steps_low": "lower bound on the mean steps",
              "best_size": "size of the best set", "mis_size": "size of an MIS",
              "mis_count": "maximum independent sets", "maximal_count": "maximal sets",
              "cycles_to_target": "cycles to the target", "time_settled": "settling time",
              "steady_dim": "steady states", "duration_us": "duration",
              "mean_weight": "mean weight of the set", "best_weight": "weight of the best set",
              "purity": r"purity Tr $\rho^2$",
              "mis_weight": "weight of a heaviest set"}

PROTOCOLS = {"classical": "classical twin", "measure": "measured protocol"}

# What a column's error is, by the method or else the command. Any other method estimates it.
ERRORS = {"sample": "standard error", "trajectories": "standard error",
          "sparse": "standard error with the cut's bias", "anneal": "error bound"}


def with_unit(label: str, unit: str) -> str:
    unit = re.sub(r"\bu(?=[sm]\b)", "µ", unit).replace("Omega", "Ω")
    unit = unit.replace("(pump rate)", "pump rate")
    return f"{label} ({unit})" if unit and unit not in label else label


def axis_label(results: Results, column: str) -> str:
    words = QUANTITIES.get(column, "" if column in SYMBOLS else column.replace("_", " "))
    if column == "t":
        words = {"anneal": "duration of the sweep", "evolve": "time"}.get(results.command, words)
    if (results.command, column) == ("spectrum", "gap") and len(kinds := set(results["of"])) == 1:
        words = r"gap $1 - |\lambda|$" if kinds == {"cycle"} else "gap (pump rate)"
    if results.weighted:
        words = words.replace("maximum", "heaviest")
    return with_unit(f"{words} {SYMBOLS.get(column, '')}".strip(), results.unit(column))


def protocol_label(results: Results) -> str:
    """Which quantum protocol the rows of a file ran, if any. Flags are the same in all of them."""
    for flag, label in PROTOCOLS.items():
        if flag in results and results[flag][0] == 1:
            return label
    return "coherent protocol" if results.command == "qca" else ""


def value_label(column: str, value: object) -> str:
    if column == "graph":
        name = str(value)
        return style.plain(name if name.startswith("g6:") else PurePath(name).name)
    text = style.plain(value) if isinstance(value, str) else f"{value:.10g}".replace("inf", "∞")
    return f"{SYMBOLS.get(column, column.replace('_', ' '))} = {text}"


def row_label(results: Results, columns: list[str], row: int) -> str:
    """Leaves out what the row does not use, such as p under a rival rule."""
    return ", ".join(value_label(column, value) for column in columns
                     if not (isinstance(value := results[column][row], float) and np.isnan(value)))


def short_row_label(results: Results, row: int) -> str:
    """What tells a row from the others of its file."""
    graphs = ["graph"] if len(set(results["graph"])) > 1 else []
    options = [name for name in swept_columns(results)
               if name not in ("graph", *FAMILY_COLUMNS)]
    return row_label(results, graphs + options, row) or value_label("graph", results["graph"][row])


def status_label(results: Results, rows: Array | list[int]) -> str:
    """What is wrong with these rows, if anything."""
    return ", ".join(sorted(set(results["status"][rows]) - {"ok"})).replace("_", " ")


def curve_label(results: Results, row: int) -> str | None:
    """For a legend. The heading says all about a file's only row."""
    if len(results) == 1:
        return None
    status = status_label(results, [row])
    return short_row_label(results, row) + f" ({status})" * bool(status)


def error_label(results: Results, rows: Array | list[int], interval: bool = False) -> str:
    """What the errors of these rows are, or their intervals."""
    methods = results["method"][rows] if "method" in results else np.array([results.command])
    meanings = [ERRORS.get(method, "estimated error") for method in methods]
    labels = {"95% interval" if interval and meaning.startswith("standard") else f"± {meaning}"
              for meaning in meanings}
    return labels.pop() if len(labels) == 1 else "each method's own error"


def caption(axes: Axes, *lines: str, pad: float | None = None) -> None:
    axes.set_title("\n".join(filter(None, lines)), fontsize="small", color="0.35", loc="right",
                   pad=pad)


def legend(axes: Axes, place: str = "best") -> None:
    if axes.get_legend_handles_labels()[0]:
        axes.legend(loc=place)
