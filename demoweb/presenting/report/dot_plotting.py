"""Draws with matplotlib the chart of a ranking: dots with their intervals, named or by rank."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import MaxNLocator

from demoweb.presenting.report.lettering import add_legend, number_ticks, plain, wrapped
from methods.core.language import Language

LINE_HEIGHT, AXIS_HEIGHT, BY_RANK_HEIGHT = 10.5, 40, 230
"""In points."""
PIXEL = 0.5
"""The points that one of Plotly's pixels becomes."""


def plot_dots(figure: Mapping[str, Any], language: Language, width: float) -> Figure:
    layout, page = figure["layout"], Figure(layout="constrained")
    panels = _panels(page, layout)
    named = {}
    for trace in figure["data"]:
        line = _draw(panels[trace.get("xaxis") or trace.get("yaxis") or "main"], trace)
        if "name" in trace:
            named[plain(trace["name"])] = line
    main, names = panels["main"], layout["yaxis"].get("ticktext")
    _across(panels.get("y2", main), layout["xaxis"], language, width / 2, whole=not names)
    if names:
        _name_lines(main, layout["yaxis"])
        height = AXIS_HEIGHT + LINE_HEIGHT * len(names)
    else:
        height = BY_RANK_HEIGHT
        main.set_ylabel(wrapped(plain(layout["yaxis"]["title"]["text"]), height - 80))
        main.yaxis.set_major_locator(MaxNLocator(6, steps=[1, 2, 5, 10]))
        number_ticks(main.yaxis, layout["yaxis"], language)
    main.grid()
    if layout["showlegend"]:
        height += add_legend(page, [(line, name) for name, line in named.items()], width)
    page.set_size_inches(width / 72, height / 72)
    return page


def _panels(page: Figure, layout: Mapping[str, Any]) -> dict[str, Axes]:
    """The totals stand to the right of the ranks, and the ticks for warnings below them."""
    below, beside = layout.get("yaxis2"), layout.get("xaxis2")
    grid = page.add_gridspec(
        2 if below else 1,
        2 if beside else 1,
        height_ratios=[8, 1] if below else None,
        width_ratios=[8, 1] if beside else None,
    )
    panels = {"main": page.add_subplot(grid[0, 0])}
    if below:
        panels["y2"] = page.add_subplot(grid[1, 0], sharex=panels["main"])
        panels["main"].tick_params(labelbottom=False)
        _name_lines(panels["y2"], below)
    if beside:
        panels["x2"] = page.add_subplot(grid[0, 1], sharey=panels["main"])
        panels["x2"].set(xlim=beside["range"], xticks=[], xlabel=beside["title"]["text"])
        panels["x2"].tick_params(labelleft=False)
        panels["x2"].grid(axis="y")
    return panels


def _draw(axes: Axes, trace: Mapping[str, Any]) -> Line2D:
    x, y = (np.array(trace[key], dtype=float) for key in "xy")
    if marker := trace.get("marker"):
        colour, symbol = marker["color"], marker["symbol"]
        face = "none" if symbol.endswith("-open") else colour
        shape = "D" if symbol.startswith("diamond") else "o"
        return axes.plot(x, y, shape, color=colour, mfc=face, ms=PIXEL * marker["size"], mew=0.8)[0]
    line = trace["line"]
    return axes.plot(
        x, y, color=line["color"], lw=PIXEL * line["width"], alpha=trace.get("opacity")
    )[0]


def _name_lines(axes: Axes, scale: Mapping[str, Any]) -> None:
    axes.set_yticks(scale["tickvals"], [plain(name) for name in scale["ticktext"]])
    axes.set_ylim(*scale["range"])


def _across(
    axes: Axes, scale: Mapping[str, Any], language: Language, room: float, *, whole: bool
) -> None:
    if "range" in scale:
        axes.set_xlim(*scale["range"])
    axes.set_xlabel(wrapped(plain(scale["title"]["text"]), room))
    axes.xaxis.set_major_locator(MaxNLocator(6, steps=[1, 2, 5, 10], integer=whole))
    number_ticks(axes.xaxis, scale, language)
