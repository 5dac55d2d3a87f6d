"""A user's data frame, taken apart into labels, ages and numbers."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from methods.core.ages import OLDEST_AGE, UNKNOWN, parse_age
from methods.core.annotated import figures_among
from methods.core.arrays import Array, Bools, Floats, Ints, factorized
from methods.core.inputs import AGGREGATE, WIDTH, Input, is_grouping
from methods.core.language import N_
from methods.core.problems import Problem, Refusal

NO_ROWS = Problem("no_rows", N_("The table has no rows of data. Add them below the header."))
NOT_FRAMES = Problem(
    "not_frames", N_("Give the inputs as a dictionary, with one pandas data frame for each role.")
)
REPEATED_COLUMN = Problem(
    "repeated_column", N_("Two columns are called “{name}”. Rename or remove one of them.")
)
MISSING_COLUMN = Problem(
    "missing_column",
    N_(
        "The column “{name}” is missing or empty. Add it, or say which column it is. "
        "The table has: {found}."
    ),
)
MISSING_COLUMNS = Problem(
    "missing_columns",
    N_(
        "The table needs one of these sets of columns, with values in them: {needs}. "
        "Add what is missing, or say which column is which. The table has: {found}."
    ),
)
NOTHING_SELECTED = Problem(
    "nothing_selected",
    N_("No row has {name} = {values}. Choose among the values that it has: {found}."),
)

UNKNOWN_AGE, BAD_AGE = OLDEST_AGE + 1, OLDEST_AGE + 2
"""Stand in for a lower bound, and sort after every real one."""


@dataclass(frozen=True)
class Source:
    """A tidy table, with what messages need to point at its cells. The index numbers the rows."""

    frame: pd.DataFrame
    file: str = ""
    headings: Mapping[str, str] = field(default_factory=dict)
    """The original heading of each column."""


@dataclass(frozen=True)
class Labels:
    """A column of text: each row's position among the distinct values, in order of appearance."""

    codes: Ints
    values: list[str]

    @classmethod
    def of(cls, column: pd.Series) -> "Labels":
        codes, distinct = _factorized(column)
        name = str(column.name)
        texts = [as_label(value, name) for value in distinct.tolist()]
        if (codes < 0).any():
            codes, order = pd.factorize(codes)
            texts = [texts[code] if code >= 0 else "" for code in order]
        merged, values = pd.factorize(np.array(texts, dtype=object))
        return cls(codes if len(values) == len(texts) else merged[codes], values.tolist())

    def at(self, rows: Ints) -> Array:
        texts: Array = self._texts[self.codes[rows]]
        return texts

    @cached_property
    def _texts(self) -> Array:
        return np.array(self.values, dtype=object)

    def among(self, wanted: Collection[str]) -> Bools:
        return np.isin(self.codes, [i for i, value in enumerate(self.values) if value in wanted])


def _factorized(column: pd.Series) -> tuple[Ints, Array | pd.Index]:
    """Missing values get -1: asked to give them a code, pandas would first look for them all."""
    if isinstance(column.dtype, pd.StringDtype) and column.dtype.storage == "python":
        return factorized(np.asarray(column.array))
    return pd.factorize(column)


def as_label(value: Any, column: str = "") -> str:
    if not isinstance(value, str):
        if pd.isna(value):
            return ""
        if isinstance(value, float) and value.is_integer():
            return str(int(value))
    text = str(value).strip()
    known_sex = column == "sex" and text.lower() in ("male", "female", "both", UNKNOWN)
    return text.lower() if known_sex else text


class Tidy:
    """One input of a run, after `where` has picked its rows."""

    def __init__(
        self,
        source: Source,
        spec: Input,
        *,
        grouping: Collection[str],
        where: Mapping[str, Collection[str]],
    ) -> None:
        self.spec = spec
        self.source = source
        frame = self._select(source.frame.rename(columns=str), where)
        self.row_names: Array = frame.index.to_numpy()
        self.labels: dict[str, Labels] = {}
        self.numbers: dict[str, Floats] = {}
        self.stray_text: dict[str, Array] = {}
        """For columns with text among the numbers: that text, and "" in the other rows."""
        self.blank: list[str] = []
        """The columns in which no cell holds anything."""
        self.grouping = grouping
        """The columns by which the run splits, selects or compares, and those the method reads."""
        named = {*spec.keys, *spec.optional_keys, *grouping}
        for name in frame.columns.drop([WIDTH, AGGREGATE], errors="ignore"):
            is_label = name in named or is_grouping(name)
            if not spec.declares(name) and (is_label or name == "age"):
                self.labels[name] = Labels.of(frame[name])
            else:
                self._add_measure(name, frame[name])
        if spec.others is not None:
            self._take_back_figures(named, spec.others.marker)
            self.numbers = {name: self.numbers[name] for name in frame if name in self.numbers}
        self._require_columns([self.heading(name) for name in frame.columns])
        self.keys = (*spec.keys, *filter(self._has_labels, spec.optional_keys))
        """The columns that tell one population's rows apart in this table."""
        self.aggregate = marked_as_aggregate(frame)
        self.has_widths = False
        """Whether the widths come from a column `n`."""
        self.lower, self.widths = self._read_ages(frame)

    def __len__(self) -> int:
        return len(self.row_names)

    def heading(self, column: str) -> str:
        return self.source.headings.get(column, column)

    def row_name(self, row: int) -> int | str:
        name = self.row_names[row]
        return int(name) if isinstance(name, int | np.integer) else str(name)

    def filled(self, column: str, rows: Ints) -> Bools:
        """Which of these cells hold anything, a number or not."""
        filled: Bools = ~np.isnan(self.numbers[column][rows])
        if column in self.stray_text:
            filled |= self.stray_text[column][rows] != ""
        return filled

    @property
    def place(self) -> dict[str, Any]:
        return {"input": self.spec.title, "file": self.source.file}

    def refusal(self, problem: Problem, **parameters: Any) -> Refusal:
        return Refusal(problem(**self.place, **parameters))

    def _select(self, frame: pd.DataFrame, where: Mapping[str, Collection[str]]) -> pd.DataFrame:
        if frame.columns.has_duplicates:
            raise self.refusal(REPEATED_COLUMN, name=frame.columns[frame.columns.duplicated()][0])
        if frame.empty:
            raise self.refusal(NO_ROWS)
        for name, wanted in where.items():
            if name in frame and name not in self.spec.own_keys:
                labels = Labels.of(frame[name])
                frame = frame[labels.among(wanted)]
                if frame.empty:
                    raise self.refusal(
                        NOTHING_SELECTED, name=name, values=list(wanted), found=labels.values[:20]
                    )
        return frame

    def _add_measure(self, name: str, column: pd.Series) -> None:
        """Keep a column as numbers, as a label if no cell is a number, or not at all if empty."""
        if column.dtype.kind in "iuf":
            numbers = column.to_numpy(dtype=float, na_value=np.nan)
            if not np.isinf(numbers).any():
                if np.isnan(numbers).all():
                    self.blank.append(name)
                else:
                    self.numbers[name] = numbers
                return
        labels = Labels.of(column)
        texts = np.array(labels.values, dtype=object)
        numbers = np.array([as_number(text) for text in labels.values])
        if labels.values == [""]:
            self.blank.append(name)
            return
        if np.isnan(numbers).all() and not self.spec.declares(name):
            self.labels[name] = labels
            return
        self.numbers[name] = numbers[labels.codes]
        stray = np.where(np.isnan(numbers), texts, "")
        if stray.any():
            self.stray_text[name] = stray[labels.codes]

    def _take_back_figures(self, named: Collection[str], marker: str) -> None:
        """Where the user names the columns, one taken for text would be dropped unnoticed.

        Kept as a measure, it is refused at its first cell when the method reads it.
        """
        rows = np.arange(len(self))
        keys = {"age", *self.spec.keys, *self.spec.optional_keys}
        texts = {
            name: labels.at(rows)
            for name, labels in self.labels.items()
            if not (name in named or name in keys or is_grouping(name))
        }
        marked = [name for name in texts if marker and marker in name]
        figures = figures_among(
            {name: cells for name, cells in texts.items() if name not in marked},
            [own.codes for name, own in self.labels.items() if name not in (*texts, *keys)],
            [own.codes for name, own in self.labels.items() if name in keys],
            self.labels["age"].at(rows) if "age" in self.labels else None,
        )
        for name in (*marked, *figures):
            del self.labels[name]
            self.numbers[name] = np.full(len(self), np.nan)
            self.stray_text[name] = texts[name]

    def _has_labels(self, name: str) -> bool:
        return name in self.labels and self.labels[name].values != [""]

    def _require_columns(self, found: list[str]) -> None:
        for key in self.spec.keys:
            if not self._has_labels(key):
                raise self.refusal(self.spec.missing_key or MISSING_COLUMN, name=key, found=found)
        if self.spec.form(self.numbers) is None:
            needs = [" + ".join(need) for need in self.spec.needs]
            raise self.refusal(MISSING_COLUMNS, needs=needs, found=found)

    def _read_ages(self, frame: pd.DataFrame) -> tuple[Ints, Floats]:
        """Each row's lower bound and width. Beside a column `n`, a bare age is a lower bound."""
        if "age" not in self.keys:
            return np.zeros(len(frame), dtype=int), np.ones(len(frame))
        ages = self.labels["age"]
        parsed = [
            parse_age(label) or (UNKNOWN_AGE if label.lower() == UNKNOWN else BAD_AGE, 1)
            for label in ages.values
        ]
        lower = np.array([age for age, _ in parsed])[ages.codes]
        widths = np.array([width for _, width in parsed], dtype=float)[ages.codes]
        self.has_widths = WIDTH in frame and all(
            label.isdigit() or label.lower() == UNKNOWN for label in ages.values
        )
        if self.has_widths:
            given = Labels.of(frame[WIDTH])
            n = np.array([as_number(text) if text else np.inf for text in given.values])
            widths = np.where(lower < UNKNOWN_AGE, n[given.codes], 1.0)
        return lower, widths


def marked_as_aggregate(frame: pd.DataFrame) -> Bools:
    """The rows that total other rows, such as the nation's among its states."""
    if AGGREGATE not in frame:
        return np.zeros(len(frame), dtype=bool)
    marks = Labels.of(frame[AGGREGATE])
    return marks.among([mark for mark in marks.values if mark.lower() in ("true", "yes", "1")])


def as_number(text: str) -> float:
    try:
        number = float(text)
    except ValueError:
        return np.nan
    return number if np.isfinite(number) and "_" not in text else np.nan
