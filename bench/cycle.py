"""The exact cycle: beside QuTiP, beside `dgemm`, on two cores, and its reach."""

from __future__ import annotations

from typing import Iterator

from harness import (Line, Run, cost, divided_memory, fastest, misca, on_two_cores, program,
                     require_agreement)
from liouvillian import mesolve_cycle


def measure() -> Iterator[Line]:
    theirs, p_mis = mesolve_cycle(13)
    # At t = 10, a share of order e⁻¹⁰ has not relaxed.
    require_agreement("P_MIS after a cycle",
                      misca("qca --graph chain:13 --cycles 1").value("p_mis"), p_mis, 1e-4)
    ours = fastest(lambda: misca("qca --graph chain:13"), 5)
    require_agreement("the cycles to the target", ours.value("cycles_to_target"), 1209, 0)
    yield Line("`qca`, `chain:13` to P_MIS > 0.7, the whole process",
               "1,209 cycles of QuTiP's `mesolve`, same subspace, t = 10",
               1209 * theirs / ours.seconds, at_least=20_000)

    cycle = program("cycle", "chain:21")
    whole = misca(f"qca --graph chain:21 --cycles {cycle.rows[0]['cycles']}")
    require_agreement("P_MIS after the timed cycles", cycle.value("p_mis"), whole.value("p_mis"),
                      1e-9)
    yield Line("one exact cycle, `chain:21`: time",
               "its 2DM² + 2M·(elements needed) operations at the rate of `dgemm`",
               cycle.value("seconds") * cycle.value("dgemm_rate") / cycle.value("operations"),
               at_most=1.5)
    yield from reach("`chain:21`", whole, at_most_gib=2)


def reach(work: str, run: Run, at_most_gib: float) -> Iterator[Line]:
    row = run.rows[0]
    if row["status"] != "ok" or not row["p_mis_limit"]:
        raise RuntimeError(f"{work}: {row['note']}")
    if row["cycles_to_target"]:
        work += f" to its target at cycle {int(row['cycles_to_target']):,}, and"
    work += f" to its limit of {float(row['p_mis_limit']):.4f}"
    yield from cost(work, run, at_most_gib)


def require_same_p_mis(what: str, ours: Run, theirs: Run) -> None:
    require_agreement(what, ours.value("p_mis"), theirs.value("p_mis"), 1e-9)


def one_cycle_on_two_ranks() -> Line:
    row = "qca --graph chain:25 --cycles 1 --max-cycles 1"
    alone, pair = misca(row), misca(f"{row} --ranks-per-row 2", ranks=2)
    require_agreement("P_MIS on 2 ranks", pair.value("p_mis"), alone.value("p_mis"), 1e-12)
    return divided_memory("one exact cycle, `chain:25`", alone, pair)


def measure_large() -> Iterator[Line]:
    for chain, turns in (("chain:21", 3), ("chain:23", 1)):
        yield from on_two_cores(f"qca --graph {chain}", f"one `qca` row, `{chain}`",
                                at_least=88, turns=turns, check=require_same_p_mis)
    yield one_cycle_on_two_ranks()
    yield from reach("`chain:25` on 2 threads",
                     misca("qca --graph chain:25", threads=2), at_most_gib=12)
    yield from reach("`chain:27` with `--measure` on 2 threads",
                     misca("qca --graph chain:27 --measure", threads=2), at_most_gib=2)
