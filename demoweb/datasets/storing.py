"""A version's files: the upload, its cells and its tidy table. The upload is parsed once."""

import hashlib
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import asdict
from uuid import UUID

from django.core.files.base import ContentFile
from django.core.files.storage import default_storage

from demoweb.datasets.models import Dataset
from demoweb.datasets.stored_grid import store_grid
from demoweb.pipeline.outline import Outline
from demoweb.pipeline.storing import store_table
from demoweb.reading import Recipe, table_of
from demoweb.reading.formats import read_grid
from methods.core.problems import Refusal

ORIGINAL, GRID, TABLE = FILES = ("original", "grid.zip", "table.zip")


@contextmanager
def stored(dataset: Dataset, content: bytes, recipe: Recipe) -> Iterator[None]:
    """Read the content into a new dataset, whose row the block must save, or else raise.

    Enter it in no transaction: reading a large table would hold SQLite's one lock for too long.
    """
    try:
        _read_into(dataset, content, recipe)
        yield
    except Exception:
        # A commit may have gone through although its answer was lost. If in doubt, keep the files.
        with suppress(Exception):
            if not Dataset.objects.filter(pk=dataset.pk).exists():
                discard_files(dataset.pk)
        raise


def discard_files(dataset_id: UUID) -> None:
    """Of a dataset whose row was never saved."""
    for name in FILES:
        default_storage.delete(_path(dataset_id, name))


def _read_into(dataset: Dataset, content: bytes, recipe: Recipe) -> None:
    def keep(name: str, data: bytes) -> str:
        return default_storage.save(_path(dataset.pk, name), ContentFile(data))

    dataset.sha256, dataset.recipe = hashlib.sha256(content).hexdigest(), recipe.plain()
    dataset.original = dataset.original.name or keep(ORIGINAL, content)
    grid = table = None
    try:
        grid = read_grid(content, recipe)
        table = table_of(grid)
    except Refusal as refusal:
        dataset.stored_fault = list(refusal.finding)
    if grid:
        dataset.grid_file = keep(GRID, store_grid(grid))
    if table:
        dataset.table_file = keep(TABLE, store_table(table))
        dataset.stored_outline = asdict(Outline.of(table.frame, table.headings))
        dataset.stored_fault = list(table.faults[0]) if table.faults else None
        dataset.has_bad_cells = bool(table.bad_cells)


def _path(dataset_id: UUID, name: str) -> str:
    return f"datasets/{dataset_id}/{name}"
