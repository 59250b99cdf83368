"""Panels of a Rydberg experiment: the register, the pulses, the forecast and its error budget."""

from __future__ import annotations

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.ticker import MaxNLocator

from .. import style
from ..results import Results
from .graphs import draw_network
from .labels import P_MIS

CYCLES_SHOWN = 2
MOST_NAMED_ATOMS = 16

# The colour, and the column with the amplitude, of each kind of stage.
STAGE_KINDS = {"prepare": (style.GREY, "prepare_rabi"), "relax": (style.SKY, "phi"),
               "drive": (style.VERMILION, "rabi"), "flip": (style.BLACK, "flip_rabi"),
               "repair": (style.GREEN, "phi")}

ERROR_TERMS = {"error_pumping": "pumping beside\na neighbour", "error_leakage": "blockade\nleakage",
               "error_tails": "non-neighbour\ncouplings", "error_intermediate": "population in $e$",
               "error_lifetime": "lifetime of $r$", "error_repair": "repair",
               "error_detection": "detection"}


def draw_register(results: Results, row: int, axes: Axes) -> None:
    places = results.series("atoms/position_um", row)[:, :2]
    draw_network(axes, results.graph(row), places, np.array([]))
    title = f"{results['level'][row]:.0f}S"
    if np.isfinite(interaction := results["interaction"][row]):
        title += f", $V$ = {interaction:.4g} MHz on the longest edge"
    axes.set(xlabel="$x$ (µm)", ylabel="$y$ (µm)", title=title)


def draw_timeline(results: Results, row: int, axes: Axes) -> None:
    """One lane for each atom, from the preparation through the first cycles."""
    stages, starts = (results.series(f"sequence/{name}", row) for name in ("stage", "start_us"))
    names, transitions, durations = (results.series(f"stages/{name}", row)
                                     for name in ("name", "transition", "duration_us"))
    pulse_stages, atoms, detunings = (results.series(f"pulses/{name}", row)
                                      for name in ("stage", "atom", "detuning_mhz"))
    kinds = np.array([name.split()[0] for name in names])[stages]
    shown = np.cumsum(kinds == "drive") <= CYCLES_SHOWN
    graph = results.graph(row)
    half = 0.4 if graph.n <= MOST_NAMED_ATOMS else 0.5
    for kind, (colour, amplitude) in STAGE_KINDS.items():
        played = np.flatnonzero(shown & (kinds == kind))
        if not len(played):
            continue
        boxes = [[(starts[i] + share * durations[stages[i]], atom + side)
                  for share, side in ((0, -half), (1, -half), (1, half), (0, half))]
                 for i in played for atom in atoms[pulse_stages == stages[i]]]
        transition = transitions[stages[played[0]]].replace("-", "–")
        rabi = f"{results[amplitude][row]:.4g}"
        if kind == "drive" and results.weighted:  # Each atom has its own.
            own = results.series("pulses/amplitude_mhz", row)[np.isin(pulse_stages, stages[played])]
            rabi = f"{own.min():.3g} to {own.max():.3g}"
        # The outline keeps a pulse visible that is a thousand times shorter than its neighbours.
        axes.add_collection(PolyCollection(
            boxes, color=colour, linewidth=0.8, zorder=2 if kind in ("drive", "flip") else 1,
            label=f"{kind}: {transition}, {rabi} MHz"))
    if graph.n <= MOST_NAMED_ATOMS:
        relaxing = detunings[pulse_stages == stages[kinds == "relax"][0]]
        axes.set_yticks(range(graph.n), [f"{style.plain(label, 8)}: {detuning:.1f}"
                                         for label, detuning in zip(graph.labels, relaxing)])
    total = f"{results['duration_us'][row]:.4g} µs"
    axes.autoscale_view()
    axes.set(xlabel="time (µs)", ylim=(graph.n - 0.5, -0.5 - 0.3 * graph.n),
             ylabel=r"atom: its $\Delta$ (MHz)" if graph.n <= MOST_NAMED_ATOMS else "atom",
             title=f"the schedule, {total}" if shown.all() else
             f"{CYCLES_SHOWN} of {results['cycles'][row]:.0f} cycles; {total} in all")
    axes.set_yticks([tick for tick in axes.get_yticks() if 0 <= tick < graph.n])
    axes.legend(ncols=2, loc="upper center", fontsize="x-small")


def draw_forecast(results: Results, row: int, axes: Axes) -> None:
    for i, (name, label) in enumerate((("p_mis", "forecast"), ("p_mis_ideal", "ideal protocol"))):
        curve = results.series(f"forecast/{name}", row)
        axes.plot(curve, label=label, marker="." if len(curve) < 20 else "", **style.line(i))
    cycles = results["cycles"][row]
    axes.axvline(cycles, color=style.GREY, linewidth=0.8, label="the schedule")
    if np.isfinite(simulated := results["p_mis_atoms"][row]):
        error = results["p_mis_atoms_err"][row]
        axes.errorbar(cycles, simulated, error if error > 0 else None, ls="",
                      label="three-level atoms", **style.points(2))
    axes.xaxis.set_major_locator(MaxNLocator(integer=True))
    axes.set(xlabel="cycles $r$", ylabel=P_MIS)
    axes.legend()


def draw_budget(results: Results, row: int, axes: Axes) -> None:
    terms = {label: results[column][row] for column, label in ERROR_TERMS.items()
             if column in results and np.isfinite(results[column][row])}
    bars = axes.barh(list(terms), list(terms.values()), color=style.BLUE)
    axes.bar_label(bars, fmt="%.2g", padding=3, fontsize="small")
    axes.axvline(0, color="black", linewidth=0.8)
    axes.invert_yaxis()
    axes.use_sticky_edges = False
    axes.margins(x=0.25)
    axes.xaxis.set_major_locator(MaxNLocator(4))
    axes.set(xlabel=f"{P_MIS} lost" if np.isfinite(results["p_mis_ideal"][row]) else "runs lost",
             title="error budget" if results["forecast"][row] == "model" else
             f"rough error budget, from {results['faults'][row]:.2g} faults a run")
