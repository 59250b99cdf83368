"""How every picture looks. Colour is never the only difference between two curves."""

from __future__ import annotations

import io
import os
from typing import Any

import matplotlib
from matplotlib.axes import Axes
from matplotlib.figure import Figure

# The palette of Okabe and Ito, which survives the common kinds of colour blindness.
BLUE, VERMILION, GREEN, ORANGE, PURPLE, SKY, BLACK = (
    "#0072B2", "#D55E00", "#009E73", "#E69F00", "#CC79A7", "#56B4E9", "#000000")
GREY = "#8C8C8C"
COLOURS = [BLUE, VERMILION, GREEN, ORANGE, PURPLE, SKY, BLACK, GREY]
MARKERS = "os^DvPX*"
DASHES = ["-", "--", "-.", ":", (0, (5, 1, 1, 1, 1, 1)), (0, (8, 2)), (0, (2, 2)), (0, (1, 3))]
COLOUR_MAP = "cividis"

PANEL_INCHES = (4.8, 3.6)

SETTINGS = {
    "axes.prop_cycle": matplotlib.cycler(color=COLOURS),
    "axes.spines.right": False,
    "axes.spines.top": False,
    "axes.titlesize": "medium",
    "errorbar.capsize": 2,
    "font.size": 9.5,
    "image.cmap": COLOUR_MAP,
    "legend.fontsize": "small",
    "legend.framealpha": 0.85,
    "legend.edgecolor": "none",
    "lines.markersize": 4.5,
    "lines.linewidth": 1.4,
    "pdf.fonttype": 42,
    "savefig.dpi": 150,
}


class Sheet(Figure):  # type: ignore[misc]
    """A figure that a notebook shows, although pyplot does not know of it."""

    def _repr_png_(self) -> bytes:
        with matplotlib.rc_context(SETTINGS):
            self.savefig(picture := io.BytesIO(), format="png", dpi=100, bbox_inches="tight")
        return picture.getvalue()


def figure(panels: int = 1, columns: int = 3) -> tuple[Figure, list[Axes]]:
    """A figure with so many panels, in rows of at most `columns`."""
    matplotlib.rcParams.update(SETTINGS)
    rows = -(-panels // columns)
    columns = -(-panels // rows)
    sheet = Sheet(figsize=(PANEL_INCHES[0] * columns, PANEL_INCHES[1] * rows),
                  layout="constrained")
    sheet.get_layout_engine().set(wspace=0.05, hspace=0.05)
    return sheet, [sheet.add_subplot(rows, columns, i + 1) for i in range(panels)]


def save(sheet: Figure, path: str | os.PathLike[str]) -> None:
    """The extension chooses the format."""
    sheet.savefig(path, bbox_inches="tight", pad_inches=0.1)


def points(index: int) -> dict[str, Any]:
    """The colour and marker of the index-th set of points."""
    return {"color": COLOURS[index % len(COLOURS)], "marker": MARKERS[index % len(MARKERS)]}


def line(index: int) -> dict[str, Any]:
    """The colour and dashes of the index-th smooth curve."""
    return {"color": COLOURS[index % len(COLOURS)], "linestyle": DASHES[index % len(DASHES)]}


def plain(text: str, longest: int = 32) -> str:
    """A user's text, which Matplotlib must neither typeset as a formula nor hide from a legend."""
    text = "".join(letter if letter.isprintable() else "?" for letter in text)
    if len(text) > longest:
        text = "…" + text[1 - longest:]
    return (" " if text.startswith("_") else "") + text.replace("$", r"\$")
