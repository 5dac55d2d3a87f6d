"""Whatever is killed with SIGKILL, every accepted run ends once, and with the right figures."""

import json
import subprocess
import sys
import time
from urllib.error import HTTPError

import pytest
from celery import Celery

from demoweb.runs.sweep import MOST_ATTEMPTS
from tests.system.office import open_office
from tests.system.processes import wait_for

PATIENCE = 5
ON_A_SMALL_DISK = [
    sys.executable,
    "-c",
    "import resource, sys; from demoweb.cli import main; sys.dont_write_bytecode = True;"
    "resource.setrlimit(resource.RLIMIT_FSIZE, (1000, 1000)); main(sys.argv[1:])",
]


@pytest.fixture(scope="module")
def office(tmp_path_factory):
    folder = tmp_path_factory.mktemp("office")
    with open_office(folder, DEMOWEB_PATIENCE_SECONDS=str(PATIENCE)) as office:
        office.workers = []
        yield office


def dismiss_all(office):
    while office.workers:
        office.workers[-1].kill()
        office.workers.pop().wait()


def hire(office, *arguments, **settings):
    office.workers.append(office.hire(*arguments, **settings))
    return office.workers[-1]


@pytest.fixture
def worker(office):
    """The only one. It is kept from test to test."""
    return office.workers[0] if office.workers else hire(office)


@pytest.fixture
def no_workers(office):
    dismiss_all(office)
    yield
    dismiss_all(office)


def under_way_and_waiting(office, worker):
    under_way = office.order()
    wait_for(lambda: office.is_computing(worker))
    return under_way, office.order()


def test_the_web_process_is_killed(office, worker):
    with office.marked("held"):
        runs = under_way_and_waiting(office, worker)
        office.web.kill()
    wait_for(lambda: office.column("status", runs[1]) == "done")

    office.web = office.serve()

    office.assert_done_right(*runs)


@pytest.mark.parametrize("with_its_data", [False, True])
def test_redis_is_killed(office, worker, with_its_data):
    with office.marked("held"):
        runs = under_way_and_waiting(office, worker)
        office.redis.kill()
    wait_for(lambda: office.status(runs[0]) == "done")
    if with_its_data:
        office.redis.lose_data()

    office.redis.start()

    office.assert_done_right(*runs, office.order())


def test_a_run_is_submitted_while_redis_is_down(office, worker):
    office.redis.kill()
    run = office.order()
    assert office.status(run) == "queued"

    office.redis.start()

    office.assert_done_right(run)


def test_postgresql_is_killed_and_stays_away_longer_than_the_sweep_would_wait(office, worker):
    with office.marked("held"):
        runs = under_way_and_waiting(office, worker)
        office.database.kill()
    time.sleep(PATIENCE + 1)
    with pytest.raises(HTTPError) as refused:
        office.status(runs[0])

    office.database.start()

    office.assert_done_right(*runs)
    assert (refused.value.code, json.load(refused.value)["code"]) == (503, "unavailable")
    assert [office.column("attempts", run) for run in runs] == [1, 1]


def test_more_restarts_of_postgresql_than_a_run_has_attempts_cost_it_none(office, worker):
    with office.marked("held"):
        runs = under_way_and_waiting(office, worker)
        for _ in range(MOST_ATTEMPTS + 1):
            office.database.stop()
            office.database.start()

    office.assert_done_right(*runs)
    assert office.column("attempts", runs[0]) == 1


def test_a_task_is_delivered_again_during_and_after_its_run(office, worker):
    def deliver():
        with Celery(broker=office.redis.url, set_as_current=False) as sender:
            sender.send_task("demoweb.execute_run", [run], queue="demoweb")
        wait_for(lambda: office.redis.client.llen("demoweb") == 0)

    before = office.computed()
    with office.marked("held"):
        run = office.order()
        wait_for(lambda: office.is_computing(worker))
        hire(office)
        deliver()
    office.assert_done_right(run)
    deliver()

    office.assert_done_right(office.order(), run)
    assert office.computed() - before == 2


@pytest.mark.usefixtures("no_workers")
def test_two_workers_share_a_large_run_and_one_is_killed(office):
    workers = [hire(office, DEMOWEB_PART_SECONDS="0.00001") for _ in range(2)]
    with office.marked("held"):
        run = office.order(areas=12)
        wait_for(lambda: all(map(office.is_computing, workers)))
        workers[0].kill()

    office.assert_done_right(run)
    assert office.column("is_split", run)


@pytest.mark.usefixtures("no_workers")
def test_a_run_that_kills_its_worker_is_tried_five_times(office):
    before, quick = office.computed(), {"DEMOWEB_PATIENCE_SECONDS": "0.5"}
    with office.marked("deadly"):
        run = office.order()
        for _ in range(5):
            wait_for(hire(office, **quick).poll)
        hire(office, **quick)
        ending = office.wait_until_ended(run)

    assert (ending["status"], ending["error"]["code"]) == ("failed", "worker_lost")
    assert office.computed() - before == 5


@pytest.mark.usefixtures("no_workers")
def test_the_disk_fills_up_in_the_middle_of_a_result(office):
    """The system refuses the worker every byte of a file after the first thousand."""
    hire(office, ON_A_SMALL_DISK, stderr=subprocess.DEVNULL)
    run = office.order()

    ending = office.wait_until_ended(run)

    assert (ending["status"], ending["error"]["code"]) == ("failed", "disk_full")
    assert office.files_of(run) == []


@pytest.mark.usefixtures("no_workers")
def test_a_run_that_never_ends_is_stopped_and_its_worker_is_freed(office):
    hire(office, DEMOWEB_RUN_SECONDS="1", DEMOWEB_PATIENCE_SECONDS="0.5")
    before = office.computed()
    with office.marked("held"):
        endless = office.order()
        assert office.wait_until_ended(endless)["error"]["code"] == "took_too_long"

        office.order()
        wait_for(lambda: office.computed() - before == 2)
