"""The shape of a sweep: which columns it ran over, and the means over its random graphs."""

from __future__ import annotations

import re
from dataclasses import dataclass

import numpy as np

from ..results import Array, Results

FAMILY_COLUMNS = ("family", "n", "k", "filling")

# The columns of the options whose own names are taken by results.
RENAMED = {"seconds": "seconds_allowed", "bond": "max_bond"}


@dataclass(frozen=True)
class Point:
    """One quantity at one place of the sweep."""

    value: float = np.nan
    below: float = 0  # the lengths of the error bar
    above: float = 0
    complete: bool = True  # False for a mean that leaves out unknown values


def is_numeric(values: Array) -> bool:
    return values.dtype.kind in "fi"


def is_best(results: Results, row: int, weight: Array | float) -> Array:
    """Whether independent sets of this weight, or without weights of this size, are optimal."""
    best = results["mis_weight" if results.weighted else "mis_size"][row]
    return np.asarray(np.isclose(weight, best, rtol=1e-9, atol=0))


def varies(values: Array) -> bool:
    return len(np.unique(values)) > 1


def swept_options(results: Results) -> list[str]:
    """The options that were given several values. Others may vary too, where `auto` chose them."""
    lists = re.findall(r"^([\w-]+) = .*[,:]", results.config, re.MULTILINE)
    names = dict.fromkeys(RENAMED.get(name, name.replace("-", "_")) for name in lists)
    return [name for name in names if name in results and name != "graph" and varies(results[name])]


def swept_columns(results: Results) -> list[str]:
    """The axes of the sweep. Random graphs that differ only in their instance share a place."""
    options = swept_options(results)
    if (results["family"] != "").all() or not varies(results["graph"]):
        return options
    options = [name for name in options if name not in FAMILY_COLUMNS]
    kinds = {name.partition(":")[0] for name in results["graph"]}
    one_for_each_size = len(set(results["n"])) == len(set(results["graph"])) > 2
    return ["n" if len(kinds) == 1 and one_for_each_size else "graph", *options]


def groups(results: Results, columns: list[str], rows: Array) -> list[Array]:
    """Splits rows by their values in these columns, in the order in which they first appear."""
    codes = np.zeros(len(rows), dtype=np.int64)
    for column in columns:
        digits = np.unique(results[column][rows], return_inverse=True)[1]
        codes = np.unique(codes * len(rows) + digits, return_inverse=True)[1]
    order = np.argsort(codes, kind="stable")
    parts = np.split(rows[order], np.flatnonzero(np.diff(codes[order])) + 1)
    return sorted(parts, key=lambda part: int(part[0]))


def distinct_rows(results: Results) -> Array:
    """Without the repeats of a row that does not use a swept option."""
    rows = np.arange(len(results))
    options = swept_options(results)
    if not any(is_numeric(results[name]) and np.isnan(results[name]).any() for name in options):
        return rows
    return np.array([same[0] for same in groups(results, ["graph_index", *options], rows)])


def point(results: Results, column: str, rows: Array) -> Point:
    """A lone row with its own error, or the mean of several with its standard error."""
    values = results[column][rows].astype(float)
    known = values[np.isfinite(values)]
    if len(known) == 0:
        return Point()
    if len(rows) > 1:
        error = known.std(ddof=1) / np.sqrt(len(known)) if len(known) > 1 else 0
        return Point(known.mean(), error, error, len(known) == len(rows))
    value = known[0]
    low, high, error = (results[name][rows[0]] if name in results else np.nan
                        for name in (f"{column}_low", f"{column}_high", f"{column}_err"))
    if np.isfinite(high - low):
        return Point(value, max(value - low, 0), max(high - value, 0))
    return Point(value, error, error) if np.isfinite(error) else Point(value)
