"""One population's counts, and the laws by which they are drawn again."""

import copy
import hashlib
import json
from collections.abc import Mapping
from typing import Any, NoReturn, Self

import numpy as np

from methods.core.arrays import Array, Bools, Floats, Ints, ratio
from methods.core.inputs import DESIGN_EFFECT, SAMPLE_SIZE
from methods.core.language import N_
from methods.core.problems import Finding, Problem
from methods.core.resampling.declaration import Drawn
from methods.core.tidy import UNKNOWN_AGE, Tidy, as_number

NEEDS_COUNTS = Problem(
    "limits_need_counts",
    N_(
        "Resampled limits need the numbers behind these figures, in columns named: "
        "{needs}. Add them to the table, or leave out the option replicates."
    ),
)
SHARES_NOT_COUNTS = Problem(
    "limits_need_sample_size",
    N_(
        "The figures are shares or averages, so they do not say how many persons were counted. "
        "Add a column sample_size, or leave out the option replicates."
    ),
)
BAD_DESIGN = Problem(
    "limits_bad_design",
    N_("Resampled limits need a number above 0 in this cell. Fill it in or correct it."),
)
LOOKS_WEIGHTED = Problem(
    "limits_counts_weighted",
    N_(
        "The counts seem to be weighted, averaged or scaled, but were resampled as that many "
        "observations, so the limits may be far off. Add a column sample_size."
    ),
    beside_headline=True,
)
ZERO_COUNTS = Problem(
    "limits_zero_counts",
    N_(
        "A count of zero is zero in every replicate, so the limits leave out the uncertainty "
        "of these rows: {rows}. If you can, pool several areas or years."
    ),
)
HELD_FIXED = Problem(
    "limits_table_exact",
    N_("This table was taken as exact: the limits leave out its own chance variation."),
)

LARGEST_DRAW = 1e15
"""Chance no longer shows in a larger count, and NumPy cannot draw every one."""
ROUNDING = 1e-9


class Sample:
    """All the rows of one population in one input, those of unknown age too.

    Its random stream depends on the seed, the input's role and the labels that all its rows
    share. It is therefore the same whether they were picked by `by`, `where` or `compare`.
    `numbers` are those of the replicates to draw.
    """

    def __init__(
        self, tidy: Tidy, rows: Ints, *, role: str, seed: int, numbers: range, design_effect: float
    ) -> None:
        self.order = _canonical_order(tidy, rows)
        """The position among `rows` of each of the sample's rows."""
        self._tidy, self._rows = tidy, rows[self.order]
        self._design_effect = design_effect
        self.replicates = len(numbers)
        self._name = [seed, role, _shared_labels(tidy, rows), *filter(None, [numbers.start])]
        self.random = _stream(self._name)
        self.warnings: list[Finding] = []
        self.known: Bools = tidy.lower[self._rows] != UNKNOWN_AGE

    def __contains__(self, column: str) -> bool:
        return column in self._tidy.numbers and bool(self._tidy.filled(column, self._rows).any())

    def __getitem__(self, column: str) -> Floats:
        """A column's numbers; all NaN if the table lacks it."""
        numbers = self._tidy.numbers.get(column)
        return np.full(len(self._rows), np.nan) if numbers is None else numbers[self._rows]

    def outside_survey(self) -> Self:
        """The same rows, to which the option `design_effect` does not apply."""
        part = copy.copy(self)
        part._design_effect = 1
        return part

    def apart(self, name: str) -> Self:
        """The same rows with a stream of their own, so that other columns do not affect it."""
        part = copy.copy(self)
        part.random = _stream([*self._name, name])
        return part

    @property
    def measures(self) -> list[str]:
        return list(self._tidy.numbers)

    @property
    def undeclared(self) -> list[str]:
        return self._tidy.spec.undeclared(self.measures)

    @property
    def form(self) -> tuple[str, ...]:
        """The first of the input's sets of columns that is present."""
        return self._tidy.spec.form([name for name in self.measures if name in self]) or ()

    @property
    def lower(self) -> Ints:
        return self._tidy.lower[self._rows]

    @property
    def closed(self) -> Bools:
        return np.isfinite(self._tidy.widths[self._rows])

    def heading(self, column: str) -> str:
        return self._tidy.heading(column)

    def labels(self, column: str) -> Array:
        """Each row's label; empty if the table lacks the column."""
        labels = self._tidy.labels.get(column)
        return np.full(len(self._rows), "", object) if labels is None else labels.at(self._rows)

    def size(self, base: Floats, *counts: Floats, column: str = SAMPLE_SIZE) -> Floats:
        """The simple random sample that each row is worth.

        That is its `sample_size`, or else `base`, over its design effect. `counts` are the
        figures that ought to be whole numbers if `base` is to be taken at its word.
        """
        used = (base > 0) & ~np.isnan(counts or [base]).all(axis=0)
        if column in self:
            size = self[column]
            self.require_positive(column, used & self.known & ~(size > 0))
            given = used & (size > 0)
            mean_share = ratio(size[given].sum(), base[given].sum())
            size = np.where(given, size, base * mean_share)
        else:
            self._check_counted(base[used], np.asarray(counts or [base])[:, used])
            size = base
        effect = self[DESIGN_EFFECT]
        if DESIGN_EFFECT in self:
            filled = self._tidy.filled(DESIGN_EFFECT, self._rows)
            self.require_positive(DESIGN_EFFECT, used & filled & ~(effect > 0))
        return np.where(used, size / np.where(effect > 0, effect, self._design_effect), 0)

    def multinomial(self, parts: Mapping[str, Floats], base: Floats, size: Floats) -> Drawn:
        """Exclusive parts of each row's `base`, as `size` persons would show them. One part
        makes it binomial. A row whose parts do not fit into its base keeps them."""
        shares = ratio(np.nan_to_num(list(parts.values())), base)
        sound = (shares >= 0).all(axis=0) & (shares.sum(axis=0) <= 1 + ROUNDING)
        sound &= (size > 0) & (size < LARGEST_DRAW)
        persons = np.where(sound, np.maximum(np.rint(size), 1), 1).astype(np.int64)
        left, rest, drawn = np.tile(persons, (self.replicates, 1)), np.ones(len(persons)), {}
        for (name, part), share in zip(parts.items(), np.where(sound, shares, 0), strict=True):
            chance = np.where(share >= rest - ROUNDING * share, share > 0, ratio(share, rest, 0))
            counted = self.random.binomial(left, chance)
            drawn[name] = np.where(sound & ~np.isnan(part), base * (counted / persons), part)
            left, rest = left - counted, rest - share
        return drawn

    def events(self, expected: Floats) -> Ints:
        """Poisson counts; 0 where nothing can be drawn."""
        means = np.where(can_draw(expected), expected, 0)
        return self.random.poisson(means, (self.replicates, len(means)))

    def poisson(self, counts: Floats, weight: Floats) -> Floats:
        """Events, each of those observed standing for `weight` of `counts`."""
        observed = counts / weight
        return np.where(can_draw(observed), weight * self.events(observed), counts)

    def independent_cells(self, *columns: str) -> Drawn:
        """Every cell as a Poisson count. For shares of the table, that is the multinomial."""
        counts = {name: self[name] for name in columns if name in self}
        base = np.nansum(list(counts.values()), axis=0)
        weight = base / self.size(base, *counts.values())
        return {name: self.poisson(cells, weight) for name, cells in counts.items()}

    def warn(self, problem: Problem, **parameters: Any) -> None:
        finding = problem(input=self._tidy.spec.title, **parameters)
        if finding not in self.warnings:
            self.warnings.append(finding)

    def warn_of_zeros(self, zero: Bools) -> None:
        if (zero := zero & self.known).any():
            key = next(iter(self._tidy.keys), "")
            self.warn(ZERO_COUNTS, rows=list(dict.fromkeys(self.labels(key)[zero].tolist())))

    def needs(self, *forms: str) -> NoReturn:
        """Refuse a table that has none of these sets of columns."""
        self.refuse(NEEDS_COUNTS, needs=" / ".join(forms))

    def refuse(self, problem: Problem, **parameters: Any) -> NoReturn:
        raise self._tidy.refusal(problem, **parameters)

    def _check_counted(self, base: Floats, counts: Floats) -> None:
        fractional = (np.abs(counts - np.rint(counts)) > ROUNDING).any()
        if fractional and (base <= 1 + ROUNDING).all():
            self.refuse(SHARES_NOT_COUNTS)
        if fractional or (len(base) > 2 and (np.abs(base - 100) < 0.5).all()):
            self.warn(LOOKS_WEIGHTED)

    def require_positive(self, column: str, faulty: Bools) -> None:
        if faulty.any():
            row = self._tidy.row_name(self._rows[faulty][0])
            self.refuse(BAD_DESIGN, row=row, column=self.heading(column))


def can_draw(expected: Floats) -> Bools:
    return (expected > 0) & (expected < LARGEST_DRAW)


def _canonical_order(tidy: Tidy, rows: Ints) -> Ints:
    """Rows come sorted by their keys. Those that are pooled agree in them, and go by figures."""
    if not tidy.spec.pooled:
        return np.arange(len(rows))
    others = [tidy.labels[name].codes[rows] for name in tidy.keys if name != "age"]
    keys = np.array([tidy.lower[rows], tidy.widths[rows], *others])
    place = np.cumsum(np.insert((keys[:, 1:] != keys[:, :-1]).any(axis=0), 0, False))
    return np.lexsort([*(tidy.numbers[name][rows] for name in sorted(tidy.numbers)), place])


def _shared_labels(tidy: Tidy, rows: Ints) -> dict[str, str]:
    """A column of codes is read as labels only if the run names it, and must count either way."""
    shared = {}
    for name, labels in tidy.labels.items():
        if ((codes := labels.codes[rows]) == codes[0]).all():
            shared[name] = labels.values[codes[0]]
    for name in tidy.spec.undeclared(list(tidy.numbers)):
        if ((numbers := tidy.numbers[name][rows]) == numbers[0]).all():
            shared[name] = str(numbers[0])
        elif name in tidy.stray_text and len(texts := {*tidy.stray_text[name][rows]}) == 1:
            shared[name] = texts.pop()
    return {name: _spelled(label) for name, label in shared.items() if label}


def _spelled(label: str) -> str:
    number = as_number(label)
    return label if np.isnan(number) else repr(number)


def _stream(name: list[Any]) -> np.random.Generator:
    digest = hashlib.sha256(json.dumps(name, sort_keys=True).encode()).digest()
    return np.random.Generator(np.random.PCG64(int.from_bytes(digest)))
