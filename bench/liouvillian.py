"""Whole density matrices: a cycle beside QuTiP, the product beside memory bandwidth, and reach."""

from __future__ import annotations

import functools
import time
from typing import Any, Iterator

import qutip
import scipy.sparse

from harness import Line, cost, divided_memory, fastest, misca, program, require_agreement

THETA, T, OMEGA = 0.1, 10, 0.5
ACCURACY = 1e-9
OPERATORS = {"dissipation": "𝓛₁", "driven": "𝓛₁ + ω𝓛₂"}
PRODUCTS = {
    "alone": ("the product of {} with a vector", "streaming that vector into another"),
    "series": ("the product of {} within a step of the series", "streaming its three vectors"),
    "folded": ("that step of {} on half of a symmetric ρ",
               "streaming three whole vectors"),
}


def pump_jumps(sites: int) -> tuple[list[int], list[Any]]:
    """The independent sets of a chain as bit masks, and the jumps σ⁺Π between them."""
    sets = [s for s in range(1 << sites) if not s & s >> 1]
    index = {s: k for k, s in enumerate(sets)}
    jumps = []
    for site in range(sites):
        jump = scipy.sparse.lil_matrix((len(sets), len(sets)))
        for s in sets:
            if not s >> site & 1 and s | 1 << site in index:
                jump[index[s | 1 << site], index[s]] = 1
        jumps.append(qutip.Qobj(jump))
    return sets, jumps


@functools.cache
def mesolve_cycle(sites: int) -> tuple[float, float]:
    """The seconds that `mesolve` takes for the first cycle on an odd chain, and P_MIS after it.

    QuTiP gets the independent sets alone, ready-made Liouvillians and its default tolerances. All
    three are in its favour.
    """
    sets, jumps = pump_jumps(sites)
    relax = qutip.liouvillian(None, jumps)
    drive = qutip.liouvillian(sum(jump + jump.dag() for jump in jumps))
    options = qutip.Options(nsteps=10**6, use_openmp=False, tidy=False)

    def stage(generator: Any, rho: Any, duration: float) -> Any:
        return qutip.mesolve(generator, rho, [0, duration], options=options).states[-1]

    rho = stage(relax, qutip.fock_dm(len(sets), 0), T)
    start = time.process_time()
    rho = stage(relax, stage(drive, rho, THETA), T)
    seconds = time.process_time() - start
    return seconds, p_mis_of(sets, rho)


def measure() -> Iterator[Line]:
    def cycles(count: int) -> dict[str, str]:
        return misca(f"qca --graph chain:13 --theta {THETA} --t {T} --cycles {count}").rows[0]

    theirs, p_mis = mesolve_cycle(13)
    one, many = cycles(1), cycles(41)
    require_agreement("P_MIS after a cycle", float(one["p_mis"]), p_mis, 1e-6)
    ours = (float(many["seconds"]) - float(one["seconds"])) / 40
    yield Line("one Liouvillian cycle, `chain:13`, t = 10", "QuTiP's `mesolve`, same subspace",
               theirs / ours, at_least=25)

    yield from evolution()
    yield from steady_state()

    for row in program("liouvillian_product", "chain:17").rows:
        expected = float(row["expected_total"])
        require_agreement("the sum of the product", float(row["total"]), expected,
                          1e-9 * abs(expected))
        work, beside = PRODUCTS[row["form"]]
        yield Line(work.format(OPERATORS[row["operator"]]) + ", `chain:17`", beside,
                   100 * float(row["stream_seconds"]) / float(row["product_seconds"]), "%",
                   at_least=60)

    few, lots = (misca(f"qca --graph chain:11 --t 1 --decay 0.01 --cycles {count}").peak_bytes
                 for count in (20, 2000))
    yield Line("2,000 noisy cycles, `chain:11`: memory", "20 cycles", lots / few, at_most=1.05)


def driven_chain(sites: int) -> tuple[list[int], Any]:
    sets, jumps = pump_jumps(sites)
    return sets, qutip.liouvillian(OMEGA * sum(jump + jump.dag() for jump in jumps), jumps)


def p_mis_of(sets: list[int], rho: Any) -> float:
    return float(rho.diag()[sets.index(max(sets, key=int.bit_count))].real)


def evolution() -> Iterator[Line]:
    """QuTiP gets the loosest tolerance that is right to 10⁻⁹, and gives only the last state."""
    ours = fastest(lambda: misca(f"evolve --graph chain:13 --omega {OMEGA} --t {T}"))
    p_mis = ours.value("p_mis")
    sets, generator = driven_chain(13)
    for tolerance in (1e-6, 1e-8, 1e-10):
        options = qutip.Options(rtol=tolerance, atol=tolerance / 100, nsteps=10**6,
                                use_openmp=False, tidy=False)
        start = time.perf_counter()
        rho = qutip.mesolve(generator, qutip.fock_dm(len(sets), 0), [0, T], options=options)
        seconds = time.perf_counter() - start
        if abs((theirs := p_mis_of(sets, rho.states[-1])) - p_mis) < ACCURACY:
            break
    require_agreement("P_MIS at the end", p_mis, theirs, ACCURACY)
    # QuTiP's time leaves out its start and the building of its operator.
    idle = fastest(lambda: misca(f"evolve --graph chain:13 --omega {OMEGA} --t 0"))
    work, beside = f"`evolve`, `chain:13`, ω = {OMEGA}, t = {T}", "QuTiP's `mesolve`, same subspace"
    yield Line(work, beside, seconds / (ours.seconds - idle.seconds), at_least=30)
    yield Line(f"{work}, the whole process", beside, seconds / ours.seconds)


def steady_state() -> Iterator[Line]:
    """QuTiP gets the faster of two Krylov methods, in place of its default factorisation."""
    ours = fastest(lambda: misca(
        f"spectrum --graph chain:11 --of liouvillian --omega {OMEGA} --eigenvalues 0"))
    sets, generator = driven_chain(11)
    times = []
    for method in ("iterative-bicgstab", "iterative-lgmres"):
        start = time.perf_counter()
        rho = qutip.steadystate(generator, method=method, tol=ACCURACY, maxiter=10**4)
        times.append(time.perf_counter() - start)
        require_agreement(method, ours.value("p_mis"), p_mis_of(sets, rho), ACCURACY)
    yield Line(f"the steady state of `chain:11`, ω = {OMEGA}, the whole process",
               "QuTiP's `steadystate`, same subspace", min(times) / ours.seconds, at_least=10)


def reach(work: str, arguments: str, column: str) -> Iterator[Line]:
    alone, pair = misca(arguments), misca(f"{arguments} --ranks-per-row 2", ranks=2)
    require_agreement(work, alone.value(column), pair.value(column), 1e-9)
    yield from cost(work, alone, at_most_gib=12)
    yield divided_memory(work, alone, pair)


def measure_large() -> Iterator[Line]:
    yield from reach(
        "one noisy cycle, `chain:18`",
        "qca --graph chain:18 --t 10 --cycles 1 --decay 0.01 --dephasing 0.05", "p_mis")
    yield from reach("the gap of the driven `chain:13`",
                     "spectrum --graph chain:13 --of liouvillian --omega 0.5", "gap")
