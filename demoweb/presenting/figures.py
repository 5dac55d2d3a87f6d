"""Figures in words: labels, units and rounding, as the method declares them."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from demoweb.presenting.headings import short_forms
from methods.core.ages import age_label
from methods.core.arrays import Array
from methods.core.common import SEXES
from methods.core.language import N_, Language
from methods.core.options import Option
from methods.core.outputs import Kind, Quantity
from methods.core.result import SUMMARY, Result, heading_of

MISSING = "–"
YES, NO = N_("Yes"), N_("No")
STANDS_FOR = N_("“{short}” is short for the heading “{whole}”.")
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
    whole_headings: bool = False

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
        whole = self.result.heading(column)
        return self._short_forms.get(whole, whole)

    @property
    def abbreviations(self) -> list[str]:
        """A sentence for each heading that is not quoted whole."""
        pairs = self._short_forms.items()
        return [self.language.say(STANDS_FOR, short=short, whole=whole) for whole, short in pairs]

    @cached_property
    def _short_forms(self) -> dict[str, str]:
        result = self.result
        if self.whole_headings:
            return {}
        forms = short_forms(result.headings.values())
        quoted = {result.heading(column) for column in self._quoted_columns()} if forms else set()
        return {whole: short for whole, short in forms.items() if whole in quoted}

    def _quoted_columns(self) -> Iterator[str]:
        """The user's columns that the result names, in a cell or in the label of a figure."""
        for table, block in {SUMMARY: self.result.figures, **self.result.blocks}.items():
            for key, cells in block.columns.items():
                if found := self.result.quantity(table, key):
                    yield from found[1].values()
                    if found[0].kind is Kind.COLUMN:
                        yield from (name for name in set(cells.tolist()) if isinstance(name, str))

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
        if quantity.percent:
            return self.language.format_field(value, f"z.{quantity.decimals - 2}%")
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
