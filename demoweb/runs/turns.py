"""Whose work is next: users share the workers' time, whatever the order of the messages.

Each user has a clock that their work moves on from the present, and the user whose clock is
the earliest is served. Of one user's work, whole runs go before the parts of split ones.
"""

import time
from datetime import timedelta

from django.db.models import F, QuerySet
from django.db.models.functions import Greatest, Least, Now

from demoweb.runs.models import Run, RunPart, Share, Status
from demoweb.runs.parts import PartAttempt, SplittingAttempt, ready_parts

LONGEST_DEBT = timedelta(seconds=30)
"""Work done while nobody else was waiting must not hold its owner back for long."""


def take_turn() -> SplittingAttempt | PartAttempt | None:
    """Do one run or one part, if any is waiting."""
    while waiting := _next():
        kind = SplittingAttempt if isinstance(waiting, Run) else PartAttempt
        if attempt := kind.claim(waiting.pk):
            began = time.monotonic()
            attempt.carry_out()
            _charge(_run_of(waiting).created_by_id, timedelta(seconds=time.monotonic() - began))
            return attempt
    return None


def is_work_waiting() -> bool:
    return _waiting_runs().exists() or ready_parts().exists()


def _waiting_runs() -> QuerySet[Run]:
    return Run.objects.filter(status=Status.QUEUED)


def _next() -> Run | RunPart | None:
    earliest = F("clock").asc(nulls_first=True)
    runs = _waiting_runs().annotate(clock=F("created_by__worker_share__used_until"))
    parts = ready_parts().annotate(clock=F("run__created_by__worker_share__used_until"))
    run = runs.only("created_by").order_by(earliest, "created_at").first()
    part = parts.select_related("run").order_by(earliest, "run__created_at", "start").first()
    if run is None or part is None:
        return run or part
    return part if run.clock and (not part.clock or part.clock < run.clock) else run


def _run_of(work: Run | RunPart) -> Run:
    return work if isinstance(work, Run) else work.run


def _charge(user_id: int, took: timedelta) -> None:
    share = Share.objects.filter(user=user_id)
    if not share.exists():
        Share.objects.bulk_create([Share(user_id=user_id, used_until=Now())], ignore_conflicts=True)
    share.update(used_until=Least(Greatest("used_until", Now()) + took, Now() + LONGEST_DEBT))
