"""Turns keywords into the program's arguments, by its own description of its options."""

from __future__ import annotations

import difflib
import hashlib
import os
from typing import Any, Iterable

import numpy as np

from . import inputs
from .errors import InputError
from .program import Program


def _hint(name: str, known: Iterable[str]) -> str:
    close = difflib.get_close_matches(name, list(known), 1)
    return f" (did you mean {close[0]}?)" if close else ""


def _text(value: Any) -> str:
    if isinstance(value, (str, os.PathLike)):
        return os.fsdecode(value)
    if isinstance(value, (set, frozenset, dict)):
        raise TypeError(f"{value!r} has no order. Give a list")
    if isinstance(value, (np.ndarray, np.generic)):
        value = value.tolist()
    return ",".join(map(_text, value)) if isinstance(value, Iterable) else str(value)


class Call:
    """One command with its options, and the graph files that it needs in its working folder."""

    def __init__(self, program: Program, command: str, graph: Any, keywords: dict[str, Any]):
        if command not in program.commands:
            raise InputError(f"unknown command {command!r}{_hint(command, program.commands)}. "
                             f"There are {', '.join(program.commands)}")
        self.program, self.command = program, command
        self.types = program.commands[command]
        self.files: list[inputs.GraphFile] = []
        self.options: list[tuple[str, str]] = []

        keywords = {key: value for key, value in keywords.items() if value is not None}
        graphs = inputs.listed(graph)
        weights = self._take_node_weights(keywords, graphs)
        self.in_memory = not all(isinstance(one, (str, os.PathLike)) for one in graphs)
        for place, one in enumerate(graphs):
            if isinstance(one, (str, os.PathLike)):
                is_file = isinstance(one, os.PathLike) or os.path.exists(one)
                self.options.append(("graph", self._path(one) if is_file else str(one)))
            else:
                self.files.append(inputs.as_file(one, f"-{place}" * (len(graphs) > 1), weights))
                self.options.append(("graph", self.files[-1].name))
        for key, value in keywords.items():
            self._add(key, value)

    def get(self, option: str) -> str | None:
        return dict(self.options).get(option)

    def arguments(self) -> list[str]:
        return [self.command, *(f"--{name}" if self.types[name] == "flag" else f"--{name}={value}"
                                for name, value in self.options)]

    def fingerprint(self) -> str:
        """Equal for calls that can go on with each other's work."""
        options = sorted((pair for pair in self.options if pair[0] not in self.program.incidental),
                         key=lambda pair: pair[0])
        read = [os.stat(value) for name, value in options
                if (name == "graph" or self.types[name] == "input_file") and os.path.exists(value)]
        digest = hashlib.sha256(ascii((self.program.version, self.command, options, os.getcwd(),
                                       [(s.st_size, s.st_mtime_ns) for s in read])).encode())
        for file in self.files:
            digest.update(file.content)
        return digest.hexdigest()[:24]

    @staticmethod
    def _take_node_weights(keywords: dict[str, Any], graphs: list[Any]) -> Any:
        """Those that go into the files of NetworkX graphs, and leave `--weights file` behind."""
        weights = keywords.pop("weights", False)
        if isinstance(weights, (bool, np.bool_)):
            keywords.update({"weights": "file"} if weights else {})
            return None
        if isinstance(weights, str) and "," in weights:
            weights = weights.split(",")
        is_option = isinstance(weights, str) and (weights == "file" or ":" in weights)
        if is_option or not graphs or not all(map(inputs.is_networkx, graphs)):
            if hasattr(weights, "keys") and not hasattr(weights, "__array__"):
                raise TypeError("weights by node need NetworkX graphs. Give a list")
            keywords["weights"] = weights
            return None
        keywords["weights"] = "file"
        return weights

    def _path(self, path: Any) -> str:
        """The program works in the folder of the graph files, if there are any."""
        text = os.path.expanduser(os.fsdecode(path))
        return os.path.abspath(text) if self.in_memory and text != "-" else text

    def _add(self, keyword: str, value: Any) -> None:
        name = keyword.replace("_", "-")
        if name not in self.types:
            known = (option.replace("-", "_") for option in self.types)
            raise TypeError(f"{self.command} has no option {keyword}{_hint(keyword, known)}")
        if self.types[name] == "flag":
            if not isinstance(value, (int, np.bool_, np.integer)):
                raise TypeError(f"{keyword} is True or False, and not {value!r}")
            self.options += [(name, "")] if value else []
        elif isinstance(value, (bool, np.bool_)):
            raise TypeError(f"{keyword} takes a value, and not {value}")
        else:
            is_file = self.types[name].endswith("_file")
            self.options.append((name, self._path(value) if is_file else _text(value)))
