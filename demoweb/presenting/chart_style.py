"""The look that all charts share."""

import html
from typing import Any

from methods.core.language import Language

# The palette of Okabe and Ito, which readers with any common colour blindness tell apart.
COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000")
DASHES = ("solid", "dash", "dot", "dashdot")
SYMBOLS = ("circle", "diamond-open", "square-open", "x")
"""For points, once the colours have run out."""
INK, GRID = "#1f2933", "#e4e7eb"
AXIS = {"gridcolor": GRID, "zeroline": False, "automargin": True, "linecolor": INK}
PERCENT_TICKS = "~p"
OPEN_GROUP_YEARS = 5
"""How wide an open age group is drawn."""


def page_layout(language: Language) -> dict[str, Any]:
    marks = language.conventions
    return {
        "legend": {"orientation": "h", "y": 1.02, "yanchor": "bottom", "traceorder": "normal"},
        "separators": marks.decimal_mark + marks.thousands_mark,
        "font": {"family": "system-ui, sans-serif", "size": 13, "color": INK},
        "margin": {"l": 10, "r": 10, "t": 30, "b": 10},
        "plot_bgcolor": "white",
        "hoverlabel": {"namelength": -1},
    }


def literal(text: str) -> str:
    """Plotly reads some HTML tags in its labels, links among them."""
    return html.escape(text, quote=False)
