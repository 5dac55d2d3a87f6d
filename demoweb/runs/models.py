import io
import uuid
from datetime import timedelta
from typing import Self

from django.conf import settings
from django.db import models
from django.db.models.functions import Now
from django.urls import reverse
from django.utils.translation import gettext_lazy

from demoweb.accounts.models import Owned, OwnedQuerySet, User
from demoweb.datasets.models import Dataset
from demoweb.pipeline.outline import Outline
from demoweb.pipeline.running import Request
from demoweb.pipeline.storing import load_evidence
from demoweb.pipeline.supplied import Supplied, from_result
from demoweb.presenting.evidence import Evidence
from demoweb.reading.cells import folded, text_of
from methods.core.declaration import AnyMethod
from methods.core.language import N_
from methods.core.problems import Finding, Problem, Refusal
from methods.core.registry import get_method

NOT_DONE = Problem("run_not_done", N_("The run has no result: its status is “{status}”."))
MOST_SEARCH_WORDS = 10


class Status(models.TextChoices):
    QUEUED = "queued", gettext_lazy("Waiting")
    RUNNING = "running", gettext_lazy("Running")
    DONE = "done", gettext_lazy("Done")
    FAILED = "failed", gettext_lazy("Failed")
    CANCELLED = "cancelled", gettext_lazy("Cancelled")


UNFINISHED = (Status.QUEUED, Status.RUNNING)


class Attempted(models.Model):
    """Work that waits for a worker. Its status changes only by conditional updates."""

    status = models.CharField(max_length=10, choices=Status, default=Status.QUEUED)
    attempts = models.PositiveSmallIntegerField(default=0)
    touched_at = models.DateTimeField(db_default=Now())
    """When it was last announced to the workers, or its worker last gave a sign of life."""
    finished_at = models.DateTimeField(null=True)
    stored_error = models.JSONField(null=True)

    class Meta:
        abstract = True

    @property
    def error(self) -> Finding | None:
        return Finding(*self.stored_error) if self.stored_error else None

    @property
    def is_unfinished(self) -> bool:
        return self.status in UNFINISHED


class RunQuerySet(OwnedQuerySet["Run"]):
    def matching(self, search: str) -> Self:
        """Those that have each of its words in their title, method or inputs."""
        words = folded(text_of(search)).split()[:MOST_SEARCH_WORDS]
        return self.filter(*(models.Q(search_text__contains=word) for word in words))


class Run(Attempted, Owned):
    """A request and what came of it."""

    method_id = models.CharField(max_length=100)
    options = models.JSONField(default=dict)
    by = models.JSONField(default=list)
    where = models.JSONField(default=dict)
    title = models.CharField(max_length=200, blank=True)
    search_text = models.TextField(blank=True)

    groups = models.PositiveIntegerField()
    groups_done = models.PositiveIntegerField(default=0)
    groups_failed = models.PositiveIntegerField(default=0)
    result_file = models.FileField(max_length=200, blank=True)
    result_sha256 = models.CharField(max_length=64, blank=True)
    stored_outlines = models.JSONField(default=dict)
    is_split = models.BooleanField(default=False, db_default=False)
    """Its parts do the work, and give the signs of life."""
    is_untidy = models.BooleanField(default=False, db_default=False)
    """Its folder may hold files that nothing will need once it has ended."""

    objects = RunQuerySet.as_manager()

    class Meta:
        ordering = ("-created_at",)
        indexes = (
            models.Index(fields=["workspace", "-created_at"]),
            models.Index(fields=["status", "touched_at"]),
            models.Index(fields=["status"], condition=models.Q(is_untidy=True), name="untidy_runs"),
        )

    def __str__(self) -> str:
        return f"{self.title or self.method_id} #{str(self.pk)[:6]}"

    def get_absolute_url(self) -> str:
        return reverse("runs:detail", args=[self.pk])

    @property
    def method(self) -> AnyMethod:
        return get_method(self.method_id)

    @property
    def request(self) -> Request:
        return Request(self.method_id, self.options, self.by, self.where)

    @property
    def outlines(self) -> dict[str, Outline]:
        """Of each table of the result."""
        return {name: Outline.load(stored) for name, stored in sorted(self.stored_outlines.items())}

    def evidence(self) -> Evidence:
        if self.status != Status.DONE:
            raise Refusal(NOT_DONE(status=self.status))
        with self.result_file.open("rb") as file:
            return load_evidence(io.BytesIO(file.read()))


class RunInput(models.Model):
    """A dataset, or a table of an earlier run, in one of a run's roles."""

    run = models.ForeignKey(Run, models.CASCADE, related_name="inputs")
    role = models.CharField(max_length=100)
    dataset = models.ForeignKey(Dataset, models.PROTECT, null=True, related_name="+")
    source_run = models.ForeignKey(Run, models.PROTECT, null=True, related_name="+")
    table = models.CharField(max_length=100, blank=True)

    class Meta:
        ordering = ("id",)
        constraints = (
            models.CheckConstraint(
                condition=models.Q(dataset__isnull=True) ^ models.Q(source_run__isnull=True),
                name="dataset_or_run",
            ),
        )

    def __str__(self) -> str:
        return str(self.dataset) if self.dataset else f"{self.source_run}: {self.table}"

    @property
    def source(self) -> Dataset | Run:
        source = self.dataset or self.source_run
        assert source is not None
        return source

    @property
    def outline(self) -> Outline:
        source = self.source
        if isinstance(source, Dataset):
            return source.outline
        return Outline.load(source.stored_outlines.get(self.table, {}))

    def supply(self) -> Supplied:
        source = self.source
        if isinstance(source, Dataset):
            return source.supply(self.role)
        return from_result(
            self.role, str(self), source.result_sha256, source.evidence(), self.table
        )


class RunPart(Attempted):
    """Some groups of a large run or, with none, the joining of the others. It is queued alone."""

    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    run = models.ForeignKey(Run, models.CASCADE, related_name="parts")
    start = models.PositiveIntegerField()
    stop = models.PositiveIntegerField()

    groups_done = models.PositiveIntegerField(default=0)
    seconds = models.FloatField(default=0)
    result_file = models.FileField(max_length=200, blank=True)

    def __str__(self) -> str:
        return f"{self.run}: {self.start}–{self.stop}"

    @property
    def groups(self) -> range:
        return range(self.start, self.stop)


class Share(models.Model):
    """A user's use of the workers. Whoever's `used_until` is the earliest is served next."""

    user = models.OneToOneField(User, models.CASCADE, primary_key=True, related_name="worker_share")
    used_until = models.DateTimeField()

    def __str__(self) -> str:
        return str(self.user)


class Worker(models.Model):
    """What a worker last said of itself."""

    name = models.CharField(primary_key=True, max_length=300)
    version = models.CharField(max_length=50)
    is_busy = models.BooleanField(default=False)
    started_at = models.DateTimeField(db_default=Now())
    seen_at = models.DateTimeField(db_default=Now())

    def __str__(self) -> str:
        return self.name

    @classmethod
    def alive(cls) -> "models.QuerySet[Worker]":
        return cls.objects.filter(seen_at__gt=Now() - patience())


def patience() -> timedelta:
    """How long a worker may be silent before it is given up for dead."""
    return timedelta(seconds=settings.PATIENCE_SECONDS)


def pulse_seconds() -> float:
    """How often a worker gives a sign of life, and sweeps."""
    return settings.PATIENCE_SECONDS / 5
