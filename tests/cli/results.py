"""Reads result files with h5py alone, to compare them, and offers the Python reader."""

import sys
from pathlib import Path

import h5py
import numpy as np

TOOLS = Path(__file__).resolve().parents[2] / "tools"
sys.path.insert(0, str(TOOLS))

from misca import load  # noqa: E402

# How and when a row was computed, which may differ between equal runs.
CIRCUMSTANCES = {"results/seconds", "results/ranks", "results/threads"}


def series(misca, name, file="a.h5"):
    """Of the first row."""
    return load(misca.folder / file).series(name, 0)


def content(path):
    """Every dataset that depends only on the options, by its path."""
    found = {}

    def collect(name, item):
        wanted = name.startswith(("results/", "series/", "graphs/", "states/"))
        if isinstance(item, h5py.Dataset) and wanted and name not in CIRCUMSTANCES:
            found[name] = item[()]

    with h5py.File(path) as file:
        file.visititems(collect)
    return found


def assert_same_results(path, other):
    ours, theirs = content(path), content(other)
    assert ours.keys() == theirs.keys() and len(ours["results/row"]) > 0
    for name, values in ours.items():
        np.testing.assert_array_equal(values, theirs[name], err_msg=name)
