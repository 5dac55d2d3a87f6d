"""Rows of totals are checks, never data."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise

import numpy as np
import pandas as pd

from demoweb.reading.cells import slug
from demoweb.reading.column import Column
from demoweb.reading.facets import is_subtotal, is_total, is_whole
from demoweb.reading.parts import shown
from demoweb.reading.sections import after_total
from demoweb.reading.vocabulary import WORDS
from methods.core.arrays import Array, Bools, Floats
from methods.core.language import N_
from methods.core.populations import combine
from methods.core.problems import Finding, Problem

TOTALS_LEFT_OUT = Problem("totals_left_out", N_("Totals were left out, in these rows: {rows}."))
TOTAL_DISAGREES = Problem(
    "total_disagrees",
    N_(
        "The total is {total}, but its rows add up to {parts}. Check for a missing or mistyped row."
    ),
)
TOTAL_COLUMNS_LEFT_OUT = Problem(
    "total_columns_left_out", N_("The columns that total all ages were left out.")
)
MONTHS_LEFT_OUT = Problem(
    "months_left_out", N_("Ages in months, weeks or days are parts of age 0, and were left out.")
)
STATISTICS_LEFT_OUT = Problem(
    "statistics_left_out",
    N_("These count nobody, and were left out of the ages: {labels}."),
)
SEXES_DISAGREE = Problem(
    "sexes_disagree",
    N_("The total is {total}, but the sexes add up to {parts}. Check for a mistyped cell."),
)
MOST_SHOWN = 5


def find_totals(columns: Mapping[str, Column]) -> Bools:
    """The rows whose age is a word for a total, or is empty beside such a word."""
    age = columns["age"]

    def says_total(column: Column) -> Bools:
        return column.spread([is_total(text) for text in column.texts], bool)

    totals, no_age = says_total(age), age.spread([not text for text in age.texts], bool)
    totals |= age.spread([_totals_an_area(text) for text in age.texts], bool)
    if no_age.any():
        totals |= no_age & np.any([says_total(column) for column in columns.values()], axis=0)
    return totals


def _totals_an_area(text: str) -> bool:
    """`Total Región` or `Total País`."""
    return slug(after_total(text)) in WORDS["area"]


def totals_left_out(totals: pd.DataFrame, *, across: bool) -> Finding:
    if across:
        return TOTAL_COLUMNS_LEFT_OUT()
    return TOTALS_LEFT_OUT(rows=shown(sorted(set(totals.index.tolist())), MOST_SHOWN))


def rounding_unit(counts: Floats) -> int:
    """The power of ten to which a column was rounded, if it has enough figures to show one."""
    figures = counts[np.nan_to_num(counts) != 0]
    units = (unit for unit in (1000, 100, 10) if len(figures) > 2 and not (figures % unit).any())
    return next(units, 1)


def leeway(total: Floats, parts: Array | int, unit: Floats | int) -> Floats:
    """How far rounding can set a total from its parts. Round figures excuse at most 2% of it."""
    gap: Floats = np.fmax(parts / 2, np.minimum(unit * parts / 2, abs(total) / 50))
    return gap


def disagreement(row: int, heading: str, total: float, parts: float) -> Finding:
    return TOTAL_DISAGREES(row=int(row), column=heading, total=float(total), parts=float(parts))


def check_totals(
    frame: pd.DataFrame, totals: pd.DataFrame, labels: Sequence[str], counts: Mapping[str, str]
) -> list[Finding]:
    """Compare each total of counts with the rows that share its labels, or else with all rows."""
    counted = {
        name: heading
        for name, heading in counts.items()
        if frame[name].dtype.kind == totals[name].dtype.kind == "f"
    }
    shared = [totals[name].isin(frame[name]).to_numpy() for name in labels]
    pattern = combine(shared, len(totals))

    disagreements: list[Finding] = []
    for first in np.unique(pattern, return_index=True)[1]:
        own = [name for name, has in zip(labels, shared, strict=True) if has[first]]
        rows = totals[pattern == pattern[first]]
        disagreements += _disagreements(
            _counted_once(frame, [name for name in labels if name not in own]), rows, own, counted
        )
    return disagreements[:MOST_SHOWN]


def check_runs(
    rows: pd.DataFrame, is_sum: Bools, labels: Sequence[str], counts: Mapping[str, str]
) -> tuple[Bools, list[Finding]]:
    """Compare each `Sub-total` among several totals with the run of ages that it closes or opens.

    `rows` are ages and totals, in the file's order. Also gives the totals that were compared.
    """
    population = combine((rows[name].to_numpy() for name in labels), len(rows))
    is_part = is_sum & rows["age"].map(is_subtotal).to_numpy(dtype=bool)
    compared, notes = np.zeros(len(rows), dtype=bool), []
    counted = [name for name in counts if rows[name].dtype.kind == "f"]
    values = rows[counted].to_numpy()
    units = np.array([rounding_unit(column) for column in values.T], dtype=float)
    for own in pd.Series(population).groupby(population).indices.values():
        sums = np.flatnonzero(is_sum[own])
        if len(sums) < 2 or not is_part[own].any():
            continue
        for whole, run in runs_of(sums.tolist(), is_part[own[sums]].tolist(), len(own)).items():
            row, parts = own[whole], np.nansum(values[own[run.start : run.stop]], axis=0)
            compared[row] = True
            wrong = abs(values[row] - parts) > leeway(values[row], len(run), units)
            notes += [
                disagreement(rows.index[row], counts[counted[i]], values[row, i], parts[i])
                for i in np.flatnonzero(wrong)
            ]
    return compared[is_sum], notes[:MOST_SHOWN]


def runs_of(totals: Sequence[int], partial: Sequence[bool], size: int) -> dict[int, range]:
    """The places that each partial total sums: all precede it, unless the first has none before."""
    edges = [-1, *totals, size]
    before = [range(a + 1, b) for a, b in pairwise(edges)]
    runs = before if before[partial.index(True)] else before[1:]
    return {at: run for at, run, own in zip(totals, runs, partial, strict=False) if own and run}


def check_sexes_across(frame: pd.DataFrame, counts: Mapping[str, str]) -> list[Finding]:
    """Compare a column `total` with `male` and `female`, alone or with the other counts."""
    if not {"male", "female", "total"} <= counts.keys():
        return []
    total, parts = frame["total"].to_numpy(), (frame["male"] + frame["female"]).to_numpy()
    others = frame[[name for name in counts if name not in ("male", "female", "total")]]
    gaps = np.minimum(abs(total - parts), abs(total - parts - others.sum(axis=1).to_numpy()))
    return [
        SEXES_DISAGREE(
            row=int(frame.index[row]),
            column=counts["total"],
            total=float(total[row]),
            parts=float(parts[row]),
        )
        for row in np.flatnonzero(gaps > leeway(total, 2, rounding_unit(total)))[:MOST_SHOWN]
    ]


def _counted_once(frame: pd.DataFrame, across: Sequence[str]) -> pd.DataFrame:
    """A total across a column is that of its label for everyone, such as `all`, if it has one."""
    for name in across:
        wholes = [
            label
            for label in frame[name].unique()
            if (name, label) == ("sex", "both") or is_whole(str(label))
        ]
        if len(wholes) == 1:
            frame = frame[frame[name] == wholes[0]]
    return frame


def _disagreements(
    frame: pd.DataFrame, totals: pd.DataFrame, labels: list[str], counted: Mapping[str, str]
) -> Iterator[Finding]:
    both = pd.concat([frame[labels], totals[labels]])
    group = combine((both[name].to_numpy() for name in labels), len(both))
    groups, own = frame[list(counted)].groupby(group[: len(frame)]), group[len(frame) :]
    sums, sizes = groups.sum().reindex(own), groups.size().reindex(own)
    for name, heading in counted.items():
        total, parts = totals[name].to_numpy(), sums[name].to_numpy()
        allowed = leeway(total, sizes.to_numpy(), rounding_unit(frame[name].to_numpy()))
        for row in np.flatnonzero(np.abs(total - parts) > allowed).tolist():
            yield disagreement(totals.index[row], heading, total[row], parts[row])
