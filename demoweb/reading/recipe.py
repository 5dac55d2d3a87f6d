"""A recipe: the choices by which a file is read. What it leaves unsaid is worked out."""

import json
import math
import re
from collections.abc import Callable, Mapping
from dataclasses import asdict, dataclass, field
from typing import Any, Literal, Self

from methods.core.language import N_
from methods.core.problems import Problem, Refusal

VERSION = 1
ENCODINGS = (
    *("utf-8", "utf-16", "utf-16-le", "utf-16-be", "utf-32"),
    *("cp1252", "cp1250", "cp1251", "cp1256", "cp850", "latin-1", "mac-roman"),
)
DELIMITERS = ("\t", ";", ",", "|")
CELL_NAME = re.compile(r"([A-Z]{1,3})([1-9][0-9]{0,6})")

NOT_A_RECIPE = Problem("not_a_recipe", N_("The recipe is not a JSON object. Correct its syntax."))
BAD_RECIPE = Problem(
    "bad_recipe",
    N_("The recipe cannot have {value} for “{key}”. Correct it. Its keys are: {known}."),
)


@dataclass(frozen=True, kw_only=True)
class Recipe:
    sheet: str | None = None
    encoding: str | None = None
    delimiter: str | None = None
    header_row: int | None = None
    """The first row of headings. Counted from 1, as a spreadsheet does."""
    header_rows: int | None = None
    """How many rows the headings span."""
    last_row: int | None = None
    label_columns: int | None = None
    """How many columns at the left hold labels and not figures."""
    layout: str | None = None
    measure_column: str | None = None
    """The heading of the column that says what each row's figure is."""
    decimal: str | None = None
    columns: Mapping[str, str | None] = field(default_factory=dict)
    """For a heading, the name of its column, or None to leave it out."""
    constants: Mapping[str, str] = field(default_factory=dict)
    """Grouping columns that the file lacks, each with its one value: {"sex": "male"}."""
    cells: Mapping[str, str] = field(default_factory=dict)
    """Corrections, made before anything else: {"B7": "123"}."""
    labels: Mapping[str, Mapping[str, str]] = field(default_factory=dict)
    """For a column's name, labels as written and what they stand for: {"sex": {"1": "male"}}."""
    keep: Mapping[str, list[str]] = field(default_factory=dict)
    """For a column's name, the labels of the rows to keep, as they stand in the tidy table."""
    aggregates: Mapping[str, list[str]] = field(default_factory=dict)
    """For a column's name, the labels that total its others. An empty list says that none does."""
    scale: Mapping[str, float] = field(default_factory=dict)
    """For a column's name, what its figures are multiplied by: 0.001 for rates per 1,000."""
    dash: str | None = None
    last_age: str | None = None
    subtotals: str | None = None
    disability: str | None = None
    """The heading of the one column to keep as `disability`, or "" to keep them all."""

    @classmethod
    def parse(cls, given: str | bytes | Mapping[str, Any]) -> Self:
        try:
            choices = dict(given) if isinstance(given, Mapping) else json.loads(given)
        except (ValueError, RecursionError):
            raise Refusal(NOT_A_RECIPE()) from None
        if not isinstance(choices, dict):
            raise Refusal(NOT_A_RECIPE())
        choices = {key: value for key, value in choices.items() if value is not None}
        for key, value in choices.items():
            if not _accepts(key, value):
                shown = json.dumps(value)[:80]
                raise Refusal(BAD_RECIPE(key=ascii(key)[1:-1], value=shown, known=list(KEYS)))
        choices.pop("version", None)
        return cls(**choices)

    def plain(self) -> dict[str, Any]:
        return {"version": VERSION, **asdict(self)}

    def updated(self, patch: Mapping[str, Any]) -> Self:
        """With a patch's choices. Mappings are merged, and None unsays a choice."""
        return self.parse(_merged(self.plain(), patch))


def _merged(old: Any, new: Any) -> Any:
    if not (isinstance(old, Mapping) and isinstance(new, Mapping)):
        return new
    return {**old, **{key: _merged(old.get(key), value) for key, value in new.items()}}


Kind = Literal["text", "choice", "count", "names", "values", "cells", "labels", "lists", "factors"]


@dataclass(frozen=True)
class Key:
    """One entry of a recipe. The kinds after `count` are mappings."""

    label: str
    kind: Kind
    choices: Mapping[str, str] = field(default_factory=dict)
    """Each value, with its label."""


KEYS = {
    "sheet": Key(N_("Sheet"), "text"),
    "encoding": Key(N_("Encoding"), "choice", {name: name for name in ENCODINGS}),
    "delimiter": Key(N_("Separator"), "choice", {mark: repr(mark)[1:-1] for mark in DELIMITERS}),
    "layout": Key(
        N_("Layout"),
        "choice",
        {
            "plain": N_("One row of headings, and each column as it stands"),
            "crossed": N_("Ages, sexes or years in the headings, or several blocks"),
        },
    ),
    "header_row": Key(N_("First row of headings"), "count"),
    "header_rows": Key(N_("Number of rows of headings"), "count"),
    "last_row": Key(N_("Last row of the table"), "count"),
    "label_columns": Key(N_("Number of columns of labels"), "count"),
    "measure_column": Key(N_("Column that says what each figure is"), "text"),
    "decimal": Key(
        N_("Decimal mark"), "choice", {".": N_("Point: 1,234.5"), ",": N_("Comma: 1.234,5")}
    ),
    "dash": Key(N_("A dash stands for"), "choice", {"zero": N_("Zero"), "missing": N_("Missing")}),
    "last_age": Key(
        N_("The last age is"),
        "choice",
        {"open": N_("That age and over"), "closed": N_("That age alone")},
    ),
    "subtotals": Key(
        N_("Age groups that span others"),
        "choice",
        {
            "check": N_("Leave them out, as checks"),
            "drop": N_("Leave them out, even if they do not add up"),
            "keep": N_("Keep them"),
        },
    ),
    "disability": Key(N_("Column to use as disability"), "text"),
    "columns": Key(N_("Names of the columns"), "names"),
    "constants": Key(N_("Columns that the file lacks"), "values"),
    "cells": Key(N_("Corrected cells"), "cells"),
    "labels": Key(N_("Labels to replace"), "labels"),
    "keep": Key(N_("Rows to keep"), "lists"),
    "aggregates": Key(N_("Labels that total the others"), "lists"),
    "scale": Key(N_("Multiply the figures by"), "factors"),
}


def _accepts(name: str, value: Any) -> bool:
    if name not in KEYS:
        return name == "version" and value == VERSION
    key = KEYS[name]
    if key.kind == "choice":
        return isinstance(value, str) and value in key.choices
    return _ACCEPTS[key.kind](value)


def _is_string(value: Any) -> bool:
    return isinstance(value, str) and "\0" not in value


def is_text(value: Any) -> bool:
    return isinstance(value, str) and value.isprintable() and bool(value.strip())


def _mapping(
    items: Callable[[Any], Any], keys: Callable[[Any], Any] = is_text
) -> Callable[[Any], bool]:
    return lambda value: (
        isinstance(value, dict) and all(keys(key) and items(item) for key, item in value.items())
    )


_ACCEPTS: dict[Kind, Callable[[Any], bool]] = {
    "text": _is_string,
    "count": lambda value: type(value) is int and value >= 1,
    "names": _mapping(lambda name: name is None or is_text(name)),
    "values": _mapping(is_text),
    "cells": _mapping(_is_string, lambda name: is_text(name) and CELL_NAME.fullmatch(name)),
    "labels": _mapping(_mapping(is_text, _is_string)),
    "lists": _mapping(lambda labels: isinstance(labels, list) and all(map(_is_string, labels))),
    "factors": _mapping(lambda factor: type(factor) in (int, float) and 0 < factor < math.inf),
}
