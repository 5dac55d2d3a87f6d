"""The state of the queue, the workers and the services. It holds nothing of any workspace's."""

import shutil
from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import Any

from django.conf import settings
from django.core.files.base import ContentFile
from django.core.files.storage import FileSystemStorage, default_storage
from django.db.models import Count, Min, Q
from django.db.models.functions import Now
from django.utils.crypto import get_random_string
from django.utils.translation import gettext_lazy
from redis import Redis, RedisError

from demoweb.runs.models import RunPart, Status
from demoweb.runs.sweep import QUEUES

KINDS = {
    "run": gettext_lazy("Runs"),
    "runpart": gettext_lazy("Parts of large runs"),
    "tabulation": gettext_lazy("Tabulations"),
    "reports": gettext_lazy("Reports"),
    "bundles": gettext_lazy("Bundles"),
}
"""By model, or else by app."""


@dataclass(frozen=True)
class Backlog:
    kind: str
    waiting: int
    running: int
    done: int
    failed: int
    oldest: datetime | None


def backlogs() -> list[Backlog]:
    """The jobs that are done or have failed are those of the last day."""
    models = sorted((queue.model for queue in QUEUES), key=lambda model: model._meta.label)
    parts = RunPart.objects.filter(run__status=Status.RUNNING)
    every = [_backlog(model.objects.all(), "created_at") for model in models]
    return [*every, _backlog(parts, "run__created_at")]


def broker_answers() -> bool:
    try:
        with Redis.from_url(
            settings.REDIS_URL, socket_connect_timeout=2, socket_timeout=2
        ) as redis:
            return bool(redis.ping())
    except RedisError:
        return False


def try_storage() -> None:
    name = default_storage.save(f"health/{get_random_string(20)}", ContentFile(b"ok"))
    default_storage.delete(name)


def free_megabytes() -> int | None:
    """None for a bucket."""
    if not isinstance(default_storage, FileSystemStorage):
        return None
    folder = settings.MEDIA_ROOT if settings.MEDIA_ROOT.exists() else settings.HOME
    return shutil.disk_usage(folder).free // 2**20


def _backlog(jobs: Any, created: str) -> Backlog:
    waiting, recent = Q(status=Status.QUEUED), Q(finished_at__gt=Now() - timedelta(days=1))
    counts = jobs.aggregate(
        waiting=Count("pk", filter=waiting),
        running=Count("pk", filter=Q(status=Status.RUNNING)),
        done=Count("pk", filter=recent & Q(status=Status.DONE)),
        failed=Count("pk", filter=recent & Q(status=Status.FAILED)),
        oldest=Min(created, filter=waiting),
    )
    meta = jobs.model._meta
    kind = KINDS.get(meta.model_name) or KINDS.get(meta.app_label) or meta.verbose_name_plural
    return Backlog(str(kind), **counts)
