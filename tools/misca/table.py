"""The rows as a notebook shows them."""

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
        return escape(value) or "–"
    if np.isnan(value):
        return "–"
    about = results.about(name)
    # A probability just under 1 must not read as certainty.
    in_full = about["kind"] != "real" or about["parameter"] or abs(value - 1) < 1e-6
    return f"{value:.{2 if name.endswith('_err') else 15 if in_full else 6}g}"


def as_html(results: Results) -> str:
    """The main columns of the first rows. Options that all rows share stand once, above."""
    shown, shared = [], [f"misca {escape(results.command)}"]
    for name in results.columns:
        values, about = results[name], results.about(name)
        known = _known(values)
        varies = known.any() and (not known.all() or bool((values != values[0]).any()))
        if varies if about["parameter"] else known.any() and (about["in_table"] or name == "note"):
            shown.append(name)
        elif known.any() and about["parameter"] and about["in_table"]:
            shared.append(f"{escape(name)} = {_cell(results, name, values[0])}")
    head = "".join(f'<th title="{escape(results.description(name))}">{escape(name)}</th>'
                   for name in shown)
    body = "".join(
        f"<tr><th>{row}</th>"
        + "".join(f"<td>{_cell(results, name, results[name][row])}</td>" for name in shown)
        + "</tr>" for row in range(min(len(results), MOST_ROWS)))
    more = f"<p>… and {len(results) - MOST_ROWS} more rows</p>" * (len(results) > MOST_ROWS)
    # The classes keep MathJax from typesetting a $ in a user's text.
    return (f'<div class="tex2jax_ignore mathjax_ignore"><p>{", ".join(shared)}</p><table><thead>'
            f"<tr><th></th>{head}</tr></thead><tbody>{body}</tbody></table>{more}</div>")
