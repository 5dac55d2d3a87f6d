"""A resampled run on one worker and then on two, with PostgreSQL and Redis, by the clock."""

import io
import time
from collections.abc import Iterator
from pathlib import Path

import pandas as pd
import pytest

from benchmarks.country import as_csv, check_summary, country
from benchmarks.measuring import peak_megabytes
from benchmarks.scale import Scale
from benchmarks.table import NotMeasured, Row, duration
from benchmarks.visitor import Visitor
from tests.system.office import open_office
from tests.system.processes import DEMOWEB, wait_for


def measure(scale: Scale, folder: Path) -> Iterator[Row]:
    data = country(scale.areas)
    try:
        (one, alone), (two, shared), peak = _run_twice(as_csv(data), scale.replicates, folder)
    except pytest.skip.Exception as missing:
        raise NotMeasured(str(missing)) from None
    check_summary(shared, data)
    first, second = (pd.read_csv(io.BytesIO(each)) for each in (alone, shared))
    pd.testing.assert_frame_equal(first, second, rtol=1e-9)
    if f"{scale.replicates:,} " not in second["limits_note"][0]:
        raise AssertionError("The limits do not come from the replicates asked for.")
    yield Row(
        f"{scale.replicates:,} replicates of {scale.groups:,} groups: the largest worker",
        f"{peak:.0f} MB",
        "under 1 GB",
        peak < 1000,
    )
    yield Row(
        "Two workers over one",
        f"{one / two:.2f} times as fast ({duration(two)} against {duration(one)})",
        "aim 1.7",
        one / two >= 1.7,
    )


Timed = tuple[float, bytes]


def _run_twice(table: bytes, replicates: int, folder: Path) -> tuple[Timed, Timed, float]:
    """The seconds from queueing to the end and the summary, twice, and the highest peak."""
    workers, runs, options = [], [], {"option-replicates": replicates, "option-seed": 1}
    with open_office(folder) as office:
        user = Visitor(office.link)
        for _ in range(2):
            workers.append(office.hire(DEMOWEB))
            wait_for(lambda: office.sql("SELECT count(*) FROM runs_worker") == [(len(workers),)])
            # A worker's first run makes its imports, which would flatter the second timing.
            user.wait_for(user.start(as_csv(country(1)), **options))
            run = user.start(table, **options)
            began = time.perf_counter()
            user.wait_for(run)
            runs.append((time.perf_counter() - began, user.summary(run)))
        return runs[0], runs[1], max(peak_megabytes(worker.pid) for worker in workers)
