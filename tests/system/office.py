"""A site and its workers on real PostgreSQL and Redis, to which a test does harm."""

import random
import sys
from contextlib import contextmanager
from pathlib import Path

import psycopg
from pytest import approx

from tests.marriages import marriages
from tests.system.processes import Installation, wait_for
from tests.system.services import RedisServer, postgresql_server

HINDERED = [sys.executable, str(Path(__file__).with_name("hindered.py"))]
COUNT_ENDINGS = """
    CREATE TABLE endings (run uuid);
    CREATE FUNCTION note_ending() RETURNS trigger LANGUAGE plpgsql AS
        $$ BEGIN INSERT INTO endings VALUES (NEW.id); RETURN NEW; END $$;
    CREATE TRIGGER ending AFTER UPDATE OF status ON runs_run FOR EACH ROW
        WHEN (NEW.status NOT IN ('queued', 'running')) EXECUTE FUNCTION note_ending();
"""


class Office(Installation):
    def __init__(self, folder, database, redis, **settings):
        super().__init__(folder, DATABASE_URL=database.url, REDIS_URL=redis.url, **settings)
        self.database, self.redis = database, redis
        self.random, self._expected = random.Random(8), {}

    def hire(self, command=HINDERED, **settings):
        return self.start("worker", command=command, **settings)

    def is_computing(self, worker):
        return (self.folder / f"busy-{worker.pid}").exists()

    def computed(self):
        """How often any worker has begun to compute."""
        tally = self.folder / "computed"
        return tally.stat().st_size if tally.exists() else 0

    @contextmanager
    def marked(self, name):
        """See `hindered.py`."""
        (self.folder / name).touch()
        try:
            yield
        finally:
            (self.folder / name).unlink()

    def sql(self, query, *parameters):
        with psycopg.connect(self.database.url, autocommit=True) as database:
            answer = database.execute(query, parameters or None)
            return answer.fetchall() if answer.description else None

    def column(self, name, run):
        return self.sql(f"SELECT {name} FROM runs_run WHERE id = %s", run)[0][0]

    def order(self, areas=1):
        table, expected = marriages(self.random, areas)
        run = self.submit("smam", table, by=["area"])
        self._expected[run] = expected
        return run

    def files_of(self, run):
        return list((self.folder / "home/files/runs" / run).glob("*"))

    def wait_until_ended(self, run):
        """It ends once. Returns its answer in the API."""
        wait_for(lambda: self.status(run) not in ("queued", "running"))
        assert self.sql("SELECT count(*) FROM endings WHERE run = %s", run) == [(1,)]
        return self.api(f"runs/{run}")

    def assert_done_right(self, *runs):
        for run in runs:
            assert self.wait_until_ended(run)["status"] == "done"
            results = self.api(f"runs/{run}/result")["results"]
            found = {each["group"]["area"]: each["summary"]["smam"] for each in results}
            assert found == approx(self._expected[run], rel=1e-9)
            wait_for(lambda run=run: len(self.files_of(run)) == 1)


@contextmanager
def open_office(folder, **settings):
    with (
        postgresql_server() as database,
        RedisServer(folder) as redis,
        Office(folder, database, redis, **settings) as office,
    ):
        office.web = office.serve()
        office.sql(COUNT_ENDINGS)
        yield office
