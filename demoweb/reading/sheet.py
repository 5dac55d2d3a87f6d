"""A grid as arrays, with its rows of data told from its rows of words."""

import re
from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from demoweb.reading.age_labels import is_age_group, read_age
from demoweb.reading.cells import Cell, Row, slug, text_of
from demoweb.reading.facets import is_note, is_year
from demoweb.reading.headings import is_label_heading, name_of
from demoweb.reading.layout import is_content
from demoweb.reading.numbers import is_number, is_sign, without_flags
from demoweb.reading.packed import Packed
from demoweb.reading.vocabulary import WORDS
from methods.core.ages import UNKNOWN
from methods.core.arrays import Bools

EMPTY, TEXT, SIGN, NUMBER = range(4)
AREA_LINE = re.compile(r"[AÁ]REA ?# ?(\S+) ?(.*)", re.IGNORECASE)
"""How REDATAM announces the block of an area: its code, then its name."""
_LONGEST_FIGURE = 25


class Sheet:
    """Rows and columns are counted from 0."""

    def __init__(self, rows: Sequence[Row], known_header: range = range(0)) -> None:
        packed = Packed.of(rows)
        used = np.flatnonzero(packed.having(is_content))
        codes = np.zeros((len(rows), packed.lengths.max()), dtype=np.int32)
        for place in range(codes.shape[1]):
            codes[used, place] = packed.column(place, used)
        texts = [text_of(cell) for cell in packed.cells]
        self.cells = packed.cells[codes]
        self.texts = np.array(texts, dtype=object)[codes]
        self.kinds = np.array(list(map(_kind, packed.cells, texts)), dtype=np.int8)[codes]
        filled = self.kinds != EMPTY
        self.rows: list[int] = np.flatnonzero(filled.any(axis=1)).tolist()
        """Those that hold anything."""
        self.first = filled.argmax(axis=1)
        self.figures: Bools = (self.kinds >= SIGN) & (
            np.arange(filled.shape[1]) > self.first[:, None]
        )
        """A row's first cell is never among them: it may be an age or a code."""
        self.is_data: Bools = self.figures.any(axis=1)
        self._find_headings_among_data()
        self._find_data_among_words()
        self.is_data[: known_header.stop] = False

    def filled(self, row: int) -> list[str]:
        return [text for text in self.texts[row] if text]

    def line(self, row: int) -> str:
        return " ".join(dict.fromkeys(self.filled(row)))

    def _find_headings_among_data(self) -> None:
        """Years and bare ages are numbers, but may head columns."""
        openings = self.texts[np.arange(len(self.first)), self.first]
        asides = {text for text in set(openings) if _is_aside(text)}
        headings: dict[str, list[str]] = {}
        for above, row, below in zip(
            [-1, *self.rows], self.rows, [*self.rows[1:], -1], strict=False
        ):
            if not self.is_data[row]:
                continue
            opening = openings[row]
            if opening in asides or (opening in headings and headings[opening] == self.filled(row)):
                self.is_data[row] = False
            elif not (above == row - 1 >= 0 and self.is_data[above]) and self._heads(
                above, row, below
            ):
                self.is_data[row] = False
                headings[opening] = self.filled(row)

    def _heads(self, above: int, row: int, below: int) -> bool:
        opening, *rest = self.filled(row)
        numbers = self.texts[row, self.figures[row] & (self.kinds[row] == NUMBER)].tolist()
        if len(opening) > 1 and name_of(opening) in ("age", "sex", "year", "area"):
            return True
        # Some offices repeat the headings of the labels in every row of the header.
        repeats = above >= 0 and not self.is_data[above] and opening == self.filled(above)[0]
        again = [opening, *self.texts[row, self.texts[row] == self.texts[above]]] if repeats else []
        if any(is_label_heading(text) or slug(text) in WORDS["area"] for text in again):
            return True
        if not numbers:
            return TEXT in self.kinds[row, self.figures[row].argmax() :]
        indented = below >= 0 and self.first[row] > self.first[below]
        headed = above >= 0 and self.kinds[above, self.figures[row]].all()
        if not indented and (headed or read_age(opening) or is_number(opening)):
            return False
        numbers = [opening, *numbers] if indented and is_number(opening) else numbers
        years = all(map(is_year, numbers)) and (indented or not self.is_data[:row].any())
        return years or sum(map(is_age_group, rest)) > 1 or _is_series_of_ages(numbers)

    def _find_data_among_words(self) -> None:
        """A row with an age in its place is data, even without a figure."""
        data = np.flatnonzero(self.is_data)
        for above, row in pairwise(self.rows):
            if self.figures[row].any() or max(map(len, self.filled(row))) > _LONGEST_FIGURE:
                continue
            ages = [
                column
                for column, age in enumerate(map(read_age, self.texts[row]))
                if age and (age != UNKNOWN or self.is_data[above])
            ]
            # A spoilt figure, such as `7y`, may look like an age too.
            if len(ages) > 1 and self.is_data[above] and self.figures[above, ages[1:]].all():
                ages = ages[:1] if self.first[row] == ages[0] else ages
            if len(ages) != 1:
                continue
            continues = self.is_data[above] and read_age(self.texts[above, ages[0]])
            following = data[np.searchsorted(data, row) :][:1]
            self.is_data[row] = continues or any(
                read_age(self.texts[below, ages[0]])
                and not (self.figures[below, ages[0]] and self.texts[row, ages[0] + 1 :].any())
                for below in following
            )


def _kind(cell: Cell, text: str) -> int:
    if not text:
        return EMPTY
    if not isinstance(cell, str) or text.isdecimal() or is_number(without_flags(text)):
        return NUMBER
    return SIGN if is_sign(text) else TEXT


def _is_aside(opening: str) -> bool:
    """Whether a row that begins so is no part of a table, whatever numbers follow."""
    return opening.upper().startswith(("AREA #", "ÁREA #")) or (
        ":" in opening and (is_note(opening) or opening.endswith(" :"))
    )


def _is_series_of_ages(numbers: Sequence[str]) -> bool:
    """Such as 0, 1, 2, 3 or 0, 1, 5, 10, which may start again for each sex."""
    if len(numbers) < 4 or not all(len(text) < 4 and text.isdecimal() for text in numbers):
        return False
    ages = [int(text) for text in numbers]
    return len(set(ages)) > 3 and all(
        b - a in (1, 5) or (a, b) == (1, 5) or b == ages[0] for a, b in pairwise(ages)
    )
