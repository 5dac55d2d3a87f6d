"""The account of one group: its answer, its warnings, its tables and its working."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

from demoweb.presenting.figures import Wording, is_missing
from demoweb.presenting.limits import level_of
from demoweb.presenting.measures import limit_keys
from demoweb.presenting.tables import ShownTable, show_table
from methods.core.arrays import Array
from methods.core.declaration import Headline, Step
from methods.core.language import N_, fields_of
from methods.core.outputs import Kind, Quantity
from methods.core.problems import PROBLEMS, Finding
from methods.core.result import SUMMARY

INTERVAL = N_("{level}% interval: {lower} to {upper}")


class Figure(NamedTuple):
    label: str
    value: str
    unit: str
    limits: str = ""


class Answer(NamedTuple):
    figures: list[Figure]
    sentence: str


class Working(NamedTuple):
    text: str
    formula: str


@dataclass(frozen=True)
class Account:
    wording: Wording
    group: int

    @property
    def title(self) -> str:
        return self.wording.group(self.group)

    @property
    def error(self) -> str:
        error = self.wording.result.group_errors.get(self.group)
        return error.message(self.wording.language) if error else ""

    @property
    def cautions(self) -> list[str]:
        """The warnings without which the answer must not be read."""
        return self._warnings(beside_headline=True)

    @property
    def warnings(self) -> list[str]:
        return self._warnings(beside_headline=False)

    @cached_property
    def answer(self) -> Answer | None:
        return next(filter(None, map(self._answer, self.wording.result.method.headlines)), None)

    @property
    def summary(self) -> list[Figure]:
        return [self._figure(SUMMARY, key, self._summary) for key in self._summary]

    @property
    def summary_with_limits(self) -> list[Figure]:
        """The summary, with each figure's limits beside it and not as figures of their own."""
        row, result = self._summary, self.wording.result
        ends = [own for key in row if {*(own := limit_keys(result, SUMMARY, key))} <= row.keys()]
        keys = [key for key in row if all(key not in own for own in ends)]
        return [self._figure(SUMMARY, key, row, with_limits=True) for key in keys]

    @property
    def tables(self) -> list[ShownTable]:
        return [
            show_table(self.wording, name, columns)
            for name, block in self.wording.result.blocks.items()
            if _first_row(columns := block.of(self.group))
        ]

    @property
    def steps(self) -> list[Working]:
        return list(filter(None, map(self.working, self.wording.result.method.steps)))

    def working(self, step: Step) -> Working | None:
        """A step with this group's figures in it, if it applies to the group."""
        values = self._quotable(SUMMARY, self._summary)
        applies = all(values.get(name) == value for name, value in step.when.items())
        if not (applies and fields_of(step.text) <= values.keys()):
            return None
        return Working(self.wording.language.say(step.text, values), step.formula)

    @property
    def reasons(self) -> list[tuple[str, str]]:
        """Why the analyst chose as they did, for each choice."""
        result, text = self.wording.result, self.wording.language.text
        selection, declared = result.method.selection, result.method.declared_options
        prefix = selection.reason.format("") if selection else None
        return [
            (text(declared[name].label), value)
            for name, value in result.options.items()
            if prefix and name.startswith(prefix) and value
        ]

    @cached_property
    def _summary(self) -> dict[str, Any]:
        return _first_row(self.wording.result.figures.of(self.group))

    def _warnings(self, *, beside_headline: bool) -> list[str]:
        found = self.wording.result.group_warnings.get(self.group, [])
        chosen = [each for each in found if is_caution(each) == beside_headline]
        return [each.message(self.wording.language) for each in chosen]

    def _answer(self, headline: Headline) -> Answer | None:
        table, row = SUMMARY, self._summary
        if block := self.wording.result.blocks.get(headline.table):
            table, row = headline.table, _first_row(block.of(self.group))
        values = self._quotable(table, row)
        row = row | {key: values[key] for key in headline.details if key in values}
        if not (
            set(headline.figures) <= row.keys() and fields_of(headline.sentence) <= values.keys()
        ):
            return None
        figures = [
            self._figure(table, key, row, with_limits=True, declared=headline.details.get(key))
            for key in headline.figures
        ]
        return Answer(figures, self.wording.language.say(headline.sentence, values))

    def _figure(
        self,
        table: str,
        key: str,
        row: dict[str, Any],
        *,
        with_limits: bool = False,
        declared: Quantity | None = None,
    ) -> Figure:
        quantity = (
            self.wording.translated(declared) if declared else self.wording.quantity(table, key)
        )
        value, lower, upper = (
            self.wording.show(key, quantity, row.get(key + end)) for end in ("", "_lower", "_upper")
        )
        limits = ""
        if with_limits and f"{key}_lower" in row and limit_keys(self.wording.result, table, key):
            level = level_of(self.wording.result)
            limits = self.wording.language.say(INTERVAL, level=level, lower=lower, upper=upper)
        return Figure(quantity.label, value, quantity.unit, limits)

    def _quotable(self, table: str, row: dict[str, Any]) -> dict[str, Any]:
        """What a sentence may quote: the options, the details and the figures of `row`."""
        result = self.wording.result
        values = {name: value for name, value in result.options.items() if value is not None}
        for name, value in _first_row(result.details.of(self.group)).items():
            compared = name.startswith("compared_")
            values[name] = self.wording.label("compared", value) if compared else value
        for key, value in row.items():
            quantity = self.wording.quantity(table, key)
            named = quantity.kind is Kind.COLUMN or quantity.words
            values[key] = self.wording.text(key, quantity, value) if named else value
        return values


def is_caution(warning: Finding) -> bool:
    return warning.code in PROBLEMS and PROBLEMS[warning.code].beside_headline


def _first_row(columns: dict[str, Array]) -> dict[str, Any]:
    first = {key: cells[:1].tolist()[0] for key, cells in columns.items() if len(cells)}
    return {key: value for key, value in first.items() if not is_missing(value)}
