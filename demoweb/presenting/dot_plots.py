"""Plotly figures of one value and its interval for each of several populations."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from demoweb.presenting.chart_style import AXIS, COLOURS, PERCENT_TICKS, literal, page_layout
from demoweb.presenting.measures import Reading, with_unit
from methods.core.language import N_, Language
from methods.core.outputs import Quantity

WARNED, TOTAL, PLAIN = N_("With warnings"), N_("Total, not ranked"), N_("Estimate")
LONGEST_NAME = 44
CROWD = 400
"""Beyond so many, single dots can no longer be told apart."""
FEWEST_IN_LINE = 20
MOST_TICKED = 10
"""With so few ranks, Plotly would put ticks between them."""
_ALONG = {"x": "y", "y": "x"}

Figure = dict[str, Any]


class Dot(NamedTuple):
    name: str
    reading: Reading
    warned: bool
    series: str = ""
    """Dots of one series share a colour."""
    is_total: bool = False
    rank: int | None = None


def named_dots(dots: Sequence[Dot], quantity: Quantity, language: Language) -> Figure:
    """A line for each dot, from the top down, with its name beside it."""
    traces = _traces(dots, range(len(dots)), language, across="y", size=9)
    names = [dot.name if dot.rank is None else f"{dot.rank}. {dot.name}" for dot in dots]
    lines = {
        "tickvals": list(range(len(dots))),
        "ticktext": [literal(_shortened(name)) for name in names],
        "range": [len(dots) - 0.5, -0.5],
    }
    return figure_of(
        traces, language, xaxis=values_axis(quantity) | _room(dots), yaxis=AXIS | lines
    )


def ranked_dots(dots: Sequence[Dot], quantity: Quantity, language: Language) -> Figure:
    """Any number of dots by their rank. The totals stand in a panel of their own."""
    parts, totals = ([dot for dot in dots if dot.is_total == kind] for kind in (False, True))
    order = list(dict.fromkeys(dot.series for dot in dots))
    rank = {"title": {"text": language.text(N_("Rank"))}, "tickformat": ",~r", "showgrid": False}
    axes: dict[str, Any] = {"xaxis": AXIS | rank, "yaxis": values_axis(quantity)}
    last = max((dot.rank or 0 for dot in parts), default=0)
    if len(parts) <= CROWD:
        traces = _traces(parts, [dot.rank or 0 for dot in parts], language, "x", 6, order)
        if last <= MOST_TICKED:
            axes["xaxis"]["dtick"] = 1
    else:
        traces = []
        for shade, series in enumerate(order):
            own = [dot for dot in parts if dot.series == series]
            if len(own) > FEWEST_IN_LINE:
                traces += _crowd(own, shade, language)
            else:
                traces += _traces(own, [dot.rank or 0 for dot in own], language, "x", 6, order)
        axes["xaxis"] |= {"anchor": "y2", "range": [-0.015 * last, 1.015 * last]}
        axes["yaxis"]["domain"] = [0.14, 1]
        axes["yaxis2"] = AXIS | {
            "domain": [0, 0.1],
            "range": [0, len(order)],
            "tickvals": [len(order) / 2],
            "ticktext": [language.text(WARNED)],
            "showgrid": False,
            "fixedrange": True,
        }
    if totals:
        apart = _traces(totals, range(len(totals)), language, across="x", size=9, order=order)
        traces += [trace | {"xaxis": "x2"} for trace in apart]
        axes["xaxis"]["domain"] = [0, 0.86]
        axes["xaxis2"] = AXIS | {
            "domain": [0.89, 1],
            "range": [-1, len(totals)],
            "tickvals": [],
            "title": {"text": language.text(N_("Totals"))},
        }
    return figure_of(traces, language, **axes)


def _crowd(dots: Sequence[Dot], shade: int, language: Language) -> list[Figure]:
    """One series as three unbroken lines, since a browser takes seconds over thousands of marks:
    one goes up and down each interval, one joins the values, and one ticks off the warnings."""
    colour, name = COLOURS[shade % len(COLOURS)], literal(dots[0].series or language.text(PLAIN))
    common = {"type": "scatter", "mode": "lines", "legendgroup": name}
    quiet = common | {"hoverinfo": "skip", "showlegend": False}
    limited = [(dot.rank, dot.reading) for dot in dots if dot.reading.limits]
    warned = [dot.rank for dot in dots if dot.warned]
    intervals = {
        "x": [rank for rank, _ in limited for _ in range(4)],
        "y": [y for _, own in limited for y in (own.value, own.lower, own.upper, own.value)],
        "line": {"color": colour, "width": 1},
        "opacity": 0.3,
    }
    ticks = {
        "x": [rank for rank in warned for _ in range(3)],
        "y": [shade, shade + 0.8, shade] * len(warned),
        "yaxis": "y2",
        "line": {"color": colour, "width": 0.5},
    }
    values = {
        "name": name,
        "x": [dot.rank for dot in dots],
        "y": [dot.reading.value for dot in dots],
        "text": [tooltip(dot, language) for dot in dots],
        "hoverinfo": "text",
        "line": {"color": colour, "width": 3},
    }
    return [quiet | intervals, quiet | ticks, common | values]


def _traces(
    dots: Sequence[Dot],
    places: Sequence[int],
    language: Language,
    across: str,
    size: int,
    order: Sequence[str] = (),
) -> list[Figure]:
    """`places` lie along the axis `across`. `order` lists the series, to give each its colour."""
    order = order or list(dict.fromkeys(dot.series for dot in dots))
    kinds: dict[tuple[int, bool, bool], list[tuple[int, Dot]]] = {}
    for place, dot in zip(places, dots, strict=True):
        kinds.setdefault((order.index(dot.series), dot.is_total, dot.warned), []).append(
            (place, dot)
        )
    intervals, marks = [], []
    for (shade, is_total, warned), own in sorted(kinds.items()):
        colour = COLOURS[shade % len(COLOURS)]
        words = [order[shade], language.text(TOTAL) * is_total, language.text(WARNED) * warned]
        name = literal(" · ".join(filter(None, words)) or language.text(PLAIN))
        placed = [(at, dot.reading) for at, dot in own]
        intervals += interval_traces(placed, across, colour, name)
        symbol = ("diamond" if is_total else "circle") + ("-open" if warned else "")
        marks.append(
            {
                "type": "scatter",
                "mode": "markers",
                "name": name,
                "legendgroup": name,
                across: [at for at, _ in own],
                _ALONG[across]: [dot.reading.value for _, dot in own],
                "text": [tooltip(dot, language) for _, dot in own],
                "hoverinfo": "text",
                "marker": {"color": colour, "size": size + 2 * is_total, "symbol": symbol},
            }
        )
    return intervals + marks


def interval_traces(
    placed: Sequence[tuple[float, Reading]],
    across: str,
    colour: str,
    name: str,
) -> list[Figure]:
    """Lines, not error bars: a percentile interval need not hold its estimate."""
    limited = [(at, reading) for at, reading in placed if reading.limits]
    trace = {
        "type": "scatter",
        "mode": "lines",
        across: [each for at, _ in limited for each in (at, at, None)],
        _ALONG[across]: [end for _, own in limited for end in (own.lower, own.upper, None)],
        "line": {"color": colour, "width": 2},
        "opacity": 0.6,
        "hoverinfo": "skip",
        "showlegend": False,
        "legendgroup": name,
    }
    return [trace] if limited else []


def tooltip(dot: Dot, language: Language) -> str:
    value = f"{dot.reading.text} ({dot.reading.limits})" if dot.reading.limits else dot.reading.text
    lines = [dot.name, value, *([language.text(WARNED)] if dot.warned else [])]
    return "<br>".join(map(literal, lines))


def _room(dots: Sequence[Dot]) -> Figure:
    """An interval that ended at the chart's edge would seem to go on beyond it."""
    ends = [
        end for dot in dots for end in (dot.reading.lower, dot.reading.upper) if end is not None
    ]
    if not ends:
        return {}
    margin = 0.04 * (max(ends) - min(ends))
    return {"autorangeoptions": {"include": [min(ends) - margin, max(ends) + margin]}}


def values_axis(quantity: Quantity) -> Figure:
    marks = PERCENT_TICKS if quantity.percent else ",~r" if quantity.thousands else "~r"
    return AXIS | {"title": {"text": literal(with_unit(quantity))}, "tickformat": marks}


def figure_of(traces: list[Figure], language: Language, **axes: Figure) -> Figure:
    plain = literal(language.text(PLAIN))
    layout = page_layout(language) | axes
    layout["hovermode"] = "closest"
    layout["showlegend"] = any(trace.get("name", plain) != plain for trace in traces)
    return {"data": traces, "layout": layout}


def _shortened(name: str) -> str:
    """The middle gives way, since a group's last labels tell it from its neighbours."""
    half = LONGEST_NAME // 2
    return name if len(name) <= LONGEST_NAME else f"{name[:half]}…{name[-half + 1 :]}"
