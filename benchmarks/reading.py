"""The country by single age, from bytes to a tidy table in each format, and joined to deaths."""

import gzip
import io
from collections.abc import Iterator
from pathlib import Path
from zipfile import ZIP_DEFLATED, ZipFile

import numpy as np
import pandas as pd
import xlsxwriter

from benchmarks.country import as_csv, by_single_age, country
from benchmarks.measuring import apart, peak_megabytes, timed
from benchmarks.scale import Scale
from benchmarks.table import Row, duration
from demoweb.pipeline.combining import combine
from demoweb.reading import read_table
from methods.core.registry import get_method
from methods.core.tidy import Source

FORMATS = {"csv": "CSV", "gzip": "CSV in gzip", "px": "PC-Axis", "sdmx": "SDMX-CSV", "xlsx": "XLSX"}
FULL_SHEET = 1_048_575


def measure(scale: Scale, folder: Path) -> Iterator[Row]:
    whole = by_single_age(scale.areas)
    for kind, name in FORMATS.items():
        frame = whole[:FULL_SHEET] if kind == "xlsx" else whole
        cost, figures = apart(read, saved_as(kind, frame))
        np.testing.assert_array_equal(figures, frame["population"])
        yield Row(f"{name}, {len(frame):,} rows", cost)
    yield Row("Joining that table to deaths in 19 age groups", apart(join, scale.areas))


def read(content: bytes) -> tuple[str, np.ndarray]:
    seconds, table = timed(lambda: read_table(content))
    return cost_of(seconds), table.frame.select_dtypes("number").iloc[:, -1].to_numpy()


def join(areas: int) -> str:
    tables = {
        "deaths": country(areas).drop(columns="population"),
        "population": by_single_age(areas),
    }
    sources = [Source(frame, f"{name}.csv") for name, frame in tables.items()]
    spec = get_method("life-table").inputs["data"]
    seconds, joined = timed(lambda: combine(sources, spec, (), {}).frame)
    cost = cost_of(seconds)
    for name, frame in tables.items():
        found, given = (each.groupby(["area", "sex"])[name].sum() for each in (joined, frame))
        np.testing.assert_array_equal(found, given)
    return cost


def cost_of(seconds: float) -> str:
    return f"{duration(seconds)}; {peak_megabytes():.0f} MB"


def saved_as(kind: str, frame: pd.DataFrame) -> bytes:
    if kind == "px":
        text = 'STUB="area","sex";HEADING="age";CONTENTS="population";\n'
        for name in ("area", "sex", "age"):
            values = '","'.join(frame[name].unique())
            text += f'VALUES("{name}")="{values}";\n'
        return f"{text}DATA={' '.join(map(str, frame['population']))};".encode()
    if kind == "xlsx":
        return as_workbook(frame)
    if kind == "sdmx":
        frame = frame.rename(columns={"population": "OBS_VALUE"})
        frame.insert(0, "DATAFLOW", "X:POP(1.0)")
    return gzip.compress(as_csv(frame), 1) if kind == "gzip" else as_csv(frame)


def as_workbook(frame: pd.DataFrame) -> bytes:
    """The rows are put into a blank workbook as XML, since a library takes minutes over them."""

    def cell(address: str, value: object) -> str:
        if isinstance(value, str):
            return f'<c r="{address}" t="inlineStr"><is><t>{value}</t></is></c>'
        return f'<c r="{address}"><v>{value}</v></c>'

    rows = "".join(
        f'<row r="{n}">' + "".join(map(cell, (f"{c}{n}" for c in "ABCD"), row)) + "</row>"
        for n, row in enumerate([frame.columns, *frame.to_numpy().tolist()], 1)
    )
    blank, file = io.BytesIO(), io.BytesIO()
    xlsxwriter.Workbook(blank).close()
    filled = f"<sheetData>{rows}</sheetData>".encode()
    with ZipFile(blank) as old, ZipFile(file, "w", ZIP_DEFLATED, compresslevel=1) as new:
        for name in old.namelist():
            new.writestr(name, old.read(name).replace(b"<sheetData/>", filled))
    return file.getvalue()
