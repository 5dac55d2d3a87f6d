"""Celery workers. Each does one job at a time and never forks, so they work on Windows too."""

import logging
import os
import socket
import sys
import threading
import time
from datetime import timedelta
from pathlib import Path
from typing import Any

from celery import signals
from django.conf import settings
from django.db import connection
from django.db.models.functions import Now

import demoweb
from demoweb.accounts.quotas import forget_old_uploads
from demoweb.accounts.sessions import forget_expired_sessions
from demoweb.celery import app
from demoweb.runs.attempt import STUCK
from demoweb.runs.models import Worker, patience, pulse_seconds
from demoweb.runs.parts import recent_plan
from demoweb.runs.sweep import sweep, tidy
from demoweb.runs.tasks import wake_worker
from demoweb.runs.turns import is_work_waiting

logger = logging.getLogger(__name__)

FORGET_WORKERS_AFTER = timedelta(hours=1)
STALL_SECONDS = 5
"""A pulse so late counts as an outage: the machine slept, or the database was locked."""
CHORES_EVERY = 100
"""Pulses."""


def start_embedded_worker() -> None:
    """A worker in a thread of this process, which must be the only one to serve its data."""
    Worker.objects.all().delete()
    sweep(patience=timedelta(0))  # whatever is unfinished was left by an earlier process
    worker = app.WorkController(
        pool_cls="solo", without_heartbeat=True, without_mingle=True, without_gossip=True
    )
    Keeper(own_process=False).start()
    threading.Thread(target=worker.start, name="worker", daemon=True).start()


def run_worker() -> None:
    """Be a worker until stopped."""
    keeper = Keeper(own_process=True)
    keeper.start()
    app.Worker(
        pool_cls="solo",
        hostname=keeper.worker_name,
        without_heartbeat=True,
        without_mingle=True,
        without_gossip=True,
        quiet=True,
        redirect_stdouts=False,
    ).start()


def do_chores() -> None:
    """Remove the rows that would pile up over the years."""
    forget_old_uploads()
    forget_expired_sessions()
    Worker.objects.filter(seen_at__lt=Now() - FORGET_WORKERS_AFTER).delete()


class Keeper(threading.Thread):
    """Stands beside a worker: reports on it, sweeps, and wakes it when a message was lost."""

    def __init__(self, *, own_process: bool) -> None:
        super().__init__(name="keeper", daemon=True)
        self.worker_name = f"demoweb-{os.getpid()}@{socket.gethostname()}"
        self._own_process = own_process
        self._is_busy = self._has_worked = False
        self._pulses_in_touch, self._rested_at = 0, time.time()
        signals.task_prerun.connect(self._task_begins, weak=False)
        signals.task_postrun.connect(self._task_ends, weak=False)

    def run(self) -> None:
        while True:
            try:
                self._pulse()
            except Exception:
                logger.exception("The sweep failed, and will be tried again.")
                connection.close()
            self._rested_at = time.time()
            time.sleep(pulse_seconds())

    def _pulse(self) -> None:
        if STUCK.is_set() and self._own_process:
            logger.error("Starting again, to be rid of a job that does not stop.")
            os.execv(sys.executable, [sys.executable, *sys.orig_argv[1:]])
        pulses, self._pulses_in_touch = self._pulses_in_touch, 0
        self._report()
        if time.time() - self._rested_at > pulse_seconds() + STALL_SECONDS:
            pulses = 0
        self._pulses_in_touch = pulses + 1
        idle, self._has_worked = not (self._is_busy or self._has_worked), False
        # After an outage every job looks abandoned, until its worker has had time to speak.
        if pulses * pulse_seconds() >= patience().total_seconds() / 2:
            sweep(idle=idle)
        if idle:
            recent_plan.cache_clear()
            if is_work_waiting():
                wake_worker()
        tidy()
        if pulses % CHORES_EVERY == 0:
            do_chores()

    def _report(self) -> None:
        """The connection is kept, so that this fails after even the shortest outage."""
        news = {"seen_at": Now(), "is_busy": self._is_busy, "version": demoweb.__version__}
        if not Worker.objects.filter(name=self.worker_name).update(**news):
            Worker.objects.create(name=self.worker_name, **news)
        if settings.PULSE_FILE:
            Path(settings.PULSE_FILE).touch()

    def _task_begins(self, **signal: Any) -> None:
        self._is_busy = True

    def _task_ends(self, **signal: Any) -> None:
        self._is_busy, self._has_worked = False, True
