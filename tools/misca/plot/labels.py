"""What columns and rows are called in a picture."""

from __future__ import annotations

import re
from pathlib import PurePath

import numpy as np

from .. import style
from ..results import Results

P_MIS = r"$P_\mathrm{MIS}$"

SYMBOLS = {"n": "$N$", "k": "$k$", "p": "$p$", "theta": r"$\theta$", "t": "$t$",
           "omega": r"$\omega$", "gamma": r"$\Gamma/2\pi$", "phi": r"$\varphi/2\pi$",
           "rabi": r"$\Omega/2\pi$", "interaction": r"$V/2\pi$"}

QUANTITIES = {"n": "vertices", "k": "mean degree", "p": "activation probability",
              "theta": "drive angle", "t": "dissipation time", "omega": "drive strength",
              "p_mis": P_MIS, "p_mis_limit": f"{P_MIS} after endless cycles",
              "p_mis_atoms": f"{P_MIS} of the atoms", "p_mis_forecast": f"forecast {P_MIS}",
              "p_mis_ideal": f"ideal {P_MIS}", "p_mis_filled": f"{P_MIS} after greedy filling",
              "min_gap": "minimum gap",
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


def axis_label(results: Results, column: str) -> str:
    words = QUANTITIES.get(column, "" if column in SYMBOLS else column.replace("_", " "))
    if (results.command, column) == ("anneal", "t"):
        words = "duration of the sweep"
    if results.weighted:
        words = words.replace("maximum", "heaviest")
    label = f"{words} {SYMBOLS.get(column, '')}".strip()
    unit = re.sub(r"\bu(?=[sm]\b)", "µ", results.unit(column)).replace("Omega", "Ω")
    return f"{label} ({unit})" if unit and unit not in label else label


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
