"""Each published number beside ours, as tables in Markdown."""

from __future__ import annotations

from typing import Iterator

import numpy as np

from . import published
from .findings import Findings, failing
from .fits import Estimate, Exponential, PowerLaw, rmse
from .studies import FAMILIES

Line = tuple[object, ...]  # a quantity, the paper's value, and ours


def _p_mis(found: Findings) -> Iterator[Line]:
    yield "mean P_MIS", "the paper", "misca"
    for n, k in ((10, 2), (26, 4)):
        for p in (0.8, 0.99):
            cell = found.p_mis.at(n=n, k=k, p=p)
            yield (f"N = {n}, k = {k}, p = {p}", "in a figure only",
                   Estimate(cell["mean"].item(), cell["error"].item()))


def _steps(found: Findings) -> Iterator[Line]:
    def ours(family: str) -> list[object]:
        n, by_n = found.steps_by_n[family]["n"], found.steps_by_n[family]["mean"]
        k, by_k = found.steps_by_k[family]["k"], found.steps_by_k[family]["mean"]
        power, exponential = found.steps_by_n_fit[family], found.steps_by_k_fit[family]
        return [power.factor, power.exponent, f"{rmse(by_n, power(n)):.1f}",
                f"{rmse(by_n, Exponential.fit(n, by_n)(n)):.1f}",
                exponential.intercept, exponential.slope,
                f"{rmse(np.log(by_k), np.log(exponential(k))):.2f}",
                f"{rmse(np.log(by_k), np.log(PowerLaw.fit(k, by_k)(k))):.2f}"]

    theirs = {"steps = γN^δ at k = 3: γ": published.STEPS_AGAINST_N.factor,
              "δ": published.STEPS_AGAINST_N.exponent,
              "RMSE of the steps": published.STEPS_AGAINST_N_RMSE,
              "the same for an exponential in N": "larger",
              "ln steps = Γ + Δk at N = 50: Γ": published.STEPS_AGAINST_K.intercept,
              "Δ": published.STEPS_AGAINST_K.slope,
              "RMSE of ln steps": published.STEPS_AGAINST_K_RMSE,
              "the same for a power of k": "larger"}
    yield "steps at p = 0.9", "the paper", *(f"misca, `{family}`" for family in FAMILIES)
    yield from zip(theirs, theirs.values(), *map(ours, FAMILIES))


def _relaxation(found: Findings) -> Iterator[Line]:
    n, k, times = found.times["n"], found.times["k"], found.times["mean"]
    power, log, theirs = found.times_power_fit, found.times_log_fit, published.RELAXATION
    yield "relaxation time", "the paper", "misca"
    yield "T = α(N/k)^β: α", theirs.factor, power.factor
    yield "β", theirs.exponent, power.exponent
    yield "RMSE of T", published.RELAXATION_RMSE, f"{rmse(times, power(n / k)):.3f}"
    yield ("least and greatest mean T",
           f"{theirs(n / k).min():.1f}, {theirs(n / k).max():.1f} by its fit",
           f"{times.min():.1f}, {times.max():.1f}")
    yield ("T = A + B ln N − C ln k: A, B, C", "",
           f"{log.constant}, {log.per_size}, {log.per_degree}")
    yield "RMSE of T", "", f"{rmse(times, log(n, k)):.3f}"


def _share(count: int, total: int) -> str:
    share = count / total
    percent = Estimate(100 * share, 100 * np.sqrt(share * (1 - share) / total))
    return f"{percent}%: {count} of {total}"


def _unit_disk(found: Findings) -> Iterator[Line]:
    graphs = found.unit_disk
    fail, cycled = failing(graphs), graphs.where(graphs["cycles_to_target"] > 0)
    sparse, dense = (np.median(cycled["cycles_to_target"][chosen])
                     for chosen in (cycled["k"] <= 3, cycled["k"] > 3))
    yield "unit-disk graphs", "the paper", "misca"
    yield "above 0.7 before any cycle", "", _share(len(graphs.at(cycles_to_target=0)), len(graphs))
    yield ("median cycles of the others that pass, at k ≤ 3 and k > 3", "fewer at higher k",
           f"{sparse:g}, {dense:g}")
    yield "never above 0.7 at θ = 0.1", "", _share(len(fail), len(graphs))
    yield "of those, trapped by interference", "", len(fail.at(trapped=1))
    yield "of those, with twin vertices", "", np.count_nonzero(fail["twins"] != "")
    for target, scan in found.angle_scan.by("target"):
        angles, total = np.unique(scan["theta"]), len(np.unique(scan["graph"]))
        passing = len(np.unique(scan["graph"][scan["cycles_to_target"] <= scan["cycles"]]))
        yield (f"not above {target} at any of {len(angles)} angles, {angles[0]} to {angles[-1]}",
               f"about {published.FAILING_SHARE:.0%}, at some threshold",
               _share(total - passing, total))


def _cycles(found: Findings) -> Iterator[Line]:
    n, cycles, fit = found.chains["n"], found.chains["cycles_to_target"], found.chains_fit
    yield "cycles to P_MIS > 0.7", "the paper", "misca"
    yield "odd chains at θ = 0.1, r = aN^b: a", published.CYCLES.factor, fit.factor
    yield "b", published.CYCLES.exponent, fit.exponent
    yield "RMSE of ln r", published.CYCLES_RMSE, f"{rmse(np.log(cycles), np.log(fit(n))):.3f}"
    yield ("r at N = " + ", ".join(f"{size:g}" for size in n),
           ", ".join(f"{r:.0f}" for r in published.CYCLES(n)) + " by its fit",
           ", ".join(f"{r:.0f}" for r in cycles))
    yield ("7 sites: the limit of P_MIS at θ = 0.1, 0.2, 0.3", "falls with θ",
           ", ".join(f"{limit:.4f}" for limit in found.chain7["p_mis_limit"]))


def _examples(found: Findings) -> Iterator[Line]:
    def exact(graph: str, p: float) -> str:
        return f"{found.examples.at(graph=graph, p=p)['p_mis'].item():.6f}"

    yield "exact P_MIS of the PCA", "the paper", "misca"
    yield "`paw`, p = 0.9", f"{published.paw(np.array(0.9)):.6f}", exact("paw", 0.9)
    yield "`paw`, p → 1", 1, exact("paw", 1)
    yield "`house`, p = 0.9", f"{published.house(np.array(0.9)):.6f}", exact("house", 0.9)
    yield "`house`, p → 1", f"{published.HOUSE_LIMIT:.6f}", exact("house", 1)
    sets = found.series("appendix-pca", "maximal_sets/bits", found.examples.at(graph="house", p=1))
    yield "`house`, stationary states", published.HOUSE_STATIONARY_STATES, len(sets)
    yield "`g6:FEznW`, p → 1", "above 0, by the conjecture", exact("g6:FEznW", 1)


def _short_chains(found: Findings) -> Iterator[Line]:
    row = found.short_chains.at(n=3, theta=0.1)
    cycles, p_mis = found.curve("appendix-chains", row)
    theirs = published.three_sites(0.1, cycles)
    yield "chains of 3 and 5 sites", "the paper", "misca"
    for place in (0, -1):
        yield (f"3 sites, θ = 0.1: P_MIS after {cycles[place]} cycles", f"{theirs[place]:.6f}",
               f"{p_mis[place]:.6f}")
    for n, fit in found.plateau_fit.items():
        yield f"{n} sites, 1 − P∞ = θ²/(Fθ² + G): G", published.PLATEAU[n].g, fit.g
        yield "F", published.PLATEAU[n].f, fit.f
    reaching = found.angles.where(np.isfinite(found.angles["cycles_to_target"]))
    fastest = reaching.at(cycles_to_target=reaching["cycles_to_target"].min())["theta"]
    target = reaching["target"][0]
    yield (f"3 sites: the largest θ that reaches {target}",
           f"{published.critical_angle(target):.2f}", f"{reaching['theta'].max():.2f}")
    yield "the fastest θ", "slightly smaller", f"{fastest.min():.2f} to {fastest.max():.2f}"


def tables(found: Findings) -> Iterator[str]:
    for section in (_p_mis, _steps, _relaxation, _cycles, _unit_disk, _examples, _short_chains):
        head, *body = ("| " + " | ".join(map(str, line)) + " |" for line in section(found))
        yield "\n".join([head, "|---" * (head.count("|") - 1) + "|", *body])
