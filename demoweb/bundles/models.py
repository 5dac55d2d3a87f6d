from django.db import models
from django.urls import reverse

from demoweb.accounts.models import OwnedQuerySet
from demoweb.pipeline.bundle.rerunning import Verdict
from demoweb.runs.jobs import Job
from demoweb.runs.models import Run
from methods.core.problems import Finding


class BundleImportQuerySet(OwnedQuerySet["BundleImport"]):
    pass


class BundleImport(Job):
    """A bundle that was uploaded, and is computed again here. It is queued as a run is."""

    name = models.CharField(max_length=255)
    file = models.FileField(max_length=200)
    sha256 = models.CharField(max_length=64)
    runs_in_all = models.PositiveSmallIntegerField()

    objects = BundleImportQuerySet.as_manager()

    class Meta:
        ordering = ("-created_at",)
        indexes = (models.Index(fields=["status", "touched_at"]),)

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("bundles:detail", args=[self.pk])


class ImportedRun(models.Model):
    """A run of the bundle as it was computed here, and how that compares with the bundle."""

    bundle = models.ForeignKey(BundleImport, models.CASCADE, related_name="runs")
    number = models.PositiveSmallIntegerField()
    run = models.ForeignKey(Run, models.SET_NULL, null=True, related_name="+")
    stored_verdict = models.JSONField()

    class Meta:
        ordering = ("number",)
        constraints = (models.UniqueConstraint(fields=["bundle", "number"], name="imported_once"),)

    def __str__(self) -> str:
        return f"{self.bundle} #{self.number}"

    @property
    def kept_run(self) -> Run | None:
        return self.run if self.run and not self.run.binned_at else None

    @property
    def verdict(self) -> Verdict:
        stored = self.stored_verdict
        found = {key: [Finding(*each) for each in stored[key]] for key in ("differences", "notes")}
        return Verdict(**stored | found)
