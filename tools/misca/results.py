"""The reader of the HDF5 format that docs/output.md describes."""

from __future__ import annotations

import os
import shutil
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Any, Hashable, Mapping

import h5py
import numpy as np
from numpy.typing import NDArray

from .table import as_html, as_text

if TYPE_CHECKING:
    import pandas
    from matplotlib.figure import Figure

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
    nodes: list[Hashable] = field(default_factory=list)  # NetworkX's own, or else the labels

    def __post_init__(self) -> None:
        if not self.nodes:
            numbers = all(label.isascii() and label.isdigit() and label == str(int(label))
                          for label in self.labels)
            self.nodes.extend(map(int, self.labels) if numbers else self.labels)


class Results:
    """The rows of one result file. Columns are held in memory, and the rest is read on demand.

    An unknown number is NaN and an unknown text is "". Rows are counted from 0 within the file.
    """

    def __init__(self, path: str | os.PathLike[str],
                 nodes: Mapping[str, list[Hashable]] | None = None) -> None:
        self.path = Path(path)
        self._nodes = nodes or {}  # By the graph's name.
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

    def __str__(self) -> str:
        return as_text(self)

    def _repr_html_(self) -> str:
        return as_html(self)

    def about(self, name: str) -> dict[str, Any]:
        """The attributes of a column or a series."""
        return self._about[self._known(name, list(self._about))]

    def description(self, name: str) -> str:
        """What a column or a series holds."""
        return str(self.about(name)["description"])

    def unit(self, name: str) -> str:
        """The unit of a column or a series, or ""."""
        return str(self.about(name)["unit"])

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
            name = graphs["name"].asstr()[place]
            return Graph(name, n, _part(graphs["edges"], place).astype(np.int64),
                         list(labels) or [str(vertex) for vertex in range(n)],
                         positions if len(positions) else None,
                         bool(graphs["micrometres"][place]),
                         _part(graphs["weights"], place) if self.weighted else None,
                         list(self._nodes.get(name, ())))

    def best_set(self, row: int = 0) -> set[Hashable]:
        """The best set that a row found, as nodes of its graph."""
        vertices, nodes = self.series("best_set", row), self.graph(row).nodes
        if not len(vertices):
            raise KeyError(f"row {row} has no best set")
        return {nodes[vertex] for vertex in vertices}

    def sets(self, name: str, row: int = 0) -> list[set[Hashable]]:
        """As nodes: the "maximal_sets" or the "shots" of a row, or the "optima" of solve --all."""
        nodes = self.graph(row).nodes
        if name == "optima":
            ends = np.cumsum(self.series("optima_sizes", row))
            return [{nodes[vertex] for vertex in vertices}
                    for vertices in np.split(self.series("optima_vertices", row), ends)[:-1]]
        return [{node for node, bit in zip(nodes, bits) if bit == "1"}
                for bits in self.series(f"{name}/bits", row)]

    def by_node(self, name: str, row: int = 0) -> dict[Hashable, Any]:
        """A series with one value for each vertex, such as "vertices/density"."""
        values, nodes = self.series(name, row), self.graph(row).nodes
        if len(values) != len(nodes):
            raise ValueError(f"{name} has {len(values)} values for the {len(nodes)} nodes")
        return dict(zip(nodes, values.tolist()))

    def to_pandas(self) -> pandas.DataFrame:
        """All columns. An unknown number is NaN."""
        import pandas
        return pandas.DataFrame(self._values)

    def plot(self, path: str | os.PathLike[str] | None = None, row: int | None = None,
             columns: list[str] | str | None = None) -> Figure:
        """The picture of misca-plot: of all rows, of one, or of some columns. `path` saves it."""
        import matplotlib
        from . import style
        from .plot.pictures import draw
        with matplotlib.rc_context():
            picture = draw(self, row, [columns] if isinstance(columns, str) else columns)
            if path is not None:
                style.save(picture, path)
        return picture

    def save(self, path: str | os.PathLike[str]) -> None:
        """Copies the result file, to a name that is not taken."""
        with open(self.path, "rb") as source, open(path, "xb") as copy:
            shutil.copyfileobj(source, copy)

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
