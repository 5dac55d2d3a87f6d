"""Draws with matplotlib the very figures that the result page gives to Plotly."""

import io
import math
import threading
import warnings
from collections.abc import Mapping, Sequence
from typing import Any, Literal

import matplotlib
import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import LogLocator, MaxNLocator, NullFormatter

from demoweb.presenting.chart_style import GRID, INK
from demoweb.presenting.report.dot_plotting import plot_dots
from demoweb.presenting.report.fitting import width_of
from demoweb.presenting.report.fonts import SANS
from demoweb.presenting.report.lettering import SIZE, add_legend, number_ticks, plain, wrapped
from methods.core.arrays import Floats
from methods.core.language import Language

Trace = Mapping[str, Any]

PLOT_HEIGHT = 170
"""Points, without the legend."""
AXIS_ROOM = 45
"""Points that the vertical axis takes from the width, roughly."""
DASHES: dict[str, Any] = {"solid": "-", "dash": (0, (4, 2)), "dot": ":", "dashdot": "-."}
MARKERS = {"circle": "o", "diamond-open": "D", "square-open": "s", "x": "x"}
STYLE: dict[Any, Any] = {
    "text.parse_math": False,
    "text.usetex": False,
    "svg.fonttype": "none",
    "font.family": [SANS, "sans-serif"],
    "font.sans-serif": [SANS, "Verdana", "Arial"],
    "font.size": SIZE,
    "hatch.linewidth": 0.5,
    "axes.linewidth": 0.6,
    "axes.axisbelow": True,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "grid.color": GRID,
    "grid.linewidth": 0.6,
    **dict.fromkeys(["text.color", "axes.edgecolor", "axes.labelcolor"], INK),
    **dict.fromkeys(["xtick.color", "ytick.color"], INK),
    **dict.fromkeys(["xtick.major.width", "ytick.major.width"], 0.6),
}
# matplotlib's settings belong to the process, and the site serves from several threads.
_DRAWING = threading.Lock()


def picture(
    figure: Mapping[str, Any], language: Language, width: float, kind: Literal["svg", "png"]
) -> bytes:
    """`width` is in points."""
    file = io.BytesIO()
    with _DRAWING, matplotlib.rc_context(STYLE), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing from")
        unsigned = dict.fromkeys(["Date", "Creator", "Format", "Type"]) if kind == "svg" else {}
        plot(figure, language, width).savefig(file, format=kind, dpi=200, metadata=unsigned)
    return file.getvalue()


def plot(figure: Mapping[str, Any], language: Language, width: float) -> Figure:
    traces, layout = figure["data"], figure["layout"]
    if "barmode" not in layout:  # which every chart that a method declares has
        return plot_dots(figure, language, width)
    page = Figure(layout="constrained")
    axes = page.add_subplot()
    painter = Painter(axes, traces, layout)
    drawn = [(painter.draw(trace), trace.get("name")) for trace in traces]
    named = [(artist, plain(name)) for artist, name in drawn if name]
    height: float = PLOT_HEIGHT
    if any(trace.get("orientation") == "h" for trace in traces):
        height += 40
        _pyramid_axes(axes, layout["xaxis"])
    else:
        if reach := layout["xaxis"].get("autorangeoptions", {}).get("include"):
            axes.set_xlim(*reach)
        height += _across(axes, painter, language, width - AXIS_ROOM)
        _upwards(axes, layout, language)
    axes.set_xlabel(wrapped(plain(layout["xaxis"]["title"]["text"]), width - AXIS_ROOM))
    axes.set_ylabel(wrapped(plain(layout["yaxis"]["title"]["text"]), PLOT_HEIGHT - 35))
    if layout["showlegend"] and named:
        height += add_legend(page, named, width)
    page.set_size_inches(width / 72, height / 72)
    return page


class Painter:
    """Draws traces one after another, and remembers what is stacked so far."""

    def __init__(self, axes: Axes, traces: Sequence[Trace], layout: Mapping[str, Any]) -> None:
        self.axes, self.traces = axes, traces
        across = layout["xaxis"]
        met = [x for trace in traces for x in trace["x"] if x is not None]
        self.categories: list[Any] = []
        if across.get("type") == "category":
            self.categories = list(dict.fromkeys([*across.get("categoryarray", ()), *met]))
        self.is_ordered = "categoryarray" in across or not any(isinstance(x, str) for x in met)
        self._stacked = layout["barmode"] == "relative"
        self._bars = [id(trace) for trace in traces if trace["type"] == "bar"]
        self._tops: dict[tuple[str, float, bool], float] = {}
        gaps = np.diff(np.unique(self._places(met)))
        self._slot = 0.8 * (gaps.min() if len(gaps) else 1)

    def draw(self, trace: Trace) -> Artist:
        """Returns what stands for the trace in the legend."""
        x, y = self._places(trace["x"]), np.array(trace["y"], dtype=float)
        if trace.get("orientation") == "h":
            return self._pyramid_side(trace, x, y)
        if trace.get("fill") == "toself":
            return self._band(trace, x, y)
        if "stackgroup" in trace:
            return self._area(trace, x, y)
        if trace["type"] == "bar":
            return self._bar(trace, x, y)
        self._whiskers(trace, x, y)
        if trace["mode"] == "markers":
            colour, symbol = trace["marker"]["color"], trace["marker"].get("symbol", "circle")
            face = "none" if symbol.endswith("-open") else colour
            return self.axes.plot(x, y, MARKERS[symbol], color=colour, mfc=face, ms=3.8, mew=0.8)[0]
        line = trace["line"]
        known = np.pad(~np.isnan(y), 1)
        alone = known[1:-1] & ~known[:-2] & ~known[2:]
        if alone.any():
            self.axes.plot(x[alone], y[alone], ".", color=line["color"], ms=3)
        return self.axes.plot(x, y, color=line["color"], ls=DASHES[line["dash"]], lw=1.2)[0]

    def _places(self, values: Sequence[Any]) -> Floats:
        if self.categories:
            places = {category: place for place, category in enumerate(self.categories)}
            values = [places.get(value) for value in values]
        return np.array(values, dtype=float)

    def _bar(self, trace: Trace, x: Floats, y: Floats) -> Artist:
        width = self._slot
        base: Floats = np.zeros(len(x))
        if self._stacked:
            base = self._stack("bars", x, y, by_sign=True)
        else:
            width /= len(self._bars)
            x = x + width * (self._bars.index(id(trace)) + 0.5) - self._slot / 2
        hatch = 4 * trace["marker"].get("pattern", {}).get("shape", "")
        look = {"color": trace["marker"]["color"], "edgecolor": "white", "linewidth": 0}
        bars = self.axes.bar(x, y, width, base, hatch=hatch, **look)
        self._whiskers(trace, x, base + y)
        return bars.patches[0]

    def _area(self, trace: Trace, x: Floats, y: Floats) -> Artist:
        base, colour = self._stack("areas", x, y, by_sign=False), trace["line"]["color"]
        self.axes.plot(x, base + y, color=colour, lw=1.2)
        return self.axes.fill_between(x, base, base + y, color=colour, alpha=0.35, lw=0)

    def _stack(self, kind: str, x: Floats, y: Floats, *, by_sign: bool) -> Floats:
        """Where each value starts: on top of those of earlier traces at its place."""
        keys = [(kind, at, by_sign and value < 0) for at, value in zip(x, y, strict=True)]
        base = np.array([self._tops.get(key, 0.0) for key in keys])
        self._tops.update(zip(keys, base + np.nan_to_num(y), strict=True))
        return base

    def _band(self, trace: Trace, x: Floats, y: Floats) -> Artist:
        *channels, opacity = map(float, trace["fillcolor"][5:-1].split(","))
        colour = (*(channel / 255 for channel in channels), opacity)
        for outline in np.split(np.column_stack([x, y]), np.flatnonzero(np.isnan(y))):
            corners = outline[~np.isnan(outline[:, 1])]
            shapes = self.axes.fill(corners[:, 0], corners[:, 1], color=colour, lw=0)
        return shapes[0]

    def _whiskers(self, trace: Trace, x: Floats, top: Floats) -> None:
        if limits := trace.get("error_y"):
            above, below = (np.array(limits[key], dtype=float) for key in ("array", "arrayminus"))
            self.axes.vlines(x, top - below, top + above, color=limits["color"], lw=0.8, zorder=3)

    def _pyramid_side(self, trace: Trace, x: Floats, y: Floats) -> Artist:
        bars = self.axes.barh(y, x, trace["width"], color=trace["marker"]["color"], lw=0)
        self.axes.bar_label(bars, [plain(text) for text in trace["text"]], padding=2)
        return bars.patches[0]


def _pyramid_axes(axes: Axes, across: Mapping[str, Any]) -> None:
    axes.set_xticks(across["tickvals"], across["ticktext"])
    axes.set_xlim(*across["range"])
    axes.axvline(0, color=INK, lw=0.6)
    axes.grid(axis="x")


def _across(axes: Axes, painter: Painter, language: Language, room: float) -> float:
    """Labels the horizontal axis, and returns the points of height that its labels add."""
    if not painter.categories:
        whole = all(x is None or x % 1 == 0 for trace in painter.traces for x in trace["x"])
        axes.xaxis.set_major_locator(MaxNLocator(7, steps=[1, 2, 5, 10], integer=whole))
        number_ticks(axes.xaxis, {}, language)
        return 0
    labels = [
        plain(each) if isinstance(each, str) else language.format_field(each, "")
        for each in painter.categories
    ]
    places, slot = range(len(labels)), room / len(labels)
    margin = 0.6 + max(0, 3 - len(labels)) / 2
    axes.set_xlim(-margin, len(labels) - 1 + margin)
    if max(width_of(word, SIZE) for label in labels for word in [*label.split(), ""]) < slot - 3:
        labels = [wrapped(label, slot - 3) for label in labels]
        axes.set_xticks(places, labels)
        return 9 * max(label.count("\n") for label in labels)
    step = math.ceil(9 / slot) if painter.is_ordered else 1
    labels = [wrapped(label, 85 if slot > 18 else 150) for label in labels]
    longest = max(width_of(line, SIZE) for label in labels for line in label.split("\n"))
    if slot > 22:
        axes.set_xticks(places, labels, rotation=35, ha="right", rotation_mode="anchor")
        return 0.6 * longest
    axes.set_xticks(places[::step], labels[::step], rotation=90)
    return longest - 9


def _upwards(axes: Axes, layout: Mapping[str, Any], language: Language) -> None:
    scale = layout["yaxis"]
    for shape in layout["shapes"]:
        axes.axhline(shape["y0"], color=INK, lw=0.7, ls=":")
    if scale.get("zeroline"):
        axes.axhline(0, color=INK, lw=0.6)
    if scale.get("type") == "log":
        axes.set_yscale("log")
        low, high = axes.get_ylim()
        axes.yaxis.set_major_locator(LogLocator(subs=(1,) if high > 100 * low else (1, 2, 5)))
        if high < 10 * low:  # or the locator would fall back on steps of its own
            axes.set_ylim(low / 3.2, 3.2 * high)
        axes.yaxis.set_minor_formatter(NullFormatter())
    else:
        reach = [*axes.get_ylim(), *scale.get("autorangeoptions", {}).get("include", ())]
        if scale.get("rangemode") == "tozero":
            reach = (
                [*reach, 0] if axes.dataLim.ymin < 0 else [0, max(*reach, 1.04 * axes.dataLim.ymax)]
            )
        axes.set_ylim(min(reach), max(reach))
        axes.yaxis.set_major_locator(MaxNLocator(6, steps=[1, 2, 5, 10]))
    number_ticks(axes.yaxis, scale, language)
    axes.grid(axis="y")
