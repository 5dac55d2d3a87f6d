"""Sheets of working, written with their formulas and the values that these come to."""

import math
from typing import Any

from demoweb.presenting.workbook.book import (
    GREY,
    LINE_HEIGHT,
    TEXT,
    Book,
    number_format,
    write_cell,
)
from demoweb.presenting.workbook.layout import Cell, Look, Sheet
from demoweb.presenting.workbook.terms import DASH

WIDTH = 15
LOOKS: dict[Look, dict[str, Any]] = {
    Look.TITLE: {"bold": True, "font_size": 12},
    Look.NOTE: {"font_color": GREY},
    Look.GLOSS: {"font_color": GREY, "text_wrap": True, "align": "right"},
    Look.HEADING: {"bold": True, "bottom": 1, "align": "right"},
    Look.LABEL: {"num_format": TEXT, "align": "right"},
    Look.FIXED: {},
    Look.INPUT: {
        "bg_color": "#FFF8CC",
        "font_color": "#0000C0",
        "border": 1,
        "border_color": "#D9D9D9",
    },
    Look.ITERATED: {"bg_color": "#FCD5B4", "italic": True},
    Look.FORMULA: {"align": "right"},
}


def add_working(book: Book, working: Sheet) -> None:
    sheet = book.add_sheet(working.name)
    sheet.freeze_panes(0, 1)
    heights: dict[int, int] = {}
    widths: dict[int, int] = {}
    for (row, column), cell in working.cells.items():
        if cell.look in (Look.HEADING, Look.LABEL):
            widths[column] = max(widths.get(column, WIDTH), min(len(str(cell.value)) + 3, 40))
        elif cell.look is Look.GLOSS:
            heights[row] = max(heights.get(row, 1), 1 + len(str(cell.value)) // (WIDTH - 3))
    for column, width in widths.items():
        sheet.set_column(column, column, width)
    for row, lines in heights.items():
        sheet.set_row(row, LINE_HEIGHT * lines)
    for (row, column), cell in sorted(working.cells.items()):
        style = _style(book, cell)
        missing = not isinstance(cell.value, str) and math.isnan(cell.value)
        if cell.formula:
            sheet.write_formula(
                row, column, f"={cell.formula}", style, DASH if missing else cell.value
            )
        elif missing or cell.value == "":
            sheet.write_blank(row, column, None, style)
        else:
            write_cell(sheet, row, column, cell.value, style)


def _style(book: Book, cell: Cell) -> Any:
    if cell.decimals is None:
        return book.style(**LOOKS[cell.look])
    code = number_format(cell.decimals, thousands=cell.thousands)
    return book.style(**LOOKS[cell.look], num_format=code)
