"""The row `1, 2, 3` or `(1), (2), (3)` that numbers the columns below a printed header."""

from dataclasses import replace
from itertools import pairwise

from demoweb.reading.cells import Grid, Row, text_of
from demoweb.reading.facets import is_year
from demoweb.reading.layout import SEARCHED_ROWS
from demoweb.reading.numbers import is_number, is_sign
from demoweb.reading.parts import shown_runs
from methods.core.language import N_
from methods.core.problems import Problem

COLUMN_NUMBERS = Problem(
    "column_numbers", N_("These rows only number the columns, and were left out: {rows}.")
)

_FORMS = ("{}", "({})", "-{}")
"""A spreadsheet takes `(1)` for minus one."""
_FEWEST_COLUMNS = 3


def without_column_numbers(grid: Grid) -> Grid:
    """With that row emptied, under the first header and under each repetition of it."""
    start = (_texts(row) for row in grid.rows[:SEARCHED_ROWS])
    filled = [texts for texts in start if any(texts)]
    for above, texts, below in zip(filled, filled[1:], filled[2:], strict=False):
        if _is_words(above) and _numbers_columns(texts, below):
            break
    else:
        return grid
    rows = list(grid.rows)
    lines = ((index, own) for index, row in enumerate(rows) if any(own := _texts(row)))
    found = [index for (_, a), (index, b) in pairwise(lines) if b == texts and _is_words(a)]
    for index in found:
        rows[index] = [""] * len(rows[index])
    note = COLUMN_NUMBERS(rows=shown_runs(index + 1 for index in found))
    return replace(grid, rows=rows, notes=[*grid.notes, note])


def _texts(row: Row) -> list[str]:
    return [text_of(cell) for cell in row]


def _is_words(texts: list[str]) -> bool:
    return sum(map(bool, texts)) > 1 and not any(is_number(t) and not is_year(t) for t in texts)


def _numbers_columns(texts: list[str], below: list[str]) -> bool:
    """Parities and ages may run 1, 2, 3 too, but their 1 stands above a figure or a later age."""
    cells = [text for text in texts if text]
    series = range(1, len(cells) + 1)
    if len(cells) < _FEWEST_COLUMNS or not any(cells == [*map(f.format, series)] for f in _FORMS):
        return False
    place = texts.index(cells[0])
    under = "".join(below[place : place + 1])
    if cells[0] != "1":
        return True
    if not any(below[:place]) and (under == "0" or sum(map(bool, below)) == 1):
        return True
    return bool(under) and not (is_number(under) or is_sign(under))
