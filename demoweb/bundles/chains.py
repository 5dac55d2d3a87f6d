"""A stored run, with every run and file that it was made from, as a bundle."""

from uuid import UUID

from demoweb.datasets.models import Dataset
from demoweb.pipeline.bundle.manifest import FromFile, FromRun
from demoweb.pipeline.bundle.packing import Packer
from demoweb.runs.models import Run, RunInput
from methods.core.language import Language


def chain_of(run: Run) -> list[Run]:
    """Each run once, after those whose tables it takes."""
    found, waiting = {run}, [run]
    while waiting:
        sources = {each.source_run for each in waiting.pop().inputs.all() if each.source_run}
        waiting += sources - found
        found |= sources
    # A run's inputs are finished before it is made.
    return sorted(found, key=lambda each: each.created_at)


def bundle_of(run: Run, language: Language) -> bytes:
    packer = Packer(language)
    numbers: dict[UUID, int] = {}

    def packed(given: RunInput) -> FromFile | FromRun:
        source = given.source
        if not isinstance(source, Dataset):
            return FromRun(role=given.role, run=numbers[source.pk], table=given.table)
        if source.pk not in numbers:
            assert source.table is not None
            recipe = source.table.recipe.plain()
            numbers[source.pk] = packer.file(
                source.name, source.original_bytes(), recipe, source.source, source.recipe
            )
        return FromFile(role=given.role, file=numbers[source.pk])

    for each in chain_of(run):
        inputs = [packed(given) for given in each.inputs.all()]
        numbers[each.pk] = packer.run(each.request, inputs, each.evidence(), each.title)
    return packer.close()
