"""A copy of the SQLite file before a new release changes its tables."""

import sqlite3
from contextlib import closing, suppress
from pathlib import Path

from django.conf import settings
from django.db import connection
from django.db.migrations.executor import MigrationExecutor
from django.utils import timezone

from demoweb.operations.storage import PARTIAL
from methods.core.language import N_
from methods.core.problems import Problem, Refusal

NO_COPY = Problem(
    "no_copy_before_upgrade",
    N_("The database was not upgraded, since it could not be copied to {folder} first ({reason})."),
)


def copy_before_migrating() -> None:
    if connection.vendor != "sqlite":
        return
    executor = MigrationExecutor(connection)
    pending = executor.migration_plan(executor.loader.graph.leaf_nodes())
    if not (pending and executor.loader.applied_migrations):
        return
    folder: Path = settings.HOME / "backups"
    copy = folder / f"before-upgrade-{timezone.now():%Y%m%dT%H%M%S%f}.sqlite3"
    partial = copy.with_suffix(PARTIAL)
    try:
        folder.mkdir(mode=0o700, exist_ok=True)
        with closing(sqlite3.connect(partial)) as target:
            connection.connection.backup(target)
        partial.replace(copy)
    except (OSError, sqlite3.Error) as error:
        with suppress(OSError):
            partial.unlink()
        raise Refusal(NO_COPY(folder=str(folder), reason=str(error))) from None
