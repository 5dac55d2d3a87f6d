"""What a method computes on: one input's populations as arrays of (populations, rows)."""

import copy
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NoReturn, Self

import numpy as np
from numpy.typing import ArrayLike

from methods.core.ages import Ages, age_label, widen_lower_bounds
from methods.core.arrays import Array, Bools, Floats, Ints, combine, ratio
from methods.core.checks import Checks, Each
from methods.core.inputs import PERCENT, WIDTH
from methods.core.language import N_
from methods.core.problems import Problem
from methods.core.tidy import BAD_AGE, MISSING_COLUMNS, UNKNOWN_AGE, Tidy

NOT_AN_AGE = Problem(
    "not_an_age", N_("“{value}” is not an age. Write ages like 0, 1-4, 85+ or unknown.")
)
NOT_A_WIDTH = Problem(
    "not_a_width",
    N_(
        "This column gives the width of each age group. Write a whole number of years, "
        "leave it empty for the open group, or rename the column if it means something else."
    ),
)
NO_KNOWN_AGE = Problem("no_known_age", N_("No row has a known age. Add the rows by age."))
REPEATED_ROW = Problem(
    "repeated_row",
    N_(
        "This row repeats row {other} ({key}). Remove one of them, or split the run by "
        "the column that tells them apart."
    ),
)
AGE_GAP = Problem(
    "age_gap",
    N_("Ages {missing} are missing, between {before} and {after}. Add them or correct the labels."),
)
AGE_OVERLAP = Problem(
    "age_overlap",
    N_(
        "The age groups {before} and {after} overlap. Remove any subtotal, and write "
        "completed years: 0, 1-4, 5-9."
    ),
)
NO_OPEN_GROUP = Problem(
    "no_open_group",
    N_(
        "The last age group, {last}, is not open. If it holds everyone older, "
        "write it as {age}+; if not, add the older ages."
    ),
)
NOT_A_NUMBER = Problem(
    "not_a_number", N_("“{value}” is not a number. Replace it with the figure alone.")
)
NEGATIVE_VALUE = Problem(
    "negative_value", N_("{value} is negative. Correct it: the value must be 0 or more.")
)
BLANK_CELL = Problem(
    "blank_cell", N_("The cell has no figure. Fill it in; if there were none, write 0.")
)
UNKNOWN_EXCLUDED = Problem(
    "unknown_age_excluded",
    N_("{share:.2%} of “{name}” is of unknown age, and was left out."),
    shares=("share",),
)
UNKNOWN_PRORATED = Problem(
    "unknown_age_prorated",
    N_("{share:.2%} of “{name}” is of unknown age, and was shared among the known ages."),
    shares=("share",),
)
CANNOT_PRORATE = Problem(
    "cannot_prorate",
    N_(
        "All of “{name}” is of unknown age, so there is nothing to share it by. "
        "Give the counts by age."
    ),
)
GROUPS_POOLED = Problem(
    "groups_pooled",
    N_(
        "Rows that differ in {columns} were added up. Check that none of them totals the others. "
        "For a result for each, split the run."
    ),
    beside_headline=True,
)
BLANK_COLUMN = Problem(
    "blank_column",
    N_(
        "These columns are empty, and were left out: {columns}. If they should count, fill "
        "them in; if not, remove them."
    ),
    beside_headline=True,
)
PERCENT_NOT_READ = Problem(
    "percent_column_not_read",
    N_(
        "“{name}” was not used, because it is in percent. To have it used, give the figures "
        "themselves in a column “{plain}”."
    ),
    beside_headline=True,
)


class Batch:
    """Populations that have the same rows in one input. Rows of unknown age stand apart.

    For replicates, `drawn` holds columns in the shape of `rows`, which replace the table's.
    """

    def __init__(
        self, tidy: Tidy, rows: Ints, checks: Checks, drawn: Mapping[str, Floats] | None = None
    ) -> None:
        self._tidy = tidy
        self._drawn = drawn or {}
        self._all_rows = rows[0]
        self._checks = checks
        self._rows = rows
        self._refuse_bad_ages()
        unknown = tidy.lower[rows[0]] == UNKNOWN_AGE
        if unknown.all():
            self.stop(NO_KNOWN_AGE)
        self._unknown_rows = rows[:, unknown]
        self._rows = self._known_rows = rows[:, ~unknown]

        self.ages = Ages(tidy.lower[self._rows[0]], tidy.widths[self._rows[0]])
        if not (tidy.spec.single_ages or tidy.has_widths):
            self.ages = widen_lower_bounds(self.ages)
        self.columns = [name for name in tidy.numbers if tidy.filled(name, rows[0]).any()]
        """The columns of numbers in which these populations have any value."""
        self.measures = list(tidy.numbers)
        """All the table's columns of numbers, even those that only other populations fill."""
        self.undeclared = tidy.spec.undeclared(self.measures)
        form = tidy.spec.form(self.columns)
        if form is None:
            needs = [" + ".join(need) for need in tidy.spec.needs]
            self.stop(MISSING_COLUMNS, needs=needs, found=self.columns)
        self.form = form
        """The first of the input's sets of columns that is present."""
        self.keys = tidy.keys
        self._warn_of_columns_left_out()
        if not tidy.spec.pooled:
            self._refuse_repeated_rows()
        elif not checks.quiet:
            self._warn_of_pooling()
        if tidy.spec.contiguous and "age" in tidy.spec.keys:
            self.require_contiguous()

    def __contains__(self, column: str) -> bool:
        return column in self.columns

    def __getitem__(self, rows: slice | Bools | Ints) -> Self:
        """The same populations, with only some of their rows."""
        part = copy.copy(self)
        part._rows, part.ages = self._rows[:, rows], self.ages[rows]
        return part

    def reporting_to(self, checks: Checks) -> Self:
        """The same rows, for a part of the work whose faults are kept apart from the run's."""
        part = copy.copy(self)
        part._checks = checks
        return part

    @property
    def shape(self) -> tuple[int, ...]:
        return self._rows.shape

    def heading(self, column: str) -> str:
        return self._tidy.heading(column)

    def key(self, name: str) -> Array:
        """Each row's label in a key column other than age."""
        return self._tidy.labels[name].at(self._rows[0])

    def key_values(self, name: str) -> list[str]:
        """The distinct labels of a key, in the order in which the table first gives them."""
        labels = self._tidy.labels[name]
        return [labels.values[code] for code in np.unique(labels.codes[self._rows[0]])]

    def label(self, name: str) -> Array | None:
        """Each population's value in a grouping column, if the input has it."""
        labels = self._tidy.labels.get(name)
        return None if labels is None else labels.at(self._rows[:, 0])

    def labels_of_run(self, name: str) -> list[str]:
        """The distinct values of a grouping column in all the run's groups, not only this batch."""
        labels = self._tidy.labels.get(name)
        return [] if labels is None else labels.values

    def origins(self, apart_from: Collection[str] = ("age",)) -> Ints:
        """For a pooled input, a code that rows share if they agree in every other label."""
        rows = self._rows.ravel()
        labels = (own.codes[rows] for n, own in self._tidy.labels.items() if n not in apart_from)
        return combine(labels, len(rows)).reshape(self.shape)

    def values(self, column: str, *, blank: ArrayLike = False, signed: bool = False) -> Floats:
        """A column's numbers. Refuses text, negatives, and empty cells except where `blank`."""
        values = self._read(column, self._rows, signed=signed)
        self.refuse(BLANK_CELL, column, np.isnan(values) & ~np.asarray(blank))
        return values

    def allot_unknown_ages(self, counts: Mapping[str, Floats], rule: str) -> dict[str, Floats]:
        """The counts of these columns after `unknown_age`, with a warning of the share affected.

        Prorating scales each column by its own total over its total of known age.
        """
        if not self._unknown_rows.size:
            return dict(counts)
        allotted, shares = {}, []
        for column, values in counts.items():
            unknown = np.nan_to_num(self._read(column, self._unknown_rows))
            known = np.nan_to_num(self._read(column, self._known_rows))
            shares.append(ratio(unknown.sum(axis=1), unknown.sum(axis=1) + known.sum(axis=1), 0))
            allotted[column] = values
            if rule == "prorate":
                extra = self.of_unknown_age(column)
                base = known @ self._alike(self._known_rows)
                name = self.heading(column)
                self.refuse(CANNOT_PRORATE, "", (extra > 0) & (base == 0), name=name)
                allotted[column] = values * (1 + ratio(extra, base, 0))
        share = np.max(shares, axis=0)
        self.warn(
            UNKNOWN_PRORATED if rule == "prorate" else UNKNOWN_EXCLUDED,
            share > 0,
            share=share,
            name=np.array([self.heading(column) for column in counts])[np.argmax(shares, axis=0)],
        )
        return allotted

    def of_unknown_age(self, column: str) -> Floats:
        """For each row, the count of unknown age that agrees with it in every other key."""
        unknown = np.nan_to_num(self._read(column, self._unknown_rows))
        return unknown @ self._alike(self._unknown_rows)

    def require_contiguous(self) -> None:
        lower, upper, labels = self.ages.lower, self.ages.upper, self.ages.labels
        for row in range(1, len(lower)):
            pair = {"before": labels[row - 1], "after": labels[row]}
            if lower[row] < upper[row - 1] and labels[row] != labels[row - 1]:
                self.stop(AGE_OVERLAP, "age", row, **pair)
            if lower[row] > upper[row - 1]:
                missing = age_label(upper[row - 1], lower[row] - upper[row - 1])
                self.stop(AGE_GAP, "age", row, missing=missing, **pair)

    def require_open(self) -> None:
        if self.ages.closed[-1]:
            self.stop(NO_OPEN_GROUP, "age", -1, last=self.ages.labels[-1], age=self.ages.lower[-1])

    def warn(self, problem: Problem, where: ArrayLike = True, **parameters: Any) -> None:
        """Warn about this input."""
        self._checks.warn(problem, where, input=self._tidy.spec.title, **parameters)

    def refuse(self, problem: Problem, column: str, where: ArrayLike, **parameters: Any) -> None:
        """Refuse populations, naming the first cell of `column` in the (populations, rows) mask."""
        self._refuse(problem, column, self._rows, where, **parameters)

    def refuse_whole(self, problem: Problem, where: ArrayLike, **parameters: Any) -> None:
        """Refuse populations for a fault of this input that lies in no one cell."""
        self._checks.refuse(problem, where, **self._tidy.place, **parameters)

    def stop(
        self, problem: Problem, column: str = "", row: int | None = None, **parameters: Any
    ) -> NoReturn:
        """Refuse the whole batch for a fault of this input, at the given row if there is one."""
        if row is not None:
            parameters["row"] = self._tidy.row_names[self._rows[:, row]]
        self._checks.stop(problem, **self._tidy.place, column=self.heading(column), **parameters)

    def _refuse(
        self, problem: Problem, column: str, rows: Ints, where: ArrayLike, **parameters: Any
    ) -> None:
        if np.any(where):
            place = {"row": self._tidy.row_names[rows], "column": self.heading(column)}
            mask = np.broadcast_to(where, rows.shape)
            self._checks.refuse(problem, mask, **self._tidy.place, **place, **parameters)

    def _read(self, column: str, rows: Ints, *, signed: bool = False) -> Floats:
        if column in self._drawn:
            order = np.argsort(self._all_rows)
            return self._drawn[column][:, order[np.searchsorted(self._all_rows[order], rows[0])]]
        values = self._tidy.numbers[column][rows]
        if column in self._tidy.stray_text:
            text = self._tidy.stray_text[column][rows]
            self._refuse(NOT_A_NUMBER, column, rows, text != "", value=text)
        if not signed:
            self._refuse(NEGATIVE_VALUE, column, rows, values < 0, value=values)
        return values

    def _alike(self, rows: Ints) -> Bools:
        """Which of `rows` agree with which rows of the batch in every key but age."""
        alike = np.ones((rows.shape[1], self._rows.shape[1]), dtype=bool)
        for name in set(self.keys) - {"age"}:
            codes = self._tidy.labels[name].codes
            alike &= codes[rows[0], None] == codes[self._rows[0]]
        return alike

    def _refuse_bad_ages(self) -> None:
        first = self._rows[0]
        for row in np.flatnonzero(self._tidy.lower[first] == BAD_AGE):
            labels = self._tidy.labels["age"].at(self._rows[:, row])
            self.stop(NOT_AN_AGE, "age", int(row), value=labels)
        widths = self._tidy.widths[first]
        sound = (widths >= 1) & (widths == np.floor(widths))
        sound &= np.isinf(widths) | (self._tidy.lower[first] + widths <= BAD_AGE)
        for row in np.flatnonzero(~sound):
            self.stop(NOT_A_WIDTH, WIDTH, int(row))

    def _warn_of_columns_left_out(self) -> None:
        spec = self._tidy.spec
        names = spec.other_names(self.measures)
        blank = [n for n in self._tidy.blank if spec.other_names([*self.measures, n]) != names]
        self.warn(BLANK_COLUMN, bool(blank), columns=[self.heading(name) for name in blank])
        for name in spec.declared_in_percent(self.columns):
            plain = name.removesuffix(PERCENT)
            self.warn(PERCENT_NOT_READ, plain not in self, name=self.heading(name), plain=plain)

    def _warn_of_pooling(self) -> None:
        differs: dict[str, Bools] = {}
        for name, labels in self._tidy.labels.items():
            if name not in self.keys:
                codes = labels.codes[self._rows]
                differs[name] = (codes != codes[:, :1]).any(axis=1)
        differs |= {name: self._tells_groups_apart(name) for name in self.undeclared}
        if differs:
            mask = np.stack(list(differs.values()), axis=-1)
            self.warn(GROUPS_POOLED, mask, columns=Each([self.heading(n) for n in differs]))

    def _tells_groups_apart(self, column: str) -> Bools:
        """Whether numbers differ among rows that agree in every label, or are several years."""
        values = np.nan_to_num(self._tidy.numbers[column][self._rows], nan=-1)
        cells = self.origins(apart_from=())
        first = values.ravel()[np.unique(cells, return_index=True)[1]]
        years = ((values >= 1800) & (values <= 2200) & (values % 1 == 0)).all(axis=1)
        several = (values != values[:, :1]).any(axis=1)
        return np.asarray((values != first[cells]).any(axis=1) | (years & several))

    def _refuse_repeated_rows(self) -> None:
        keys = [self.ages.labels if k == "age" else self.key(k) for k in self.keys]
        labels = [" ".join(key[row] for key in keys) for row in range(self.shape[1])]
        for row in range(1, len(labels)):
            if labels[row] == labels[row - 1]:
                other = self._tidy.row_names[self._rows[:, row - 1]]
                self.stop(REPEATED_ROW, "", row, other=other, key=labels[row] or "–")


@dataclass(frozen=True)
class Inputs(Mapping[str, Batch]):
    """A batch of each input that was given, by role.

    Under `compare` it holds only the inputs that are not split; `pair` then has all the
    inputs of each of the two populations, and `compared` their labels.
    """

    batches: Mapping[str, Batch]
    labels: Mapping[str, str] = field(default_factory=dict)
    """The batch's value in each grouping column that the method reads and the inputs have."""
    pair: Sequence["Inputs"] = ()
    compared: Sequence[str] = ()

    def __getitem__(self, role: str) -> Batch:
        return self.batches[role]

    def __iter__(self) -> Iterator[str]:
        return iter(self.batches)

    def __len__(self) -> int:
        return len(self.batches)
