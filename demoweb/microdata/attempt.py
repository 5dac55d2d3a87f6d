"""One worker's attempt at a tabulation."""

import logging
import traceback
from uuid import UUID, uuid5

from django.db import transaction
from django.db.models.functions import Now

from demoweb.accounts.audit import record
from demoweb.accounts.models import Action
from demoweb.datasets.models import Dataset
from demoweb.datasets.storing import discard_files, stored
from demoweb.languages import get_language
from demoweb.microdata.models import Tabulation
from demoweb.reading import Recipe as ReadingRecipe
from demoweb.runs.attempt import BaseAttempt, Superseded
from demoweb.runs.models import Status
from demoweb.tabulating import Recipe, Tabulated, tabulate
from methods.core.language import N_

logger = logging.getLogger(__name__)

ORIGIN = N_("Tabulated from the person records “{name}” (SHA-256 {sha256}), as tabulation {id}.")


class TabulationAttempt(BaseAttempt[Tabulation]):
    model = Tabulation
    no_progress = ("records_read", "percent_read")

    def _compute(self) -> None:
        job = self.run
        for earlier in range(1, self.number):
            discard_files(self._dataset_id(earlier))  # of a worker that died while storing
        with job.microdata.open() as file:
            table = tabulate(file, Recipe.parse(job.recipe_json.encode()), self._report)
        dataset = Dataset(
            pk=self._dataset_id(self.number),
            name=f"{job.name}.csv",
            source=self._origin(table),
            workspace=job.workspace,
            created_by=job.created_by,
        )
        notes = [list(note) for note in table.notes]
        # One transaction: whenever the worker dies, there is either both or neither.
        with stored(dataset, b"".join(table.csv_parts()), ReadingRecipe()), transaction.atomic():
            dataset.save(force_insert=True)
            record(Action.CREATE, by=job.created_by, workspace=job.workspace, subject=dataset)
            if not self._update(
                status=Status.DONE, finished_at=Now(), stored_notes=notes, dataset=dataset
            ):
                raise Superseded

    def _dataset_id(self, attempt: int) -> UUID:
        return uuid5(self.run.pk, str(attempt))

    def _report(self, records: int, share: float) -> None:
        if not self._update(records_read=records, percent_read=int(100 * share)):
            raise Superseded

    def _origin(self, table: Tabulated) -> str:
        """The source line, which is printed under every result made from the dataset."""
        records, language = self.run.microdata, get_language(self.run.language)
        origin = language.say(ORIGIN, name=records.name, sha256=records.sha256, id=self.run.pk)
        return " ".join([origin, *(note.message(language) for note in table.notes)])

    def _log_fault(self, error: Exception) -> None:
        """Without the exception's message, which may quote a record."""
        frames = "".join(traceback.format_tb(error.__traceback__))
        logger.error("Tabulation %s failed: %s\n%s", self.run.pk, type(error).__name__, frames)
