"""A resampled run on one worker and then on two, with PostgreSQL and Redis, by the clock."""

import io
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import pandas as pd
import pytest

from benchmarks.country import as_csv, check_summary, country
from benchmarks.measuring import peak_megabytes
from benchmarks.scale import Scale
from benchmarks.table import NotMeasured, Row, duration
from benchmarks.visitor import Visitor
from tests.system.office import open_office
from tests.system.processes import DEMOWEB, wait_for

# The times at which parts are taken and the run ends. The joining is the part without groups.
NOTE_TIMES = """
    CREATE TABLE times (what text, at timestamptz DEFAULT clock_timestamp());
    CREATE FUNCTION note_time() RETURNS trigger LANGUAGE plpgsql AS
        $$ BEGIN INSERT INTO times VALUES (TG_ARGV[0]); RETURN NEW; END $$;
    CREATE TRIGGER taken AFTER UPDATE OF status ON runs_runpart FOR EACH ROW
        WHEN (NEW.status = 'running' AND NEW.start < NEW.stop) EXECUTE FUNCTION note_time('part');
    CREATE TRIGGER joining AFTER UPDATE OF status ON runs_runpart FOR EACH ROW
        WHEN (NEW.status = 'running' AND NEW.start = NEW.stop) EXECUTE FUNCTION note_time('join');
    CREATE TRIGGER queued AFTER INSERT ON runs_run FOR EACH ROW EXECUTE FUNCTION note_time('start');
    CREATE TRIGGER done AFTER UPDATE OF status ON runs_run FOR EACH ROW
        WHEN (NEW.status = 'done') EXECUTE FUNCTION note_time('end');
"""
TRANSACTIONS = "SELECT xact_commit FROM pg_stat_database WHERE datname = current_database()"
CONNECTIONS = "SELECT count(*) - 1 FROM pg_stat_activity WHERE datname = current_database()"


class Trial(NamedTuple):
    summary: bytes
    times: list[tuple[str, float]]
    transactions: int
    connections: int
    megabytes: float

    def between(self, first: str, second: str) -> float:
        earliest = dict(reversed(self.times))
        return earliest[second] - earliest[first]


def measure(scale: Scale, folder: Path) -> Iterator[Row]:
    data = country(scale.areas)
    try:
        alone, shared = _trials(as_csv(data), scale.replicates, folder)
    except pytest.skip.Exception as missing:
        raise NotMeasured(str(missing)) from None
    check_summary(shared.summary, data)
    first, second = (pd.read_csv(io.BytesIO(each.summary)) for each in (alone, shared))
    pd.testing.assert_frame_equal(first, second, rtol=1e-9)
    if f"{scale.replicates:,} " not in second["limits_note"][0]:
        raise AssertionError("The limits do not come from the replicates asked for.")
    yield Row(
        f"{scale.replicates:,} replicates of {scale.groups:,} groups: the largest worker",
        f"{shared.megabytes:.0f} MB",
        "under 1 GB",
        shared.megabytes < 1000,
    )
    one, two = (each.between("start", "end") for each in (alone, shared))
    yield Row(
        "Two workers over one",
        f"{one / two:.2f} times as fast ({duration(two)} against {duration(one)})",
        "aim 1.7",
        one / two >= 1.7,
    )
    if parts := sum(what == "part" for what, _ in shared.times):
        yield Row(
            "What the two cannot share",
            f"{duration(shared.between('start', 'part'))} before the {parts} parts, "
            f"{duration(shared.between('join', 'end'))} to join them",
        )
    yield Row(
        "What the second adds to the database",
        f"connections: {shared.connections - alone.connections}; transactions a second go from "
        f"{alone.transactions / one:.0f} to {shared.transactions / two:.0f}",
    )


def _trials(table: bytes, replicates: int, folder: Path) -> list[Trial]:
    workers, trials = [], []
    options = {"option-replicates": replicates, "option-seed": 1}
    with open_office(folder) as office:
        office.sql(NOTE_TIMES)
        user = Visitor(office.link)
        for _ in range(2):
            workers.append(office.hire(DEMOWEB))
            wait_for(lambda: office.sql("SELECT count(*) FROM runs_worker") == [(len(workers),)])
            # A worker's first run makes its imports, which would flatter the second timing.
            user.wait_for(user.start(as_csv(country(1)), **options))
            office.sql("TRUNCATE times")
            [(before,)] = office.sql(TRANSACTIONS)
            user.wait_for(run := user.start(table, **options))
            [(after,)], [(connections,)] = office.sql(TRANSACTIONS), office.sql(CONNECTIONS)
            times = office.sql("SELECT what, extract(epoch FROM at)::float FROM times ORDER BY at")
            peak = max(peak_megabytes(worker.pid) for worker in workers)
            trials.append(Trial(user.summary(run), times, after - before, connections, peak))
    return trials
