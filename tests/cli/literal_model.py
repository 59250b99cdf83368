"""The automaton on all 2^N configurations in QuTiP, written from its definition."""

import itertools

import networkx as nx
import numpy as np
import qutip
from scipy.sparse import csr_matrix

EMPTY, OCCUPIED = qutip.fock_dm(2, 0), qutip.fock_dm(2, 1)


def graph6(graph):
    return "g6:" + nx.to_graph6_bytes(graph, header=False).decode().strip()


def sparse(operator):
    """As SciPy's matrix, from QuTiP 4 or 5."""
    return operator.to("csr").data.as_scipy() if hasattr(operator, "to") else operator.data


def solver_options(**options):
    if hasattr(qutip.Qobj, "to"):
        return {**options, "normalize_output": False}
    return qutip.Options(**options, tidy=False)


class LiteralModel:
    """With `independent`, every operator is cut down to the independent sets."""

    def __init__(self, graph, independent=False, decay=0, dephasing=0, weights=None,
                 detunings=None, hopping=0):
        self.graph = graph
        every = list(itertools.product((0, 1), repeat=len(graph)))
        self.kept = [k for k, bits in enumerate(every)
                     if not independent or self.is_independent(bits)]
        self.basis = [every[k] for k in self.kept]
        self.dissipation = [jump for v in graph for jump in self.jumps_of(v)]
        self.noise = [np.sqrt(rate) * self.product({v: factor}) for v in graph
                      for rate, factor in ((decay, qutip.destroy(2)), (dephasing, OCCUPIED))
                      if rate]
        self.hamiltonian = sum(
            (weights[v] if weights else 1) * self.product({v: qutip.sigmax()}, graph[v])
            - (detunings[v] if detunings else 0) * self.product({v: OCCUPIED}) for v in graph)
        for u, v in graph.edges:
            hop = self.product({u: qutip.create(2), v: qutip.destroy(2)}, [*graph[u], *graph[v]])
            self.hamiltonian += hopping * (hop + hop.dag())

    def is_independent(self, bits):
        return not any(bits[u] and bits[v] for u, v in self.graph.edges)

    def product(self, factors, empty=()):
        whole = qutip.tensor([factors.get(v, EMPTY if v in empty else qutip.qeye(2))
                              for v in sorted(self.graph)])
        # QuTiP 5 would keep an array dense, and the Liouvillian with it.
        return qutip.Qobj(csr_matrix(whole.full()[np.ix_(self.kept, self.kept)]))

    def jumps_of(self, v):
        for bits in itertools.product((0, 1), repeat=len(self.graph[v])):
            projectors = {u: OCCUPIED if bit else EMPTY for u, bit in zip(self.graph[v], bits)}
            flip = qutip.destroy(2) if any(bits) else qutip.create(2)
            yield self.product({**projectors, v: flip})

    def liouvillian(self, dissipates, drive):
        jumps = self.noise + (self.dissipation if dissipates else [])
        return qutip.liouvillian(drive * self.hamiltonian, jumps)

    def start(self, initial=""):
        bits = tuple(map(int, initial or "0" * len(self.graph)))
        return qutip.fock_dm(len(self.basis), self.basis.index(bits))

    def evolve(self, theta, t, cycles, initial="", measure=False):
        options = solver_options(atol=1e-13, rtol=1e-12, nsteps=10**6)

        def stage(rho, generator, time):
            return qutip.mesolve(generator, rho, [0, time], options=options).states[-1]

        def relax(rho):
            rho = stage(rho, self.liouvillian(True, 0), t)
            return qutip.Qobj(np.diag(rho.diag())) if measure else rho

        rho = relax(self.start(initial))
        for _ in range(cycles):
            rho = relax(stage(rho, self.liouvillian(False, 1), theta))
        return rho

    def p_mis(self, rho):
        sizes = np.array([sum(bits) * self.is_independent(bits) for bits in self.basis])
        return np.real(np.diag(rho))[sizes == sizes.max()].sum()
