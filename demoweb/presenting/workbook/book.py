"""An XLSX file being written: numbers as unrounded numbers, and all text as text."""

import io
import math
import re
from collections.abc import Iterable, Sequence
from functools import cache
from typing import Any

import xlsxwriter

MOST_ROWS = 1_048_576
TEXT = "@"
LINE_HEIGHT = 15
WIDEST_COLUMN = 100
GREY = "#52606d"

Column = tuple[str, str, Sequence[Any]]
"""A heading, a number format and the cells."""


def number_format(decimals: int, *, thousands: bool = True) -> str:
    return (("#,##0." if thousands else "0.") + "0" * decimals).rstrip(".")


def write_cell(sheet: Any, row: int, column: int, value: Any, style: Any = None) -> None:
    """Never `sheet.write`, which takes text for formulas and links."""
    if isinstance(value, bool):
        sheet.write_boolean(row, column, value, style)
    elif isinstance(value, str):
        text = value.encode(errors="replace").decode()
        if text.startswith("<r>") and text.endswith("</r>"):
            # XlsxWriter would copy this into the file as markup. In pieces, it is escaped.
            pieces = [text[0], text[1], text[2:], *([style] if style else [])]
            sheet.write_rich_string(row, column, *pieces)
        elif text:
            sheet.write_string(row, column, text, style)
    elif value is not None and math.isfinite(value):
        sheet.write_number(row, column, value, style)


class Book:
    """Every sheet must be written from its first row down."""

    def __init__(self, *, large: bool = False) -> None:
        """A `large` book keeps its rows on disk until it is closed."""
        self._file = io.BytesIO()
        options = {"constant_memory": True, "use_zip64": True} if large else {"in_memory": True}
        self._book = xlsxwriter.Workbook(self._file, options)
        self.style = cache(lambda **properties: self._book.add_format(properties))

    def add_table(
        self, title: str, columns: Sequence[Column], above: Sequence[str] = (), frozen: int = 0
    ) -> Any:
        """`above` is a row of explanations over the headings. `frozen` columns stay in view."""
        sheet, top = self.add_sheet(title), int(bool(above))
        styles, wrapped = [], []
        sides = [_side(index, code) for index, (_, code, _) in enumerate(columns)]
        for index, (heading, code, cells) in enumerate(columns):
            texts = (len(cell) for cell in cells if isinstance(cell, str)) if code == TEXT else ()
            width = max(13, max(texts, default=0) + 3, len(heading) + 4)
            wraps = width > WIDEST_COLUMN
            wrapped += [index] if wraps else []
            styles.append(
                self.style(num_format=code, text_wrap=wraps, valign="top", **sides[index])
            )
            sheet.set_column(index, index, min(width, WIDEST_COLUMN), styles[index])
        if above:
            sheet.set_row(0, LINE_HEIGHT * min(2 + max(map(len, above)) // 12, 6))
        for index, gloss in enumerate(above):
            style = self.style(text_wrap=True, font_color=GREY, **sides[index])
            write_cell(sheet, 0, index, gloss, style)
        for index, (heading, _, _) in enumerate(columns):
            style = self.style(bold=True, bottom=1, **sides[index])
            write_cell(sheet, top, index, heading, style)
        for row, cells in enumerate(zip(*(own for _, _, own in columns), strict=True), top + 1):
            if wrapped:
                longest = max(len(cells[index] or "") for index in wrapped)
                sheet.set_row(row, LINE_HEIGHT * (1 + longest // (WIDEST_COLUMN - 10)))
            for index, cell in enumerate(cells):
                write_cell(sheet, row, index, cell, styles[index])
        sheet.freeze_panes(top + 1, frozen)
        sheet.repeat_rows(0, top)
        return sheet

    def add_pairs(self, title: str, pairs: Iterable[tuple[str, str]]) -> None:
        sheet = self.add_sheet(title)
        sheet.set_column(0, 0, 42)
        sheet.set_column(1, 1, 100)
        for row, (label, text) in enumerate(pairs):
            sheet.set_row(row, LINE_HEIGHT * (1 + max(len(label) // 38, len(text) // 95)))
            write_cell(sheet, row, 0, label, self.style(bold=True, text_wrap=True, valign="top"))
            write_cell(sheet, row, 1, text, self.style(text_wrap=True, valign="top"))

    def add_sheet(self, title: str) -> Any:
        """A title that is taken gets a number."""
        taken = {sheet.name.lower() for sheet in self._book.worksheets()}
        name, number = sheet_name(title), 1
        while name.lower() in taken:
            number += 1
            name = sheet_name(title, f" ({number})")
        sheet = self._book.add_worksheet(name)
        sheet.set_landscape()
        sheet.set_paper(9)
        sheet.fit_to_pages(1, 0)
        sheet.set_footer("&L&A&R&P")
        return sheet

    def add_chart(self, **kind: str) -> Any:
        return self._book.add_chart(kind)

    def close(self) -> bytes:
        self._book.close()
        return self._file.getvalue()


def _side(index: int, code: str) -> dict[str, Any]:
    """Text keeps clear of the number to its left."""
    return {"align": "left", "indent": min(index, 1)} if code == TEXT else {"align": "right"}


def sheet_name(title: str, ending: str = "") -> str:
    name, room = re.sub(r"[\[\]:*?/\\]", " ", title).replace("'", "’"), 31 - len(ending)
    return (name if len(name) <= room else name[: room - 1].rsplit(" ", 1)[0] + "…") + ending
