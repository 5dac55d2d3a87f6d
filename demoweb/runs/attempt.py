"""One worker's attempt at a run, or at any other job that is queued as runs are.

Every write is conditional on the attempt's number. So a worker that was given up for dead,
or whose run was cancelled, can change nothing.
"""

import logging
import threading
import time
from abc import ABC, abstractmethod
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any, ClassVar, Generic, Self, TypeVar
from uuid import UUID

from django.conf import settings
from django.core.files.storage import default_storage
from django.db import Error, OperationalError, connection, models
from django.db.models.functions import Now

from demoweb.accounts.quotas import TOOK_TOO_LONG
from demoweb.pipeline.running import make_plan, run_plan
from demoweb.pipeline.supplied import Supplied
from demoweb.presenting.evidence import Evidence
from demoweb.runs.keeping import keep_result
from demoweb.runs.models import Run, Status, pulse_seconds
from demoweb.runs.outages import is_outage, persevere
from methods.core.engine import Progress
from methods.core.language import N_
from methods.core.planning import Plan
from methods.core.problems import Finding, Problem, Refusal

logger = logging.getLogger(__name__)

INTERNAL_ERROR = Problem(
    "internal_error",
    N_(
        "Demoweb failed on this run, through no fault of your data. The server's log has the cause."
    ),
)
OUT_OF_MEMORY = Problem(
    "out_of_memory", N_("The server has too little memory for this. Ask for less at a time.")
)
REPORT_SECONDS = 0.5
GRACE_BEATS = 20
STUCK = threading.Event()
"""Set while this process is still computing what was cancelled or stopped long ago."""

JobT = TypeVar("JobT", bound=models.Model)


class Superseded(Exception):
    """The run was cancelled, or handed to another worker."""


@dataclass(frozen=True)
class BaseAttempt(ABC, Generic[JobT]):
    model: ClassVar[Any]
    """It has the fields of `Attempted`."""
    no_progress: ClassVar[tuple[str, ...]]
    """The model's fields that each attempt begins at 0."""
    on_claim: ClassVar[dict[str, Any]] = {}

    run: JobT
    number: int

    @classmethod
    def claim(cls, run_id: UUID | str) -> Self | None:
        """None if the run is not waiting: a message may come late, or twice."""
        waiting = cls.model.objects.filter(pk=run_id, status=Status.QUEUED)
        if (run := waiting.first()) is None:
            return None
        claimed = waiting.filter(attempts=run.attempts).update(
            status=Status.RUNNING,
            attempts=run.attempts + 1,
            touched_at=Now(),
            **dict.fromkeys(cls.no_progress, 0),
            **cls.on_claim,
        )
        return cls(run, run.attempts + 1) if claimed else None

    def carry_out(self) -> None:
        logger.info("%s %s: attempt %s.", self.model.__name__, self.run.pk, self.number)
        try:
            with self._heartbeat():
                self._compute()
        except Superseded:
            pass
        except Refusal as refusal:
            self._fail(refusal.finding)
        except MemoryError:
            self._fail(OUT_OF_MEMORY())
        except Exception as error:
            self._log_fault(error)
            if is_outage(error):
                self._give_back()
            elif not isinstance(error, OperationalError):  # such as a lock: left to the sweep
                self._fail(INTERNAL_ERROR())

    @abstractmethod
    def _compute(self) -> None:
        """Do the work, and record it with `_update`."""

    def _log_fault(self, error: Exception) -> None:
        logger.error("%s %s failed.", self.model.__name__, self.run.pk, exc_info=error)

    def _fail(self, error: Finding, **more: Any) -> None:
        self._update(status=Status.FAILED, finished_at=Now(), stored_error=list(error), **more)

    def _give_back(self) -> None:
        """An outage is no fault of the job's, so this attempt does not count."""
        time.sleep(min(1, pulse_seconds()))
        self._update(status=Status.QUEUED, attempts=self.number - 1)

    def _mine(self) -> "models.QuerySet[Any]":
        mine: models.QuerySet[Any] = self.model.objects.filter(pk=self.run.pk, attempts=self.number)
        return mine

    def _update(self, **values: Any) -> bool:
        """False if the job is no longer this attempt's. It waits while the database is away."""

        def write(again: bool) -> bool:
            if self._mine().filter(status=Status.RUNNING).update(touched_at=Now(), **values):
                return True
            return again and self._mine().filter(status=values.get("status", "")).exists()

        return persevere(write)

    def _seconds_left(self) -> float:
        return settings.RUN_SECONDS

    @contextmanager
    def _heartbeat(self) -> Iterator[None]:
        finished = threading.Event()
        beating = threading.Thread(
            target=self._beat, args=(finished, self._seconds_left()), daemon=True
        )
        beating.start()
        try:
            yield
        finally:
            finished.set()
            beating.join()
            STUCK.clear()

    def _beat(self, finished: threading.Event, seconds_left: float) -> None:
        """Time is counted in beats, so that neither an outage nor a laptop's sleep uses it up."""
        unheard = 0
        while not finished.wait(pause := min(pulse_seconds(), settings.RUN_SECONDS)):
            seconds_left -= pause
            try:
                if seconds_left <= 0:
                    self._fail(TOOK_TOO_LONG(seconds=settings.RUN_SECONDS))
                unheard += not self._update()
            except Error:
                logger.warning("%s %s missed a heartbeat.", self.model.__name__, self.run.pk)
            finally:
                connection.close()
            if unheard > GRACE_BEATS:
                STUCK.set()


class Attempt(BaseAttempt[Run]):
    """At a run in one piece."""

    model = Run
    no_progress = ("groups_done",)
    on_claim: ClassVar = {"is_untidy": True, "is_split": False}

    def _compute(self) -> None:
        self._run(*plan_of(self.run))

    def _run(self, plan: Plan, supplied: list[Supplied]) -> None:
        self.conclude(run_plan(plan, supplied, sparing(self._report)))

    def conclude(self, evidence: Evidence) -> None:
        errors = evidence.result.group_errors
        if evidence.result.all_failed:
            self._fail(errors[0], groups_failed=len(errors))
            return
        done = keep_result(self.run.pk, evidence)
        if not self._update(**done, is_untidy=self.run.is_untidy):
            default_storage.delete(done["result_file"])

    def _report(self, done: int, groups: int) -> None:
        if not self._update(groups_done=done, groups=groups):
            raise Superseded


def sparing(report: Progress) -> Progress:
    """Resampling tells its progress so often that writing it all down would double the time."""
    due = time.monotonic() + REPORT_SECONDS

    def report_if_due(done: int, groups: int) -> None:
        nonlocal due
        if done == groups or time.monotonic() >= due:
            report(done, groups)
            due = time.monotonic() + REPORT_SECONDS

    return report_if_due


def plan_of(run: Run) -> tuple[Plan, list[Supplied]]:
    supplied = [each.supply() for each in run.inputs.all()]
    return make_plan(run.request, supplied), supplied
