"""The queue of tabulations."""

from demoweb.celery import app
from demoweb.microdata.attempt import TabulationAttempt
from demoweb.runs.jobs import job_queue
from methods.core.language import N_
from methods.core.problems import Problem

TABULATION_LOST = Problem(
    "tabulation_lost",
    N_("The tabulation was interrupted {attempts} times. Try fewer groups, or the command line."),
)
TASK = "demoweb.execute_tabulation"
QUEUE = job_queue(TabulationAttempt, task_name=TASK, lost=TABULATION_LOST)
announce, execute_tabulation = QUEUE.announce, app.tasks[TASK]  # as in the first release
