"""The command line, the tables and the picture."""

from __future__ import annotations

import argparse
from collections import Counter
from pathlib import Path
from typing import Iterable, Iterator

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import FormatStrFormatter, LogLocator, NullFormatter

from misca import style
from runner import Runner, add_program_option

from .tries import FAMILIES, Ensemble, classical_tries, quantum_tries
from .tuning import Cost, Tuned, tune

Contest = dict[str, list[Tuned]]

QUANTUM_COSTS: dict[str, Cost] = {
    "drive alone": lambda one: 1 + one.drive,
    "no coupling above Ω": lambda one: 1 + one.drive * one.hopping,
    "with relaxation": lambda one: 1 + one.drive + one.relaxations * one.graph.relaxation,
    "with slow readout": lambda one: 1000 + one.drive + one.relaxations * one.graph.relaxation}
CLASSICAL = "classical"
METHODS = ["PXP", "mixed", "twin", "sweep", "QAOA", "PCA", "annealing", "greedy"]


def median(values: Iterable[float]) -> float:
    """The upper one of two, so that it is infinite or a time."""
    ordered = sorted(values)
    return ordered[len(ordered) // 2]


def largest(tuned: list[Tuned]) -> list[Tuned]:
    n = max(one.graph.n for one in tuned)
    return [one for one in tuned if one.graph.n == n]


def hardness_exponent(tuned: list[Tuned]) -> str:
    """Of a fit of the time to N^a·hardness^b, with a factor for each family."""
    known = [one for one in tuned if np.isfinite(one.time)]
    if len(known) < 0.9 * len(tuned):
        return ""
    design = np.array([[np.log(one.graph.hardness), np.log(one.graph.n),
                        *(one.graph.family == family for family in FAMILIES)] for one in known])
    logs = np.log([one.time for one in known])
    fit = np.linalg.lstsq(design, logs, rcond=None)[0]
    error = np.std(logs - design @ fit, ddof=len(fit)) * np.linalg.norm(np.linalg.pinv(design)[0])
    return f"{fit[0]:.2f} ± {error:.2f}"


def table(name: str, contest: Contest) -> Iterator[str]:
    top = {method: largest(tuned) for method, tuned in contest.items()}
    winners = Counter(list(top)[np.argmin([one.time for one in rivals])]
                      for rivals in zip(*top.values()))
    yield (f"\n| {name}, N = {top['twin'][0].graph.n} | {' | '.join(FAMILIES)} | wins | tuning "
           "| exponent of hardness | usual setting |\n" + "|---" * 7 + "|")
    for method, tuned in top.items():
        times = [f"{median(one.time for one in tuned if one.graph.family == family):.3g}"
                 for family in FAMILIES]
        usual = Counter(one.setting for one in tuned).most_common(1)[0][0]
        yield (f"| {method} | {' | '.join(times)} | {winners[method]} "
               f"| {median(one.tuning for one in tuned):.1g} "
               f"| {hardness_exponent(contest[method])} | {usual} |")


def draw_medians(axes: Axes, method: str, groups: list[list[Tuned]], against: str) -> None:
    """With the middle half of the graphs as a band. An arrow is a median without success."""
    places = np.array([median(getattr(one.graph, against) for one in group) for group in groups])
    times = [sorted(one.time for one in group) for group in groups]
    low, middle, high = (np.array([some[len(some) * quarter // 4] for some in times])
                         for quarter in (1, 2, 3))
    (line,) = axes.plot(places, middle, label=method,
                        linestyle=":" if method in ("twin", "greedy") else "-",
                        **style.points(METHODS.index(method)))
    axes.fill_between(places, low, high, color=line.get_color(), alpha=0.1, linewidth=0)
    for place in places[np.isinf(middle)]:
        axes.text(place, 1, "↑", color=line.get_color(), ha="center", va="top",
                  transform=axes.get_xaxis_transform())


def draw(contests: dict[str, Contest], path: Path) -> None:
    sheet, places = style.figure(9)
    for column, name in enumerate(["drive alone", "with relaxation", CLASSICAL]):
        *by_size, by_hardness = places[column::3]
        for method, tuned in contests[name].items():
            sizes = sorted({one.graph.n for one in tuned})
            for axes, family in zip(by_size, FAMILIES):
                draw_medians(axes, method, [
                    [one for one in tuned if (one.graph.family, one.graph.n) == (family, n)]
                    for n in sizes], "n")
                axes.set(title=f"{family} graphs, {name}", xlabel="vertices $N$", xticks=sizes)
            top = sorted(largest(tuned), key=lambda one: one.graph.hardness)
            draw_medians(by_hardness, method,
                         [top[i * len(top) // 4:(i + 1) * len(top) // 4] for i in range(4)],
                         "hardness")
            by_hardness.set(title=f"both families at $N$ = {sizes[-1]}, {name}", xscale="log",
                            xlabel="hardness (medians of its four quarters)")
        by_hardness.xaxis.set_major_formatter(FormatStrFormatter("%g"))
        by_hardness.xaxis.set_minor_formatter(NullFormatter())
        by_hardness.set_xticks(np.unique(by_hardness.lines[0].get_xdata().round(1)))
        unit = "site updates" if name == CLASSICAL else r"1/$\Omega$"
        for axes in places[column::3]:
            axes.set(yscale="log", ylabel=f"median time to solution ({unit})")
            if name != CLASSICAL:
                axes.yaxis.set(major_locator=LogLocator(subs=(1, 2, 5)),
                               major_formatter=FormatStrFormatter("%g"),
                               minor_formatter=NullFormatter())
        by_size[0].legend(ncols=2)
    style.save(sheet, path)


def main() -> int:
    parser = argparse.ArgumentParser(description="Runs the study of docs/comparison.md, prints its "
                                     "tables and draws FOLDER/comparison.png.")
    parser.add_argument("folder", type=Path, help="for the result files; those in it are reused")
    add_program_option(parser)
    parser.add_argument("--quick", action="store_true", help="tiny graphs, to try the tool")
    arguments = parser.parse_args()
    folder = arguments.folder / "quick" if arguments.quick else arguments.folder
    runner = Runner([arguments.misca], folder)

    def ensemble(name: str, sizes: str) -> Ensemble:
        graphs = "--n 7,8 --instances 3" if arguments.quick else f"--n {sizes} --instances 16"
        return Ensemble(runner, name, graphs)

    with runner:
        quantum = quantum_tries(ensemble("quantum", "10,13,16,19"), arguments.quick)
        classical = classical_tries(ensemble(CLASSICAL, "19,39,65,97"), arguments.quick)
    contests = {name: {method: tune(tries, cost) for method, tries in quantum.items()}
                for name, cost in QUANTUM_COSTS.items()}
    contests[CLASSICAL] = {method: tune(tries, lambda one: one.updates)
                           for method, tries in classical.items()}
    for name, contest in contests.items():
        print(*table(name, contest), sep="\n")
    draw(contests, folder / "comparison.png")
    return 0
