"""What a report says, in no format. Every text is plain: a renderer never reads it as markup."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Literal

from demoweb.presenting.account import Figure
from methods.core.language import Language

Tick = Callable[[], None]
"""Called after each chart is drawn, which is where most of the time goes."""

_UNPRINTABLE = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")


def printable(text: str) -> str:
    """XML cannot hold control characters. Each leaves a visible mark."""
    return _UNPRINTABLE.sub("\N{REPLACEMENT CHARACTER}", text)


@dataclass(frozen=True)
class Heading:
    text: str
    level: int
    number: str = ""
    new_page: bool = False

    def __str__(self) -> str:
        return f"{self.number}\N{EN SPACE}{self.text}" if self.number else self.text


@dataclass(frozen=True)
class Paragraph:
    text: str
    style: Literal["body", "lead", "note"] = "body"
    label: str = ""
    """Words that open it, in bold."""


@dataclass(frozen=True)
class KeyFigures:
    figures: Sequence[Figure]


@dataclass(frozen=True)
class Item:
    text: str
    detail: str = ""
    """Small print below it."""
    mark: str = ""
    """In place of a bullet."""


@dataclass(frozen=True)
class Items:
    items: Sequence[Item]
    style: Literal["body", "caution", "note"] = "body"


@dataclass(frozen=True)
class Column:
    label: str
    gloss: str = ""
    is_number: bool = False
    is_limit: bool = False
    """If so, a cut keeps it with the column before it."""


@dataclass(frozen=True)
class Band:
    """Rows under one title, which spans the table."""

    title: str
    rows: Sequence[Sequence[str]]


@dataclass(frozen=True)
class Table:
    label: str
    title: str
    columns: Sequence[Column]
    bands: Sequence[Band]
    stub: int = 1
    """How many columns name a row. They are repeated if the table must be cut to fit a page."""
    notes: Sequence[str] = ()

    @property
    def length(self) -> int:
        return sum(len(band.rows) + bool(band.title) for band in self.bands)


@dataclass(frozen=True)
class Chart:
    label: str
    title: str
    figure: Mapping[str, Any]
    """As the result page gives it to Plotly."""


@dataclass(frozen=True)
class Charts:
    """One chart across the page, or two side by side."""

    charts: Sequence[Chart]


@dataclass(frozen=True)
class Contents:
    """Where the headings of the first two levels that follow are listed."""

    title: str


Block = Heading | Paragraph | KeyFigures | Items | Table | Charts | Contents


@dataclass(frozen=True)
class Document:
    title: str
    language: Language
    blocks: Sequence[Block]
    office: str = ""
    logo: bytes = b""
    """A PNG file."""
    date: str = ""

    @property
    def chart_count(self) -> int:
        return sum(len(block.charts) for block in self.blocks if isinstance(block, Charts))

    @property
    def outline(self) -> dict[int, Heading]:
        """What the contents list, by the place of each heading among the blocks."""
        start = next((i for i, b in enumerate(self.blocks) if isinstance(b, Contents)), 0)
        return {
            place: block
            for place, block in enumerate(self.blocks)
            if place > start and isinstance(block, Heading) and block.level <= 2
        }
