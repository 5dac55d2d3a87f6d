"""Fits a table to the width of a page, by cutting it into pieces if it must.

Text is measured in DejaVu Sans, which is wider than the fonts that a report is set in and
than those that a word processor puts in their place.
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cache
from typing import NamedTuple

from PIL import ImageFont

from demoweb.presenting.report.document import Band, Table
from demoweb.presenting.report.fonts import SANS_FILE
from methods.core.language import N_, Language

TEXT_WIDTH = 482
"""Points between the margins of an A4 page: 170 mm."""
PADDING = 3
"""Points on each side of a cell's text."""
LONGEST_WORD = 24
"""Characters. A longer word may be broken anywhere."""
ROOMY_TEXT = 95
"""Points. Text is not wrapped in a narrower column to spare the table a cut."""
SHORT_TABLE = 24
"""Rows. Such a table is kept on one page."""
PIECE = N_("{title} (part {number} of {count})")


@dataclass(frozen=True)
class Piece:
    table: Table
    widths: Sequence[float]


class Need(NamedTuple):
    least: float
    ample: float


def fit(table: Table, size: float, language: Language) -> list[Piece]:
    """Every column is in one piece, after those that name the rows. `size` is the font's."""
    needs = [_need(table, place, size) for place in range(len(table.columns))]
    stub = list(range(table.stub))
    room = TEXT_WIDTH - sum(needs[place].least for place in stub)
    rest = list(_together(table, needs, room))
    count = len(list(_cuts(rest, needs, room)))
    # The least room that needs no more pieces, so that the last is not left with one column.
    while room > 0 and count > 1 and len(list(_cuts(rest, needs, room - 10))) == count:
        room -= 10
    pieces = []
    for number, own in enumerate(_cuts(rest, needs, room), 1):
        places = stub + own
        piece = replace(
            table,
            title=language.say(PIECE, title=table.title, number=number, count=count)
            if count > 1
            else table.title,
            columns=[table.columns[place] for place in places],
            bands=[
                Band(band.title, [[row[place] for place in places] for row in band.rows])
                for band in table.bands
            ],
            notes=table.notes if number == count else (),
        )
        pieces.append(Piece(piece, _widths(piece, [needs[place] for place in places])))
    return pieces


def indent(table: Table, place: int) -> int:
    """Points that keep text, which is set left, clear of the numbers set right before it."""
    return 8 * (place > 0 and table.columns[place - 1].is_number > table.columns[place].is_number)


def width_of(text: str, size: float) -> float:
    return size * sum(map(_advance, text))


def _together(table: Table, needs: Sequence[Need], room: float) -> Iterator[list[int]]:
    """Each estimate with its limits, as far as there is room for them."""
    own: list[int] = []
    for place in range(table.stub, len(needs)):
        fits = sum(needs[each].least for each in [*own, place]) <= room
        if own and not (table.columns[place].is_limit and fits):
            yield own
            own = []
        own.append(place)
    yield own


def _cuts(sets: list[list[int]], needs: Sequence[Need], room: float) -> Iterator[list[int]]:
    own: list[int] = []
    for places in sets:
        if own and sum(needs[each].least for each in own + places) > room:
            yield own
            own = []
        own += places
    yield own


def _need(table: Table, place: int, size: float) -> Need:
    column = table.columns[place]
    cells = {row[place] for band in table.bands for row in band.rows}
    longest = max((width_of(cell, size) for cell in cells), default=0)
    words = {w for text in [column.label, column.gloss, *cells] for w in re.split("[ \n]", text)}
    least = max(width_of(word[:LONGEST_WORD], size) for word in words)
    heading = width_of(column.label, size)
    unbroken = longest if column.is_number and longest < 2 * ROOMY_TEXT else 0
    least = max(least, unbroken, min(longest, ROOMY_TEXT), min(heading / 4, ROOMY_TEXT))
    ample = max(least, longest, min(heading, ROOMY_TEXT))
    around = 2 * PADDING + 1 + indent(table, place)
    return Need(least + around, ample + around)


def _widths(table: Table, needs: Sequence[Need]) -> list[float]:
    """Room to spare goes first to text that would wrap, and then to all columns alike."""
    spare = TEXT_WIDTH - sum(need.least for need in needs)
    if spare < 0:
        return [need.least * TEXT_WIDTH / (TEXT_WIDTH - spare) for need in needs]
    widths = [need.least for need in needs]
    for numbers in (False, True):
        own = [at for at, column in enumerate(table.columns) if column.is_number == numbers]
        if wanted := sum(needs[at].ample - needs[at].least for at in own):
            share = min(1, spare / wanted)
            for at in own:
                widths[at] += share * (needs[at].ample - needs[at].least)
            spare -= share * wanted
    return [width + spare / len(widths) for width in widths]


@cache
def _advance(character: str) -> float:
    """In ems. East Asian scripts, which the font lacks, are one em wide."""
    return 1 if ord(character) >= 0x2E80 else _font().getlength(character) / 1000


@cache
def _font() -> ImageFont.FreeTypeFont:
    """The basic layout, since the other one raises an error at a line break."""
    return ImageFont.truetype(SANS_FILE, 1000, layout_engine=ImageFont.Layout.BASIC)
