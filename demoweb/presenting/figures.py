"""Figures in words: labels, units and rounding, as the method declares them."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from methods.core.ages import age_label
from methods.core.arrays import Array
from methods.core.common import SEXES
from methods.core.language import N_, Language
from methods.core.options import Option
from methods.core.outputs import Kind, Quantity
from methods.core.result import SUMMARY, Result, heading_of

MISSING = "–"
YES, NO = N_("Yes"), N_("No")
GROUPING_LABELS = {"sex": N_("Sex"), "area": N_("Area"), "year": N_("Year")}


def is_missing(value: Any) -> bool:
    return value is None or (isinstance(value, float) and math.isnan(value))


def column_title(column: str, headings: Mapping[str, str], language: Language) -> str:
    """Our word for a usual grouping column; for any other, the user's own heading."""
    return language.text(GROUPING_LABELS.get(column, "")) or heading_of(column, headings)


def group_label(column: str, value: str, language: Language) -> str:
    """A value of a grouping column. Only the sexes are ours to translate."""
    return language.text(SEXES[value]) if column == "sex" and value in SEXES else value


@dataclass(frozen=True)
class Wording:
    """Words the figures of one result in one language."""

    result: Result
    language: Language

    def quantity(self, table: str, key: str) -> Quantity:
        """The quantity of a column or of a summary key, translated."""
        # A result stored by an older release may hold a key that is no longer declared.
        quantity, filled = self.result.quantity(table, key) or (Quantity("{key}"), {"key": key})
        return self.translated(quantity, **filled)

    def translated(self, quantity: Quantity, /, **columns: str) -> Quantity:
        names = {name: self.heading(value) for name, value in columns.items()}
        label = self.language.say(quantity.label, names)
        unit = self.language.text(quantity.unit)
        return replace(quantity, label=label, unit=unit)

    def table_title(self, table: str) -> str:
        if table == SUMMARY:
            return self.language.say(N_("Summary"))
        declared = self.result.method.tables.get(table)
        return self.language.text(declared.title) if declared else table

    def heading(self, column: str) -> str:
        return self.result.heading(column)

    def grouping(self, column: str) -> str:
        return column_title(column, self.result.headings, self.language)

    def label(self, column: str, value: str) -> str:
        if column == "compared":
            column = self.result.options.get("compare") or ""
        return group_label(column, value, self.language)

    def group(self, group: int) -> str:
        """A group's labels, after those by which the run's rows were kept."""
        return ", ".join([*self.kept, *self.own_labels(group)])

    def own_labels(self, group: int) -> list[str]:
        return [self._titled(name, [v]) for name, v in self.result.labels(group).items()]

    @cached_property
    def kept(self) -> list[str]:
        """The labels that all groups share, since the run kept only the rows that have them."""
        return [
            self._titled(column, values)
            for column, values in self.result.where.items()
            if column not in (*self.result.by, self.result.options.get("compare"))
        ]

    def _titled(self, column: str, values: list[str]) -> str:
        label = " + ".join(self.label(column, value) for value in values)
        title = self.result.method.group_titles.get(column)
        return self.language.say(title, {"label": label}) if title else label

    def text(self, key: str, quantity: Quantity, value: Any) -> str:
        """A value that is not a number."""
        if quantity.kind is Kind.TRUTH:
            return self.language.text(YES if value else NO)
        if value in quantity.words:
            return self.language.text(quantity.words[value])
        return self.heading(value) if quantity.kind is Kind.COLUMN else self.label(key, str(value))

    def show(self, key: str, quantity: Quantity, value: Any) -> str:
        if is_missing(value):
            return MISSING
        if quantity.kind in (Kind.NUMBER, Kind.WHOLE):
            return self.language.number(value, quantity.decimals, thousands=quantity.thousands)
        return self.text(key, quantity, value)

    def option(self, option: Option, value: Any) -> str:
        if value is None:
            return self.language.text(option.unset) or MISSING
        if isinstance(value, bool):
            return self.language.text(YES if value else NO)
        if option.choices and not option.many and value in option.choices:
            return self.language.text(option.choices[value])
        return self.language.format_field(value, "")


def age_labels(columns: Mapping[str, Array]) -> list[str] | None:
    """`0`, `1-4`, ... `85+`, for a table by age group."""
    if "age" not in columns or "n" not in columns:
        return None
    pairs = list(zip(columns["age"].tolist(), map(str, columns["n"].tolist()), strict=True))
    labels = {pair: age_label(pair[0], float(pair[1])) for pair in set(pairs)}
    return [labels[pair] for pair in pairs]
