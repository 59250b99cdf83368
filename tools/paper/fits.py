"""Unweighted least squares. Standard errors come from the scatter about the fit."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from misca.results import Array


@dataclass(frozen=True)
class Estimate:
    value: float
    error: float

    def __str__(self) -> str:
        """As in 71.2(9), with one digit of the error."""
        if self.error == 0:
            return f"{self.value:g}"
        places = max(0, -int(f"{self.error:.0e}".partition("e")[2]))
        return f"{self.value:.{places}f}({self.error * 10**places:.0f})".replace("-", "−")


def linear(y: Array, *terms: Array) -> list[Estimate]:
    """The coefficients of y = c₀ + c₁·terms[0] + c₂·terms[1] + …"""
    design = np.column_stack([np.ones(len(y)), *terms])
    freedom = len(y) - design.shape[1]
    if freedom < 1 or not np.isfinite(design).all() or not np.isfinite(y).all():
        raise ValueError("a fit needs more points than coefficients, all of them known")
    inverse = np.linalg.pinv(design)
    coefficients = inverse @ y
    variance = np.sum((y - design @ coefficients) ** 2) / freedom
    errors = np.sqrt(variance * np.sum(inverse**2, axis=1))
    return [Estimate(float(value), float(error)) for value, error in zip(coefficients, errors)]


def rmse(y: Array, fitted: Array) -> float:
    return float(np.sqrt(np.mean((y - fitted) ** 2)))


@dataclass(frozen=True)
class PowerLaw:
    """y = factor · x^exponent, fitted as a straight line in ln x and ln y."""

    factor: Estimate
    exponent: Estimate

    @staticmethod
    def fit(x: Array, y: Array) -> PowerLaw:
        intercept, slope = linear(np.log(y), np.log(x))
        factor = math.exp(intercept.value)
        return PowerLaw(Estimate(factor, factor * intercept.error), slope)

    def __call__(self, x: Array) -> Array:
        return np.asarray(self.factor.value * x**self.exponent.value)

    def formula(self, x: str) -> str:
        return f"{self.factor} ${x}^{{{self.exponent}}}$"


@dataclass(frozen=True)
class Exponential:
    """ln y = intercept + slope · x."""

    intercept: Estimate
    slope: Estimate

    @staticmethod
    def fit(x: Array, y: Array) -> Exponential:
        return Exponential(*linear(np.log(y), x))

    def __call__(self, x: Array) -> Array:
        return np.asarray(np.exp(self.intercept.value + self.slope.value * x))

    def formula(self, x: str) -> str:
        return f"exp[{self.intercept} + {self.slope} ${x}$]"


@dataclass(frozen=True)
class Logarithmic:
    """T = constant + per_size · ln N − per_degree · ln k."""

    constant: Estimate
    per_size: Estimate
    per_degree: Estimate

    @staticmethod
    def fit(n: Array, k: Array, time: Array) -> Logarithmic:
        return Logarithmic(*linear(time, np.log(n), -np.log(k)))

    def __call__(self, n: Array, k: Array) -> Array:
        return np.asarray(self.constant.value + self.per_size.value * np.log(n)
                          - self.per_degree.value * np.log(k))


@dataclass(frozen=True)
class Plateau:
    """1 − P∞ = θ²/(Fθ² + G), fitted as the straight line θ²/(1 − P∞) in θ²."""

    g: Estimate
    f: Estimate

    @staticmethod
    def fit(theta: Array, limit: Array) -> Plateau:
        return Plateau(*linear(theta**2 / (1 - limit), theta**2))

    def __call__(self, theta: Array) -> Array:
        """1 − P∞."""
        return np.asarray(theta**2 / (self.f.value * theta**2 + self.g.value))
