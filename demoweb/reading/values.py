"""The values of a table's named columns: labels in some, numbers in the others."""

import re
from collections.abc import Collection, Mapping

import pandas as pd

from demoweb.reading import labels
from demoweb.reading.column import Column, Read
from demoweb.reading.facets import mentions
from demoweb.reading.given_mark import against_mark
from demoweb.reading.headings import LIFE_TABLE, declared_columns, is_share_in_percent, key_columns
from demoweb.reading.numbers import OTHER_MARK, Numbers, Unit, is_sign, table_mark
from demoweb.reading.questions import Answer, Question, ask
from demoweb.reading.recipe import Recipe
from demoweb.reading.vocabulary import SIGNS, WORDS
from methods.core.inputs import AGGREGATE, PERCENT, STANDARD_ERROR, WIDTH, is_grouping
from methods.core.language import N_
from methods.core.problems import Finding, Problem

PERCENT_TO_SHARE = Problem(
    "percentages_divided", N_("Its percentages were divided by 100, to give proportions.")
)
READ_AS = Problem("answer_decimal_mark", N_("The decimal mark is “{mark}”"))

_LABEL_READERS = {"age": labels.read_ages, "sex": labels.read_sexes, AGGREGATE: labels.read_truth}
_NEVER_COUNTS = {*LIFE_TABLE, *WORDS["margin"], *WORDS["remark"], "source_year", "percent"}
_CODE = re.compile(r"0\d+")


class Values:
    def __init__(
        self, columns: Mapping[str, Column], recipe: Recipe, stubs: Collection[str] = ()
    ) -> None:
        """`stubs` are columns that the layout has shown to be labels."""
        measures = _measures(columns, stubs)
        self._columns, self._dash = columns, recipe.dash
        self.labels = [name for name in columns if name not in measures]
        self.decimal = recipe.decimal
        self.notes: list[Finding] = []
        if recipe.decimal is None:
            self.decimal, self.notes = table_mark(list(measures.values()), recipe.delimiter)
        self._marks = {
            name: recipe.decimal or numbers.own_mark or self.decimal
            for name, numbers in measures.items()
        }
        if any(mark != self.decimal and measures[n].doubt for n, mark in self._marks.items()):
            self.decimal = None  # in a recipe, one mark would overrule the columns' own
        doubts = (measures[name].doubt for name, mark in self._marks.items() if mark is None)
        self.questions = [_which_decimal_mark(doubt) for doubt in doubts if doubt][:1]
        if recipe.decimal:
            contradicted, self.notes = against_mark(measures, recipe.decimal)
            other = OTHER_MARK[recipe.decimal]
            answer = Answer(READ_AS(mark=other), {"decimal": other})
            self.questions += [ask(finding, answer) for finding in contradicted]
        countable = self.countable = [
            name
            for name, numbers in measures.items()
            if numbers.counts
            and name not in _NEVER_COUNTS
            and (name in declared_columns() or not _is_ratio(name))
        ]
        self.persons = [n for n in countable if n in declared_columns() or n in WORDS["value"]]
        """The columns that a title's “in thousands” may speak of."""
        self._counts = [
            name
            for name in countable
            if name in declared_columns() or measures[name].are_whole(self._marks[name] or ".")
        ]

        self._read = {
            name: self._values(name, c, measures.get(name)) for name, c in columns.items()
        }
        self.notes += [note for read in self._read.values() for note in read.notes]
        self.notes += [
            PERCENT_TO_SHARE(column=columns[name].heading)
            for name in measures
            if is_share_in_percent(columns[name].heading, name)
        ]
        bad_cells = (cell for read in self._read.values() for cell in read.bad_cells)
        self.bad_cells = sorted(bad_cells, key=lambda cell: cell.parameters["row"])

    @property
    def additive(self) -> list[str]:
        """The columns of counts that hold nothing but numbers, and so can be checked."""
        return [name for name in self._counts if self._read[name].values.dtype.kind == "f"]

    def frame(self) -> pd.DataFrame:
        rows = next(iter(self._columns.values())).rows
        return pd.DataFrame({name: read.values for name, read in self._read.items()}, index=rows)

    def read_alike(self, columns: Mapping[str, Column]) -> pd.DataFrame:
        """Other rows of the same columns, read by the same rules."""
        values = {}
        for name, column in columns.items():
            numbers = Numbers(column, counts=False) if name in self._marks else None
            values[name] = self._values(name, column, numbers).values
        return pd.DataFrame(values, index=columns["age"].rows)

    def _values(self, name: str, column: Column, numbers: Numbers | None) -> Read:
        if numbers is None:
            return _LABEL_READERS.get(name, labels.read_text)(column)
        return numbers.read(
            self._marks[name] or ".",
            _unit(name, column.heading),
            also_missing=SIGNS["open_width"] | SIGNS["missing"] | SIGNS["dash"]
            if name == WIDTH
            else (),
            dash_is_zero=self._dash == "zero" if self._dash else name in self._counts,
        )


def _which_decimal_mark(doubt: Finding) -> Question:
    return ask(
        doubt,
        *(Answer(READ_AS(mark=mark), {"decimal": mark}) for mark in OTHER_MARK),
    )


def _is_ratio(name: str) -> bool:
    return mentions(name, "rate") or mentions(name, "ratio")


def _unit(name: str, heading: str) -> Unit:
    if name.endswith(PERCENT):
        return Unit.PERCENT
    if is_share_in_percent(heading, name):
        return Unit.SHARE_IN_PERCENT
    declared = declared_columns().get(name)
    return Unit.PERSONS if declared and declared.count else Unit.PLAIN


def _measures(columns: Mapping[str, Column], stubs: Collection[str]) -> dict[str, Numbers]:
    """The columns of numbers. One that no method names is such if any of its cells is."""
    declared = declared_columns()
    keys = {*key_columns(columns), *stubs}
    measures = {}
    for name, column in columns.items():
        if name in declared or name == WIDTH:
            measures[name] = Numbers(column, counts=name in declared and declared[name].count)
        elif not (name in _LABEL_READERS or name in keys or is_grouping(name)):
            numbers = Numbers(column, counts=not name.endswith((PERCENT, STANDARD_ERROR)))
            only_signs = stubs and all(is_sign(text) or not text for text in column.texts)
            if only_signs or (numbers.has_numbers and not any(map(_CODE.fullmatch, column.texts))):
                measures[name] = numbers
    return measures
