"""The rows of a study as columns, and their means over the random graphs."""

from __future__ import annotations

from dataclasses import dataclass
from pathlib import Path
from typing import Iterator

import numpy as np

import misca
from misca.results import Array


@dataclass(frozen=True)
class Table:
    columns: dict[str, Array]

    @staticmethod
    def read(folder: Path, *studies: str) -> Table:
        """The rows of the studies, but for graphs that cannot exist."""
        files = [misca.load(folder / f"{study}.h5") for study in studies]
        table = Table({name: np.concatenate([file[name] for file in files])
                       for name in files[0].columns})
        return table.where(table["status"] != "impossible")

    def __getitem__(self, name: str) -> Array:
        return self.columns[name]

    def __len__(self) -> int:
        return len(next(iter(self.columns.values())))

    def where(self, chosen: Array) -> Table:
        return Table({name: values[chosen] for name, values in self.columns.items()})

    def at(self, **values: float | str) -> Table:
        return self.where(np.all([self[name] == value for name, value in values.items()], axis=0))

    def by(self, name: str) -> Iterator[tuple[float, Table]]:
        """Each value of a column, rising, with its rows."""
        for value in np.unique(self[name]):
            yield value, self.where(self[name] == value)

    def means(self, name: str, *keys: str) -> Table:
        """For each value of the keys, the `mean`, its standard `error` and the `deviation`."""
        if np.isnan(self[name]).any():
            raise ValueError(f"{name} is unknown in some rows: see the column `note`")
        points, group = np.unique(np.column_stack([self[key] for key in keys]), axis=0,
                                  return_inverse=True)
        count = np.bincount(group)
        mean = np.bincount(group, self[name]) / count
        deviation = np.sqrt(np.bincount(group, (self[name] - mean[group]) ** 2) / (count - 1))
        return Table({**dict(zip(keys, points.T)), "mean": mean, "deviation": deviation,
                      "error": deviation / np.sqrt(count)})
