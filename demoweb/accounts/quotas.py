"""Fair use: the limits on uploads, storage and runs. Each check raises `Refusal`.

The two ledgers are the operator's, so their tables belong to the app `operations`.
"""

from collections.abc import Iterator
from datetime import timedelta
from typing import Any

from django.apps import apps
from django.conf import settings
from django.core.files.storage import default_storage
from django.db import models
from django.utils import timezone

from demoweb.accounts.models import Owned, User, Workspace
from methods.core.language import N_
from methods.core.planning import Plan
from methods.core.problems import Problem, Refusal

TOO_MANY_UPLOADS = Problem(
    "too_many_uploads",
    N_("You have reached the limit of {most} uploads in an hour. Try again in {minutes} min."),
)
WORKSPACE_FULL = Problem(
    "workspace_full",
    N_(
        "The workspace holds {used} MB, and this would take it over its limit of {most} MB. "
        "Delete what you no longer need and empty the bin, or ask the server's administrator."
    ),
)
TOO_MANY_GROUPS = Problem(
    "run_too_large",
    N_(
        "The run has {groups} groups, and this server takes {most} at most. "
        "Keep fewer rows, or use the command line."
    ),
)
TOO_MANY_RESAMPLES = Problem(
    "too_many_resamples",
    N_(
        "{replicates} replicates of {groups} groups are too many: this server takes {most} "
        "at most for so many groups. Ask for fewer, or use the command line."
    ),
)
TOO_MANY_UNFINISHED = Problem(
    "too_many_unfinished",
    N_("You have {most} jobs waiting, which is the limit. Let some finish, or cancel them."),
)
TOOK_TOO_LONG = Problem(
    "took_too_long",
    N_(
        "This was stopped at the server's limit of {seconds} seconds of computing. "
        "Ask for less at a time, or use the command line."
    ),
)
HOUR = timedelta(hours=1)
GUEST_BYTES = 500 * 2**20
"""Anyone who has seen a join code can be many guests."""


class RecentUpload(models.Model):
    user = models.ForeignKey(User, models.CASCADE, related_name="+")
    at = models.DateTimeField(default=timezone.now, db_index=True)

    class Meta:
        app_label = "operations"

    def __str__(self) -> str:
        return f"{self.user}, {self.at}"


class FileSize(models.Model):
    """A stored file never changes, so the storage is asked for its size only once."""

    name = models.CharField(primary_key=True, max_length=500)
    size = models.PositiveBigIntegerField()

    class Meta:
        app_label = "operations"

    def __str__(self) -> str:
        return self.name


def admit_upload(*, size: int, workspace: Workspace, by: User) -> None:
    """Count one upload of `size` bytes. Call it before the file is read or stored."""
    now = timezone.now()
    recent = RecentUpload.objects.filter(user=by, at__gt=now - HOUR).order_by("-at")
    if in_the_way := recent[settings.UPLOADS_PER_HOUR - 1 :].first():
        minutes = (in_the_way.at + HOUR - now) // timedelta(minutes=1) + 1
        raise Refusal(TOO_MANY_UPLOADS(most=settings.UPLOADS_PER_HOUR, minutes=minutes))
    check_storage(workspace, adding=size)
    RecentUpload.objects.create(user=by)


def check_storage(workspace: Workspace, adding: int = 0) -> None:
    used, most = stored_bytes(workspace), settings.WORKSPACE_BYTES
    if workspace.owner and workspace.owner.is_guest:
        most = min(most, GUEST_BYTES)
    if used + adding > most:
        raise Refusal(WORKSPACE_FULL(used=round(used / 2**20), most=round(most / 2**20)))


def check_run_size(plan: Plan) -> None:
    groups, replicates = len(plan.groups), getattr(plan.options, "replicates", None) or 0
    if groups > settings.MOST_GROUPS:
        raise Refusal(TOO_MANY_GROUPS(groups=groups, most=settings.MOST_GROUPS))
    if groups * replicates > settings.MOST_RESAMPLES:
        most = settings.MOST_RESAMPLES // groups
        raise Refusal(TOO_MANY_RESAMPLES(replicates=replicates, groups=groups, most=most))


def admit_job(model: Any, *, workspace: Workspace, by: User) -> None:
    """Call it before queuing a run, or a job of any `model` that is queued as runs are."""
    unfinished = model.objects.filter(created_by=by, status__in=("queued", "running"))
    if unfinished.count() >= settings.MOST_UNFINISHED:
        raise Refusal(TOO_MANY_UNFINISHED(most=settings.MOST_UNFINISHED))
    check_storage(workspace)


def stored_bytes(workspace: Workspace) -> int:
    """Of the files of all that the workspace owns, the bin included."""
    first, *others = _names_and_sizes(workspace)
    sizes = dict(first.union(*others, all=True))
    measured = []
    for name in [name for name, size in sizes.items() if size is None]:
        try:
            sizes[name] = default_storage.size(name)
        except FileNotFoundError:
            del sizes[name]
        else:
            measured.append(FileSize(name=name, size=sizes[name]))
    FileSize.objects.bulk_create(measured, ignore_conflicts=True)
    return sum(sizes.values())


def forget_old_uploads() -> None:
    RecentUpload.objects.filter(at__lte=timezone.now() - HOUR).delete()


def rows_with_files(model: Any, field: str) -> "models.QuerySet[Any]":
    """The rows whose file should exist. One with a `deleted_at` has outlived its file."""
    rows: models.QuerySet[Any] = model._base_manager.filter(**{f"{field}__gt": ""}).order_by()
    return rows.filter(deleted_at=None) if hasattr(model, "deleted_at") else rows


def file_fields(model: Any) -> list[str]:
    return [f.name for f in model._meta.concrete_fields if isinstance(f, models.FileField)]


def _names_and_sizes(workspace: Workspace) -> Iterator["models.QuerySet[Any, Any]"]:
    for model in apps.get_models():
        if issubclass(model, Owned):
            for field in file_fields(model):
                known = FileSize.objects.filter(name=models.OuterRef(field)).values("size")
                rows = rows_with_files(model, field).filter(workspace=workspace)
                yield rows.values_list(field, models.Subquery(known))
