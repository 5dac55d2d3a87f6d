"""One worker's attempt at an import. The bundle's own figures never become a result."""

from dataclasses import asdict

from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.db.models.functions import Now

from demoweb.accounts.quotas import check_run_size, check_storage
from demoweb.bundles.models import BundleImport, ImportedRun
from demoweb.datasets.services import add_once
from demoweb.pipeline.bundle.manifest import FromFile, FromRun
from demoweb.pipeline.bundle.opening import Bundle
from demoweb.pipeline.bundle.rerunning import judge, recipe_to_keep
from demoweb.pipeline.running import make_plan, run_plan
from demoweb.runs.attempt import BaseAttempt, Superseded
from demoweb.runs.jobs import job_queue
from demoweb.runs.models import RunInput, Status
from demoweb.runs.services import INPUT_GONE, record_run
from methods.core.language import N_
from methods.core.problems import Problem, Refusal

MOST_DIFFERENCES = 200
IMPORT_LOST = Problem(
    "import_lost",
    N_("The import was interrupted {attempts} times. Try “demoweb rerun” on the command line."),
)
IMPORTER_GONE = Problem(
    "importer_gone", N_("Whoever began this import may no longer add to the workspace.")
)


class ImportAttempt(BaseAttempt[BundleImport]):
    """It takes up after the last run that an earlier attempt recorded."""

    model = BundleImport
    no_progress = ()

    def _compute(self) -> None:
        with self.run.file.open("rb") as file:
            bundle = Bundle(file)
            try:
                for number in range(self.run.runs.count() + 1, self.run.runs_in_all + 1):
                    self._import(bundle, number)
            except PermissionDenied:
                raise Refusal(IMPORTER_GONE()) from None
        self._update(status=Status.DONE, finished_at=Now())

    def _import(self, bundle: Bundle, number: int) -> None:
        job, entry = self.run, bundle.manifest.runs[number - 1]
        check_storage(job.workspace)
        inputs = [self._input(bundle, each) for each in entry.inputs]
        supplied = [each.supply() for each in inputs]
        plan = make_plan(entry.request, supplied)
        check_run_size(plan)
        evidence = run_plan(plan, supplied, self._go_on)
        if evidence.result.all_failed:
            raise Refusal(evidence.result.group_errors[0])
        verdict = judge(bundle, number, evidence, MOST_DIFFERENCES)
        with transaction.atomic():
            self._go_on()
            run = record_run(
                request=entry.request,
                inputs=inputs,
                evidence=evidence,
                title=entry.title,
                workspace=job.workspace,
                by=job.created_by,
            )
            ImportedRun.objects.create(
                bundle=job, number=number, run=run, stored_verdict=asdict(verdict)
            )

    def _input(self, bundle: Bundle, given: FromFile | FromRun) -> RunInput:
        job = self.run
        if isinstance(given, FromRun):
            earlier = job.runs.get(number=given.run)
            if earlier.kept_run is None:
                raise Refusal(INPUT_GONE(name=str(earlier)))
            return RunInput(role=given.role, source_run=earlier.kept_run, table=given.table)
        file = bundle.manifest.files[given.file - 1]
        content = bundle.original(file)
        check_storage(job.workspace, adding=len(content))
        dataset = add_once(
            name=file.name or "?",
            content=content,
            recipe=recipe_to_keep(file, content),
            source=file.source,
            workspace=job.workspace,
            by=job.created_by,
        )
        return RunInput(role=given.role, dataset=dataset)

    def _go_on(self, *_: int) -> None:
        if not self._update():
            raise Superseded


QUEUE = job_queue(ImportAttempt, task_name="demoweb.import_bundle", lost=IMPORT_LOST)
