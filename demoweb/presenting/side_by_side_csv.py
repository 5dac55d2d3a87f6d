"""A ranking or a comparison as CSV: English keys, unrounded figures, and warnings in every row."""

from collections.abc import Iterable, Iterator
from typing import Any

from demoweb.presenting.as_csv import csv_bytes
from demoweb.presenting.comparison import MAIN, Comparison
from demoweb.presenting.limits import describe_limits
from demoweb.presenting.measures import Measure, Reading
from demoweb.presenting.ranking import Ranking
from methods.core.language import Language
from methods.core.outputs import Kind, Quantity
from methods.core.problems import Finding

_COMPARISON = (
    *("item", "run", "method", "group", "aggregate", "figure", "label", "unit", "part", "age"),
    *("value", "lower", "upper", "limits", "differing_options", "not_comparable", "warnings"),
    "error",
)


def ranking_csv(ranking: Ranking) -> bytes:
    """Every group listed, in the list's order."""
    result, language, measure = ranking.result, ranking.wording.language, ranking.measure
    columns = [(each, each.has_limits) for each in ranking.columns]
    header = ["rank", "ranked_by", "ranked_within", "aggregate"]
    for each, limited in columns:
        header += [each.name, f"{each.name}_lower", f"{each.name}_upper"][: 3 if limited else 1]
    header += ["limits", "not_comparable", "warnings", "error"]
    kept = [f"{column}={value}" for column, value in ranking.query.keep.items()]
    within = "; ".join([*(c for c in ranking.within if c not in ranking.query.keep), *kept])
    doubts, limits = _joined(ranking.doubts, language), describe_limits(result, language)
    general = _joined([*ranking.shared, *ranking.notes], language)

    def row(group: int) -> list[Any]:
        cells = [*result.groups[group], ranking.rank(group), measure and measure.name, within]
        cells.append(bool(ranking.totals[group]))
        for each, limited in columns:
            cells += _figures(each.of(group), each.quantity)[: 3 if limited else 1]
        if error := result.group_errors.get(group):
            return [*cells, "", doubts, "", error.message(language)]
        own = _joined(ranking.own_warnings.get(group, []), language)
        warnings = " | ".join(filter(None, [own, general]))
        return [*cells, limits, doubts, warnings, ""]

    labels = [f"group_{name}" if name in header else name for name in result.by]
    return csv_bytes([[*labels, *header], *map(row, ranking.listed)])


def comparison_csv(comparison: Comparison) -> bytes:
    """A row for each figure of each item, and for each age of the curve that is charted."""
    doubts = _joined(comparison.doubts, comparison.language)
    rows: list[Iterable[Any]] = [_COMPARISON]
    for place, (name, item) in enumerate(zip(comparison.names, comparison.items, strict=True)):
        options = " | ".join(f"{label}: {own[place]}" for label, own in comparison.differences)
        before = [name, item.run, item.evidence.result.method.id, item.title, item.is_total]
        after = [item.limits, options, doubts, " | ".join(item.warnings), item.error]
        figures = list(_item_figures(comparison, place)) or [[None] * 8]
        rows += ([*before, *each, *after] for each in figures)
    return csv_bytes(map(list, rows))


def _item_figures(comparison: Comparison, place: int) -> Iterator[list[Any]]:
    own: list[Measure | None] = [n.measures[place] for n in comparison.lines if n.name != MAIN]
    for each in filter(None, own):
        label, unit = each.quantity.label, each.quantity.unit
        yield [each.name, label, unit, None, None, *_figures(each.of(0), each.quantity)]
    curves = comparison.curves.get(comparison.figure)
    if curves and (curve := curves[place]):
        for part, points in curve.parts.items():
            for age, reading in sorted(points.items()):
                named = [curve.key, curve.quantity.label, curve.quantity.unit, part, age.label]
                yield [*named, *_figures(reading, curve.quantity)]


def _figures(reading: Reading, quantity: Quantity) -> list[Any]:
    value = reading.value
    if quantity.kind is Kind.WHOLE and isinstance(value, float) and value.is_integer():
        value = int(value)
    return [value, reading.lower, reading.upper]


def _joined(findings: Iterable[Finding], language: Language) -> str:
    return " | ".join(each.message(language) for each in findings)
