"""A large run is split by group into parts, which any worker can take, and joined again."""

import io
import time
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any

from django.conf import settings
from django.core.files.storage import default_storage
from django.db import transaction
from django.db.models import Exists, F, OuterRef, Q, QuerySet, Subquery, Sum
from django.db.models.functions import Now

from demoweb.accounts.quotas import TOOK_TOO_LONG
from demoweb.pipeline.running import join_evidence, run_plan
from demoweb.pipeline.storing import load_evidence, store_evidence
from demoweb.pipeline.supplied import Supplied
from demoweb.presenting.evidence import Evidence
from demoweb.runs.attempt import Attempt, BaseAttempt, Superseded, plan_of, sparing
from demoweb.runs.keeping import keep_file
from demoweb.runs.models import Run, RunPart, Status
from demoweb.runs.outages import persevere
from demoweb.runs.sizing import even_size, part_size
from methods.core.planning import Plan
from methods.core.problems import Finding, Refusal

recent_plan = lru_cache(maxsize=2)(plan_of)
"""A worker takes part after part of one run, and planning can take as long as a part."""


@dataclass(frozen=True)
class SplittingAttempt(Attempt):
    """At a run that is computed at once if it is short, and otherwise split."""

    began: float = field(default_factory=time.thread_time)

    def _run(self, plan: Plan, supplied: list[Supplied]) -> None:
        groups, size = len(plan.groups), part_size(plan, settings.PART_SECONDS)
        if size < groups:
            self._split(groups, size)
        else:
            super()._run(plan, supplied)

    def _report(self, done: int, groups: int) -> None:
        """The groups that were timed may have been unlike the rest."""
        took = time.thread_time() - self.began
        if took > 5 * settings.PART_SECONDS and 0 < done < groups / 2:
            self._split(groups, even_size(groups, done * settings.PART_SECONDS / took))
            raise Superseded
        super()._report(done, groups)

    @transaction.atomic
    def _split(self, groups: int, size: int) -> None:
        if self._update(is_split=True, groups=groups, groups_done=0):
            self.run.parts.all().delete()  # of an attempt that was given back
            RunPart.objects.bulk_create(
                RunPart(run=self.run, start=start, stop=min(start + size, groups))
                for start in (*range(0, groups, size), groups)
            )


class PartAttempt(BaseAttempt[RunPart]):
    model = RunPart
    no_progress = ("groups_done",)

    def _compute(self) -> None:
        part, began = self.run, time.monotonic()
        if self._seconds_left() <= 0:
            raise Refusal(TOOK_TOO_LONG(seconds=settings.RUN_SECONDS))
        if not part.groups:
            self._join()
            return
        evidence = run_plan(*recent_plan(part.run), sparing(self._report), part.groups)
        seconds = time.monotonic() - began
        name = keep_file(part.run_id, "part", store_evidence(evidence))
        if not self._update(
            status=Status.DONE, finished_at=Now(), result_file=name, seconds=seconds
        ):
            default_storage.delete(name)

    def _join(self) -> None:
        run = self.run.run
        parts = run.parts.exclude(pk=self.run.pk).order_by("start")
        evidence = join_evidence([_evidence_of(part) for part in parts])
        if self._update():
            Attempt(run, run.attempts).conclude(evidence)

    def _report(self, done: int, groups: int) -> None:
        if not self._update(groups_done=done):
            raise Superseded
        own = RunPart.objects.filter(run=OuterRef("pk")).values("run")
        total = Subquery(own.annotate(total=Sum("groups_done")).values("total"))
        persevere(lambda _: _running(self.run.run_id).update(groups_done=total))

    def _fail(self, error: Finding, **more: Any) -> None:
        super()._fail(error, **more)
        persevere(lambda _: fail_runs_of_failed_parts())

    def _mine(self) -> QuerySet[Any]:
        # Not a join, with which PostgreSQL would not check the other conditions under the lock.
        return super()._mine().filter(Exists(_running(OuterRef("run"))))

    def _seconds_left(self) -> float:
        spent = RunPart.objects.filter(run=self.run.run_id).aggregate(all=Sum("seconds"))["all"]
        return float(settings.RUN_SECONDS - (spent or 0))

    def _log_fault(self, error: Exception) -> None:
        # The files of a run that was cancelled are removed while a worker may be joining them.
        if not isinstance(error, FileNotFoundError) or _running(self.run.run_id).exists():
            super()._log_fault(error)


def ready_parts() -> QuerySet[RunPart]:
    """Those that a worker can take now. The joining waits for all the others."""
    undone = RunPart.objects.filter(run=OuterRef("run"), start__lt=OuterRef("start")).exclude(
        status=Status.DONE
    )
    waiting = RunPart.objects.filter(
        status=Status.QUEUED, run__status=Status.RUNNING, run__is_split=True
    )
    return waiting.filter(Q(start__lt=F("stop")) | ~Exists(undone))


def fail_runs_of_failed_parts() -> None:
    for part in RunPart.objects.filter(status=Status.FAILED, run__status=Status.RUNNING):
        _running(part.run_id).update(
            status=Status.FAILED, finished_at=Now(), stored_error=part.stored_error
        )


def _running(run_id: Any) -> QuerySet[Run]:
    return Run.objects.filter(pk=run_id, status=Status.RUNNING)


def _evidence_of(part: RunPart) -> Evidence:
    with part.result_file.open("rb") as file:
        return load_evidence(io.BytesIO(file.read()))
