"""The numbers and formulas of the paper, as it prints them.

Dell'Anna, Grotti, Giardinelli: Maximum Independent Set via Probabilistic and Quantum Cellular
Automata.
"""

from __future__ import annotations

import numpy as np

from misca.results import Array

from .fits import Estimate, Exponential, Plateau, PowerLaw

STEPS_AGAINST_N = PowerLaw(Estimate(71.2, 0.9), Estimate(0.12, 0.08))
STEPS_AGAINST_N_RMSE = Estimate(3.98, 0.08)
STEPS_AGAINST_K = Exponential(Estimate(1.66, 0.03), Estimate(0.89, 0.06))
STEPS_AGAINST_K_RMSE = Estimate(0.23, 0.08)
RELAXATION = PowerLaw(Estimate(2.48, 0.06), Estimate(0.50, 0.03))  # of N/k
RELAXATION_RMSE = 0.18
CYCLES = PowerLaw(Estimate(0.70, 0.08), Estimate(3.12, 0.01))
CYCLES_RMSE = 0.22
FAILING_SHARE = 0.07

#: By the sites of the chain.
PLATEAU = {3: Plateau(f=Estimate(3 / 4, 0), g=Estimate(1, 0)),
           5: Plateau(f=Estimate(147 / 160, 0), g=Estimate(5 / 16, 0))}

HOUSE_LIMIT = 2 / 3
HOUSE_STATIONARY_STATES = 8


def paw(p: Array) -> Array:
    """P_MIS of the probabilistic automaton on the graph of 4 vertices."""
    q = 1 - p
    to_maximum = p**3 * q + 2 * p**2 * q**2 + 3 * p * q**3
    return np.asarray(to_maximum / (to_maximum + p * q**3))


def house(p: Array) -> Array:
    """The same on the house."""
    q = 1 - p
    g1 = (p**7 + 7 * p**6 * q + 18 * p**5 * q**2 + 22 * p**4 * q**3 + 13 * p**3 * q**4
          + 10 * p**2 * q**5 + q**7)
    g2 = p**4 + 3 * p**3 * q + 4 * p**2 * q**2 + q**4
    g3 = p**3 + 2 * p**2 * q + q**3
    via_g2 = 2 * (p**5 * q**2 + 2 * p**4 * q**3 + 2 * p**3 * q**4 + p * q**6) / (1 - g2)
    via_g3 = 2 * (p**4 * q**3 + 2 * p**3 * q**4 + p * q**6) / (1 - g3)
    pair = 2 * p * q / (1 - p**2 - q**2)
    paths = [2 * p**3 * q**4, via_g2 * 2 * p * q**3, via_g2 * (p**3 * q + p * q**3) * pair,
             via_g3 * p**2 * q, (p**4 * q**3 + p**2 * q**5) * pair, via_g3 * 2 * p * q**2,
             4 * p**2 * q**5]
    return np.asarray(sum(paths) / (1 - g1))


def three_sites(theta: float, cycles: Array) -> Array:
    """P_MIS after so many cycles, by the recursion P ← KP + Z to the fourth order in θ."""
    kept = 1 - 2 * theta**2 / 3 - theta**4 / 6
    limit = (2 * theta**2 / 3 - theta**4 / 6) / (1 - kept)
    return np.asarray(limit + (2 / 3 - limit) * kept**cycles)


def critical_angle(target: float) -> float:
    """The largest θ at which 3 sites reach the target: the paper's M."""
    return float(np.sqrt(4 * (1 - target) / (1 + 3 * target)))
