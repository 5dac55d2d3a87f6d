"""The sheets that Eurostat's data browser saves, brought to the form of a printed table.

Their corner names the dimensions across, a row below it names those down, and a column without a
heading holds the flags of the figures to its left. Every figure stays in its cell.
"""

import re
from collections.abc import Sequence
from dataclasses import replace

from demoweb.reading.cells import Cell, Grid, Row, text_of
from demoweb.reading.column import column_letters
from demoweb.reading.layout import SEARCHED_ROWS
from demoweb.reading.numbers import FLAGS_DROPPED
from methods.core.problems import Finding

_DIMENSION = re.compile(r"(\w+) \((Labels|Codes|Libellés)\)|(TIME)")
_FLAGS = re.compile(r"[a-z]{1,4}|[a-z]{0,4}\|?[CNP]")


def find_corner(rows: Sequence[Row]) -> range:
    """The rows that name the dimensions, if these are the rows of such a sheet."""
    start = [[text_of(cell) for cell in row] for row in rows[:SEARCHED_ROWS]]
    for last, texts in enumerate(start):
        filled = [*filter(None, texts)]
        if filled and texts[: len(filled)] == filled and all(map(_DIMENSION.fullmatch, filled)):
            first = last
            while first and any(map(_DIMENSION.fullmatch, start[first - 1][: len(filled)])):
                first -= 1
            return range(first, last + 1) if first < last else range(0)
    return range(0)


def as_printed(grid: Grid) -> Grid:
    if not (corner := find_corner(grid.rows)):
        return grid
    rows = [list(row) for row in grid.rows]
    for row in rows[: corner[0]]:
        row[:] = _caption(row)
    *header, stubs = (rows[index] for index in corner)
    names = [_heading(text) for text in map(text_of, stubs) if text]
    for row in header:
        row[: len(names)] = names if row is header[-1] else [""] * len(names)
    stubs[:] = [""] * len(stubs)
    notes = _drop_flags(rows, corner, len(names))
    merged = [span for span in grid.merged if span.left >= len(names) and span.top in corner]
    return replace(grid, rows=rows, merged=merged, notes=[*grid.notes, *notes])


def _caption(row: Row) -> list[Cell]:
    """`Sex` beside `Males` is the line `Sex: Males`."""
    texts = [text for text in map(text_of, row) if text]
    if len(texts) != 2:
        return list(row)
    return [f"{texts[0].rstrip(': ')}: {texts[1]}", *[""] * (len(row) - 1)]


def _heading(dimension: str) -> str:
    name, _, kind = dimension.partition(" ")
    return f"{name} code" if kind == "(Codes)" else name


def _drop_flags(rows: list[list[Cell]], corner: range, stubs: int) -> list[Finding]:
    """In place. Other text in such a column stays, to be pointed at."""
    headed = {i for row in corner for i, cell in enumerate(rows[row]) if text_of(cell)}
    flagged = [
        (number, place, cell)
        for number, row in enumerate(rows[corner.stop :], corner.stop)
        for place, cell in enumerate(row)
        if place > stubs and place not in headed and place - 1 in headed
        if isinstance(cell, str) and _FLAGS.fullmatch(cell)
    ]
    if not flagged:
        return []
    for number, place, _ in flagged:
        rows[number][place] = ""
    number, place, flag = flagged[0]
    note = FLAGS_DROPPED(
        row=number + 1,
        column=column_letters(place),
        value=f"{text_of(rows[number][place - 1])} {flag}",
        count=len(flagged),
        flags=sorted({flag for _, _, flag in flagged}),
    )
    return [note]
