"""Plotly figures, as plain JSON, from the charts that a method declares."""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from itertools import groupby
from typing import Any, NamedTuple

import numpy as np

from demoweb.presenting.chart_style import (
    AXIS,
    COLOURS,
    DASHES,
    INK,
    OPEN_GROUP_YEARS,
    PERCENT_TICKS,
    SYMBOLS,
    literal,
    page_layout,
)
from demoweb.presenting.figures import Wording, age_labels
from demoweb.presenting.limits import limits_kind, name_interval
from demoweb.presenting.pyramid import draw_pyramid
from methods.core.ages import parse_age
from methods.core.arrays import Array
from methods.core.charts import Chart, Mark, Series
from methods.core.outputs import Quantity

Columns = Mapping[str, Array]
Trace = dict[str, Any]
Heights = list[float | None]


class Drawing(NamedTuple):
    title: str
    figure: dict[str, Any]
    table: str = ""
    """The id that the heading of its figures has on the page."""


def draw_charts(wording: Wording, group: int) -> list[Drawing]:
    drawings = []
    for chart in wording.result.method.charts:
        block = wording.result.blocks.get(chart.table)
        if block is None or not len((columns := block.of(group))[chart.x]):
            continue
        if columns[chart.x].dtype.kind == "f" and not _has_figures(columns, chart.x):
            continue
        table = f"table-{chart.table}"
        if chart.is_pyramid:
            title = wording.language.text(chart.title)
            drawings.append(Drawing(title, draw_pyramid(wording, chart, columns), table))
            continue
        painter = Painter(wording, chart)
        first, columns = next(painter.parts(columns, chart.first))
        panels, order = [], [part for part, _ in painter.parts(columns, chart.split)]
        for panel, rows in painter.parts(columns, chart.panels):
            if traces := painter.traces(rows, order):
                words = [wording.language.text(chart.title), first, panel]
                if any("error_y" in each or each.get("fill") == "toself" for each in traces):
                    words.append(name_interval(wording.result, wording.language))
                figure = {"data": traces, "layout": painter.layout(traces)}
                panels.append(Drawing(" · ".join(filter(None, words)), figure, table))
        if chart.panels in ("compared", "sex") and len(panels) > 1 and not chart.log_y:
            _share_scale([panel.figure for panel in panels], stacked=chart.stacked)
        drawings += panels
    return drawings


def _share_scale(figures: list[dict[str, Any]], *, stacked: bool) -> None:
    """Two populations compare by eye only if their axes reach the same values."""
    heights: list[float] = []
    for figure in figures:
        stacks: dict[tuple[Any, bool], float] = defaultdict(float)
        for trace in figure["data"]:
            for x, y in zip(trace["x"], trace["y"], strict=True):
                if y is not None and (stacked or "stackgroup" in trace):
                    stacks[x, y > 0] += y
                elif y is not None:
                    heights.append(y)
            if whiskers := trace.get("error_y"):
                y = np.array(trace["y"], dtype=float)
                above, below = (np.array(whiskers[k], dtype=float) for k in ("array", "arrayminus"))
                heights += [end for end in (*(y + above), *(y - below)) if not np.isnan(end)]
        heights += stacks.values()
    low, high = min(heights, default=0), max(heights, default=0)
    margin = 0.06 * (high - low)
    reach = [low - margin if low < 0 else max(low - margin, 0), high + margin]
    for figure in figures:
        figure["layout"]["yaxis"]["autorangeoptions"] = {"include": reach}
    # With one axis shared and the other not, equal slopes would look different.
    if all(figure["layout"]["xaxis"]["type"] == "linear" for figure in figures):
        own = [
            [x for trace in each["data"] for x in trace["x"] if x is not None] for each in figures
        ]
        if len(spans := {(min(xs), max(xs)) for xs in own if xs}) > 1:
            first, last = min(start for start, _ in spans), max(end for _, end in spans)
            across = [first - 0.06 * (last - first), last + 0.06 * (last - first)]
            for figure in figures:
                figure["layout"]["xaxis"]["autorangeoptions"] = {"include": across}


@dataclass(frozen=True)
class Painter:
    wording: Wording
    chart: Chart

    def parts(self, columns: Columns, by: str) -> Iterator[tuple[str, dict[str, Array]]]:
        """The rows of each value of a text column, with its label unless it is the only one."""
        values = list(dict.fromkeys(columns[by].tolist())) if by in columns else []
        if len(values) < 2:
            yield "", dict(columns)
            return
        quantity = self.wording.quantity(self.chart.table, by)
        for value in values:
            rows = {key: cells[columns[by] == value] for key, cells in columns.items()}
            if isinstance(value, float):
                yield self.wording.language.format_field(value, ""), rows
            else:
                yield self.wording.text(by, quantity, value), rows

    def traces(self, columns: Columns, order: list[str]) -> list[Trace]:
        """`order` lists the parts of all panels, so that each keeps its colour in every one."""
        parts = list(self.parts(columns, self.chart.split))
        drawn = [s for s in self.chart.series if callable(s.y) or _has_figures(columns, s.y)]
        traces = []
        for part, rows in parts:
            for number, series in enumerate(drawn):
                label = self._label(series) if len(drawn) > 1 or not part else ""
                shade = order.index(part) if len(parts) > 1 else number
                colour = COLOURS[shade % len(COLOURS)]
                dash = DASHES[(number + shade // len(COLOURS)) % len(DASHES)]
                name = literal(", ".join(filter(None, [label, part])))
                trace = {"name": name, **self._trace(rows, series, colour, dash)}
                if series.mark is Mark.POINTS:
                    trace["marker"] |= {"size": 8, "symbol": SYMBOLS[shade % len(SYMBOLS)]}
                if series.mark is Mark.BARS and shade >= len(COLOURS):
                    trace["marker"]["pattern"] = {"shape": "/.x"[(shade // len(COLOURS) - 1) % 3]}
                if (limits := self._limits(series)) and _has_figures(rows, limits[0]):
                    lower, upper = (self._place(rows, series, rows[key])[1] for key in limits)
                    if series.mark is Mark.BARS:
                        trace["error_y"] = _whiskers(trace["y"], lower, upper, INK)
                    elif series.mark is Mark.POINTS:
                        trace["error_y"] = _whiskers(trace["y"], lower, upper, colour)
                    else:
                        traces.append(_band(trace["x"], lower, upper, colour))
                traces.append(trace)
        return traces

    def layout(self, traces: list[Trace]) -> dict[str, Any]:
        scale = (
            {"type": "log", "dtick": 1, "tickformat": ",~r"}
            if self.chart.log_y
            else {"rangemode": "tozero" if self.chart.from_zero else "normal", "tickformat": ",~r"}
        )
        if all(self._quantity(series).percent for series in self.chart.series):
            scale["tickformat"] = PERCENT_TICKS
        if any(y is not None and y < 0 for trace in traces for y in trace["y"]):
            scale |= {"zeroline": True, "zerolinecolor": INK}
        x_title = (
            self.wording.language.text(self.chart.x_label)
            or self.wording.quantity(self.chart.table, self.chart.x).label
        )
        y_title = self.wording.language.text(self.chart.y_label)
        categories = self.chart.discrete or any(isinstance(x, str) for x in traces[0]["x"])
        # Of several kinds of bar, the one that is left must still say which it is.
        lone_bars = len(self.chart.series) > 1 and traces[0]["type"] == "bar"
        return {
            "xaxis": {
                **AXIS,
                "title": {"text": literal(x_title)},
                "showgrid": False,
                "ticks": "outside",
                "type": "category" if categories else "linear",
                **(
                    {"categoryarray": _by_age(traces)}
                    if categories and self.chart.x == "age"
                    else {}
                ),
            },
            "yaxis": {**AXIS, **scale, "title": {"text": literal(y_title), "standoff": 10}},
            "barmode": "relative" if self.chart.stacked else "group",
            "showlegend": lone_bars or sum("name" in trace for trace in traces) > 1,
            "hovermode": "x unified",
            "shapes": [] if self.chart.reference is None else [_level(self.chart.reference)],
            **page_layout(self.wording.language),
        }

    def _limits(self, series: Series) -> tuple[str, str] | None:
        """Those declared, or else resampled ones. A band would not follow a stacked series."""
        if series.limits or callable(series.y) or self.chart.stacked or series.mark is Mark.AREA:
            return series.limits
        kind = limits_kind(self.wording.result, series.y, self.chart.table)
        return (f"{series.y}_lower", f"{series.y}_upper") if kind == "resampled" else None

    def _label(self, series: Series) -> str:
        if series.label or callable(series.y):
            return self.wording.language.text(series.label)
        return self.wording.quantity(self.chart.table, series.y).label

    def _quantity(self, series: Series) -> Quantity:
        if callable(series.y):
            return Quantity(series.label, decimals=1)
        return self.wording.quantity(self.chart.table, series.y)

    def _trace(self, rows: Columns, series: Series, colour: str, dash: str) -> Trace:
        x, y = self._place(rows, series, series.y(rows) if callable(series.y) else rows[series.y])
        line = {"color": colour, "width": 2, "dash": dash}
        trace: Trace = {"type": "scatter", "mode": "lines", "line": line}
        match series.mark:
            case Mark.BARS:
                trace = {"type": "bar", "marker": {"color": colour}}
            case Mark.POINTS:
                trace = {"type": "scatter", "mode": "markers", "marker": {"color": colour}}
            case Mark.AREA:
                line["dash"] = "solid"
                trace |= {"stackgroup": "areas", "fillcolor": _translucent(colour, 0.35)}
        return {**trace, "x": x, "y": y, "yhoverformat": _hover_format(self._quantity(series))}

    def _place(self, rows: Columns, series: Series, values: Array) -> tuple[list[Any], Heights]:
        """The coordinates at which the series' mark puts one value of each row."""
        x, y = self._x(rows), _plain(values)
        if self.chart.log_y:
            y = [value if value and value > 0 else None for value in y]
        ages = age_labels(rows) if self.chart.x == "age" else None
        if ages and series.mark is Mark.BARS:
            return ages, y
        if ages and series.mark is Mark.STEPS:
            widths = np.nan_to_num(rows["n"], nan=OPEN_GROUP_YEARS).tolist()
            x = [end for age, n in zip(x, widths, strict=True) for end in (age, age + n)]
            y = [value for value in y for _ in range(2)]
        return x, y

    def _x(self, rows: Columns) -> list[Any]:
        key = self.chart.x
        if rows[key].dtype.kind in "iuf":
            return _plain(rows[key])
        quantity = self.wording.quantity(self.chart.table, key)
        return [literal(self.wording.text(key, quantity, value)) for value in rows[key]]


def _hover_format(quantity: Quantity) -> str:
    if quantity.percent:
        return f".{quantity.decimals - 2}%"
    return f",.{quantity.decimals}f" if quantity.decimals else ",.5~r"


def _level(height: float) -> dict[str, Any]:
    ends = {"xref": "paper", "x0": 0, "x1": 1, "y0": height, "y1": height}
    return {"type": "line", **ends, "line": {"color": INK, "width": 1, "dash": "dot"}}


def _band(x: list[Any], lower: Heights, upper: Heights, colour: str) -> Trace:
    """One outline for each run of known limits. Plotly closes a shape at every None."""
    outline: list[tuple[Any, float | None]] = []
    for known, points in groupby(zip(x, lower, upper, strict=True), lambda p: None not in p):
        if known:
            run = list(points)
            outline += [(None, None)] if outline else []
            outline += [(at, high) for at, _, high in run] + [(at, low) for at, low, _ in run[::-1]]
    return {
        "type": "scatter",
        "mode": "none",
        "x": [at for at, _ in outline],
        "y": [height for _, height in outline],
        "fill": "toself",
        "fillcolor": _translucent(colour, 0.2),
        "hoverinfo": "skip",
        "showlegend": False,
    }


def _whiskers(y: Heights, lower: Heights, upper: Heights, colour: str) -> dict[str, Any]:
    """Plotly takes an interval as its distances from the value.

    It draws a null distance as 0, which would show the value as exact, and skips "NaN".
    """
    value, low, high = np.array([y, lower, upper], dtype=float)
    above, below = (
        ["NaN" if each is None else each for each in _plain(distances)]
        for distances in (high - value, value - low)
    )
    return {
        "type": "data",
        "symmetric": False,
        "array": above,
        "arrayminus": below,
        "color": colour,
        "thickness": 1.5,
    }


def _by_age(traces: list[Trace]) -> list[str]:
    """The age labels of all traces in order, which Plotly would take as it meets them."""
    labels = {x for trace in traces for x in trace["x"] if isinstance(x, str)}
    return sorted(labels, key=lambda label: parse_age(label) or (0, 0))


def _has_figures(columns: Columns, key: str) -> bool:
    return key in columns and not np.isnan(columns[key].astype(float)).all()


def _plain(values: Array) -> list[Any]:
    return [value if math.isfinite(value) else None for value in values.tolist()]


def _translucent(colour: str, opacity: float) -> str:
    red, green, blue = bytes.fromhex(colour[1:])
    return f"rgba({red},{green},{blue},{opacity})"
