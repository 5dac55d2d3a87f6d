"""The figures of a batch that get limits, and the same figures in its replicates."""

from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from methods.core.arrays import Array, Floats, Ints
from methods.core.checks import Checks
from methods.core.declaration import AnyMethod
from methods.core.language import N_
from methods.core.outputs import LIMITS, Output, Quantity, Rows, as_array, declaring
from methods.core.problems import Problem
from methods.core.resampling.declaration import Intervals
from methods.core.resampling.percentiles import Limits
from methods.core.result import SUMMARY

NAME_TAKEN = Problem(
    "limits_name_taken",
    N_(
        "“{name}” would name both a figure and a confidence limit. Rename the state or cause, "
        "so that it does not end in “lower” or “upper”."
    ),
)


@dataclass(frozen=True, eq=False)
class Estimate:
    """One key of the summary, or one column of a table, as (populations, rows)."""

    table: str
    key: str
    label: str
    values: Floats
    limits: Limits
    """Filled in as the replicates are run."""


class Estimates:
    def __init__(
        self, method: AnyMethod, intervals: Intervals, output: Output, checks: Checks
    ) -> None:
        self._output = output
        self.each: list[Estimate] = []
        tables = _tables(output)
        for table, wanted in {SUMMARY: intervals.summary, **intervals.tables}.items():
            if table in tables:
                declared = method.summary if table == SUMMARY else method.tables[table].columns
                self.each += _estimates(table, tables[table], declared, wanted, checks)
        self._names = {each.table: _row_names(tables[each.table]) for each in self.each}
        self.cells = sum(each.values.shape[1] for each in self.each)

    def of_replicates(self, output: Output | None, checks: Checks) -> Floats:
        """Every cell of every estimate, as (cells, replicates); NaN where it failed."""
        found = np.full((self.cells, checks.size), np.nan)
        tables = _tables(output) if output else {}
        matches = {
            name: _matching_rows(self._names[name], _row_names(rows))
            for name, rows in tables.items()
            if name in self._names
        }
        for estimate, cells in self.spans():
            rows = tables.get(estimate.table)
            if rows is not None and estimate.key in rows.columns:
                own, theirs = matches[estimate.table]
                values = _kept(rows, estimate.key, checks.size)
                found[cells][own] = values.T[theirs]
        found[np.isinf(found) | checks.failed] = np.nan
        return found

    def spans(self) -> Iterator[tuple[Estimate, slice]]:
        """Each estimate, with its place among all the cells."""
        start = 0
        for estimate in self.each:
            yield estimate, slice(start, start := start + estimate.values.shape[1])

    def with_limits(self, **more: Array) -> Output:
        """The output with each estimate's limits, which replace any of the same name."""
        output = self._output
        tables = {
            name: Rows(self._insert(name, rows.columns), rows.keep)
            for name, rows in output.tables.items()
        }
        return Output(self._insert(SUMMARY, output.summary) | more, tables, output.details)

    def _insert(self, table: str, columns: Mapping[str, ArrayLike]) -> dict[str, Array]:
        own = {each.key: each.limits for each in self.each if each.table == table}
        replaced = {key + end for key in own for end in LIMITS}
        merged = {}
        for key, values in columns.items():
            if key not in replaced:
                merged[key] = as_array(values)
            for end, cells in zip(LIMITS, own.get(key, ()), strict=False):
                merged[key + end] = cells[:, 0] if table == SUMMARY else cells
        return merged


def _tables(output: Output) -> dict[str, Rows]:
    summary = Rows({key: as_array(v).reshape(-1, 1) for key, v in output.summary.items()})
    return {SUMMARY: summary, **output.tables}


def _estimates(
    table: str,
    rows: Rows,
    declared: Mapping[str, Quantity],
    wanted: tuple[str, ...],
    checks: Checks,
) -> Iterator[Estimate]:
    for key in rows.columns:
        pattern, filled = declaring(declared, key) or ("", {})
        if pattern in wanted:
            for name in (key + end for end in LIMITS):
                if name in rows.columns and name not in declared:
                    checks.stop(NAME_TAKEN, name=name)
            values = _kept(rows, key, checks.size)
            lower, upper = np.full((2, *values.shape), np.nan)
            limits = Limits(lower, upper, np.zeros(values.shape, dtype=np.int8))
            # A label that quotes the user's column can be translated only with it.
            label = key if filled else declared[pattern].label
            yield Estimate(table, key, label, values, limits)


def _kept(rows: Rows, key: str, size: int) -> Floats:
    values = np.broadcast_to(as_array(rows.columns[key]), (size, rows.shape[1])).astype(
        float, copy=False
    )
    return values if rows.keep is None else np.where(rows.kept(size), values, np.nan)


def _row_names(rows: Rows) -> list[tuple[object, ...]]:
    """Each row's texts, and its number among the rows that have the same."""
    columns = map(as_array, rows.columns.values())
    shape = rows.shape
    texts = [np.broadcast_to(c, shape)[0] for c in columns if c.dtype == object]
    seen: Counter[tuple[object, ...]] = Counter()
    names = []
    for row in range(shape[1]):
        text = tuple(cells[row] for cells in texts) if shape[1] > 1 else ()
        names.append((*text, seen[text]))
        seen[text] += 1
    return names


def _matching_rows(
    own: list[tuple[object, ...]], theirs: list[tuple[object, ...]]
) -> tuple[Ints | slice, Ints | slice]:
    """A method may leave out rows that no population of a batch has, so positions can differ."""
    if own == theirs:
        return slice(None), slice(None)
    places = {name: row for row, name in enumerate(theirs)}
    pairs = [(row, places[name]) for row, name in enumerate(own) if name in places]
    first, second = np.array(pairs, dtype=int).reshape(-1, 2).T
    return first, second
