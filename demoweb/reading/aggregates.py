"""Populations that total others, such as a nation among its states, or both sexes."""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np
import pandas as pd

from demoweb.reading.facets import is_subtotal, is_whole
from demoweb.reading.headings import declared_columns, key_columns
from demoweb.reading.parts import shown
from demoweb.reading.totals import MOST_SHOWN, disagreement, leeway, rounding_unit, runs_of
from demoweb.reading.vocabulary import WORDS
from methods.core.arrays import Bools, Floats, Ints
from methods.core.language import N_
from methods.core.populations import combine
from methods.core.problems import Finding, Problem

AGGREGATES_MARKED = Problem(
    "aggregates_marked",
    N_("These total other rows. They were marked, and are never added to them: {labels}."),
)
NOT_A_PARTITION = Problem(
    "labels_never_add_up",
    N_(
        "The other labels nowhere add up to “{label}”. They may overlap or leave some persons "
        "out. If they should add up, check for a missing or repeated label."
    ),
)
_FEWEST_MATCHES = 4
"""So many figures must add up before a label is taken for a total by its figures alone."""


class Aggregates:
    def __init__(
        self, frame: pd.DataFrame, labels: Sequence[str], counts: Mapping[str, str]
    ) -> None:
        # A column that numbers the rows, or the areas, may stand before the counts.
        counts = {name: counts[name] for name in counts if not _numbers_things(frame, name, labels)}
        self.frame, self.counts = frame, counts
        self.values: Floats = frame[list(counts)].to_numpy(dtype=float)
        self.codes: dict[str, Ints] = {}
        self.labels: dict[str, list[str]] = {}
        for name in labels:
            self.codes[name], distinct = pd.factorize(frame[name].to_numpy())
            self.labels[name] = distinct.tolist()

    def find(
        self, given: Mapping[str, Sequence[str]], headings: Mapping[str, str], *, nested: bool
    ) -> tuple[Bools, list[Finding]]:
        """The rows to mark. `nested` also looks for regions, each followed by its districts."""
        marked, notes = np.zeros(len(self.frame), dtype=bool), []
        for name, labels in self.labels.items():
            if name == "age" or len(labels) < 2:
                continue
            if name == "sex":
                if {"both", "male", "female"} <= set(labels):
                    notes += self._check(name, labels.index("both"), [])
                continue
            named = [code for code, label in enumerate(labels) if is_whole(label)]
            if name in given:
                wholes = [code for code, label in enumerate(labels) if label in given[name]]
            elif self._twins(name) & given.keys() or name == "year":
                continue
            else:
                wholes = sorted({*named, *self._by_sums(name, nested=nested)})
            rows = np.isin(self.codes[name], wholes)
            if (rows & ~marked).any():
                found = shown([labels[code] for code in wholes])
                notes.append(AGGREGATES_MARKED(column=headings.get(name, name), labels=found))
                for whole in wholes if len(wholes) == 1 else set(named) & set(wholes):
                    notes += self._check(name, whole, wholes)
            marked |= rows
        return marked, notes

    def _twins(self, name: str) -> set[str]:
        """The column and those that go with it, as a code goes with a name."""
        own = self.codes[name]
        firsts = np.unique(own, return_index=True)[1]
        return {other for other, codes in self.codes.items() if (codes[firsts][own] == codes).all()}

    def _cells(self, name: str) -> Ints:
        """A code for the rows that differ only in this column."""
        twins = self._twins(name)
        return combine(
            (c for other, c in self.codes.items() if other not in twins), len(self.frame)
        )

    def _by_sums(self, name: str, *, nested: bool) -> list[int]:
        codes, size = self.codes[name], len(self.labels[name])
        # Durations and sizes are classes of one population, and none is the sum of the others.
        if not self.counts or size < 3 or name in key_columns(self.frame.columns.tolist()):
            return []
        counts = np.nan_to_num(self.values[:, 0])
        sums = np.bincount(codes, counts)
        largest = int(sums.argmax())
        is_half = abs(2 * sums[largest] - sums.sum()) <= sums[largest] / 1000
        if not (is_half or nested):
            return []
        cells = self._cells(name)
        if size * (cells.max() + 1) > 4 * len(codes):
            return []
        telling = [i == 0 or n in declared_columns() for i, n in enumerate(self.counts)]
        figures = np.nan_to_num(self.values[:, telling])
        table = np.zeros((size, cells.max() + 1, figures.shape[1]))
        np.add.at(table, (codes, cells), figures)
        table = table.reshape(size, -1)
        if is_half and _adds_up(table[largest], np.delete(table, largest, axis=0), whole=True):
            return [largest]
        return list(_heads_of_lists(table)) if nested else []

    def _check(self, name: str, whole: int, wholes: Sequence[int]) -> list[Finding]:
        codes, cells = self.codes[name], self._cells(name)
        is_part = ~np.isin(codes, [whole, *wholes])
        partial = [is_subtotal(self.labels[name][code]) for code in wholes]
        if sum(partial) > 1 and (run := runs_of(wholes, partial, codes.max() + 1).get(whole)):
            is_part = np.isin(codes, run)
        rows, size = np.flatnonzero(codes == whole), cells.max() + 1
        parts = np.bincount(cells[is_part], minlength=size)[cells[rows]]
        # One label beside the whole, as `disabled` is beside `all`, need not fill it.
        may_fall_short = len(np.unique(codes[is_part])) == 1
        notes, agrees = [], False
        for values, (measure, heading) in zip(self.values.T, self.counts.items(), strict=True):
            sums = np.bincount(cells[is_part], values[is_part], minlength=size)[cells[rows]]
            # Where `sex` is the children's, the same women stand in every row.
            allowed = leeway(values[rows], parts, rounding_unit(values))
            excess = sums - values[rows]
            gap = excess if may_fall_short else abs(excess)
            wrong = (parts > 0) & (gap > allowed) & (measure != "women")
            agrees |= bool(((parts > 0) & (values[rows] > 0) & (gap <= allowed)).any())
            notes += [
                disagreement(self.frame.index[rows[i]], heading, values[rows[i]], sums[i])
                for i in np.flatnonzero(wrong)[:MOST_SHOWN]
            ]
        if len(notes) > 1 and not (agrees or may_fall_short or name == "sex"):
            return [NOT_A_PARTITION(column=name, label=self.labels[name][whole])]
        return notes[:MOST_SHOWN]


def _numbers_things(frame: pd.DataFrame, name: str, labels: Sequence[str]) -> bool:
    """Whether a column counts up from row to row, or gives each label a number of its own."""
    if name in declared_columns() or name in WORDS["value"] or len(frame) < _FEWEST_MATCHES:
        return False
    steps = np.diff(frame[name].to_numpy())
    if (steps == 1).all():
        return True
    changes = (frame[label].to_numpy() for label in labels if label != "age")
    return int(np.count_nonzero(steps)) < len(steps) / 2 and any(
        np.array_equal(own[1:] != own[:-1], steps != 0) for own in changes
    )


def _adds_up(total: Floats, parts: Floats, *, whole: bool = False) -> bool:
    """Within rounding, and in so many figures that it is no coincidence."""
    is_exact = whole and total.sum() >= 10_000 and (parts % 100).any()
    telling = np.count_nonzero(total) >= _FEWEST_MATCHES or is_exact
    rounding = np.minimum(len(parts) / 2, np.ceil(total / 1000) if whole else 0)
    return bool(telling and len(parts) > 1 and (abs(total - parts.sum(axis=0)) <= rounding).all())


def _heads_of_lists(table: Floats) -> Iterator[int]:
    """The rows that equal the sum of those that follow them, at any depth."""
    sums = table.sum(axis=1).tolist()
    unclaimed: list[int] = []
    for row in reversed(range(len(table))):
        running, taken = 0.0, 0
        while running < sums[row] and taken < len(unclaimed):
            taken += 1
            running += sums[unclaimed[-taken]]
        if taken and running == sums[row] and _adds_up(table[row], table[unclaimed[-taken:]]):
            del unclaimed[-taken:]
            yield row
        unclaimed.append(row)
