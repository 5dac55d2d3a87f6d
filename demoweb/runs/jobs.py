"""For other apps' long work, which is queued, claimed and recovered as a run is."""

from typing import Any

from demoweb.accounts.models import Owned
from demoweb.celery import app
from demoweb.runs.attempt import BaseAttempt
from demoweb.runs.models import Attempted
from demoweb.runs.sweep import QUEUES, Queue
from demoweb.runs.tasks import execute_run, send
from demoweb.runs.turns import JOBS
from methods.core.problems import Problem


class Job(Attempted, Owned):
    class Meta:
        abstract = True


def job_queue(attempt: type[BaseAttempt[Any]], *, task_name: str, lost: Problem) -> Queue:
    """Register a Celery task, whose message carries an id and nothing else, and the sweep.

    Call it in a module that the app's `ready` imports. `lost` is told the number of `attempts`.
    """

    @app.task(name=task_name)  # type: ignore[untyped-decorator]
    def execute(job_id: str) -> None:
        execute_run(job_id)

    JOBS[attempt.model] = attempt
    queue = Queue(attempt.model, lambda job_id: send(execute, str(job_id)), lost)
    QUEUES.add(queue)
    return queue
