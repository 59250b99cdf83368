"""Elements that several figures share."""

from __future__ import annotations

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.ticker import Locator, LogLocator, NullLocator

from misca import style

from .tables import Table

SIZE = "vertices $N$"
DEGREE = "mean degree $k$"
ACTIVATION = "activation probability $p$"
CYCLES = "cycles $r$"

#: What the paper says looks the same in every figure.
PAPER = {"color": style.BLACK, "linestyle": "--", "linewidth": 1.1}


def heatmap(axes: Axes, means: Table, **limits: float) -> Any:
    """Colours the means over N and k, and returns what a colour bar needs."""
    sizes, column = np.unique(means["n"], return_inverse=True)
    degrees, row = np.unique(means["k"], return_inverse=True)
    cells = np.full((len(degrees), len(sizes)), np.nan)
    cells[row, column] = means["mean"]
    axes.set(xlabel=SIZE, ylabel=DEGREE, xticks=sizes[::1 + len(sizes) // 12], yticks=degrees)
    return axes.pcolormesh(sizes, degrees, cells, shading="nearest", **limits)


def plain_ticks(axis: Axis, places: Locator | None = None) -> None:
    """Marks a logarithmic axis with plain numbers, by default at 1, 2 and 5 of each decade."""
    axis.set_major_locator(places or LogLocator(subs=(1, 2, 5)))
    axis.set_major_formatter("{x:g}")
    axis.set_minor_locator(NullLocator())
