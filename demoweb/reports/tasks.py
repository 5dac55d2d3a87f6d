"""The Celery task that makes a report. Its message carries an id and nothing else."""

from uuid import UUID

from django.db import close_old_connections

from demoweb.celery import app
from demoweb.reports.attempt import ReportAttempt
from demoweb.reports.models import Report
from demoweb.runs.sweep import Queue
from demoweb.runs.tasks import send
from methods.core.language import N_
from methods.core.problems import Problem

REPORT_LOST = Problem(
    "report_lost",
    N_("The report was interrupted {attempts} times. Try fewer runs, or fewer groups in full."),
)


@app.task(name="demoweb.make_report")  # type: ignore[untyped-decorator]
def make_report(report_id: str) -> None:
    close_old_connections()
    if attempt := ReportAttempt.claim(report_id):
        attempt.carry_out()


def announce(report_id: UUID) -> bool:
    return send(make_report, str(report_id))


QUEUE = Queue(Report, announce, REPORT_LOST)
