from typing import IO

from django.db import models
from django.db.models.functions import Now
from django.urls import reverse

from demoweb.accounts.bin import APPROVED
from demoweb.accounts.models import Owned, OwnedQuerySet
from demoweb.accounts.uses import is_held, with_users
from demoweb.datasets.models import Dataset
from demoweb.runs.jobs import Job
from demoweb.runs.models import UNFINISHED, Status
from methods.core.language import N_
from methods.core.problems import Finding, Problem, Refusal

RECORDS_DELETED = Problem(
    "records_deleted", N_("These person records have been deleted. Upload them again.")
)
NOT_FOR_THE_BIN = Problem(
    "records_not_for_the_bin",
    N_("“{name}” holds person records, which never go to the bin. Delete them on their page."),
)


class MicrodataQuerySet(OwnedQuerySet["Microdata"]):
    pass


class Microdata(Owned):
    """A file of person records. The row outlives the file, as the origin of its tables."""

    name = models.CharField(max_length=255)
    file = models.FileField(max_length=200)
    size = models.PositiveBigIntegerField()
    sha256 = models.CharField(max_length=64)
    deleted_at = models.DateTimeField(null=True)

    objects = MicrodataQuerySet.as_manager()

    class Meta:
        ordering = ("-created_at",)
        indexes = (models.Index(fields=["workspace", "-created_at"]),)

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("microdata:detail", args=[self.pk])

    @property
    def bin_refusal(self) -> Finding | None:
        """Person records are deleted at once, and never lie forgotten in the bin."""
        return None if self.deleted_at else NOT_FOR_THE_BIN(name=self.name)

    def open(self) -> IO[bytes]:
        try:
            file: IO[bytes] = self.file.storage.open(str(self.file.name), "rb")
        except FileNotFoundError:
            raise Refusal(RECORDS_DELETED()) from None
        return file


class TabulationQuerySet(OwnedQuerySet["Tabulation"]):
    def cancel(self) -> int:
        """A worker notices after its current chunk. Finished tabulations are left alone."""
        return self.filter(status__in=UNFINISHED).update(status=Status.CANCELLED, finished_at=Now())


class Tabulation(Job):
    """A recipe applied to person records. It is queued, claimed and recovered as a run is."""

    microdata = models.ForeignKey(Microdata, models.PROTECT, related_name="tabulations")
    name = models.CharField(max_length=200)
    recipe_json = models.TextField()
    """Text, because the order of a recipe's keys matters and PostgreSQL's JSON would lose it."""
    form_url = models.TextField(blank=True)
    """The form that made the recipe, as it was filled in."""
    language = models.CharField(max_length=10)
    """That of the dataset's source line."""

    records_read = models.PositiveBigIntegerField(default=0)
    percent_read = models.PositiveSmallIntegerField(default=0)
    stored_notes = models.JSONField(default=list)
    dataset = models.OneToOneField(Dataset, models.SET_NULL, null=True, related_name="+")

    objects = TabulationQuerySet.as_manager()

    class Meta:
        ordering = ("-created_at",)
        indexes = (models.Index(fields=["status", "touched_at"]),)

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("microdata:tabulation", args=[self.pk])

    @property
    def bin_refusal(self) -> Finding | None:
        """Its recipe is the only record of how the input of an approved run was counted."""
        made = with_users(self.dataset) if self.dataset else []
        return next((APPROVED(name=str(each)) for each in made if is_held(each)), None)

    @property
    def notes(self) -> list[Finding]:
        return [Finding(*note) for note in self.stored_notes]
