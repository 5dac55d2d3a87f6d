"""Finds the jobs whose message was lost or whose worker died, and queues them again."""

from collections.abc import Callable
from contextlib import suppress
from datetime import timedelta
from typing import Any, NamedTuple
from uuid import UUID

from django.core.files.storage import default_storage
from django.db.models import QuerySet
from django.db.models.functions import Now

from demoweb.runs import models
from demoweb.runs.models import UNFINISHED, Run, RunPart, Status
from demoweb.runs.parts import fail_runs_of_failed_parts
from demoweb.runs.tasks import announce
from methods.core.language import N_
from methods.core.problems import Problem

WORKER_LOST = Problem(
    "worker_lost",
    N_("The run was interrupted {attempts} times, perhaps for lack of memory. Try fewer groups."),
)
MOST_ATTEMPTS = 5


class Queue(NamedTuple):
    """A kind of job that is kept as runs are."""

    model: Any
    announce: Callable[[UUID], bool]
    lost: Problem


QUEUES = {Queue(Run, announce, WORKER_LOST)}
"""Other apps add theirs when they are ready."""


def sweep(patience: timedelta | None = None, *, idle: bool = True) -> None:
    """Only an `idle` worker announces jobs again: a busy one finds them when it is done."""
    since = Now() - (models.patience() if patience is None else patience)
    _recover(RunPart.objects.filter(touched_at__lte=since), WORKER_LOST)
    fail_runs_of_failed_parts()
    for queue in QUEUES:
        silent = queue.model.objects.filter(touched_at__lte=since)
        _recover(silent.filter(is_split=False) if queue.model is Run else silent, queue.lost)
        if idle:
            _announce_again(silent.filter(status=Status.QUEUED), queue)


def tidy() -> None:
    """Remove the parts of runs that have ended, and what their dead workers had begun to write."""
    for run in Run.objects.filter(is_untidy=True).exclude(status__in=UNFINISHED):
        run.parts.all().delete()
        with suppress(FileNotFoundError):
            for name in default_storage.listdir(f"runs/{run.pk}")[1]:
                if (path := f"runs/{run.pk}/{name}") != run.result_file.name:
                    default_storage.delete(path)
        Run.objects.filter(pk=run.pk).update(is_untidy=False)


def _recover(silent: QuerySet[Any], lost: Problem) -> None:
    abandoned = silent.filter(status=Status.RUNNING)
    if not abandoned.exists():  # as nearly always, and on SQLite a write would take the one lock
        return
    abandoned.filter(attempts__gte=MOST_ATTEMPTS).update(
        status=Status.FAILED, finished_at=Now(), stored_error=list(lost(attempts=MOST_ATTEMPTS))
    )
    abandoned.filter(attempts__lt=MOST_ATTEMPTS).update(status=Status.QUEUED)


def _announce_again(waiting: QuerySet[Any], queue: Queue) -> None:
    for job_id in waiting.order_by("created_at").values_list("pk", flat=True):
        if not queue.announce(job_id):
            return
        waiting.filter(pk=job_id).update(touched_at=Now())
