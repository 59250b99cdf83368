"""The figures of the probabilistic automaton."""

from __future__ import annotations

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import MultipleLocator

from misca import style

from . import published
from .drawing import ACTIVATION, DEGREE, P_MIS, PAPER, SIZE, heatmap, plain_ticks
from .findings import Findings
from .studies import FAMILIES


def pca_heatmaps(found: Findings) -> Figure:
    sheet, panels = style.figure(4, columns=2)
    for axes, p in zip(panels, (0.8, 0.9, 0.95, 0.99)):
        cells = found.p_mis.at(p=p)
        colours = heatmap(axes, cells, vmin=0, vmax=1)
        axes.set_title(f"$p$ = {p}")
        for n, k, mean, error in zip(cells["n"], cells["k"], cells["mean"], cells["error"]):
            axes.text(n, k, f"{mean:.2f}\n±{error:.2f}", ha="center", va="center",
                      fontsize="small", color="black" if mean > 0.5 else "white")
    sheet.colorbar(colours, ax=panels, shrink=0.7,
                   label=f"{P_MIS}, mean over the graphs ± standard error")
    return sheet


def pca_against_p(found: Findings) -> Figure:
    sheet, panels = style.figure(10, columns=5)
    sheet.set_size_inches(13, 6)
    for row, means, label in ((panels[:5], found.p_mis, P_MIS),
                              (panels[5:], found.steps, "steps to a maximal set")):
        for axes, (n, of_size) in zip(row, means.by("n")):
            for index, (k, points) in enumerate(of_size.by("k")):
                axes.errorbar(points["p"], points["mean"], points["error"], label=f"$k$ = {k:g}",
                              **style.points(index))
            axes.set(title=f"$N$ = {n:g}", xlabel=ACTIVATION)
            if axes is not row[0]:
                axes.sharey(row[0])
        row[0].set_ylabel(label)
    panels[0].set_ylim(0, 1.02)
    panels[5].set_yscale("log")
    panels[5].autoscale()
    panels[-1].legend(title="mean ± standard error\nover the graphs", title_fontsize="small")
    return sheet


def pca_steps(found: Findings) -> Figure:
    sheet, (by_n, by_k) = style.figure(2)
    for index, family in enumerate(FAMILIES):
        power, exponential = found.steps_by_n_fit[family], found.steps_by_k_fit[family]
        points = found.steps_by_n[family]
        sizes = points["n"]
        by_n.errorbar(sizes, points["mean"], points["error"], ls="", **style.points(index),
                      label=f"{family}: {power.factor} $N^{{{power.exponent}}}$")
        by_n.plot(sizes, power(sizes), color=style.COLOURS[index], ls=("-", ":")[index])
        points = found.steps_by_k[family]
        degrees = points["k"]
        by_k.errorbar(degrees, points["mean"], points["error"], ls="", **style.points(index),
                      label=f"{family}: exp[{exponential.intercept} + {exponential.slope} $k$]")
        by_k.plot(degrees, exponential(degrees), color=style.COLOURS[index], ls=("-", ":")[index])
    by_n.plot(sizes, published.STEPS_AGAINST_N(sizes), label="the paper's fit", **PAPER)
    by_k.plot(degrees, published.STEPS_AGAINST_K(degrees), label="the paper's fit", **PAPER)
    by_n.set(xscale="log", xlabel=SIZE, title="$k$ = 3, $p$ = 0.9")
    by_k.set(xlabel=DEGREE, title="$N$ = 50, $p$ = 0.9")
    plain_ticks(by_n.xaxis)
    for axes in (by_n, by_k):
        axes.set(yscale="log", ylabel="steps, mean ± standard error")
        axes.legend()
    plain_ticks(by_n.yaxis, MultipleLocator(20))
    return sheet


def appendix_pca(found: Findings) -> Figure:
    sheet, (paw, house, counterexample) = style.figure(3)
    for axes, graph in ((paw, "paw"), (house, "house"), (counterexample, "g6:FEznW")):
        rows = found.examples.at(graph=graph)
        axes.plot(rows["p"], rows["p_mis"], label="exact")
        axes.plot(1, rows.at(p=1)["p_mis"], ls="", label="exact limit $p$ → 1", **style.points(0))
        axes.set(title=graph, xlabel=ACTIVATION, ylabel=P_MIS)
    p = np.linspace(0.02, 0.995, 200)
    paw.plot(p, published.paw(p), label="the paper's formula", **PAPER)
    house.plot(p, published.house(p), label="the paper's formula", **PAPER)
    counterexample.set_title("g6:FEznW, where the conjecture fails")
    for axes in (paw, house, counterexample):
        axes.legend()
    return sheet


FIGURES = [pca_heatmaps, pca_against_p, pca_steps, appendix_pca]
