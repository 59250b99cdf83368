"""The sampler of the probabilistic automaton, beside scalar loops and beside itself."""

from __future__ import annotations

import math
import statistics
from operator import itemgetter
from typing import Iterator

from harness import GIB, Line, fastest, misca, on_two_cores, program, require_agreement

Timing = dict[str, float]

# (N, k, p), the graphs, and the runs on each graph of the sampler and of the scalar loop.
MAIN_CASES = [((26, 4, 0.9), 8, 100_000, 1000), ((26, 3, 0.99), 8, 10_000, 100),
              ((1000, 3, 0.9), 4, 10_000, 100)]

# (N, k, p), the graphs, the runs on each, and the weights as pca_sampler takes them. A very light
# vertex drags out a run that is otherwise frozen, which flatters the rate. The real ones have none.
WEIGHTED_CASES = [((26, 3, 0.9), 8, 100_000, "200"), ((26, 3, 0.99), 4, 8192, "3"),
                  ((26, 3, 0.9), 200, 1000, "real"), ((1000, 3, 0.9), 1, 4096, "200"),
                  ((1000, 3, 0.9), 1, 4096, "real"),
                  ((20_000, 3, 0.7), 1, 512, "real")]


def timed(method: str, case: tuple[int, int, float], runs: int, graphs: int,
          weights: str = "1") -> Timing:
    return program("pca_sampler", method, *map(str, (*case, runs, graphs)), weights).values()


def speedup(peer: str, case: tuple[int, int, float], graphs: int, runs: int,
            peer_runs: int) -> float:
    """In site updates per second, N times the steps of the runs. Each side's best of five.

    The sides alternate, so that a slow spell of the machine falls on both.
    """
    turns = [(timed("sliced", case, runs, graphs), timed(peer, case, peer_runs, graphs))
             for _ in range(5)]
    ours, theirs = (max((turn[side] for turn in turns), key=itemgetter("updates_per_second"))
                    for side in (0, 1))
    for mean in ("steps", "size"):
        # The larger sample knows the spread better.
        error = ours[f"{mean}_err"] * math.sqrt(1 + runs / peer_runs)
        require_agreement(f"mean {mean} on {case}", ours[mean], theirs[mean], 4 * error)
    return ours["updates_per_second"] / theirs["updates_per_second"]


def weighted_speed(case: tuple[int, int, float], graphs: int, runs: int, weights: str) -> float:
    """In site updates per second, over the same without weights. Each side's best of three."""
    turns = [[timed("sliced", case, runs, graphs, kind)["updates_per_second"]
              for kind in (weights, "1")] for _ in range(3)]
    return max(turn[0] for turn in turns) / max(turn[1] for turn in turns)


def updates_per_second(arguments: str) -> float:
    """Of the command's rows, each with its graph's exact search, without the process's start."""
    rows = misca(f"pca --family gnm --n 26 --k 3 {arguments}").rows
    updates = sum(26 * int(row["absorbed"]) * float(row["mean_steps"]) for row in rows)
    return updates / sum(float(row["seconds"]) for row in rows)


def measure() -> Iterator[Line]:
    ratios = []
    for case, graphs, runs, scalar_runs in MAIN_CASES:
        ratios.append(speedup("scalar", case, graphs, runs, scalar_runs))
        yield Line(f"`pca`, one core, `gnm` with (N, k, p) = {case}", "a scalar loop", ratios[-1])
    yield Line("`pca`, the geometric mean of these three", "a scalar loop",
               statistics.geometric_mean(ratios), at_least=100)

    yield Line("`pca`, N = 10⁵, k = 3, p = 0.9, 4,096 runs",
               "a scalar loop that skips frozen vertices",
               speedup("skipping", (100_000, 3, 0.9), 1, 4096, 24), at_least=25)

    kinds = {"3": "weights 1 to 3", "200": "weights 1 to 200", "real": "real weights in [½, 1½)"}
    for case, graphs, runs, kind in WEIGHTED_CASES:
        yield Line(f"`pca`, (N, k, p) = {case}, {runs:,} runs, {kinds[kind]}", "no weights",
                   weighted_speed(case, graphs, runs, kind), at_least=0.5)

    turns = [(updates_per_second("--instances 100 --runs 1000"), updates_per_second("--runs 1e5"))
             for _ in range(5)]
    many, one = (max(turn[side] for turn in turns) for side in (0, 1))
    yield Line("`pca`, 100 graphs of 1,000 runs, N = 26: site updates per second",
               "one graph of 10⁵ runs", many / one, at_least=0.5)


def measure_large() -> Iterator[Line]:
    yield from on_two_cores("pca --family gnm --n 1000 --k 3 --runs 3e6", "one large `pca` row",
                            at_least=85)

    command = "pca --family gnm --k 3 --p 0.9 --runs 1024 --mis-effort 0 --n"
    small, large = (fastest(lambda: misca(f"{command} {n}")) for n in ("1e5", "1e6"))
    # The density of one random graph differs from the next's by about 0.3/√N.
    require_agreement("the density of the sets", small.value("mean_size") / 1e5,
                      large.value("mean_size") / 1e6, 4 * 0.3 / math.sqrt(1e5))
    yield Line("`pca`, N = 10⁶, k = 3, p = 0.9, 1,024 runs: time", "N = 10⁵",
               large.seconds / small.seconds, at_most=15)
    yield Line("`pca`, N = 10⁶: memory", "", large.peak_bytes / GIB, "GiB", at_most=1)
