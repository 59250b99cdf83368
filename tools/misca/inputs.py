"""Turns graphs that are in memory into files that the program reads."""

from __future__ import annotations

import io
import json
import math
import os
import re
from collections import Counter
from dataclasses import dataclass
from typing import Any, Hashable, Mapping, Sequence

import numpy as np

from .errors import InputError


@dataclass(frozen=True)
class GraphFile:
    name: str
    content: bytes
    nodes: list[Hashable] | None = None  # The user's label of each vertex.


def is_networkx(graph: Any) -> bool:
    return hasattr(graph, "nodes") and hasattr(graph, "edges") and hasattr(graph, "is_directed")


def _is_sparse(graph: Any) -> bool:
    return hasattr(graph, "tocoo")


def _is_table(graph: Any) -> bool:
    """An array, or nested lists that could be one."""
    if isinstance(graph, (list, tuple)):
        return bool(graph) and all(
            isinstance(row, (list, tuple, np.ndarray)) and len(row) and np.isscalar(row[0])
            and not isinstance(row[0], str) for row in graph)
    return hasattr(graph, "__array__")


def listed(graph: Any) -> list[Any]:
    """The graphs that the keyword `graph` stands for."""
    if graph is None:
        return []
    if isinstance(graph, (str, os.PathLike)) or is_networkx(graph) or _is_sparse(graph):
        return [graph]
    if _is_table(graph):
        return list(graph) if getattr(graph, "ndim", 2) == 3 else [graph]
    if isinstance(graph, (Mapping, bytes)) or not hasattr(graph, "__iter__"):
        raise _no_graph(graph)
    return list(graph)


def _no_graph(graph: Any) -> TypeError:
    return TypeError("a graph is a name, a path, a NetworkX graph, positions or a matrix, "
                     f"and not {type(graph).__name__}")


def as_file(graph: Any, suffix: str, weights: Any) -> GraphFile:
    """`weights`, unless None, replace those of a NetworkX graph's nodes."""
    if is_networkx(graph):
        name = re.sub(r"\W+", "_", str(graph.name))[:40].strip("_") or "graph"
        return GraphFile(f"{name}{suffix}.json", _node_link(graph, weights), list(graph.nodes))
    if _is_sparse(graph):
        return GraphFile(f"matrix{suffix}.mtx", _matrix_market(graph))
    if not _is_table(graph):
        raise _no_graph(graph)
    try:
        table = np.asarray(graph)
        table = table if table.dtype.kind in "biuf" else table.astype(float)
    except (TypeError, ValueError) as error:
        raise InputError(f"the graph is not a table of numbers: {error}") from None
    np.save(buffer := io.BytesIO(), table, allow_pickle=False)
    return GraphFile(f"array{suffix}.npy", buffer.getvalue())


def _matrix_market(matrix: Any) -> bytes:
    from scipy.io import mmwrite
    from scipy.sparse import coo_matrix

    mmwrite(buffer := io.BytesIO(), coo_matrix(matrix, dtype=float))
    return buffer.getvalue()


def _texts(nodes: Sequence[Hashable]) -> list[str]:
    """A text for each node, which tells even 1 from "1"."""
    def distinct(texts: list[str]) -> bool:
        return len(set(texts)) == len(texts)

    def plain(text: str) -> bool:
        return bool(text) and text == text.strip() and text.isprintable()

    texts = [text if plain(text := str(node)) else ascii(text) for node in nodes]
    if distinct(texts):
        return texts
    uses = Counter(texts)
    apart = [text if uses[text] == 1 else ascii(node) for text, node in zip(texts, nodes)]
    return apart if distinct(apart) else [f"{text}#{i}" for i, text in enumerate(texts)]


def _number(value: Any) -> float | str:
    """What is no finite number goes as text, so that the program can name its vertex."""
    try:
        return float(value) if math.isfinite(float(value)) else str(value)
    except (TypeError, ValueError):
        return str(value)


def _weights_by_node(graph: Any, weights: Any) -> Mapping[Hashable, Any]:
    if weights is None or isinstance(weights, str):
        return {node: value for node, value in graph.nodes(data=weights or "weight")
                if value is not None}
    if hasattr(weights, "keys"):
        if strangers := [node for node in weights.keys() if node not in graph]:
            raise InputError(f"weights names {strangers[0]!r}, which is no node")
        return dict(weights)
    if len(weights) != len(graph):
        raise InputError(f"there are {len(weights)} weights for {len(graph)} nodes")
    return dict(zip(graph.nodes, weights))


def _position(attributes: Mapping[str, Any]) -> list[float | str] | None:
    for key in ("pos", "position", "coords", "coordinates"):
        if np.ndim(attributes.get(key, 0)) == 1:
            return [_number(value) for value in attributes[key]]
    if "x" in attributes and "y" in attributes:
        return [_number(attributes[key]) for key in "xyz" if key in attributes]
    return None


def _node_link(graph: Any, weights: Any) -> bytes:
    ids = dict(zip(graph.nodes, _texts(list(graph.nodes))))
    weight_of = _weights_by_node(graph, weights)
    if isinstance(weights, str) and not weight_of:
        raise InputError(f"no node has the attribute {weights!r}, which weights names")
    nodes = []
    for node, attributes in graph.nodes(data=True):
        entry: dict[str, Any] = {"id": ids[node]}
        if node in weight_of:
            entry["weight"] = _number(weight_of[node])
        if position := _position(attributes):
            entry["pos"] = position
        nodes.append(entry)
    unit = {"unit": str(graph.graph["unit"])} if "unit" in graph.graph else {}
    return json.dumps({
        "directed": graph.is_directed(),
        "graph": {"keep_order": True, **unit},
        "nodes": nodes,
        "links": [{"source": ids[u], "target": ids[v]} for u, v in graph.edges()]}).encode()
