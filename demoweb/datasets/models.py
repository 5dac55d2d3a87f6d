import io
import uuid
from collections.abc import Sequence
from functools import cached_property
from typing import Self

from django.db import models
from django.urls import reverse

from demoweb.accounts.models import Owned, OwnedQuerySet
from demoweb.datasets.stored_grid import StoredGrid
from demoweb.pipeline.outline import Outline
from demoweb.pipeline.storing import load_table
from demoweb.pipeline.supplied import Supplied, from_table, in_file
from demoweb.reading import Question, Table
from methods.core.problems import Finding, Refusal


class DatasetQuerySet(OwnedQuerySet["Dataset"]):
    def current(self) -> Self:
        """Without the versions that have been corrected since."""
        newer = Dataset.objects.filter(
            lineage=models.OuterRef("lineage"), version__gt=models.OuterRef("version")
        )
        return self.exclude(models.Exists(newer))


class Dataset(Owned):
    """One version of an upload. It never changes: a correction is a new version."""

    lineage = models.UUIDField(default=uuid.uuid4, editable=False)
    """Shared by all versions of one dataset."""
    version = models.PositiveIntegerField(default=1)
    name = models.CharField(max_length=255)
    source = models.TextField(blank=True)
    original = models.FileField(max_length=200)
    sha256 = models.CharField(max_length=64)
    recipe = models.JSONField(default=dict)
    """The user's own choices. The stored table has the whole recipe."""
    held_back = models.JSONField(default=dict)
    """The entries of a recipe that were not applied, having been made for another file."""
    grid_file = models.FileField(max_length=200, blank=True)
    """Empty if the original could not be parted into cells."""
    table_file = models.FileField(max_length=200, blank=True)
    """Empty if no table was found in the original."""
    stored_outline = models.JSONField(default=dict)
    stored_fault = models.JSONField(null=True)
    has_bad_cells = models.BooleanField(default=False)

    objects = DatasetQuerySet.as_manager()

    class Meta:
        ordering = ("-created_at",)
        constraints = (models.UniqueConstraint(fields=["lineage", "version"], name="version_once"),)
        indexes = (models.Index(fields=["workspace", "-created_at"]),)

    def __str__(self) -> str:
        return self.name if self.version == 1 else f"{self.name} (v{self.version})"

    def get_absolute_url(self) -> str:
        return reverse("datasets:detail", args=[self.pk])

    @property
    def outline(self) -> Outline:
        return Outline.load(self.stored_outline)

    @property
    def fault(self) -> Finding | None:
        """Why this version cannot be used at all."""
        return Finding(*self.stored_fault) if self.stored_fault else None

    def versions(self) -> DatasetQuerySet:
        return Dataset.objects.filter(lineage=self.lineage).order_by("-version")

    def newest(self) -> "Dataset":
        return self.versions()[0]

    def original_bytes(self) -> bytes:
        with self.original.open("rb") as file:
            return bytes(file.read())

    @cached_property
    def table(self) -> Table | None:
        if not self.table_file:
            return None
        with self.table_file.open("rb") as file:
            return load_table(io.BytesIO(file.read()))

    @cached_property
    def grid(self) -> StoredGrid | None:
        if not self.grid_file:
            return None
        with self.grid_file.open("rb") as file:
            return StoredGrid(io.BytesIO(file.read()))

    @property
    def sheets(self) -> Sequence[str]:
        """A refusal of the sheet that a recipe names lists those that there are."""
        if read := self.grid or self.table:
            return read.sheets
        return self.fault.parameters.get("sheets", []) if self.fault else []

    @property
    def questions(self) -> Sequence[Question]:
        return self.table.questions if self.table else []

    def problems(self) -> list[Finding]:
        if self.table is None:
            return [self.fault] if self.fault else []
        return [*self.table.faults, *self.table.bad_cells]

    def supply(self, role: str) -> Supplied:
        if self.fault:
            raise Refusal(in_file(self.fault, str(self)))
        assert self.table is not None
        return from_table(role, str(self), self.sha256, self.table, source=self.source)


class SavedRecipeQuerySet(OwnedQuerySet["SavedRecipe"]):
    pass


class SavedRecipe(Owned):
    """A dataset's recipe, kept under a name for files that are laid out alike."""

    name = models.CharField(max_length=200)
    recipe = models.JSONField()

    objects = SavedRecipeQuerySet.as_manager()

    class Meta:
        ordering = ("name",)
        constraints = (
            models.UniqueConstraint(
                fields=["workspace", "name"],
                condition=models.Q(binned_at=None),
                name="kept_recipe_once",
            ),
        )

    def __str__(self) -> str:
        return self.name
