"""Whatever befalls a message or a worker, a run ends exactly once."""

from datetime import timedelta

import pytest
from django.core.files.storage import default_storage
from kombu.exceptions import OperationalError

from demoweb.runs import attempt as attempts
from demoweb.runs import keeping, tasks
from demoweb.runs.attempt import Attempt
from demoweb.runs.models import Run
from demoweb.runs.services import cancel_run
from demoweb.runs.sweep import MOST_ATTEMPTS, sweep
from tests.site import queued_run

AT_ONCE = timedelta(seconds=-1)


@pytest.fixture
def sent(monkeypatch):
    messages = []
    monkeypatch.setattr(tasks.execute_run, "delay", messages.append)
    return messages


def current(run):
    return Run.objects.get(pk=run.pk)


def test_a_run_is_announced_by_its_id_once_it_is_committed(
    user, sent, django_capture_on_commit_callbacks
):
    with django_capture_on_commit_callbacks(execute=True):
        run = queued_run(user)
        assert sent == []

    assert sent == [str(run.pk)]


def test_a_run_is_accepted_while_the_broker_is_down(
    user, monkeypatch, django_capture_on_commit_callbacks
):
    def down(run_id):
        raise OperationalError

    monkeypatch.setattr(tasks.execute_run, "delay", down)
    with django_capture_on_commit_callbacks(execute=True):
        run = queued_run(user)

    assert current(run).status == "queued"


def test_a_message_delivered_twice_is_acted_on_once(user):
    run = queued_run(user)

    assert Attempt.claim(run.pk) is not None
    assert Attempt.claim(run.pk) is None


def test_the_sweep_leaves_fresh_runs_alone_and_announces_silent_ones(user, sent):
    running, waiting = queued_run(user), queued_run(user)
    Attempt.claim(running.pk)

    sweep()
    assert (sent, current(running).status) == ([], "running")
    sweep(AT_ONCE)
    assert (sent, current(running).status) == ([str(running.pk), str(waiting.pk)], "queued")


def test_a_worker_that_was_given_up_for_dead_changes_nothing(user, sent):
    run = queued_run(user)
    slow = Attempt.claim(run.pk)
    sweep(AT_ONCE)
    second = Attempt.claim(run.pk)

    slow.carry_out()
    assert current(run).status == "running"
    second.carry_out()
    assert current(run).status == "done"


def test_a_run_that_kills_its_workers_is_tried_a_bounded_number_of_times(user, sent):
    run = queued_run(user)

    for _ in range(MOST_ATTEMPTS):
        assert Attempt.claim(run.pk)
        sweep(AT_ONCE)

    assert (current(run).status, current(run).error.code) == ("failed", "worker_lost")


def test_a_run_cancelled_at_the_last_moment_leaves_no_result(user, monkeypatch):
    run = queued_run(user)
    monkeypatch.setattr(keeping, "store_evidence", lambda _: cancel_run(run, by=user) or b"result")

    Attempt.claim(run.pk).carry_out()

    assert current(run).status == "cancelled"
    assert default_storage.listdir(f"runs/{run.pk}") == ([], [])


def test_a_fault_of_ours_fails_the_run_without_showing_its_traceback(user, monkeypatch, caplog):
    run = queued_run(user)
    monkeypatch.setattr(attempts, "run_plan", lambda *arguments: 1 / 0)

    Attempt.claim(run.pk).carry_out()

    assert current(run).error == ("internal_error", {})
    assert "ZeroDivisionError" in caplog.text


def test_outages_of_the_storage_use_up_no_attempt(user, monkeypatch, settings):
    def down(*arguments):
        raise ConnectionError

    settings.PATIENCE_SECONDS, run = 0.01, queued_run(user)
    with monkeypatch.context() as patch:
        patch.setattr(Attempt, "_beat", lambda *arguments: None)
        patch.setattr(keeping, "keep_file", down)
        for _ in range(MOST_ATTEMPTS + 1):
            Attempt.claim(run.pk).carry_out()

    assert (current(run).status, current(run).attempts) == ("queued", 0)


def test_a_run_fails_in_words_when_only_the_disks_reserve_is_left(user, settings):
    run = queued_run(user)
    settings.DISK_RESERVE = 2**60

    Attempt.claim(run.pk).carry_out()

    assert (current(run).error.code, current(run).result_file.name) == ("disk_full", "")
