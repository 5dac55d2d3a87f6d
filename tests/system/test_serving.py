import pytest
from pytest import approx

from tests.site import AUSTRIA, PANAMA
from tests.system.processes import STALLING, Installation, wait_for

AUSTRIA_E0 = approx(72.889, abs=0.02)  # Preston and others, whose separation factors differ


def test_a_laptop_serves_on_loopback_and_only_once(laptop):
    laptop.serve()

    second = laptop.run("serve", "--port=0", "--no-browser")

    assert laptop.address.startswith("http://127.0.0.1:")
    assert laptop.fetch("/healthz")
    assert (second.returncode, "already running" in second.stderr) == (2, True)


@pytest.mark.parametrize(
    "sign", ["DEMOWEB_ALLOWED_HOSTS", "DATABASE_URL", "REDIS_URL", "administrator"]
)
def test_a_shared_server_is_not_opened_to_a_room_and_gains_no_owner(laptop, tmp_path, sign):
    settings = {
        "DEMOWEB_ALLOWED_HOSTS": "demoweb.example",
        "DATABASE_URL": f"sqlite:///{tmp_path / 'shared.sqlite3'}",
        "REDIS_URL": f"redis+socket://{tmp_path / 'redis.sock'}",
    }
    if sign in settings:
        laptop.environment[sign] = settings[sign]
    else:
        laptop.run("admin", "ana", "--create")

    refused = laptop.run("serve", "--workshop", "--host=127.0.0.1", "--port=0", "--no-browser")

    assert (refused.returncode, "shared server" in refused.stderr) == (2, True)
    assert "no user “owner”" in laptop.run("token", "owner").stderr


def test_token_prints_the_token_alone_and_link_the_link(laptop):
    assert laptop.run("token", "analyst").returncode == 2

    token = laptop.run("token", "analyst", "--create")

    assert (token.returncode, len(token.stdout.split()), token.stderr) == (0, 1, "")
    assert laptop.run("link", "analyst").stdout.startswith("http://127.0.0.1:8000/sign-in/")


def test_runs_that_were_under_way_or_waiting_finish_after_a_kill(laptop):
    first = laptop.serve(STALLING)
    under_way = laptop.submit("life-table", AUSTRIA)
    waiting = laptop.submit("smam", PANAMA, by=["sex"])
    wait_for(lambda: laptop.status(under_way) == "running")
    assert laptop.status(waiting) == "queued"

    first.kill()
    first.wait()
    laptop.serve()

    assert laptop.summary(under_way)["e0"] == AUSTRIA_E0
    assert laptop.summary(waiting)["smam"] == approx(25.46, abs=0.005)


def test_on_postgresql_and_redis_a_second_worker_finishes_what_a_killed_one_left(
    tmp_path, postgresql, redis_url
):
    with Installation(tmp_path, DATABASE_URL=postgresql, REDIS_URL=redis_url) as office:
        first = office.start("worker", command=STALLING)
        office.serve()
        run = office.submit("life-table", AUSTRIA)
        wait_for(lambda: office.status(run) == "running")

        first.kill()
        office.start("worker")

        assert office.summary(run)["e0"] == AUSTRIA_E0
        assert not (tmp_path / "home/demoweb.sqlite3").exists()
