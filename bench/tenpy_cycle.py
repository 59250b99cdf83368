"""The first relaxation and one noisy cycle on a chain, by each of TeNPy's methods."""

from __future__ import annotations

import math
import sys
import time
import warnings
from dataclasses import dataclass
from functools import reduce
from typing import Any

import numpy as np
import tenpy
from numpy.typing import NDArray

Matrix = NDArray[np.float64]
Term = tuple[float, dict[int, Matrix], dict[int, Matrix]]

THETA, T, DECAY, DEPHASING = 0.3, 10.0, 0.01, 0.05
ONE, EMPTY, OCCUPIED = np.eye(2), np.diag([1.0, 0.0]), np.diag([0.0, 1.0])
FILL = np.array([[0.0, 0.0], [1.0, 0.0]])


@dataclass(frozen=True)
class Settings:
    engine: str
    cell: int  # vertices in a site; two make all terms neighbourly, and have only three states
    step: float
    cutoff: float
    order: int | str = 2


def terms_of(n: int, driven: bool) -> list[Term]:
    """The Liouvillian in the real gauge, as rates with the operators on the ket and on the bra."""
    terms: list[Term] = []
    for v in range(n):
        free = {u: EMPTY for u in (v - 1, v + 1) if 0 <= u < n}
        jumps = [(DECAY, {v: FILL.T}), (DEPHASING, {v: OCCUPIED})]
        if driven:
            turn = {**free, v: FILL.T - FILL}
            terms += [(1.0, turn, {}), (1.0, {}, turn)]
        else:
            jumps.append((1.0, {**free, v: FILL}))
        for rate, jump in jumps:
            loss = {u: op.T @ op for u, op in jump.items()}
            terms += [(rate, jump, jump), (-rate / 2, loss, {}), (-rate / 2, {}, loss)]
    return terms


def on_cell(ops: dict[int, Matrix], index: int, cell: int) -> Any:
    whole = reduce(np.kron, [ops.get(cell * index + k, ONE) for k in range(cell)])
    return whole[:cell + 1, :cell + 1]


def model_of(n: int, cell: int, site: Any, driven: bool) -> Any:
    """With H = −L, so that imaginary time is the time of the master equation."""
    names: dict[bytes, str] = {}
    products, rates = [], []
    for rate, ket, bra in terms_of(n, driven):
        product = []
        for index in sorted({v // cell for v in [*ket, *bra]}):
            op = np.kron(on_cell(ket, index, cell), on_cell(bra, index, cell))
            if op.tobytes() not in names:
                names[op.tobytes()] = f"op{len(site.opnames)}"
                site.add_op(names[op.tobytes()], op, hc=False)
            product.append((names[op.tobytes()], index))
        products.append(product)
        rates.append(-rate)
    lattice = tenpy.Chain(n // cell, site)
    graph = tenpy.networks.mpo.MPOGraph.from_term_list(
        tenpy.networks.terms.TermList(products, rates), lattice.mps_sites(), "finite",
        unit_cell_width=n // cell)
    model = tenpy.MPOModel(lattice, graph.build_MPO())
    model.explicit_plus_hc = False
    return model


def evolve(state: Any, model: Any, duration: float, step: float, settings: Settings) -> None:
    steps = math.ceil(duration / step)
    options: dict[str, Any] = {"trunc_params": {"svd_min": settings.cutoff, "chi_max": 100},
                               "max_trunc_err": None}
    if settings.engine.endswith("TEBDEngine"):
        engine = getattr(tenpy.algorithms.tebd, settings.engine)(
            state, model,
            {**options, "max_delta_t": None, "cbe_expand": 0.5, "cbe_min_block_increase": 4,
             "compute_err": False})
        engine.calc_U(settings.order, duration / steps, type_evo="imag")
        engine.evolve(steps, duration / steps)
        state.canonical_form()
        return
    getattr(tenpy, settings.engine)(state, model, {
        **options, "N_steps": steps, "dt": -1j * duration / steps, "order": settings.order,
        "max_dt": None, "compression_method": "zip_up", "m_temp": 2, "trunc_weight": 0.3,
        "lanczos_params": {"hermitian": False, "P_tol": settings.cutoff**2, "N_max": 30}}).run()


def mean_size(state: Any, cell: int) -> float:
    trace, size = np.ones(1), np.zeros(1)
    sizes = np.diag([0.0, 1.0, 1.0][:cell + 1])
    for index in range(state.L):
        tensor = state.get_B(index).transpose(["vL", "p", "vR"]).to_ndarray()
        summed, counted = (np.einsum("lpr,p->lr", tensor, weights.ravel())
                           for weights in (np.eye(cell + 1), sizes))
        trace, size = trace @ summed, size @ summed + trace @ counted
    return float((size[0] / trace[0]).real)


def run_cycle(n: int, settings: Settings) -> tuple[float, float]:
    """The mean size, and the seconds without those that build the models."""
    warnings.simplefilter("ignore")
    site = tenpy.Site(tenpy.LegCharge.from_trivial((settings.cell + 1)**2), sort_charge=False)
    relax, drive = (model_of(n, settings.cell, site, driven) for driven in (False, True))
    if settings.engine.endswith("TEBDEngine"):
        relax, drive = map(tenpy.NearestNeighborModel.from_MPOModel, (relax, drive))
    cells = n // settings.cell
    state = tenpy.MPS.from_product_state([site] * cells, [0] * cells, unit_cell_width=cells)
    start = time.process_time()
    for model, duration, share in (relax, T, 1), (drive, THETA, 0.5), (relax, T, 1):
        # Steps grow as the state settles.
        early = min(duration, 2.0)
        evolve(state, model, early, share * settings.step, settings)
        if duration > early:
            evolve(state, model, duration - early, 2 * settings.step, settings)
    return mean_size(state, settings.cell), time.process_time() - start


if __name__ == "__main__":
    vertices, name, width, dt, cut, kind = sys.argv[1:]
    print(*run_cycle(int(vertices), Settings(name, int(width), float(dt), float(cut),
                                             int(kind) if kind.isdigit() else kind)))
