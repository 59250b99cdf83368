"""What the studies found: the points and fits that the figures and the comparison share."""

from __future__ import annotations

from pathlib import Path

import numpy as np

import misca
from misca.results import Array

from .fits import Exponential, Logarithmic, Plateau, PowerLaw
from .studies import FAMILIES, PCA_GRID
from .tables import Table


class Findings:
    def __init__(self, folder: Path) -> None:
        self._folder = folder

        grid = Table.read(folder, *(study.name for study in PCA_GRID))
        self.p_mis = grid.means("p_mis", "n", "k", "p")
        self.steps = grid.means("mean_steps", "n", "k", "p")

        self.steps_by_n = self._steps_by("n")
        self.steps_by_k = self._steps_by("k")
        self.steps_by_n_fit = {family: PowerLaw.fit(points["n"], points["mean"])
                               for family, points in self.steps_by_n.items()}
        self.steps_by_k_fit = {family: Exponential.fit(points["k"], points["mean"])
                               for family, points in self.steps_by_k.items()}

        times = self.times = Table.read(folder, "relaxation").means("time_overlap", "n", "k")
        self.times_power_fit = PowerLaw.fit(times["n"] / times["k"], times["mean"])
        self.times_log_fit = Logarithmic.fit(times["n"], times["k"], times["mean"])

        self.chains = Table.read(folder, "cycles-chains")
        self.chains_fit = PowerLaw.fit(self.chains["n"], self.chains["cycles_to_target"])
        self.unit_disk = Table.read(folder, "cycles-unit-disk")
        self.angle_scan = Table.read(folder, "failures")
        self.chain7 = Table.read(folder, "chain7")

        self.examples = Table.read(folder, "appendix-pca")
        self.short_chains = Table.read(folder, "appendix-chains")
        self.plateau_fit = {int(n): Plateau.fit(rows["theta"], rows["p_mis_limit"])
                            for n, rows in self.short_chains.by("n")}
        self.angles = Table.read(folder, "appendix-angles")

    def series(self, study: str, name: str, rows: Table) -> Array:
        """A series of the one row in `rows`."""
        return misca.load(self._folder / f"{study}.h5").series(name, rows["row"].item())

    def curve(self, study: str, rows: Table) -> tuple[Array, Array]:
        """The cycles that the one row asked for, and P_MIS after each."""
        cycles = self.series(study, "curve/cycle", rows)
        asked = cycles <= rows["cycles"].item()
        return cycles[asked], self.series(study, "curve/p_mis", rows)[asked]

    def _steps_by(self, key: str) -> dict[str, Table]:
        return {family: Table.read(self._folder, f"steps-{key}-{family}").means("mean_steps", key)
                for family in FAMILIES}


def failing(rows: Table) -> Table:
    """The rows that are known never to reach the target."""
    return rows.where(np.isnan(rows["cycles_to_target"]) & (rows["status"] == "ok"))
