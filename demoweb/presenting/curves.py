"""The figures by age that a method charts, taken out so that several results can be overlaid."""

from collections.abc import Mapping, Sequence
from itertools import groupby
from typing import NamedTuple

from demoweb.presenting.figures import Wording, age_labels
from demoweb.presenting.measures import Reading, limit_keys
from demoweb.presenting.tables import with_enough_decimals
from methods.core.arrays import Array
from methods.core.charts import Chart, Series
from methods.core.outputs import Quantity

GROW_WITH_WIDTH = {
    *("qx", "dx", "probability", "births", "marriages", "years_lost"),
    *("contribution", "mortality_effect", "disability_effect"),
}
"""The keys of figures that are larger for five years of age than for one."""


class Age(NamedTuple):
    start: float
    label: str


Points = Mapping[Age, Reading]


class Curve(NamedTuple):
    key: str
    quantity: Quantity
    is_logarithmic: bool
    parts: Mapping[str, Points]
    """One for each state, cause or the like. A lone part may have no name."""


class Strand(NamedTuple):
    """One part of one item's curve."""

    item: int
    name: str
    points: Points


def curves_of(wording: Wording) -> dict[str, Curve]:
    """Of a result's first group, by `age.KEY`."""
    found: dict[str, Curve] = {}
    for chart in wording.result.method.charts:
        if chart.x == "age" and not chart.is_pyramid and chart.table in wording.result.blocks:
            for series in chart.series:
                if curve := _curve(wording, chart, series):
                    found.setdefault(f"age.{curve.key}", curve)
    return found


def strands(curves: Sequence[Curve | None], names: Sequence[str]) -> list[Strand]:
    return [
        Strand(item, " · ".join(filter(None, [name, part])), points)
        for item, (curve, name) in enumerate(zip(curves, names, strict=True))
        if curve
        for part, points in curve.parts.items()
    ]


def by_age(drawn: Sequence[Strand]) -> list[tuple[str, list[Reading | None]]]:
    """A row for each age group that any has: `80+` and `80-84` never share one."""
    ages = sorted({age for strand in drawn for age in strand.points})
    return [(age.label, [strand.points.get(age) for strand in drawn]) for age in ages]


def unlike_groups(curves: Sequence[Curve]) -> list[str]:
    """The first age groups that start together and end apart, if that alone moves the figure."""
    ages = {age for curve in curves for points in curve.parts.values() for age in points}
    together = ([age.label for age in own] for _, own in groupby(sorted(ages), lambda a: a.start))
    matters = curves[0].key in GROW_WITH_WIDTH
    return next((labels for labels in together if matters and len(labels) > 1), [])


def _curve(wording: Wording, chart: Chart, series: Series) -> Curve | None:
    columns, key = wording.result.blocks[chart.table].of(0), series.y
    if callable(key) or key not in columns or columns["age"].dtype.kind not in "iuf":
        return None
    quantity = with_enough_decimals(wording.quantity(chart.table, key), columns[key])
    ends = limit_keys(wording.result, chart.table, key) or series.limits or ("", "")
    starts, parts = columns["age"].tolist(), _part_names(wording, chart, columns)
    labels = age_labels(columns) or [wording.language.format_field(age, "") for age in starts]
    found: dict[str, dict[Age, Reading]] = {}
    for row, (part, age) in enumerate(zip(parts, map(Age, starts, labels), strict=True)):
        own = (columns[n].item(row) if n in columns else None for n in (key, *ends))
        if (reading := Reading.of(wording, key, quantity, *own)).value is not None:
            if age in found.setdefault(part, {}):
                return None  # The chart's columns do not tell these rows apart.
            found[part][age] = reading
    return Curve(key, quantity, chart.log_y, found) if found else None


def _part_names(wording: Wording, chart: Chart, columns: Mapping[str, Array]) -> list[str]:
    texts = [
        [wording.show(key, wording.quantity(chart.table, key), v) for v in columns[key].tolist()]
        for key in (chart.first, chart.panels, chart.split)
        if key in columns and len(set(columns[key].tolist())) > 1
    ]
    return [", ".join(own[row] for own in texts) for row in range(len(columns["age"]))]
