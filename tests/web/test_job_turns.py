"""Jobs that cannot be split take turns with runs, and one user's leave a worker free."""

from datetime import timedelta

import pytest

from demoweb.accounts.bin import erase_workspace
from demoweb.celery import app
from demoweb.microdata.attempt import TabulationAttempt
from demoweb.microdata.models import Tabulation
from demoweb.runs import tasks, turns
from demoweb.runs.models import Share, Worker
from demoweb.runs.parts import SplittingAttempt
from demoweb.runs.sweep import QUEUES
from demoweb.runs.turns import is_work_waiting, take_turn
from tests.microdata import queued_tabulation
from tests.site import queued_run


def order_of_work():
    return [attempt.run for attempt in iter(take_turn, None)]


def test_every_kind_of_job_takes_turns():
    assert {queue.model for queue in QUEUES} == {SplittingAttempt.model, *turns.JOBS}


def test_one_users_many_jobs_keep_neither_anothers_runs_nor_jobs_waiting(
    user, outsider, monkeypatch
):
    charge = turns._charge
    monkeypatch.setattr(
        turns, "_charge", lambda who, _: charge(who, timedelta(seconds=25 if who == user.pk else 1))
    )
    many = [queued_tabulation(user) for _ in range(3)]
    first = take_turn().run
    others = [queued_run(outsider), queued_run(outsider), queued_tabulation(outsider)]

    assert [first, *order_of_work()] == [many[0], *others, *many[1:]]


@pytest.mark.parametrize(("workers", "taken"), [(1, 1), (2, 1), (3, 2)])
def test_one_users_jobs_leave_a_worker_free(user, outsider, monkeypatch, workers, taken):
    Worker.objects.bulk_create(Worker(name=str(number)) for number in range(workers))
    monkeypatch.setattr(TabulationAttempt, "carry_out", lambda self: None)
    many = [queued_tabulation(user) for _ in range(3)]

    assert order_of_work() == many[:taken]
    assert not is_work_waiting()
    others = {queued_run(user), queued_tabulation(outsider)}
    assert set(order_of_work()) == others


def test_a_job_that_had_to_wait_is_begun_without_a_message_of_its_own(user, monkeypatch):
    monkeypatch.setattr(tasks, "close_old_connections", lambda: None)
    monkeypatch.setattr(tasks.take_part, "delay", tasks.take_part)
    first, *_ = [queued_tabulation(user) for _ in range(3)]

    app.tasks["demoweb.execute_tabulation"](str(first.pk))

    assert [each.status for each in Tabulation.objects.all()] == ["done"] * 3


def test_a_user_who_is_deleted_during_their_run_is_not_charged(user, monkeypatch):
    def clear(attempt):
        erase_workspace(attempt.run.workspace, by=None)
        user.delete()

    monkeypatch.setattr(SplittingAttempt, "carry_out", clear)
    queued_run(user)

    assert take_turn()
    assert not Share.objects.exists()
