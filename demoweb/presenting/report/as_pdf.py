"""A document as PDF. Typst gets the words as JSON, so none of them is ever read as markup."""

import json
import threading
from collections.abc import Iterator
from dataclasses import asdict
from functools import cache
from pathlib import Path
from typing import Any

import typst

from demoweb.presenting.report import fonts
from demoweb.presenting.report.document import (
    Band,
    Block,
    Charts,
    Document,
    KeyFigures,
    Table,
    Tick,
    printable,
)
from demoweb.presenting.report.fitting import (
    LONGEST_WORD,
    PADDING,
    SHORT_TABLE,
    TEXT_WIDTH,
    Piece,
    fit,
    indent,
)
from demoweb.presenting.report.plotting import picture
from demoweb.presenting.report.stacking import SetRow, stacked

TEMPLATE = Path(__file__).with_name("report.typ")
MEASURED_SIZE = 7.3
"""DejaVu Sans at this size is as wide as the tables' own font at theirs."""
GUTTER = 14
MOST_TAGGED_ROWS = 3000
"""Tags for screen readers make a PDF of thousands of rows several times as large."""
# The site serves from several threads, whose layouts would otherwise add up in memory.
_TYPESETTING = threading.Lock()


def render(document: Document, tick: Tick) -> bytes:
    data = {
        "title": document.title,
        "office": document.office,
        "date": document.date,
        "language": document.language.code,
        "logo": list(document.logo),  # files given to Typst in memory must be text
        "padding": PADDING,
        "gutter": GUTTER,
        "longest-word": LONGEST_WORD,
        "blocks": [each for block in document.blocks for each in _plain(block, document, tick)],
    }
    files: Any = {
        "main.typ": TEMPLATE.read_bytes(),
        "report.json": json.dumps(_printable(data), ensure_ascii=False).encode(),
    }
    tagged = sum(b.length for b in document.blocks if isinstance(b, Table)) <= MOST_TAGGED_ROWS
    with _TYPESETTING:
        content: bytes = typst.compile(files, font_paths=_fonts(), format="pdf", pdf_tags=tagged)
    return content


def _plain(block: Block, document: Document, tick: Tick) -> Iterator[dict[str, Any]]:
    match block:
        case Table():
            yield from map(_piece, fit(block, MEASURED_SIZE, document.language))
        case Charts(charts):
            width, drawn = (TEXT_WIDTH + GUTTER) / len(charts) - GUTTER, []
            for chart in charts:
                svg = picture(chart.figure, document.language, width, "svg").decode()
                drawn.append({"label": chart.label, "title": chart.title, "svg": svg})
                tick()
            yield {"kind": "Charts", "charts": drawn}
        case KeyFigures(figures):
            yield {"kind": "KeyFigures", "figures": [each._asdict() for each in figures]}
        case _:
            yield {"kind": type(block).__name__, **asdict(block)}


def _piece(piece: Piece) -> dict[str, Any]:
    table = piece.table

    def rows(band: Band) -> list[dict[str, Any]]:
        many = table.length > MOST_TAGGED_ROWS
        own = stacked(band.rows, piece, MEASURED_SIZE) if many else map(SetRow, band.rows)
        return [row._asdict() for row in own]

    return {
        **vars(table),
        "kind": "Table",
        "columns": [vars(column) for column in table.columns],
        "bands": [{"title": band.title, "rows": rows(band)} for band in table.bands],
        "widths": piece.widths,
        "indents": [indent(table, place) for place in range(len(table.columns))],
        "long": table.length > SHORT_TABLE
        or any(len(cell) > 200 for band in table.bands for row in band.rows for cell in row),
    }


def _printable(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _printable(each) for key, each in value.items()}
    if isinstance(value, list | tuple):
        return [_printable(each) for each in value]
    return printable(value) if isinstance(value, str) else value


@cache
def _fonts() -> typst.Fonts:
    """The machine's own fonts serve only for scripts that ours lack."""
    return typst.Fonts(font_paths=[str(fonts.FOLDER)])
