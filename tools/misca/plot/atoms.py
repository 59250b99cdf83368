"""Panels of a Rydberg experiment: the register, the pulses, the forecast and its error budget."""

from __future__ import annotations

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from .. import style
from ..results import Results
from .columns import short_row_label
from .graphs import draw_network
from .labels import P_MIS

STAGES_SHOWN = 8

ERROR_TERMS = {"error_pumping": "pumping beside a neighbour", "error_leakage": "blockade leakage",
               "error_tails": "non-neighbour couplings", "error_intermediate": "population in $e$",
               "error_lifetime": "lifetime of $r$", "error_repair": "repair"}


def draw_register(results: Results, row: int, axes: Axes) -> None:
    places = results.series("atoms/position_um", row)[:, :2]
    draw_network(axes, results.graph(row), places, np.array([]))
    axes.set(xlabel="$x$ (µm)", ylabel="$y$ (µm)", title=short_row_label(results, row))


def draw_timeline(results: Results, row: int, axes: Axes) -> None:
    stages, starts = (results.series(f"sequence/{name}", row) for name in ("stage", "start_us"))
    transitions, durations = (results.series(f"stages/{name}", row)
                              for name in ("transition", "duration_us"))
    pulse_stages, amplitudes = (results.series(f"pulses/{name}", row)
                                for name in ("stage", "amplitude_mhz"))
    for transition, colour, label in (("e-r", style.SKY, r"$e$–$r$: dissipation, $\varphi$"),
                                      ("g-r", style.VERMILION, r"$g$–$r$: drive, $\Omega$")):
        played = [i for i, stage in enumerate(stages[:STAGES_SHOWN])
                  if transitions[stage] == transition]
        heights = [amplitudes[pulse_stages == stages[i]].max(initial=0) for i in played]
        # The outline keeps a pulse visible that is a thousand times shorter than its neighbours.
        axes.bar(starts[played], heights, durations[stages[played]], align="edge", color=colour,
                 edgecolor=colour, linewidth=1, label=label)
    total = f"{results['duration_us'][row]:.4g} µs"
    axes.set(xlabel="time (µs)", ylabel=r"Rabi frequency$/2\pi$ (MHz)",
             title=f"the schedule, {total}" if len(stages) <= STAGES_SHOWN
             else f"the first {STAGES_SHOWN} of {len(stages)} stages, of {total} in all")
    axes.use_sticky_edges = False
    axes.set_ylim(0, 1.3 * axes.get_ylim()[1])
    axes.legend(ncols=2, loc="upper center")


def draw_forecast(results: Results, row: int, axes: Axes) -> None:
    curve = results.series("forecast/p_mis", row)
    axes.plot(curve, label="forecast", **style.line(0))
    for i, (column, label) in enumerate((("p_mis_ideal", "ideal protocol"),
                                         ("p_mis_atoms", "three-level atoms")), start=1):
        if np.isfinite(value := results[column][row]):
            error = results["p_mis_atoms_err"][row] if column == "p_mis_atoms" else np.nan
            axes.errorbar(results["cycles"][row], value, error if error > 0 else None, ls="",
                          label=label, **style.points(i))
    axes.xaxis.set_major_locator(MaxNLocator(integer=True))
    axes.set(xlabel="cycles $r$", ylabel=P_MIS)
    axes.legend()


def draw_budget(results: Results, row: int, axes: Axes) -> None:
    terms = {label: results[column][row] for column, label in ERROR_TERMS.items()
             if np.isfinite(results[column][row])}
    bars = axes.barh(list(terms), list(terms.values()), color=style.BLUE)
    axes.bar_label(bars, fmt="%.2g", padding=3, fontsize="small")
    axes.axvline(0, color="black", linewidth=0.8)
    axes.invert_yaxis()
    axes.use_sticky_edges = False
    axes.margins(x=0.25)
    axes.xaxis.set_major_locator(MaxNLocator(4))
    axes.set(xlabel=f"{P_MIS} lost", title="error budget")
