"""Every kind of workbook. Those in `files/` are synthetic, and were saved by LibreOffice."""

import io
import zipfile
from pathlib import Path

import pytest
import xlsxwriter

from demoweb.reading.cells import Percentage, Span
from tests.reading.grids import grid, refusal
from tests.workbooks import opened, workbook

XLS, ODS = (Path(__file__).with_name("files") / f"synthetic.{kind}" for kind in ("xls", "ods"))
HEADER = ["age", "ill (%)", "frail (%)", "shown (%)"]


def rezipped(content, change):
    file = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(content)) as old, zipfile.ZipFile(file, "w") as new:
        for name in old.namelist():
            new.writestr(name, change(old.read(name)))
    return file.getvalue()


def xlsx():
    figures = [["0-64", 0.25, 0.25, 0.5], ["65+", 0.0217, 0.5, 7.5]]
    book = opened(workbook(cover=[["Synthetic"]], data=[["Synthetic table"], HEADER, *figures]))
    sheet, file = book["data"], io.BytesIO()
    sheet.merge_cells("A1:D1")
    for code, cells in {"0%": "B3 C3 C4", "0.000%": "B4", '0.0"%"': "D3 D4"}.items():
        for cell in cells.split():
            sheet[cell].number_format = code
    book.save(file)
    return file.getvalue()


def strict(part):
    old, new = b"http://schemas.openxmlformats.org/", b"http://purl.oclc.org/ooxml/"
    for space in (b"spreadsheetml/2006/main", b"officeDocument/2006/relationships"):
        part = part.replace(old + space, new + space.replace(b"/2006", b""))
    return part


@pytest.mark.parametrize(
    "content",
    [xlsx(), rezipped(xlsx(), strict), XLS.read_bytes(), ODS.read_bytes()],
    ids=["xlsx", "strict", "xls", "ods"],
)
def test_percentages_and_merged_ranges_are_found_in_every_kind(content):
    found = grid(content, sheet="data")

    assert found.rows[1:] == [
        HEADER,
        ["0-64", Percentage(25), Percentage(25), 0.5],
        ["65+", Percentage(pytest.approx(2.17)), Percentage(50), 7.5],
    ]
    assert found.merged == [Span(0, 0, 0, 3)]
    assert found.sheets == ["cover", "data"]


@pytest.mark.parametrize(("stored", "read", "notes"), [(0, "", 1), (3, 3, 0)])
def test_formulas_that_were_never_calculated_are_missing_and_not_zero(stored, read, notes):
    file = io.BytesIO()
    with xlsxwriter.Workbook(file) as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ["0+", 0])
        sheet.write_formula(0, 2, "=1+2", value=stored)

    found = grid(file.getvalue())

    assert found.rows == [["0+", 0, read]]
    assert [note.parameters for note in found.notes] == [{"cell": "C1"}] * notes


def test_a_zip_archive_is_to_be_unpacked():
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w") as archive:
        archive.writestr("table.csv", "age,deaths\n0+,1\n")

    assert refusal(file.getvalue()).code == "zipped_files"


@pytest.mark.parametrize(
    "start", ["ID;PWXL;N;E\nC;Y1;X1;K1", "<table><tr>", '[{"age": 1, "n": 2}]']
)
def test_other_formats_under_the_name_of_a_workbook_are_refused(start):
    assert refusal(start).code == "not_a_table"
