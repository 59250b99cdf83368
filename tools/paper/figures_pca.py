"""The figures of the probabilistic automaton."""

from __future__ import annotations

from typing import Mapping

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MultipleLocator

from misca import style
from misca.plot.labels import P_MIS

from . import published
from .drawing import ACTIVATION, DEGREE, PAPER, SIZE, heatmap, plain_ticks
from .findings import Findings
from .fits import Estimate, Exponential, PowerLaw
from .tables import Table

Law = PowerLaw | Exponential


def pca_heatmaps(found: Findings) -> Figure:
    sheet, panels = style.figure(4, columns=2)
    shown = found.p_mis.where(np.isin(found.p_mis["p"], (0.8, 0.9, 0.95, 0.99)))
    least = shown["mean"].min()
    for axes, (p, cells) in zip(panels, shown.by("p")):
        colours = heatmap(axes, cells, vmin=least, vmax=1)
        axes.set_title(f"$p$ = {p}")
        for n, k, mean, error in zip(cells["n"], cells["k"], cells["mean"], cells["error"]):
            axes.text(n, k, str(Estimate(mean, error)), ha="center", va="center",
                      color="black" if mean > (least + 1) / 2 else "white")
    sheet.colorbar(colours, ax=panels, shrink=0.7,
                   label=f"{P_MIS}, mean over the graphs (standard error)")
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


def _steps_and_fits(axes: Axes, along: str, means: Mapping[str, Table],
                    fits: Mapping[str, Law], theirs: Law) -> None:
    legend, symbol = {}, {"n": "N", "k": "k"}[along]
    for index, (family, points) in enumerate(means.items()):
        x, look = points[along], style.points(index)
        bars = axes.errorbar(x, points["mean"], points["error"], ls="", **look)
        (line,) = axes.plot(x, fits[family](x), color=look["color"], ls=("-", ":")[index])
        legend[f"{family}: {fits[family].formula(symbol)}"] = (line, bars)
    (legend[f"the paper: {theirs.formula(symbol)}"],) = axes.plot(x, theirs(x), **PAPER)
    axes.set(yscale="log", ylabel="steps, mean ± standard error")
    axes.legend(legend.values(), legend, handlelength=3)


def pca_steps(found: Findings) -> Figure:
    sheet, (by_n, by_k) = style.figure(2)
    _steps_and_fits(by_n, "n", found.steps_by_n, found.steps_by_n_fit, published.STEPS_AGAINST_N)
    _steps_and_fits(by_k, "k", found.steps_by_k, found.steps_by_k_fit, published.STEPS_AGAINST_K)
    by_n.set(xscale="log", xlabel=SIZE, title="$k$ = 3, $p$ = 0.9")
    by_k.set(xlabel=DEGREE, title="$N$ = 50, $p$ = 0.9")
    plain_ticks(by_n.xaxis)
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
