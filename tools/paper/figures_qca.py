"""The figures of the quantum automaton."""

from __future__ import annotations

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from misca import style
from misca.plot.labels import P_MIS

from . import published
from .drawing import CYCLES, DEGREE, PAPER, SIZE, heatmap, plain_ticks
from .findings import Findings, failing
from .tables import Table

TIME = "relaxation time $T$ (1/pump rate)"


def _cuts(axes: Axes, times: Table, along: str, fixed: str, symbol: str, every: int) -> None:
    for index, (value, cut) in enumerate(list(times.by(fixed))[::every]):
        look = style.points(index)
        axes.plot(cut[along], cut["mean"], label=f"${symbol}$ = {value:g}", **look)
        axes.fill_between(cut[along], cut["mean"] - cut["deviation"],
                          cut["mean"] + cut["deviation"], color=look["color"], alpha=0.15, lw=0)
    axes.set(ylabel=TIME, title="mean ± standard deviation over the graphs")
    axes.legend(ncol=2)


def relaxation(found: Findings) -> Figure:
    sheet, (whole, by_n, by_k) = style.figure(3)
    sheet.colorbar(heatmap(whole, found.times), ax=whole, label=TIME)
    whole.set_title("mean over the graphs")
    _cuts(by_n, found.times, "n", "k", "k", every=2)
    _cuts(by_k, found.times, "k", "n", "N", every=5)
    by_n.set(xlabel=SIZE, xticks=whole.get_xticks())
    by_k.set_xlabel(DEGREE)
    return sheet


def relaxation_parity(found: Findings) -> Figure:
    sheet, panels = style.figure(3)
    n, k, times = found.times["n"], found.times["k"], found.times["mean"]
    power, log = found.times_power_fit, found.times_log_fit
    laws = [(f"the paper: {published.RELAXATION.formula('(N/k)')}", published.RELAXATION(n / k)),
            (f"its form refitted: {power.formula('(N/k)')}", power(n / k)),
            (f"{log.constant} + {log.per_size} ln $N$ − {log.per_degree} ln $k$", log(n, k))]
    for axes, (title, fitted) in zip(panels, laws):
        colours = axes.scatter(times, fitted, c=k, s=14, edgecolors="black", linewidths=0.3)
        ends = [np.min([times, fitted]), np.max([times, fitted])]
        axes.plot(ends, ends, color=style.GREY, label="fit = exact")
        axes.set(title=title, xlabel=f"exact mean {TIME}", ylabel="fitted $T$ (1/pump rate)")
        axes.legend(loc="upper left")
    sheet.colorbar(colours, ax=panels, label=DEGREE, pad=0.01)
    return sheet


def cycles(found: Findings) -> Figure:
    sheet, (axes,) = style.figure()
    sheet.set_size_inches(7.2, 4.8)
    graphs, chains, fit = found.unit_disk, found.chains, found.chains_fit
    needs_cycles = graphs.where(graphs["cycles_to_target"] > 0)
    # Each degree is shifted a little, so that the dots of one size do not hide one another.
    colours = axes.scatter(needs_cycles["n"] + 0.16 * (needs_cycles["k"] - 3.25),
                           needs_cycles["cycles_to_target"], c=needs_cycles["k"], s=14,
                           edgecolors="black", linewidths=0.3,
                           label="unit-disk graphs, shifted sideways by $k$")
    sizes = np.linspace(chains["n"].min(), chains["n"].max())
    axes.plot(chains["n"], chains["cycles_to_target"], "o", color=style.VERMILION, markersize=8,
              markerfacecolor="none", markeredgewidth=1.5, label="odd chains")
    axes.plot(sizes, fit(sizes), color=style.VERMILION,
              label=f"fit to the chains: {fit.formula('N')}")
    axes.plot(sizes, published.CYCLES(sizes), **PAPER,
              label=f"the paper: {published.CYCLES.formula('N')}")
    axes.set(yscale="log", xlabel=SIZE, ylabel=f"{CYCLES} to {P_MIS} > 0.7", xticks=range(5, 18),
             title=f"θ = 0.1. Not drawn, of {len(graphs)} graphs: "
                   f"{len(graphs.at(cycles_to_target=0))} need no cycle, "
                   f"{len(failing(graphs))} never pass")
    axes.legend(loc="upper center", bbox_to_anchor=(0.5, -0.12), ncol=2)
    sheet.colorbar(colours, ax=axes, label=DEGREE)
    return sheet


def chain7(found: Findings) -> Figure:
    sheet, (axes,) = style.figure()
    for index, (theta, row) in enumerate(found.chain7.by("theta")):
        axes.plot(*found.curve("chain7", row), **style.line(index),
                  label=f"θ = {theta:g}, limit {row['p_mis_limit'].item():.3f}")
    axes.set(xlabel=CYCLES, ylabel=P_MIS, ylim=(0.25, 1), title="open chain of 7 sites")
    axes.legend(loc="lower right")
    return sheet


def appendix_chains(found: Findings) -> Figure:
    sheet, (curves, *plateaus) = style.figure(3)
    for index, theta in enumerate((0.1, 0.2, 0.3)):
        r, p_mis = found.curve("appendix-chains", found.short_chains.at(n=3, theta=theta))
        curves.plot(r[::5], p_mis[::5], ls="", label=f"exact, θ = {theta}", **style.points(index))
        curves.plot(r, published.three_sites(theta, r), **PAPER,
                    label="the paper's recursion" if theta == 0.3 else None)
    curves.set(xlabel=CYCLES, ylabel=P_MIS, title="3 sites")
    curves.legend()
    for axes, (n, rows) in zip(plateaus, found.short_chains.by("n")):
        angles, fit = rows["theta"], found.plateau_fit[int(n)]
        axes.plot(angles, 1 - rows["p_mis_limit"], ls="", label="exact", **style.points(0))
        axes.plot(angles, fit(angles), label=f"fit, θ²/[{fit.f} θ² + {fit.g}]")
        axes.plot(angles, published.PLATEAU[int(n)](angles), label="the paper's formula", **PAPER)
        axes.set(xscale="log", yscale="log", xlabel="angle θ (rad)",
                 ylabel=f"1 − {P_MIS} as $r$ → ∞", title=f"{n:g} sites")
        plain_ticks(axes.xaxis)
        axes.legend()
    return sheet


FIGURES = [relaxation, relaxation_parity, cycles, chain7, appendix_chains]
