"""Files past the limits, and damaged ones. The tables are synthetic."""

import gzip
import io
import struct
import tracemalloc

import numpy as np
import pytest
import xlsxwriter

from demoweb.reading import limits, read_table
from demoweb.reading.spreadsheets.xls import string_lengths
from methods import Refusal
from tests.reading import test_pc_axis as px
from tests.reading import test_sdmx_and_eurostat as sdmx
from tests.reading.grids import grid, refusal
from tests.reading.test_multiples import IN_THOUSANDS
from tests.reading.test_shares import PERCENTAGES
from tests.reading.test_spreadsheets import ODS, XLS, rezipped, xlsx
from tests.reading.test_text_files import ALIGNED


def changed(content, old, new):
    return rezipped(content, lambda part: part.replace(old.encode(), new.encode()))


def repeated(rows, columns):
    cell = f'table:number-columns-repeated="{columns}" office:value-type="float" office:value="1"'
    row = f'<table:table-row table:number-rows-repeated="{rows}"><table:table-cell {cell}/>'
    table = f'<table:table table:name="more">{row}</table:table-row></table:table>'
    return changed(ODS.read_bytes(), "</office:spreadsheet>", table + "</office:spreadsheet>")


def far_cell_in_xls():
    label = struct.Struct("<HHHH")  # a LabelSst record, its length, its row and its column
    return XLS.read_bytes().replace(label.pack(0xFD, 10, 3, 0), label.pack(0xFD, 10, 65000, 9000))


def cube(size):
    values = ",".join(f'"{i}"' for i in range(size))
    declared = "".join(f'VALUES("{name}")={values};KEYS("{name}")=VALUES;' for name in "abcd")
    return f'STUB="a","b","c","d";{declared}DATA=;'.encode()


TOO_LARGE = {
    "lines": (lambda: b"1,2\n" * 3_000_001, "over_row_limit"),
    "columns": (lambda: b"1," * 20_000, "over_column_limit"),
    "aligned columns": (lambda: b"1  " * 20_000, "over_column_limit"),
    "ragged text": (lambda: b"1," * 16_000 + b"\n1,2" * 9000, "over_cell_limit"),
    "sparse cube": (lambda: cube(1000), "over_row_limit"),
    "repeated rows": (lambda: repeated(10**9, 1), "over_row_limit"),
    "repeated columns": (lambda: repeated(1, 10**9), "over_column_limit"),
    "repeated both": (lambda: repeated(10**6, 10**4), "over_cell_limit"),
    "far xlsx cell": (lambda: changed(xlsx(), '<c r="D4"', "<c  r='XFD999999'"), "over_cell_limit"),
    "far xls cell": (far_cell_in_xls, "over_cell_limit"),
}


def refused_within(content, megabytes):
    tracemalloc.start()
    try:
        code = refusal(content).code
        assert tracemalloc.get_traced_memory()[1] < megabytes * limits.MEGABYTE
    finally:
        tracemalloc.stop()
    return code


@pytest.mark.parametrize(("make", "code"), TOO_LARGE.values(), ids=TOO_LARGE)
def test_a_table_past_the_limits_is_refused_in_little_memory(make, code):
    assert refused_within(make(), 40) == code


def test_a_gzip_file_is_measured_before_it_is_kept():
    member = gzip.compress(bytes(10 * limits.MEGABYTE))

    assert refused_within(member * 60, 10) == "unpacks_too_large"


def test_the_size_of_a_file_and_of_an_unpacked_workbook_are_limited(monkeypatch):
    monkeypatch.setattr(limits, "MOST_WORKBOOK_BYTES", 1000)
    assert refusal(xlsx()).code == "unpacks_too_large"
    monkeypatch.setattr(limits, "MOST_BYTES", 1000)
    assert refusal(xlsx()).code == "file_too_large"


def damaged(content, random):
    content = bytearray(content)
    for place in random.integers(len(content), size=random.integers(1, 4)):
        new = bytes(random.choice(list(b'\0\n\t",;:.-=(\\09 \xff'), random.integers(3)).tolist())
        content[place : place + (len(new) if len(content) > 5000 else 1)] = new
    return bytes(content)


ORIGINALS = {
    "px": px.FULL.encode("cp1252"),
    "sparse px": px.SPARSE.encode(),
    "sdmx codes": sdmx.CODES.encode(),
    "sdmx both": sdmx.BOTH.encode(),
    "sdmx names": sdmx.NAMES.encode(),
    "eurostat": sdmx.EUROSTAT.encode(),
    "aligned": ALIGNED.encode(),
    "gzip": gzip.compress(ALIGNED.encode(), mtime=0),
    "xls": XLS.read_bytes(),
    "ods": ODS.read_bytes(),
    "xlsx": xlsx(),
}


def outcome(original, random):
    def damage_sheets(part):
        return damaged(part, random) if b"<sheetData" in part or b"<table:table " in part else part

    is_zip = original.startswith(b"PK")
    try:
        found = grid(rezipped(original, damage_sheets) if is_zip else damaged(original, random))
    except Refusal as refused:
        return "worded" if not str(refused).startswith(refused.code) else str(refused)
    return "read" if found.rows else "empty"


@pytest.mark.parametrize("original", ORIGINALS.values(), ids=ORIGINALS)
def test_damaged_files_are_read_or_refused_in_words(original):
    random = np.random.default_rng(3)

    outcomes = {outcome(original, random) for _ in range(150)}

    assert "worded" in outcomes
    assert outcomes <= {"worded", "read", "empty"}


LONG = "x" * 32_000


def long_text_in_xlsx(rows):
    file = io.BytesIO()
    with xlsxwriter.Workbook(file) as book:
        sheet = book.add_worksheet()
        sheet.write_column(0, 0, ["short", *[LONG] * rows])
        sheet.write_column(0, 1, ["short"] * 7000)
    return file.getvalue()


def long_text_in_ods():
    cell = '<table:table-cell table:number-columns-repeated="100" office:value-type="string">'
    row = f'<table:table-row table:number-rows-repeated="9000">{cell}<text:p>{LONG}</text:p>'
    table = (
        f'<table:table table:name="more">{row}</table:table-cell></table:table-row></table:table>'
    )
    return changed(ODS.read_bytes(), "</office:spreadsheet>", table + "</office:spreadsheet>")


@pytest.mark.parametrize("make", [lambda: long_text_in_xlsx(7000), long_text_in_ods])
def test_one_long_text_in_many_cells_is_refused_before_it_is_copied(make):
    assert refused_within(make(), 10) == "over_text_limit"


def test_a_long_text_in_a_few_cells_is_read():
    assert grid(long_text_in_xlsx(2)).rows[2] == [LONG, "short"]


def test_the_text_of_an_xls_workbook_is_counted_over_all_its_cells(monkeypatch):
    sheets = [grid(XLS.read_bytes(), sheet=name).rows for name in ("cover", "data")]
    characters = sum(len(c) for rows in sheets for row in rows for c in row if isinstance(c, str))

    monkeypatch.setattr(limits, "MOST_CHARACTERS", characters)
    assert grid(XLS.read_bytes()).rows
    monkeypatch.setattr(limits, "MOST_CHARACTERS", characters - 1)
    assert refusal(XLS.read_bytes()).code == "over_text_limit"


def test_xls_strings_are_measured_across_their_records():
    """[MS-XLS] 2.5.293: a string that is cut says its width again, and formats follow it."""
    rich = struct.pack("<HBH", 5, 8, 1) + b"abc"
    rest = b"\x01" + "dé".encode("utf-16-le") + bytes(4)
    records = [rich, rest + struct.pack("<HB", 2, 0), b"\x00ab", struct.pack("<HB", 1, 0) + b"z"]

    assert list(string_lengths(records)) == [5, 2, 1]


@pytest.mark.parametrize("text", [*IN_THOUSANDS.values(), *PERCENTAGES.values()])
def test_damaged_tables_are_tidied_or_refused_in_words(text):
    random, original = np.random.default_rng(4), text.replace(" / ", "\n").encode()
    findings = []
    for _ in range(15):
        try:
            table = read_table(damaged(original, random))
            findings += [*table.notes, *table.faults, *table.bad_cells]
        except Refusal as refused:
            findings.append(refused.finding)

    assert findings
    assert not [found for found in findings if str(Refusal(found)).startswith(found.code)]
