"""The words and numbers on a report's charts."""

import html
import math
import textwrap
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axis import Axis, XAxis
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter

from demoweb.presenting.chart_style import PERCENT_TICKS
from demoweb.presenting.report.document import printable
from demoweb.presenting.report.fitting import width_of
from methods.core.language import Language

SIZE = 7


def number_ticks(axis: Axis, scale: Mapping[str, Any], language: Language) -> None:
    """Numbers in full, with no power of ten set apart. What may be a year has no thousands mark."""
    ticks = axis.get_majorticklocs()
    years = isinstance(axis, XAxis) and min(ticks) >= 1500 and max(ticks) <= 2500
    step = float(np.diff(ticks).min()) if len(ticks) > 1 else 1

    def label(value: float, _: int | None) -> str:
        # Steps and logarithmic ticks alike are 1, 2 or 5 times a power of ten.
        unit = value if axis.get_scale() == "log" else step
        places = max(0, -math.floor(math.log10(unit) + 0.01))
        if scale.get("tickformat") == PERCENT_TICKS:
            return language.format_field(float(value), f"z.{max(0, places - 2)}%").replace("-", "−")
        return language.number(value, places, thousands=not years).replace("-", "−")

    axis.set_major_formatter(FuncFormatter(label))


def add_legend(page: Figure, named: Sequence[tuple[Artist, str]], width: float) -> float:
    """Returns its height in points."""
    labels = [wrapped(name, width - 40) for _, name in named]
    widest = max(width_of(line, SIZE - 0.5) for label in labels for line in label.split("\n"))
    columns = max(1, min(len(labels), int((width - 8) // (widest + 26))))
    legend = page.legend(
        [artist for artist, _ in named],
        ["-"] * len(named),
        loc="outside lower center",
        ncols=columns,
        frameon=False,
        fontsize=SIZE - 0.5,
        columnspacing=1.2,
        handlelength=1.8,
        handletextpad=0.5,
        labelspacing=0.35,
    )
    # Set afterwards, because matplotlib gives a meaning to a label that starts with "_".
    for text, label in zip(legend.get_texts(), labels, strict=True):
        text.set_text(label)
    return 6 + 9 * (math.ceil(len(labels) / columns) + sum(each.count("\n") for each in labels))


def wrapped(text: str, room: float) -> str:
    for letters in range(min(len(text), 200), 3, -1):
        lines = textwrap.wrap(text, letters)
        if all(width_of(line, SIZE) <= room for line in lines):
            return "\n".join(lines)
    return text


def plain(label: str) -> str:
    """A label as the user wrote it, without the escapes that Plotly needs."""
    return printable(html.unescape(label))
