"""One worker's attempt at a report."""

from django.core.files.base import ContentFile
from django.core.files.storage import default_storage
from django.db.models.functions import Now

from demoweb.languages import get_language
from demoweb.presenting.report.brief import Brief, Part
from demoweb.presenting.report.writers import write_report
from demoweb.presenting.small_cells import blank_small_cells
from demoweb.reports.models import Letterhead, Report, ReportPart
from demoweb.runs.attempt import BaseAttempt, Superseded
from demoweb.runs.models import Status
from methods.core.language import N_
from methods.core.problems import Problem, Refusal

RUN_GONE = Problem(
    "report_run_deleted",
    N_("The run “{name}” was deleted before the report was made. Make the report without it."),
)


class ReportAttempt(BaseAttempt[Report]):
    model = Report
    no_progress = ("percent_done",)

    def _compute(self) -> None:
        report, letterhead = self.run, Letterhead.of(self.run.workspace)
        brief = Brief(
            parts=[self._part(each) for each in report.parts.all()],
            title=report.title,
            findings=report.findings,
            commentary=report.commentary,
            office=letterhead.office,
            logo=bytes(letterhead.logo),
            date=report.created_at.date(),
            long_tables=report.long_tables,
        )
        content = write_report(brief, get_language(report.language), report.format, self._advance)
        name = default_storage.save(f"reports/{report.pk}.{report.format}", ContentFile(content))
        if not self._update(status=Status.DONE, finished_at=Now(), percent_done=100, file=name):
            default_storage.delete(name)

    def _part(self, part: ReportPart) -> Part:
        if part.run is None:
            raise Refusal(RUN_GONE(name=part.run_name))
        evidence = part.run.evidence()
        if self.run.blanked:
            evidence = blank_small_cells(evidence, self.run.minimum_count)
        return Part(evidence, part.heading, part.commentary, part.groups)

    def _advance(self, done: int, steps: int) -> None:
        if not self._update(percent_done=100 * done // steps):
            raise Superseded
