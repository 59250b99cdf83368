"""The rows as a notebook shows them, and as they print."""

from __future__ import annotations

from html import escape
from typing import TYPE_CHECKING, Any

import numpy as np

if TYPE_CHECKING:
    from .results import Results

MOST_ROWS = 20


def _known(values: Any) -> Any:
    return values != "" if values.dtype == object else ~np.isnan(values)


def _cell(results: Results, name: str, value: Any) -> str:
    if isinstance(value, str):
        return value or "–"
    if np.isnan(value):
        return "–"
    about = results.about(name)
    # A probability just under 1 must not read as certainty.
    in_full = about["kind"] != "real" or about["parameter"] or abs(value - 1) < 1e-6
    return f"{value:.{2 if name.endswith('_err') else 15 if in_full else 6}g}"


def _summary(results: Results) -> tuple[str, list[list[str]], str]:
    """A title with the options that all rows share; the main columns, headed, of the first rows;
    and a line on the rest."""
    shown, shared = [], [f"misca {results.command}"]
    for name in results.columns:
        values, about = results[name], results.about(name)
        known = _known(values)
        varies = known.any() and (not known.all() or bool((values != values[0]).any()))
        if varies if about["parameter"] else known.any() and (about["in_table"] or name == "note"):
            shown.append(name)
        elif known.any() and about["parameter"] and about["in_table"]:
            shared.append(f"{name} = {_cell(results, name, values[0])}")
    rows = [[_cell(results, name, results[name][row]) for name in shown]
            for row in range(min(len(results), MOST_ROWS))]
    more = f"… and {len(results) - MOST_ROWS} more rows" * (len(results) > MOST_ROWS)
    return ", ".join(shared), [shown, *rows], more


def as_text(results: Results) -> str:
    title, table, more = _summary(results)
    widths = [max(map(len, column)) for column in zip(*table)]
    lines = ("  ".join(map(str.ljust, row, widths)).rstrip() for row in table)
    return "\n".join([title, *lines, more]).rstrip()


def as_html(results: Results) -> str:
    title, (names, *rows), more = _summary(results)
    head = "".join(f'<th title="{escape(results.description(name))}">{escape(name)}</th>'
                   for name in names)
    body = "".join(
        f"<tr><th>{number}</th>" + "".join(f"<td>{escape(cell)}</td>" for cell in row) + "</tr>"
        for number, row in enumerate(rows))
    # The classes keep MathJax from typesetting a $ in a user's text.
    return (f'<div class="tex2jax_ignore mathjax_ignore"><p>{escape(title)}</p><table><thead><tr>'
            f"<th></th>{head}</tr></thead><tbody>{body}</tbody></table>"
            f"{f'<p>{more}</p>' if more else ''}</div>")
