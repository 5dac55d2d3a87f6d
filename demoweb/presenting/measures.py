"""Each figure of a result as one array over its groups, for ranking and comparing them."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from demoweb.presenting.figures import Wording, is_missing
from demoweb.presenting.limits import limits_kind
from demoweb.presenting.tables import with_enough_decimals
from methods.core.arrays import Array, Bools, Floats, Ints
from methods.core.declaration import Headline
from methods.core.language import N_
from methods.core.outputs import Kind, Quantity
from methods.core.result import SUMMARY, Block, Result

RANGE = N_("{lower} to {upper}")


class Reading(NamedTuple):
    """One value of a figure, unrounded and in words."""

    value: Any
    lower: float | None
    upper: float | None
    text: str
    limits: str

    @classmethod
    def of(cls, wording: Wording, key: str, quantity: Quantity, *values: Any) -> "Reading":
        """`values` are the figure and its two limits, any of which may be missing."""
        value, lower, upper = (None if is_missing(each) else each for each in values)
        limits = ""
        if value is None or lower is None or upper is None:
            lower = upper = None
        else:
            low, high = (wording.show(key, quantity, end) for end in (lower, upper))
            limits = wording.language.text(RANGE).format(lower=low, upper=high)
        return cls(value, lower, upper, wording.show(key, quantity, value), limits)


@dataclass(frozen=True)
class Measure:
    wording: Wording
    table: str
    """The summary, or the table from whose first row a headline takes the figure."""
    key: str
    quantity: Quantity
    values: Array
    lower: Floats
    upper: Floats
    is_headline: bool = False

    @property
    def name(self) -> str:
        return self.key if self.table == SUMMARY else f"{self.table}.{self.key}"

    @property
    def title(self) -> str:
        return with_unit(self.quantity)

    @property
    def is_number(self) -> bool:
        return self.quantity.kind in (Kind.NUMBER, Kind.WHOLE) and self.values.dtype.kind == "f"

    @property
    def present(self) -> Bools:
        return np.asarray(pd.notna(self.values))

    @property
    def has_limits(self) -> bool:
        return bool(np.isfinite(self.lower).any())

    def of(self, group: int) -> Reading:
        values = self.values.item(group), self.lower.item(group), self.upper.item(group)
        return Reading.of(self.wording, self.key, self.quantity, *values)


def measures(wording: Wording) -> dict[str, Measure]:
    """The headline figures, then the rest of the summary. One that no group has is left out."""
    result = wording.result
    columns = by_group(result, result.figures)
    limits = {end for key in columns for end in limit_keys(result, SUMMARY, key)}
    found = {each.name: each for each in _headline_measures(wording)}
    for key in columns:
        if key not in limits:
            own = _measure(wording, SUMMARY, key, wording.quantity(SUMMARY, key), columns)
            found[key] = replace(own, is_headline=key in found)
    return {name: each for name, each in found.items() if each.present.any()}


def main_measure(found: Mapping[str, Measure], strata: Ints | None = None) -> Measure | None:
    """A headline figure: if possible one that tells the groups apart, and one with limits.

    With `strata`, it must tell apart groups of the same number.
    """

    def demerits(each: Measure) -> tuple[bool, ...]:
        together = np.zeros(len(each.values)) if strata is None else strata
        constant = pd.Series(each.values).groupby(together).nunique().max() == 1
        # A crude prevalence would rank areas by their age structure.
        crude = each.key != "standardised"
        return not each.is_headline, bool(constant), not each.has_limits, crude

    return min((each for each in found.values() if each.is_number), key=demerits, default=None)


def by_group(result: Result, block: Block, *, last: bool = False) -> dict[str, Array]:
    """Each group's first or last row. Numbers become floats, so that any can be missing."""
    edges = np.diff(block.group, append=-1) if last else np.diff(block.group, prepend=-1)
    rows, columns = np.flatnonzero(edges), {}
    for key, cells in block.columns.items():
        columns[key] = np.full(len(result.groups), np.nan if cells.dtype.kind in "iuf" else None)
        columns[key][block.group[rows]] = cells[rows]
    return columns


def with_unit(quantity: Quantity) -> str:
    return f"{quantity.label} ({quantity.unit})" if quantity.unit else quantity.label


def limit_keys(result: Result, table: str, key: str) -> tuple[str, ...]:
    """The columns of a figure's lower and upper limits, if it has any."""
    columns = result.blocks.get(table, result.figures).columns
    limited = f"{key}_upper" in columns and limits_kind(result, key, table)
    return (f"{key}_lower", f"{key}_upper") if limited else ()


def _headline_measures(wording: Wording) -> Iterator[Measure]:
    """A group is answered by the first headline whose figures it has."""
    unanswered = np.ones(len(wording.result.groups), dtype=bool)
    answered: dict[str, Bools] = {}
    for headline in wording.result.method.headlines:
        own = _figures_of(wording, headline)
        served = np.logical_and.reduce([unanswered, *(each.present for each in own)])
        if own and served.any():
            unanswered &= ~served
            for each in own:
                answered[each.name] = served | answered.get(each.name, False)
                values = np.where(answered[each.name], each.values, np.nan)
                yield replace(each, values=values, is_headline=True)


def _figures_of(wording: Wording, headline: Headline) -> list[Measure]:
    result = wording.result
    table = headline.table if headline.table in result.blocks else SUMMARY
    columns = by_group(result, result.blocks.get(table, result.figures))
    quantities = {key: wording.quantity(table, key) for key in headline.figures}
    if headline.details:
        details = by_group(result, result.details)
        columns |= {key: details[key] for key in headline.details if key in details}
        quantities |= {key: wording.translated(own) for key, own in headline.details.items()}
    if not set(headline.figures) <= columns.keys():
        return []
    return [_measure(wording, table, key, quantities[key], columns) for key in headline.figures]


def _measure(
    wording: Wording, table: str, key: str, quantity: Quantity, columns: Mapping[str, Array]
) -> Measure:
    values, unknown = columns[key], np.full(len(columns[key]), np.nan)
    lower, upper = [columns[end] for end in limit_keys(wording.result, table, key)] or [unknown] * 2
    quantity = with_enough_decimals(quantity, values)
    return Measure(wording, table, key, quantity, values, lower, upper)
