"""Excel and OpenDocument workbooks."""

import datetime
import io
import math
import zipfile
from dataclasses import replace
from functools import cache
from itertools import product

from python_calamine import CalamineSheet, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from demoweb.reading import limits
from demoweb.reading.cells import Cell, Grid, Percentage, Span, text_of
from demoweb.reading.column import column_letters
from demoweb.reading.data_browser import find_corner
from demoweb.reading.headings import name_of
from demoweb.reading.layout import SEARCHED_ROWS, header_score
from demoweb.reading.recipe import Recipe
from demoweb.reading.spreadsheets.ods import CONTENT, Ods
from demoweb.reading.spreadsheets.survey import Survey
from demoweb.reading.spreadsheets.xls import Xls
from demoweb.reading.spreadsheets.xlsx import Xlsx
from methods.core.language import N_
from methods.core.problems import Finding, Problem, Refusal

DAMAGED_WORKBOOK = Problem(
    "damaged_workbook",
    N_(
        "This file is not a workbook, or it is damaged or locked with a password. "
        "Open it in a spreadsheet, and save it again as XLSX or CSV."
    ),
)
ZIPPED_FILES = Problem(
    "zipped_files", N_("This is a zip archive. Unpack it, and give the file that holds the table.")
)
NOT_CALCULATED = Problem(
    "formulas_not_calculated",
    N_(
        "The formulas of this sheet, such as that in {cell}, have not been calculated, and were "
        "read as missing. Open the workbook in a spreadsheet, recalculate it and save it again."
    ),
)
NO_SUCH_SHEET = Problem(
    "no_such_sheet", N_("There is no sheet “{sheet}”. Choose one of: {sheets}.")
)
SHEET_CHOSEN = Problem(
    "sheet_chosen", N_("Only the sheet “{sheet}” was read. The workbook also has: {others}.")
)

_PLACEHOLDERS = ("", 0.0, Percentage(0.0))
_ZIP, _COMPOUND_FILE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"


def is_workbook(data: bytes) -> bool:
    return data.startswith((_ZIP, _COMPOUND_FILE))


def read_workbook(data: bytes, recipe: Recipe) -> Grid:
    try:
        workbook = _Workbook(data)
        names, shown = workbook.names, workbook.shown
        if recipe.sheet is not None and recipe.sheet not in names:
            raise Refusal(NO_SUCH_SHEET(sheet=recipe.sheet, sheets=names))
        name = recipe.sheet or _first_with_a_table(workbook, shown or names)
        rows, merged, notes = workbook.read(name)
    except Refusal:
        raise
    # The parser is written in Rust, and its panics are not of the class Exception.
    except BaseException as error:
        if isinstance(error, Exception) or type(error).__name__ == "PanicException":
            raise Refusal(DAMAGED_WORKBOOK()) from error
        raise
    others = [other for other in shown if other != name]
    notes += [SHEET_CHOSEN(sheet=name, others=others)] if others and not recipe.sheet else []
    return Grid(rows, replace(recipe, sheet=name), names, notes, merged)


class _Workbook:
    """No sheet is parsed before it has been surveyed."""

    def __init__(self, data: bytes) -> None:
        self._survey = cache(_surveyor(data).survey)
        self._parsed = CalamineWorkbook.from_filelike(io.BytesIO(data))
        sheets = [s for s in self._parsed.sheets_metadata if s.typ == SheetTypeEnum.WorkSheet]
        self.names = [sheet.name for sheet in sheets]
        self.shown = [sheet.name for sheet in sheets if sheet.visible == SheetVisibleEnum.Visible]

    def first_rows(self, name: str, most: int) -> list[list[Cell]]:
        return _rows(self._sheet(name)[0], most)

    def read(self, name: str) -> tuple[list[list[Cell]], list[Span], list[Finding]]:
        """The rows of a sheet, and its merged ranges as far as they lie among them."""
        sheet, survey = self._sheet(name)
        rows = _rows(sheet)
        height, width = len(rows), max(map(len, rows), default=0)
        for top, left, bottom, right in _within(survey.percentages, height, width):
            for row, column in product(range(top, bottom + 1), range(left, right + 1)):
                if isinstance(share := rows[row][column], float):
                    rows[row][column] = Percentage(100 * share)
        notes = _forget_uncalculated(rows, _within(survey.formulas, height, width))
        merged = [Span(*first, *last) for first, last in sheet.merged_cell_ranges or []]
        return rows, _within(merged + survey.merged, height, width), notes

    def _sheet(self, name: str) -> tuple[CalamineSheet, Survey]:
        survey = self._survey(self._parsed.sheet_names.index(name))
        return self._parsed.get_sheet_by_name(name), survey


def _forget_uncalculated(rows: list[list[Cell]], formulas: list[Span]) -> list[Finding]:
    """A program that writes formulas without calculating them stores 0, or nothing, for each."""
    if not formulas or any(rows[at.top][at.left] not in _PLACEHOLDERS for at in formulas):
        return []
    for place in formulas:
        rows[place.top][place.left] = ""
    first = formulas[0]
    return [NOT_CALCULATED(cell=f"{column_letters(first.left + 1)}{first.top + 1}")]


def _surveyor(data: bytes) -> Xls | Xlsx | Ods:
    if data.startswith(_COMPOUND_FILE):
        return Xls(data)
    archive = zipfile.ZipFile(io.BytesIO(data))
    if not any(name.lower().endswith(".xml") for name in archive.namelist()):
        raise Refusal(ZIPPED_FILES())
    size = sum(member.file_size for member in archive.infolist())
    limits.check_unpacked(size, limits.MOST_WORKBOOK_BYTES)
    return Ods(archive) if CONTENT in archive.namelist() else Xlsx(archive)


def _within(spans: list[Span], height: int, width: int) -> list[Span]:
    return [
        Span(top, left, min(bottom, height - 1), min(right, width - 1))
        for top, left, bottom, right in spans
        if 0 <= top < height and 0 <= left < width
    ]


def _first_with_a_table(workbook: _Workbook, names: list[str]) -> str:
    """The first sheet with a table by age; else with any known heading; else with anything."""

    def promise(name: str) -> tuple[bool, ...]:
        rows = workbook.first_rows(name, SEARCHED_ROWS)
        headers = [row for row in rows if header_score(row)]
        by_age = any(name_of(text_of(cell)) == "age" for row in headers for cell in row)
        return bool(find_corner(rows)), by_age, bool(headers), bool(rows)

    return max(names, key=promise) if len(names) > 1 else names[0]


def _rows(sheet: CalamineSheet, most: int | None = None) -> list[list[Cell]]:
    return [list(map(_cell, row)) for row in sheet.to_python(skip_empty_area=False, nrows=most)]


def _cell(value: object) -> Cell:
    if isinstance(value, datetime.date):
        return value.strftime("%Y-%m-%d")
    if isinstance(value, int | float) and not isinstance(value, bool) and math.isfinite(value):
        return float(value)
    return str(value)
