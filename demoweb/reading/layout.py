"""Finding the table in a grid: its header and its rows, apart from titles and footnotes."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from demoweb.reading.age_labels import age_from_date, read_age
from demoweb.reading.cells import Cell, Grid, Row, slug, text_of
from demoweb.reading.column import Column
from demoweb.reading.headings import is_known, name_of
from demoweb.reading.multiples import is_multiple, is_percent_unit
from demoweb.reading.numbers import is_number, is_sign
from demoweb.reading.packed import Packed
from demoweb.reading.parts import Part, rectangles
from demoweb.reading.vocabulary import WORDS
from methods.core.arrays import Ints
from methods.core.language import N_
from methods.core.problems import Finding, Problem, Refusal
from methods.core.tidy import NO_ROWS

EMPTY_FILE = Problem(
    "empty_file", N_("There is nothing in it. Choose a file that holds the table.")
)
NO_HEADER = Problem(
    "no_header",
    N_(
        "No row of column headings was found. Put one above the figures, such as "
        "“age, deaths, population”, with commas, semicolons or tabs between the cells."
    ),
)
TOO_MANY_CELLS = Problem(
    "too_many_cells",
    N_(
        "The row has {found} cells, but there are {expected} headings. If a number or a "
        "label holds the separator “{delimiter}”, put it in quotation marks."
    ),
)
TOO_MANY_COLUMNS = Problem(
    "too_many_columns", N_("The table has more than {most} columns. Keep those that you need.")
)
UNITS_ROW = Problem("units_row", N_("This row was read as units, not as data."))

SEARCHED_ROWS = 60
MOST_COLUMNS = 500
_RULE = re.compile(r"```\w*|[-=_:| ]{3,}")
_SPOILT = re.compile(r"\S{0,8}\d\S{0,8}")
_NOTE_MARK = re.compile(r"[#*†©]|\(?\w[)/] ")


@dataclass(frozen=True)
class Layout:
    header_row: int
    columns: Sequence[Column]
    """Their headings are distinct. A column without one goes by its number: `#3`."""
    written: Sequence[str]
    """The headings before repeated and missing ones were numbered."""
    titles: Sequence[str]
    footnotes: Sequence[str]
    notes: Sequence[Finding]
    parts: Sequence[Part]
    labels: Mapping[str, str] = field(default_factory=dict)
    """If the table was reshaped: the headings of its labels, each with any name that it implies."""
    faults: Sequence[Finding] = ()
    asides: Sequence[str] = ()
    """Other words within the table, which may give a unit."""
    block_titles: Sequence[str] = ()
    """Those of the titles that hold for the first block alone."""
    multiplied: bool = False
    """As in its grid."""
    has_lines: bool = False
    """Whether it was gathered from several blocks, or lines announce its rows."""
    absorbed: Sequence[str] = ()
    """The headings of columns of units, which went into those of the measures."""


def header_score(row: Row) -> int:
    """How much a row looks like a header: its known headings, with most weight on age."""
    texts = _filled(row[:MOST_COLUMNS])
    if len(texts) < 2:
        return 0
    return sum(map(is_known, texts)) + 2 * ("age" in map(name_of, texts))


def find_layout(grid: Grid) -> Layout:
    rows = Packed.of(grid.rows)
    filled = np.flatnonzero(rows.having(is_content))
    if not len(filled):
        raise Refusal(EMPTY_FILE())
    start = _find_header(rows, filled, grid.recipe.header_row)
    titles, top, body = filled[:start], int(filled[start]), filled[start + 1 :]
    header = rows[top]
    written = [text_of(cell) for cell in header]
    if len(written) > MOST_COLUMNS:
        raise Refusal(TOO_MANY_COLUMNS(most=MOST_COLUMNS))

    notes = []
    if len(body) and is_units(units := rows[body[0]]):
        for index, unit in enumerate(map(text_of, units[: len(written)])):
            if is_percent_unit(unit) or is_multiple(unit):
                written[index] += " (%)" if is_percent_unit(unit) else f" ({unit.strip('()[]')})"
        notes.append(UNITS_ROW(row=int(body[0]) + 1))
        body = body[1:]
    body, footnotes = np.split(body, [_end_of_data(rows, body, written)])
    body = body[~np.isin(body, rows.equal_to(top, body))]
    if not len(body):
        raise Refusal(NO_ROWS())
    _refuse_overlong_rows(rows, body, len(written), grid.recipe.delimiter)
    numbers, across = body + 1, range(1, len(written) + 1)
    columns = []
    for place, heading in enumerate(numbered(written), 1):
        codes, used = pd.factorize(rows.column(place - 1, body))
        columns.append(
            Column(heading or f"#{place}", numbers, codes, rows.cells[used].tolist(), place)
        )
    return Layout(
        top + 1,
        columns,
        written,
        [" ".join(_filled(rows[row])) for row in titles],
        [" ".join(_filled(rows[row])) for row in footnotes],
        notes,
        [
            *rectangles("title", titles + 1, across),
            *rectangles("header", range(top + 1, numbers[0]), across),
            *rectangles("values", numbers, across),
            *rectangles("footnote", footnotes + 1, across),
        ],
    )


def _end_of_data(rows: Packed, body: Ints, headings: Sequence[str]) -> int:
    end = len(body)
    while end and _is_footnote(rows[body[end - 1]], headings):
        end -= 1
    # Numbered footnotes may form a narrow table of their own, after an empty row.
    start = end
    while start and len(headings) > 3 and _is_numbered_note(rows[body[start - 1]]):
        start -= 1
        if start and body[start] > body[start - 1] + 1:
            return start
    return end


def _is_numbered_note(row: Row) -> bool:
    texts = _filled(row)
    return len(texts) == len(_filled(row[:2])) == 2 and not (
        is_number(texts[1]) or read_age(texts[1])
    )


def _filled(row: Row) -> list[str]:
    return [text for text in map(text_of, row) if text]


def is_content(cell: Cell) -> bool:
    """Whether a cell is more than empty, a rule or a code fence."""
    if not isinstance(cell, str) or cell[:1].isalnum():
        return True
    text = text_of(cell)
    return bool(text) and not _RULE.fullmatch(text)


def _find_header(grid: Packed, filled: Ints, given: int | None) -> int:
    if given is not None:
        if given - 1 not in filled:
            raise Refusal(NO_HEADER(row=given))
        return int(np.searchsorted(filled, given - 1))
    rows = [grid[row] for row in filled[:SEARCHED_ROWS]]
    # The header is above the first row of figures. Of equally likely rows it is the last.
    widths = [len(_filled(row)) for row in rows]
    usual = Counter(width for width in widths if width > 1).most_common(1)
    candidates = []
    for index, row in enumerate(rows):
        score, numbers = header_score(row), any(map(is_number, _filled(row)))
        if widths[index] > 1 and (score > 2 or not (numbers or is_units(row))):
            candidates.append((score, widths[index], -index if score else index, index))
        elif numbers and usual and widths[index] >= usual[0][0] and read_age(_filled(row)[0]):
            break
    if not candidates:
        raise Refusal(NO_HEADER())
    return max(candidates)[-1]


def is_units(row: Row) -> bool:
    return all(map(_is_unit, _filled(row)))


def _is_unit(text: str) -> bool:
    return slug(text) in {"", *WORDS["plain_units"]} or is_percent_unit(text) or is_multiple(text)


def _is_footnote(row: Row, headings: Sequence[str]) -> bool:
    """A row with an age in its place is data, however it begins."""
    ages = [text_of(cell) for cell, h in zip(row, headings, strict=False) if name_of(h) == "age"]
    if any(map(read_age, ages)):
        return False
    texts = _filled(row)
    if _NOTE_MARK.match(texts[0]) or slug(re.split("[:.]", texts[0])[0]) in WORDS["note"]:
        return bool(ages) or ":" in texts[0] or len(texts) < len(_filled(headings))
    is_full = len(texts) >= len(_filled(headings)) > 1
    if is_full and all(is_sign(text) or _SPOILT.fullmatch(text) for text in texts[1:]):
        return False
    return not any(is_number(text) or read_age(text) or age_from_date(text) for text in texts)


def numbered(headings: Sequence[str]) -> list[str]:
    distinct: list[str] = []
    for heading in headings:
        candidate, count = heading, 1
        while heading and candidate in distinct:
            count += 1
            candidate = f"{heading} ({count})"
        distinct.append(candidate)
    return distinct


def _refuse_overlong_rows(rows: Packed, body: Ints, width: int, delimiter: str | None) -> None:
    for index in body[rows.lengths[body] > width].tolist():
        if _filled((row := rows[index])[width:]):
            raise Refusal(
                TOO_MANY_CELLS(row=index + 1, found=len(row), expected=width, delimiter=delimiter)
            )
