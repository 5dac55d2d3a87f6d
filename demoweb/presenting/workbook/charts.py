"""The page's charts as the spreadsheet's own, drawn from a sheet of their points."""

import html
import math
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from xlsxwriter.utility import xl_range_abs

from demoweb.presenting.chart_style import GRID, INK
from demoweb.presenting.charts import Drawing
from demoweb.presenting.workbook.book import GREY, LINE_HEIGHT, Book, write_cell
from methods.core.language import N_, Language

Trace = Mapping[str, Any]
WIDTH, HEIGHT = 900, 560
ROWS_A_CHART = 29
DASHES = {"solid": "solid", "dash": "dash", "dot": "round_dot", "dashdot": "dash_dot"}
MARKERS = {"diamond-open": "diamond", "square-open": "square", "x": "x"}


@dataclass
class Points:
    """The sheet from which the charts read. Names stand there too: a chart would run `=A1`."""

    sheet: Any
    cells: dict[tuple[int, int], Any] = field(default_factory=dict)
    width: int = 0

    def text(self, row: int, column: int, text: str) -> list[Any]:
        self.cells[row, column] = html.unescape(text)
        return [self.sheet.name, row, column]

    def column(self, heading: str, values: Sequence[Any]) -> tuple[list[Any], list[Any]]:
        """Where the heading stands, and where the values do."""
        column, self.width = self.width, self.width + 1
        for row, value in enumerate(values, 3):
            self.cells[row, column] = html.unescape(value) if isinstance(value, str) else value
        return self.text(2, column, heading), [self.sheet.name, 3, column, 2 + len(values), column]


def add_charts(book: Book, drawings: Sequence[Drawing], group: str, language: Language) -> None:
    drawings = [drawing for drawing in drawings if drawing.figure["data"]]
    if not drawings:
        return
    sheet = book.add_sheet(language.text(N_("Charts")))
    sheet.hide_gridlines(2)
    points = Points(book.add_sheet(language.text(N_("Points of the charts"))))
    for number, (subject, figure, _) in enumerate(drawings):
        first = points.width
        is_pyramid = any(trace.get("orientation") == "h" for trace in figure["data"])
        chart = (_pyramid if is_pyramid else _plot)(book, points, figure["data"], figure["layout"])
        title = " · ".join(filter(None, [subject, group]))
        name = points.text(0, first, html.escape(title))
        chart.set_title({"name": name, "name_font": {"size": 13, "color": INK}})
        chart.set_size({"width": WIDTH, "height": HEIGHT})
        sheet.insert_chart(number * ROWS_A_CHART, 0, chart, {"description": _printable(title)})
        points.width += 1
    sheet.set_h_pagebreaks([ROWS_A_CHART * number for number in range(1, len(drawings))])
    points.sheet.set_column(0, points.width, 18)
    points.sheet.set_row(2, 3 * LINE_HEIGHT)
    points.sheet.freeze_panes(3, 0)
    heading = book.style(bold=True, bottom=1, text_wrap=True)
    for (row, column), value in sorted(points.cells.items()):
        write_cell(points.sheet, row, column, value, heading if row == 2 else None)


def _plot(book: Book, points: Points, traces: Sequence[Trace], layout: Mapping[str, Any]) -> Any:
    """Bars and areas need categories. Everything else is placed on an axis of numbers."""
    x_axis, y_axis = layout["xaxis"], layout["yaxis"]
    kinds = [_kind(trace) for trace in traces]
    by_category = x_axis.get("type") == "category" or set(kinds) != {"line"}
    x_name, y_name = x_axis["title"]["text"], points.text(1, points.width, y_axis["title"]["text"])
    every_x = [*dict.fromkeys(x for trace in traces for x in trace["x"] if x is not None)]
    if not any(isinstance(x, str) for x in every_x):
        every_x.sort()
    every_x = x_axis.get("categoryarray", every_x)
    for shape in layout.get("shapes", ()):
        traces = [*traces, _guide(every_x, [shape["y0"]] * len(every_x))]
        kinds.append("line")
    if by_category:
        x_title, categories = points.column(x_name, every_x)

    subtypes = {
        "area": "stacked",
        "column": "stacked" if layout.get("barmode") == "relative" else "",
    }
    charts: dict[str, Any] = {}
    unnamed, count = [], 0
    for kind in sorted(set(kinds), key=lambda kind: kind == "line"):
        if not by_category:
            chart = book.add_chart(type="scatter", subtype="straight")
        else:
            chart = book.add_chart(
                type=kind, **({"subtype": s} if (s := subtypes.get(kind)) else {})
            )
        charts[kind] = chart
        own = [trace for trace in traces if _kind(trace) == kind]
        for trace in (edge for each in own for edge in _edges(each)):
            if not by_category:
                x_title, categories = points.column(x_name, trace["x"])
            series = _series(points, trace, every_x if by_category else None)
            chart.add_series({"categories": categories, **series})
            unnamed += [] if "name" in trace else [count]
            count += 1
    chart, *others = charts.values()
    for other in others:
        chart.combine(other)

    heights = [y for trace in traces for y in trace["y"] if y is not None]
    scale: dict[str, Any] = {"num_format": _ticks(heights)}
    if y_axis.get("type") == "log" and heights:
        scale = {
            "log_base": 10,
            "min": 10 ** math.floor(math.log10(min(heights))),
            "num_format": "General",
        }
    elif y_axis.get("rangemode") == "tozero" and min(heights, default=0) >= 0:
        scale["min"] = 0
    gridlines = {"visible": True, "line": {"color": GRID}}
    chart.set_x_axis({**_axis(x_title), "label_position": "low", "num_format": "General"})
    chart.set_y_axis(
        {**_axis(y_name), **scale, "major_gridlines": gridlines, "label_position": "low"}
    )
    legend = {"position": "bottom", "delete_series": unnamed}
    chart.set_legend(legend if layout.get("showlegend") else {"none": True})
    return chart


def _kind(trace: Trace) -> str:
    return "column" if trace["type"] == "bar" else "area" if "stackgroup" in trace else "line"


def _edges(trace: Trace) -> list[Trace]:
    """The trace itself; for a band, whose outline goes out and back, its two limits."""
    if trace.get("fill") != "toself":
        return [trace]
    runs: list[list[tuple[Any, Any]]] = [[]]
    for x, y in zip(trace["x"], trace["y"], strict=True):
        runs += [[]] if x is None else []
        runs[-1] += [] if x is None else [(x, y)]
    halves = [half for run in runs for half in (run[: len(run) // 2], run[len(run) // 2 :][::-1])]
    colour = "#" + bytes(map(int, re.findall(r"\d+", trace["fillcolor"])[:3])).hex()
    return [_guide([x for x, _ in half], [y for _, y in half], colour) for half in halves if half]


def _guide(x: Sequence[Any], y: Sequence[Any], colour: str = GREY) -> Trace:
    """A thin line with no place in the legend: a limit, or a level to judge by."""
    return {"type": "scatter", "x": x, "y": y, "line": {"color": colour, "dash": "dot", "width": 1}}


def _series(points: Points, trace: Trace, categories: Sequence[Any] | None) -> dict[str, Any]:
    def placed(values: Sequence[Any]) -> list[Any]:
        numbers = [None if isinstance(value, str) else value for value in values]
        if categories is None:
            return numbers
        by_x = dict(zip(trace["x"], numbers, strict=True))
        return [by_x.get(x) for x in categories]

    name, values = points.column(trace.get("name", "⋯"), placed(trace["y"]))
    series: dict[str, Any] = {"name": name, "values": values}
    colour = (trace.get("line") or trace["marker"])["color"]
    if _kind(trace) != "line":
        series |= {"fill": {"color": colour}, "border": {"color": "white"}, "gap": 40}
        if "pattern" in trace.get("marker", {}):
            hatched = {"pattern": "wide_upward_diagonal", "fg_color": colour, "bg_color": "white"}
            series["pattern"] = hatched
    elif trace.get("mode") == "markers":
        shape = MARKERS.get(trace["marker"].get("symbol"), "circle")
        paint = {"color": colour}
        series["marker"] = {"type": shape, "size": 7, "fill": paint, "border": paint}
        series["line"] = {"none": True}
    else:
        dash = DASHES.get(trace["line"].get("dash"), "solid")
        series["line"] = {
            "color": colour,
            "width": trace["line"].get("width", 2),
            "dash_type": dash,
        }
    if whiskers := trace.get("error_y"):
        series["y_error_bars"] = {"type": "custom"}
        for side, sign, key in (("plus", "+", "array"), ("minus", "−", "arrayminus")):
            sheet, *corners = points.column(sign, placed(whiskers[key]))[1]
            # Here XlsxWriter takes a list for the values themselves, not for their place.
            series["y_error_bars"][f"{side}_values"] = f"='{sheet}'!{xl_range_abs(*corners)}"
    return series


def _pyramid(book: Book, points: Points, traces: Sequence[Trace], layout: Mapping[str, Any]) -> Any:
    chart = book.add_chart(type="bar")
    ages = {y: own[0] for t in traces for y, own in zip(t["y"], t["customdata"], strict=True)}
    lengths_name = points.text(1, points.width, layout["xaxis"]["title"]["text"])
    ages_name, categories = points.column(
        layout["yaxis"]["title"]["text"], [ages[y] for y in sorted(ages)]
    )
    for trace in traces:
        lengths = dict(zip(trace["y"], trace["x"], strict=True))
        name, values = points.column(trace["name"], [lengths.get(y) for y in sorted(ages)])
        look = {"fill": {"color": trace["marker"]["color"]}, "gap": 10, "overlap": 100}
        chart.add_series({"name": name, "categories": categories, "values": values, **look})
    chart.set_y_axis({**_axis(ages_name), "label_position": "low"})
    chart.set_x_axis({**_axis(lengths_name), "num_format": "#,##0;#,##0"})
    chart.set_legend({"position": "bottom"})
    return chart


def _axis(name: list[Any]) -> dict[str, Any]:
    return {"name": name, "name_font": {"bold": False}, "major_gridlines": {"visible": False}}


def _ticks(heights: Sequence[float]) -> str:
    return "#,##0" if max(map(abs, heights), default=0) >= 1000 else "General"


def _printable(text: str) -> str:
    return "".join(letter for letter in text if letter.isprintable())
