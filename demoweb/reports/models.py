from django.db import models
from django.urls import reverse

from demoweb.accounts.models import OwnedQuerySet, Workspace
from demoweb.presenting.formats import REPORTS
from demoweb.runs.jobs import Job
from demoweb.runs.models import Run

LONGEST_TITLE = 200


class Letterhead(models.Model):
    """What stands at the top of a workspace's reports."""

    workspace = models.OneToOneField(Workspace, models.CASCADE, primary_key=True, related_name="+")
    office = models.CharField(max_length=LONGEST_TITLE, blank=True)
    logo = models.BinaryField(default=b"")
    """A small PNG file that the site wrote itself, never the bytes as uploaded."""

    def __str__(self) -> str:
        return self.office

    @classmethod
    def of(cls, workspace: Workspace) -> "Letterhead":
        return cls.objects.filter(workspace=workspace).first() or cls(workspace=workspace)


class ReportQuerySet(OwnedQuerySet["Report"]):
    pass


class Report(Job):
    """Once made, its file never changes."""

    title = models.CharField(max_length=LONGEST_TITLE)
    findings = models.TextField(blank=True)
    commentary = models.TextField(blank=True)
    language = models.CharField(max_length=10)
    format = models.CharField(max_length=10)
    long_tables = models.BooleanField(default=False)
    minimum_count = models.PositiveSmallIntegerField()
    """The workspace's, when the report was asked for."""
    small_cells = models.PositiveIntegerField(default=0)
    """How many counts above zero and below the minimum its runs show."""
    blanked = models.BooleanField(default=False)

    percent_done = models.PositiveSmallIntegerField(default=0)
    file = models.FileField(max_length=200, blank=True)

    objects = ReportQuerySet.as_manager()

    class Meta:
        ordering = ("-created_at",)
        indexes = (
            models.Index(fields=["workspace", "-created_at"]),
            models.Index(fields=["status", "touched_at"]),
        )

    def __str__(self) -> str:
        return self.title

    def get_absolute_url(self) -> str:
        return reverse("reports:detail", args=[self.pk])

    @property
    def format_name(self) -> str:
        return REPORTS[self.format]


class ReportPart(models.Model):
    """One run of a report. The report outlives the run, whether binned or deleted for good."""

    report = models.ForeignKey(Report, models.CASCADE, related_name="parts")
    run = models.ForeignKey(Run, models.SET_NULL, null=True, related_name="+")
    run_name = models.CharField(max_length=300)
    heading = models.CharField(max_length=LONGEST_TITLE, blank=True)
    commentary = models.TextField(blank=True)
    groups = models.JSONField(null=True)
    """The numbers of those that have a full section, or null for the default."""

    class Meta:
        ordering = ("id",)

    def __str__(self) -> str:
        return self.heading or self.run_name

    @property
    def kept_run(self) -> Run | None:
        return self.run if self.run and self.run.binned_at is None else None
