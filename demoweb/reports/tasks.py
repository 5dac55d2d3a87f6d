"""The queue of reports."""

from demoweb.reports.attempt import ReportAttempt
from demoweb.runs.jobs import job_queue
from methods.core.language import N_
from methods.core.problems import Problem

REPORT_LOST = Problem(
    "report_lost",
    N_("The report was interrupted {attempts} times. Try fewer runs, or fewer groups in full."),
)
QUEUE = job_queue(ReportAttempt, task_name="demoweb.make_report", lost=REPORT_LOST)
