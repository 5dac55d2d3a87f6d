"""Processor time and peak memory to read and join 5,570 synthetic areas by sex by single age.

    python -m benchmarks.large_tables [csv] [gzip] [px] [sdmx] [xlsx] [join] [run]

`run` compares `demoweb run life-table` on one group, on 11,140 and on ten times as many.

Each case runs in a process of its own. Memory is measured on Linux only.
"""

import gzip
import io
import os
import re
import subprocess
import sys
import time
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from pathlib import Path
from tempfile import TemporaryDirectory
from zipfile import ZIP_DEFLATED, ZipFile

import numpy as np
import pandas as pd
import xlsxwriter

from demoweb.pipeline.combining import combine
from demoweb.reading import read_table
from methods.core.registry import get_method
from methods.core.tidy import Source

AREAS = 5570
SINGLE = [*map(str, range(100)), "100+"]
ABRIDGED = ["0", "1-4", *(f"{age}-{age + 4}" for age in range(5, 85, 5)), "85+"]


def country(measure: str, ages: list[str], areas: int = AREAS) -> pd.DataFrame:
    names = [f"Area {number}" for number in range(areas)]
    keys = pd.MultiIndex.from_product([names, ["male", "female"], ages])
    frame = keys.to_frame(index=False, name=["area", "sex", "age"])
    return frame.assign(**{measure: np.random.default_rng(1).integers(9000, size=len(frame))})


def saved_as(kind: str) -> bytes:
    frame = country("population", SINGLE)
    if kind == "px":
        text = 'STUB="area","sex";HEADING="age";CONTENTS="population";\n'
        for name in ("area", "sex", "age"):
            values = '","'.join(frame[name].unique())
            text += f'VALUES("{name}")="{values}";\n'
        return f"{text}DATA={' '.join(map(str, frame['population']))};".encode()
    if kind == "xlsx":
        return as_workbook(frame[:1_048_575])
    if kind == "sdmx":
        frame.insert(0, "DATAFLOW", "X:POP(1.0)")
        frame = frame.rename(columns={"population": "OBS_VALUE"})
    content = frame.to_csv(index=False).encode()
    return gzip.compress(content, 1) if kind == "gzip" else content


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


def read(content: bytes) -> str:
    start = time.process_time()
    return report(len(read_table(content).frame), start)


def join() -> str:
    tables = {"deaths": ABRIDGED, "population": SINGLE}
    sources = [Source(country(name, ages), f"{name}.csv") for name, ages in tables.items()]
    spec = get_method("life-table").inputs["data"]
    start = time.process_time()
    joined = combine(sources, spec, (), {})
    return report(len(joined.frame), start)


def command(groups: int) -> tuple[float, int]:
    """The processor time of the whole command, and its peak memory in MB."""
    frame = country("population", ABRIDGED, (groups + 1) // 2)[: groups * len(ABRIDGED)]
    rates = np.tile(0.0003 * np.exp(0.34 * np.arange(len(ABRIDGED))), groups)
    frame["population"] += 50
    frame["deaths"] = np.random.default_rng(2).poisson(frame["population"] * rates)
    with TemporaryDirectory() as folder:
        frame.to_csv(path := Path(folder, "deaths.csv"), index=False)
        arguments = f"run life-table --by area --by sex --format csv --input data={path.name}"
        with subprocess.Popen(
            [sys.executable, "-m", "demoweb", *arguments.split()],
            cwd=folder,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
        ) as process:
            _, status, usage = os.wait4(process.pid, 0)
    if status:
        raise RuntimeError(f"demoweb {arguments} failed")
    return usage.ru_utime + usage.ru_stime, usage.ru_maxrss // 1024


def compare_commands() -> str:
    sizes = (1, 2 * AREAS, 20 * AREAS)
    costs = [command(groups) for groups in sizes]
    return "; ".join(
        f"{groups:,} groups, {seconds:.1f} s (× {seconds / before:.1f}), {peak} MB"
        for groups, (seconds, peak), (before, _) in zip(
            sizes, costs, [costs[0], *costs], strict=False
        )
    )


def report(rows: int, start: float) -> str:
    seconds, status = time.process_time() - start, Path("/proc/self/status")
    peak = re.search(r"VmHWM:\s*(\d+)", status.read_text()) if status.exists() else None
    return f"{rows:,} rows, {seconds:.1f} s" + (f", {int(peak[1]) // 1024} MB" if peak else "")


if __name__ == "__main__":
    for case in sys.argv[1:] or ["csv", "gzip", "px", "sdmx", "xlsx", "join", "run"]:
        with ProcessPoolExecutor(1, get_context("spawn")) as pool:
            whole = {"join": join, "run": compare_commands}.get(case)
            job = pool.submit(whole) if whole else pool.submit(read, saved_as(case))
            print(f"{case}: {job.result()}", flush=True)
