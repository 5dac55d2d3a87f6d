"""The cells of a file, before anything is known of what they mean."""

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from demoweb.reading.recipe import Recipe
from methods.core.problems import Finding


@dataclass(frozen=True)
class Percentage:
    """A number that a workbook shows with a % sign, as it is shown: 2.17 for 2.17%."""

    value: float


Cell = str | float | Percentage
"""A number if the file stores it as one. Dates and truth values are text."""
Row = Sequence[Cell]

_COLOUR_CODES = re.compile(r"\x1b\[[0-9;]*m")
_GAPS = re.compile(r"[\W_]+")
_KEPT_AS_TEXT = re.compile(r"""="(.*)"|'([-+=@\d].*)""")  # a spreadsheet's ways to say so


class Span(NamedTuple):
    """A rectangle of cells, counted from 0. The last row and column belong to it."""

    top: int
    left: int
    bottom: int
    right: int


@dataclass(frozen=True)
class Grid:
    """Row `i` is the file's row `i + 1`. Rows of a text file may differ in length."""

    rows: Sequence[Row]
    recipe: Recipe
    """The recipe that was given, with the choices made in reading filled in."""
    sheets: Sequence[str] = ()
    notes: Sequence[Finding] = field(default_factory=list)
    merged: Sequence[Span] = ()
    """The merged ranges of a workbook. Each has its value in its top left cell."""
    multiplied: bool = False
    """Whether the format's own multiplier was applied, so that no title may apply it again."""


def text_of(cell: Cell) -> str:
    """The cell as it looks: without invisible characters, and with single spaces."""
    if isinstance(cell, Percentage):
        return f"{cell.value:.15g}%"
    if not isinstance(cell, str):
        return str(int(cell)) if cell.is_integer() and abs(cell) < 1e15 else repr(cell)
    if not (cell.isascii() and cell.isprintable()):
        cell = unicodedata.normalize("NFC", _COLOUR_CODES.sub("", cell))
        cell = "".join(c if c.isprintable() else " " if c.isspace() else "" for c in cell)
    cell = " ".join(cell.split())
    if cell[:1] in ("=", "'") and (marked := _KEPT_AS_TEXT.fullmatch(cell)):
        return (marked[1] or marked[2] or "").strip()
    return cell


def folded(text: str) -> str:
    """Text in lower case and without accents, to be looked up."""
    if text.isascii():
        return text.lower()
    letters = unicodedata.normalize("NFKD", text.casefold())
    return "".join(letter for letter in letters if not unicodedata.combining(letter))


def slug(text: str) -> str:
    """`Unión libre` as `union_libre`."""
    return unicodedata.normalize("NFC", _GAPS.sub("_", folded(text)).strip("_"))
