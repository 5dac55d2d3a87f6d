"""The populations that one input holds, and which of them are laid out alike."""

import unicodedata
from collections.abc import Iterable, Sequence
from functools import cached_property
from itertools import pairwise

import numpy as np

from methods.core.arrays import Array, Bools, Ints, examples_of
from methods.core.arrays import combine as combine
from methods.core.inputs import GROUPING_NAMES, is_grouping
from methods.core.language import N_
from methods.core.problems import Problem
from methods.core.tidy import UNKNOWN_AGE, Tidy

BLANK_LABEL = Problem(
    "blank_label",
    N_("The cell is empty, so the row belongs to no group. Write the label in every row."),
)
SEVERAL_POPULATIONS = Problem(
    "several_populations",
    N_(
        "The table holds several populations, which are never added up unasked. "
        "Ask for a separate result for each {columns}, or keep only one. "
        "On the command line, that is {flags}, or --where."
    ),
)
ONE_FOR_BOTH = Problem(
    "one_table_for_both",
    N_(
        "The table holds several populations, which differ in {columns}, but a single one must "
        "serve the whole comparison. Give a file with only one: for two dates, that of the "
        "middle of the period, or else the nearest."
    ),
)


class Populations:
    """Some rows of an input, split by the `by` columns that it has and sorted by their keys."""

    def __init__(self, tidy: Tidy, rows: Ints, by: Sequence[str]) -> None:
        self.tidy = tidy
        self.by = [name for name in by if name in tidy.labels and name not in tidy.spec.own_keys]
        require_labels(tidy, rows, self.by)
        population = combine((tidy.labels[name].codes[rows] for name in self.by), len(rows))
        if tidy.spec.pooled:
            counted = _counted_once(tidy, rows, population)
            rows, population = rows[counted], population[counted]
        keys = _age_ranks(tidy, rows)
        if others := self._other_keys(rows):
            keys = _ranks([keys, *others])
        order = np.argsort(population * (keys.max(initial=0) + 1) + keys, kind="stable")

        self._rows = rows[order]
        self._population = population[order]
        self._keys = keys[order]
        self._counts = np.bincount(population)
        self._starts = np.cumsum(self._counts) - self._counts
        self._first_rows = self._rows[self._starts]
        if tidy.spec.pooled:
            self._refuse_pooling_aggregates()
        else:
            self._refuse_pooling()

        labels = [tidy.labels[name].at(self._first_rows).tolist() for name in self.by]
        self.names: list[tuple[str, ...]] = list(zip(*labels, strict=True)) if labels else [()]

    @cached_property
    def sorted_names(self) -> list[tuple[str, ...]]:
        return [self.names[index] for index in self._order.tolist()]

    @cached_property
    def _order(self) -> Ints:
        columns = [self.tidy.labels[name] for name in reversed(self.by)]
        ranks = [natural_ranks(own.values)[own.codes[self._first_rows]] for own in columns]
        return np.lexsort(ranks) if ranks else np.zeros(1, dtype=int)

    def find(self, groups: Sequence[tuple[str, ...]], by: Sequence[str]) -> Ints:
        """The population that serves each group, or -1."""
        if self.by == list(by) and groups == self.sorted_names:
            return self._order
        positions = {name: index for index, name in enumerate(self.names)}
        if self.by != list(by):
            own = [by.index(name) for name in self.by]
            groups = [tuple(group[i] for i in own) for group in groups]
        return np.array([positions.get(group, -1) for group in groups])

    def rows_of(self, populations: Ints) -> Ints:
        """The rows of populations that share a layout, as (populations, rows)."""
        within = np.arange(self._counts[populations[0]])
        rows: Ints = self._rows[self._starts[populations, None] + within]
        return rows

    def aggregates(self) -> Bools:
        if not self.tidy.aggregate.any():
            return np.zeros(len(self._starts), dtype=bool)
        return np.logical_and.reduceat(self.tidy.aggregate[self._rows], self._starts)

    def layouts(self, labels: Sequence[str]) -> Ints:
        """A code that populations share if they agree in keys, filled columns and `labels`."""
        traits: list[Array] = [self._key_layouts()]
        for name in self.tidy.numbers:
            filled = self.tidy.filled(name, self._rows)
            traits.append(np.logical_or.reduceat(filled, self._starts))
        for name in labels:
            if name in self.tidy.labels:
                traits.append(self.tidy.labels[name].codes[self._first_rows])
        return combine(traits, len(self._starts))

    def _key_layouts(self) -> Array:
        keys, counts = self._keys, self._counts
        if (counts == counts[0]).all() and (
            keys.reshape(len(counts), -1) == keys[: counts[0]]
        ).all():
            return np.zeros(len(counts), dtype=int)
        data, ends = keys.tobytes(), (np.cumsum(counts) * keys.itemsize).tolist()
        return np.array([data[start:end] for start, end in pairwise([0, *ends])], dtype=object)

    def _other_keys(self, rows: Ints) -> list[Ints]:
        """Keys other than age, as ranks that do not depend on the order of the rows."""
        keys = (self.tidy.labels[name] for name in self.tidy.keys if name != "age")
        return [natural_ranks(labels.values)[labels.codes[rows]] for labels in keys]

    def _refuse_pooling(self) -> None:
        """Refuse rows that belong to several populations, naming the columns that part them."""
        if all(name in (*self.tidy.keys, *self.by) for name in self.tidy.labels):
            return
        known = self.tidy.lower[self._rows] < UNKNOWN_AGE
        new = np.insert((np.diff(self._population) != 0) | (np.diff(self._keys) != 0), 0, True)
        cells = np.cumsum(new) - 1
        keys_repeat = (known & ~new).any()
        candidates = {
            name: labels.codes[self._rows]
            for name, labels in self.tidy.labels.items()
            if name not in (*self.tidy.keys, *self.by) and (keys_repeat or is_grouping(name))
        }
        parted, needed = self._population, []
        for name in sorted(candidates, key=lambda name: not is_grouping(name)):
            finer = combine([parted, candidates[name]], len(parted))
            if finer.max() == parted.max():
                continue
            # A column that differs on every row, or with the keys alone, describes rows.
            parts_cells = (
                combine([cells, finer], len(cells)).max()
                > combine([cells, parted], len(cells)).max()
            )
            one_row_each = bool(self.tidy.spec.keys) and finer.max() + 1 == len(finer)
            if name in GROUPING_NAMES or (
                not one_row_each and (parts_cells or (is_grouping(name) and not keys_repeat))
            ):
                parted = finer
                needed.append(name)
        self._require_split(needed)

    def _refuse_pooling_aggregates(self) -> None:
        """Totals may hold one another, as a nation does its regions, so they are never added."""
        totals, first = self.tidy.aggregate[self._rows], self._first_rows[self._population]
        self._require_split(
            [
                name
                for name, labels in self.tidy.labels.items()
                if name not in self.tidy.keys
                and (totals & (labels.codes[self._rows] != labels.codes[first])).any()
            ]
        )

    def _require_split(self, columns: Sequence[str]) -> None:
        # Splitting or selecting by the compared column would undo the comparison.
        asked = [name for name in columns if name in self.tidy.grouping]
        if asked and not self.tidy.spec.compared:
            raise self.tidy.refusal(ONE_FOR_BOTH, columns=asked)
        if columns:
            flags = " ".join(f"--by {name}" for name in columns)
            raise self.tidy.refusal(SEVERAL_POPULATIONS, columns=columns, flags=flags)


def _age_ranks(tidy: Tidy, rows: Ints) -> Ints:
    """What sorts rows by age. Mostly the label tells all, and only its few values are sorted."""
    if tidy.has_widths or "age" not in tidy.keys:
        return _ranks([tidy.lower[rows], tidy.widths[rows]])
    codes = tidy.labels["age"].codes
    example = examples_of(codes)
    return _ranks([tidy.lower[example], tidy.widths[example]])[codes[rows]]


def _ranks(keys: Sequence[Array]) -> Ints:
    """Each row's place among the distinct combinations of the keys, sorted by the first first."""
    kinds = combine(keys, len(keys[0]))
    example = examples_of(kinds)
    return np.argsort(np.lexsort([key[example] for key in reversed(keys)]))[kinds]


def _counted_once(tidy: Tidy, rows: Ints, population: Ints) -> Bools:
    """The rows to add up: parts rather than their aggregates, and both sexes rather than each."""

    def preferring(wanted: Bools, among: Bools) -> Bools:
        has_wanted = np.isin(population, population[wanted & among])
        return among & (wanted | ~has_wanted)

    parts = preferring(~tidy.aggregate[rows], np.ones(len(rows), dtype=bool))
    if "sex" not in tidy.labels:
        return parts
    both = tidy.labels["sex"].among(["both"])[rows]
    # A method that has the sex among its keys needs the sexes apart.
    counted = preferring(~both if "sex" in tidy.keys else both, parts)
    # An area that has rows for each sex but none for both must not drop out of the sum.
    others = [own.codes[rows] for n, own in tidy.labels.items() if n not in (*tidy.keys, "sex")]
    groups = combine([population, *others], len(rows))
    if not np.isin(groups[parts], groups[counted]).all():
        raise tidy.refusal(SEVERAL_POPULATIONS, columns=["sex"], flags="--by sex")
    return counted


def require_labels(tidy: Tidy, rows: Ints, columns: Iterable[str]) -> None:
    for name in columns:
        if "" not in tidy.labels[name].values:
            continue
        blank = rows[tidy.labels[name].among([""])[rows]]
        if len(blank):
            raise tidy.refusal(BLANK_LABEL, row=tidy.row_name(blank[0]), column=tidy.heading(name))


_SEX_ORDER = {"male": 0, "female": 1, "both": 2}


def natural_ranks(labels: Sequence[str] | Array) -> Ints:
    """Each label's place among the distinct ones, in their natural order."""
    order = sorted(dict.fromkeys(labels), key=natural_order)
    rank = {label: index for index, label in enumerate(order)}
    return np.fromiter(map(rank.__getitem__, labels), int, len(labels))


def natural_order(label: str) -> tuple[int, float, str, str]:
    """Sorts the sexes as tables print them, then labels by their leading number, then the rest."""
    if label in _SEX_ORDER:
        return 0, _SEX_ORDER[label], "", ""
    digits = len(label) - len(label.lstrip("0123456789"))
    if digits:
        return 1, float(label[:digits]), "", label
    if label.isascii():
        return 2, 0, label.lower(), label
    plain = unicodedata.normalize("NFKD", label).encode("ascii", "ignore").decode()
    return 2, 0, plain.casefold(), label
