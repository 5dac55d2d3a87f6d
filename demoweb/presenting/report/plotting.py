"""Draws with matplotlib the very figures that the result page gives to Plotly."""

import html
import io
import math
import textwrap
import threading
import warnings
from collections.abc import Mapping, Sequence
from typing import Any, Literal

import matplotlib
import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.axis import Axis, XAxis
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, LogLocator, MaxNLocator, NullFormatter

from demoweb.presenting.chart_style import GRID, INK
from demoweb.presenting.report.document import printable
from demoweb.presenting.report.fitting import width_of
from demoweb.presenting.report.fonts import SANS
from methods.core.arrays import Floats
from methods.core.language import Language

Trace = Mapping[str, Any]

SIZE = 7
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
    page = Figure(layout="constrained")
    axes = page.add_subplot()
    painter = Painter(axes, traces, layout)
    drawn = [(painter.draw(trace), trace.get("name")) for trace in traces]
    named = [(artist, _plain(name)) for artist, name in drawn if name]
    height: float = PLOT_HEIGHT
    if any(trace.get("orientation") == "h" for trace in traces):
        height += 40
        _pyramid_axes(axes, layout["xaxis"])
    else:
        height += _across(axes, painter, language, width - AXIS_ROOM)
        _upwards(axes, layout, language)
    axes.set_xlabel(_wrapped(_plain(layout["xaxis"]["title"]["text"]), width - AXIS_ROOM))
    axes.set_ylabel(_wrapped(_plain(layout["yaxis"]["title"]["text"]), PLOT_HEIGHT - 35))
    if layout["showlegend"] and named:
        height += _legend(page, named, width)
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
        self.axes.bar_label(bars, [_plain(text) for text in trace["text"]], padding=2)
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
        _number(axes.xaxis, language)
        return 0
    labels = [
        _plain(each) if isinstance(each, str) else language.format_field(each, "")
        for each in painter.categories
    ]
    places, slot = range(len(labels)), room / len(labels)
    margin = 0.6 + max(0, 3 - len(labels)) / 2
    axes.set_xlim(-margin, len(labels) - 1 + margin)
    if max(width_of(word, SIZE) for label in labels for word in [*label.split(), ""]) < slot - 3:
        labels = [_wrapped(label, slot - 3) for label in labels]
        axes.set_xticks(places, labels)
        return 9 * max(label.count("\n") for label in labels)
    step = math.ceil(9 / slot) if painter.is_ordered else 1
    labels = [_wrapped(label, 85 if slot > 18 else 150) for label in labels]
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
    _number(axes.yaxis, language)
    axes.grid(axis="y")


def _number(axis: Axis, language: Language) -> None:
    """Numbers in full, with no power of ten set apart. What may be a year has no thousands mark."""
    ticks = axis.get_majorticklocs()
    years = isinstance(axis, XAxis) and min(ticks) >= 1500 and max(ticks) <= 2500
    step = float(np.diff(ticks).min()) if len(ticks) > 1 else 1

    def label(value: float, _: int | None) -> str:
        # Steps and logarithmic ticks alike are 1, 2 or 5 times a power of ten.
        unit = value if axis.get_scale() == "log" else step
        places = max(0, -math.floor(math.log10(unit) + 0.01))
        return language.number(value, places, thousands=not years).replace("-", "−")

    axis.set_major_formatter(FuncFormatter(label))


def _legend(page: Figure, named: Sequence[tuple[Artist, str]], width: float) -> float:
    """Returns its height in points."""
    labels = [_wrapped(name, width - 40) for _, name in named]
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


def _wrapped(text: str, room: float) -> str:
    for letters in range(min(len(text), 200), 3, -1):
        lines = textwrap.wrap(text, letters)
        if all(width_of(line, SIZE) <= room for line in lines):
            return "\n".join(lines)
    return text


def _plain(label: str) -> str:
    """A label as the user wrote it, without the escapes that Plotly needs."""
    return printable(html.unescape(label))
