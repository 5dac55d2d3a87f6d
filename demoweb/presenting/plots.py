"""The chart of a ranking, and that of a comparison."""

from collections.abc import Sequence

from demoweb.presenting.chart_style import AXIS, COLOURS, DASHES, literal
from demoweb.presenting.charts import Drawing
from demoweb.presenting.comparison import MAIN, Comparison
from demoweb.presenting.curves import Curve, strands
from demoweb.presenting.dot_plots import (
    WARNED,
    Dot,
    figure_of,
    interval_traces,
    named_dots,
    ranked_dots,
    tooltip,
    values_axis,
)
from demoweb.presenting.limits import name_interval
from demoweb.presenting.measures import with_unit
from demoweb.presenting.ranking import Ranking
from methods.core.language import N_, Language
from methods.core.outputs import Quantity

DOUBTED = N_("These figures may not compare")
MOST_NAMED = 40
"""Up to so many groups, a ranking's chart has room for their names."""


def draw_ranking(ranking: Ranking) -> Drawing | None:
    """The groups listed, whatever the order of the list, from the highest to the lowest."""
    if (measure := ranking.measure) is None:
        return None
    wording, warned = ranking.wording, ranking.singled_out
    dots = [
        Dot(
            ", ".join(wording.own_labels(group)),
            measure.of(group),
            group in warned,
            ranking.stratum_name(group),
            bool(ranking.totals[group]),
            ranking.rank(group),
        )
        for group in ranking.plotted
    ]
    draw = named_dots if len(dots) <= MOST_NAMED else ranked_dots
    figure = draw(dots, measure.quantity, wording.language)
    all_warned = bool(ranking.shared or ranking.universal or ranking.notes)
    remarks = [WARNED] * all_warned + [DOUBTED] * bool(ranking.doubts)
    title = " · ".join([measure.quantity.label, *wording.kept])
    if any(dot.reading.limits for dot in dots):
        title += f" · {name_interval(ranking.result, wording.language)}"
    return Drawing(_title(title, remarks, wording.language), figure, "groups") if dots else None


def draw_comparison(comparison: Comparison) -> Drawing | None:
    curves = comparison.curves.get(comparison.figure)
    drawing = _draw_curves(comparison, curves) if curves else _draw_line(comparison)
    remarks = [DOUBTED] * bool(comparison.doubts)
    return drawing and drawing._replace(title=_title(drawing.title, remarks, comparison.language))


def _title(label: str, remarks: Sequence[str], language: Language) -> str:
    """A chart that is saved as a picture takes its title along, and nothing else of the page."""
    return " · ".join([label, *map(language.text, remarks)])


def _draw_line(comparison: Comparison) -> Drawing | None:
    if (line := comparison.line) is None:
        return None
    dots = [
        Dot(name, each.of(0), bool(item.warnings), each.quantity.label * (line.name == MAIN))
        for name, item, each in zip(comparison.names, comparison.items, line.measures, strict=True)
        if each
    ]
    own = [each.quantity for each in line.measures if each]
    thousands, percent = all(each.thousands for each in own), all(each.percent for each in own)
    quantity = Quantity(line.label, line.unit, thousands=thousands, percent=percent)
    return Drawing(line.label, named_dots(dots, quantity, comparison.language), "figures")


def _draw_curves(comparison: Comparison, curves: Sequence[Curve | None]) -> Drawing:
    language, first, traces = comparison.language, next(filter(None, curves)), []
    for shade, strand in enumerate(strands(curves, comparison.names)):
        warned = bool(comparison.items[strand.item].warnings)
        name = literal(" · ".join(filter(None, [strand.name, language.text(WARNED) * warned])))
        colour, dash = COLOURS[shade % len(COLOURS)], DASHES[shade // len(COLOURS) % len(DASHES)]
        points = sorted(strand.points.items())
        placed = [(age.start, reading) for age, reading in points]
        traces += interval_traces(placed, "x", colour, name)
        traces.append(
            {
                "type": "scatter",
                "mode": "lines+markers",
                "name": name,
                "legendgroup": name,
                "x": [age.start for age, _ in points],
                "y": [
                    None if first.is_logarithmic and own.value <= 0 else own.value
                    for _, own in points
                ],
                "text": [
                    tooltip(Dot(f"{strand.name} · {age.label}", own, warned), language)
                    for age, own in points
                ],
                "hoverinfo": "text",
                "line": {"color": colour, "dash": dash, "width": 2},
                "marker": {"size": 5, "symbol": "circle-open" if warned else "circle"},
            }
        )
    label = language.say(N_("{label} (log scale)"), label=with_unit(first.quantity))
    logarithmic = {"type": "log", "dtick": 1, "title": {"text": literal(label)}}
    scale = logarithmic if first.is_logarithmic else {}
    ages = AXIS | {"title": {"text": language.text(N_("Age"))}, "showgrid": False}
    figure = figure_of(traces, language, xaxis=ages, yaxis=values_axis(first.quantity) | scale)
    return Drawing(first.quantity.label, figure, "by-age")
