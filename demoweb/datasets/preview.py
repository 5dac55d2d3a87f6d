"""A dataset as its page shows it, and as text to be edited."""

import csv
import io
from collections.abc import Iterable
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from demoweb.datasets.models import Dataset
from demoweb.presenting.figures import is_missing
from demoweb.reading import Recipe, Table
from demoweb.reading.cells import Cell, text_of
from demoweb.reading.corrections import corrected
from demoweb.reading.delimited import decode
from demoweb.reading.formats import read_grid
from demoweb.reading.workbook import is_workbook
from methods.core.language import N_, Language
from methods.core.problems import Refusal

SHOWN_ROWS = 120
LARGEST_EDITABLE = 500_000


class Heading(NamedTuple):
    name: str
    original: str
    is_number: bool


class Shown(NamedTuple):
    text: str
    is_number: bool
    is_bad: bool


class Preview(NamedTuple):
    headings: list[Heading]
    rows: list[tuple[int, list[Shown]]]


def preview(table: Table, measures: list[str], language: Language, first_row: int = 1) -> Preview:
    """The first rows that come from the file's `first_row` on, and those that hold a bad cell."""
    bad = {(cell.parameters["row"], cell.parameters["column"]) for cell in table.bad_cells}
    frame, originals = table.frame, table.headings
    shown = np.zeros(len(frame), dtype=bool)
    for wanted in (frame.index >= first_row, frame.index.isin([row for row, _ in bad])):
        # One row of the file may give many of the table, and they need not be neighbours.
        places = np.flatnonzero(wanted)
        shown[places[np.argsort(frame.index[places], kind="stable")[:SHOWN_ROWS]]] = True
    headings = [Heading(name, originals.get(name, ""), name in measures) for name in frame.columns]

    decimals = {name: _decimals(frame.loc[shown, name]) for name in frame.columns}

    def cell(row: int, heading: Heading, value: object) -> Shown:
        if isinstance(value, bool):
            value = language.say(N_("Yes") if value else N_("No"))
        spec = f",.{decimals[heading.name]}f"
        text = "" if is_missing(value) else language.format_field(value, spec)
        return Shown(text, heading.is_number, (row, heading.original) in bad)

    rows = [
        (row, [cell(row, *pair) for pair in zip(headings, values, strict=True)])
        for row, *values in frame[shown].itertuples(name=None)
    ]
    return Preview(headings, rows)


def _decimals(cells: Iterable[object]) -> int:
    """Enough decimals for every number of a column, so that they line up."""
    written = (f"{cell:.9f}".rstrip("0") for cell in cells if isinstance(cell, float))
    return max((len(text.partition(".")[2]) for text in written), default=0)


def editable_text(dataset: Dataset) -> tuple[str, Recipe]:
    """The original as text ("" if it is too large or not text), and the recipe for that text.

    Editing can move rows, so corrected cells are written into the text and leave the recipe.
    """
    content, recipe = dataset.original_bytes(), Recipe.parse(dataset.recipe)
    as_text = replace(recipe, sheet=None, encoding=None, cells={})
    try:
        if len(content) > LARGEST_EDITABLE:
            return "", as_text
        if not (is_workbook(content) or recipe.cells):
            return decode(content, recipe.encoding)[0].replace("\0", ""), as_text
        grid = corrected(read_grid(content, replace(recipe, last_row=None)))
    except Refusal:
        return "", as_text
    if not all(isinstance(cell, str) for row in grid.rows for cell in row):
        # Stored numbers need a decimal mark, which must not settle the doubt about typed ones.
        if any("decimal" in each.patch for _, answers in dataset.questions for each in answers):
            return "", as_text
        as_text = replace(as_text, decimal=(dataset.table and dataset.table.recipe.decimal) or ".")
    text, delimiter = io.StringIO(), grid.recipe.delimiter or ";"
    rows = ([_typed(cell, as_text.decimal or ".") for cell in row] for row in grid.rows)
    csv.writer(text, delimiter=delimiter).writerows(rows)
    return text.getvalue(), replace(as_text, delimiter=delimiter)


def _typed(cell: Cell, decimal: str) -> str:
    return cell if isinstance(cell, str) else text_of(cell).replace(".", decimal)
