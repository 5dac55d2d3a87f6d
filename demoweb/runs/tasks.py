"""The Celery tasks for runs. A message wakes a worker, which takes whatever is due next.

There is a message for each run or other job, but not for each part: about one `take_part` for
each worker goes round while parts wait.
"""

import logging
from typing import Any
from uuid import UUID

from django.db import close_old_connections
from kombu.exceptions import OperationalError

from demoweb.celery import app
from demoweb.runs.attempt import BaseAttempt
from demoweb.runs.models import Worker
from demoweb.runs.parts import PartAttempt, SplittingAttempt, ready_parts
from demoweb.runs.turns import JOBS, is_work_waiting, take_turn

logger = logging.getLogger(__name__)


@app.task(name="demoweb.execute_run")  # type: ignore[untyped-decorator]
def execute_run(run_id: str) -> None:
    attempt = work_on_runs()
    # No message may be left for the joining of parts, or for a job that had to wait for this one.
    if isinstance(attempt, PartAttempt):
        if ready_parts().count() == 1:
            wake_worker()
    elif attempt and attempt.model in JOBS and is_work_waiting():
        wake_worker()


@app.task(name="demoweb.take_part")  # type: ignore[untyped-decorator]
def take_part() -> None:
    work_on_runs()
    if is_work_waiting():
        wake_worker()


def announce(run_id: UUID) -> bool:
    """Wake a worker. If the broker is down, the row waits for the sweep."""
    return send(execute_run, str(run_id))


def wake_worker() -> bool:
    return send(take_part)


def work_on_runs() -> BaseAttempt[Any] | None:
    close_old_connections()
    attempt = take_turn()
    if isinstance(attempt, SplittingAttempt):
        with_parts = ready_parts().values_list("run", flat=True).distinct()
        if list(with_parts[:2]) == [attempt.run.pk]:
            for _ in range(Worker.alive().count() or 1):
                wake_worker()
    return attempt


def send(task: Any, *arguments: str) -> bool:
    try:
        task.delay(*arguments)
    except OperationalError as error:
        logger.warning("The broker took no message: %s", error)
        return False
    return True
