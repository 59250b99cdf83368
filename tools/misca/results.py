"""The reader of the HDF5 format that docs/output.md describes."""

from __future__ import annotations

import os
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import h5py
import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]

FORMAT_VERSION = 2


@dataclass(frozen=True)
class Graph:
    name: str
    n: int
    edges: Array  # (edges, 2), with vertices counted from 0
    labels: list[str]  # the source's name for each vertex
    positions: Array | None  # (n, 3)
    micrometres: bool  # whether the positions have that unit
    weights: Array | None = None  # (n,), if the run had --weights


class Results:
    """The rows of one result file. Columns are held in memory, and the rest is read on demand.

    An unknown number is NaN and an unknown text is "". Rows are counted from 0 within the file.
    """

    def __init__(self, path: str | os.PathLike[str]) -> None:
        self.path = Path(path)
        with _open(self.path) as file:
            #: format_version, version, commit, libraries, ranks, threads and others.
            self.attributes: dict[str, Any] = dict(file.attrs)
            self.command: str = self.attributes["command"]
            #: The resolved options, as text that --config accepts.
            self.config: str = file["config"].asstr()[()]
            self.columns: list[str] = list(file["results"].attrs["columns"])
            self.series_names: list[str] = list(file["series"].attrs["series"])
            #: Whether the run had --weights, so that the best sets are the heaviest.
            self.weighted: bool = "weights" in file["graphs"]
            self._values = {name: _read(file["results"][name]) for name in self.columns}
            self._about = {name: dict(file[group][name].attrs) for group, names in
                           (("series", self.series_names), ("results", self.columns))
                           for name in names}
            self._graph_indices = _read(file["graphs/graph_index"])

    def __len__(self) -> int:
        return len(self._values["row"])

    def __contains__(self, column: str) -> bool:
        return column in self._values

    def __getitem__(self, column: str) -> Array:
        return self._values[self._known(column, self.columns)]

    def __repr__(self) -> str:
        return f"<misca.Results of {self.command}: {len(self)} rows in {str(self.path)!r}>"

    def description(self, name: str) -> str:
        """What a column or a series holds."""
        return str(self._about[self._known(name, list(self._about))]["description"])

    def unit(self, name: str) -> str:
        """The unit of a column or a series, or ""."""
        return str(self._about[self._known(name, list(self._about))]["unit"])

    def series(self, name: str, row: int) -> Array:
        """A curve, a histogram or another array of a row. It is empty if the row has none."""
        with _open(self.path) as file:
            return _part(file["series"][self._known(name, self.series_names)], self._place(row))

    def graph(self, row: int) -> Graph:
        index = self["graph_index"][self._place(row)]
        place = int(np.searchsorted(self._graph_indices, index))
        with _open(self.path) as file:
            graphs = file["graphs"]
            n = int(graphs["n"][place])
            labels = _part(graphs["labels"], place)
            positions = _part(graphs["positions"], place)
            return Graph(graphs["name"].asstr()[place], n,
                         _part(graphs["edges"], place).astype(np.int64),
                         list(labels) or [str(vertex) for vertex in range(n)],
                         positions if len(positions) else None,
                         bool(graphs["micrometres"][place]),
                         _part(graphs["weights"], place) if self.weighted else None)

    def state(self, row: int) -> dict[str, Array]:
        """The arrays that --save-state stored for a row, by name."""
        name = str(self["row"][self._place(row)])
        with _open(self.path) as file:
            if name not in file["states"]:
                raise KeyError(f"row {row} has no state. --save-state stores one")
            return {key: _read(dataset) for key, dataset in file["states"][name].items()}

    def _place(self, row: int) -> int:
        if not -len(self) <= row < len(self):
            raise IndexError(f"there is no row {row} among the {len(self)} of {self.path}")
        return row % len(self)

    def _known(self, name: str, names: list[str]) -> str:
        if name not in names:
            raise KeyError(f"{self.path} has no {name}. It has {', '.join(names)}")
        return name


def load(path: str | os.PathLike[str]) -> Results:
    """Opens a finished result file. Raises OSError or ValueError if it is not one."""
    return Results(path)


def _open(path: Path) -> h5py.File:
    if not path.exists():
        unfinished = Path(f"{path}.partial").exists()
        raise FileNotFoundError(f"{path} is not finished. --resume goes on" if unfinished
                                else f"there is no file {path}")
    if not h5py.is_hdf5(path):
        raise ValueError(f"{path} is not an HDF5 file")
    file = h5py.File(path, "r")
    version = file.attrs.get("format_version")
    if version is None or version > FORMAT_VERSION:
        file.close()
        raise ValueError(f"misca did not write {path}" if version is None
                         else f"{path} has format version {version}, which needs a later misca")
    return file


def _read(dataset: h5py.Dataset, lines: slice = slice(None)) -> Array:
    """Text comes as Python strings, so one long note does not widen a million short ones."""
    source = dataset.asstr() if h5py.check_string_dtype(dataset.dtype) else dataset
    return np.asarray(source[lines])


def _part(ragged: h5py.Group, place: int) -> Array:
    start, end = ragged["offsets"][place:place + 2]
    return _read(ragged["values"], slice(start, end))
