"""Whose work is next: users share the workers' time, whatever the order of the messages.

Each user has a clock that their work moves on from the present, and the user whose clock is
the earliest is served. Of one user's work, whole runs go first, then other jobs, and last the
parts of split runs. Other jobs cannot be split, so one user's never take the last worker.
"""

import time
from collections import Counter
from datetime import timedelta
from typing import Any

from django.db import transaction
from django.db.models import F, QuerySet
from django.db.models.functions import Greatest, Least, Now

from demoweb.accounts.models import User
from demoweb.runs.attempt import BaseAttempt
from demoweb.runs.models import Run, RunPart, Share, Status, Worker
from demoweb.runs.parts import PartAttempt, SplittingAttempt, ready_parts

LONGEST_DEBT = timedelta(seconds=30)
"""Work done while nobody else was waiting must not hold its owner back for long."""
JOBS: dict[Any, type[BaseAttempt[Any]]] = {}
"""By model, the attempts at other jobs than runs. Their apps add them when they are ready."""


def take_turn() -> BaseAttempt[Any] | None:
    """Do one run, part or other job, if any is due."""
    while waiting := _next():
        if attempt := _claim(waiting):
            user_id = (waiting.run if isinstance(waiting, RunPart) else waiting).created_by_id
            began = time.monotonic()
            attempt.carry_out()
            _charge(user_id, timedelta(seconds=time.monotonic() - began))
            return attempt
    return None


def is_work_waiting() -> bool:
    return any(due.exists() for due in (_queued(Run), *_due_jobs(), ready_parts()))


def _queued(model: Any) -> QuerySet[Any]:
    queued: QuerySet[Any] = model.objects.filter(status=Status.QUEUED)
    return queued


def _due_jobs() -> list[QuerySet[Any]]:
    waiting = [queued for queued in map(_queued, JOBS) if queued.exists()]
    served = _fully_served() if waiting else set()
    return [queued.exclude(created_by__in=served) for queued in waiting]


def _fully_served() -> set[int]:
    """The users whose jobs hold all the workers but one, or the only one."""
    running = (model.objects.filter(status=Status.RUNNING) for model in JOBS)
    held = Counter(user for jobs in running for user in jobs.values_list("created_by", flat=True))
    most = Worker.alive().count() - 1
    return {user for user, workers in held.items() if workers >= most}


def _next() -> Any:
    earliest, clock = F("clock").asc(nulls_first=True), "created_by__worker_share__used_until"

    def first(queued: QuerySet[Any]) -> Any:
        timed = queued.only("created_by", "created_at").annotate(clock=F(clock))
        return timed.order_by(earliest, "created_at").first()

    jobs = sorted(filter(None, map(first, _due_jobs())), key=lambda job: job.created_at)
    parts = ready_parts().select_related("run").annotate(clock=F(f"run__{clock}"))
    part = parts.order_by(earliest, "run__created_at", "start").first()
    due = filter(None, [first(_queued(Run)), *jobs, part])
    return min(due, key=lambda work: work.clock.timestamp() if work.clock else 0, default=None)


def _claim(waiting: Any) -> BaseAttempt[Any] | None:
    if isinstance(waiting, Run):
        return SplittingAttempt.claim(waiting.pk)
    if isinstance(waiting, RunPart):
        return PartAttempt.claim(waiting.pk)
    with transaction.atomic():
        _hold(waiting.created_by_id)  # or two workers could each leave the other one free
        if waiting.created_by_id in _fully_served():
            return None
        return JOBS[type(waiting)].claim(waiting.pk)


def _hold(user_id: int) -> bool:
    """Until the transaction ends. False for a guest who has been cleared away."""
    return bool(User.objects.select_for_update(no_key=True).filter(pk=user_id).values_list("pk"))


def _charge(user_id: int, took: timedelta) -> None:
    share = Share.objects.filter(user=user_id)
    if not share.exists():
        with transaction.atomic():
            if _hold(user_id):
                Share.objects.get_or_create(user_id=user_id, defaults={"used_until": Now()})
    share.update(used_until=Least(Greatest("used_until", Now()) + took, Now() + LONGEST_DEBT))
