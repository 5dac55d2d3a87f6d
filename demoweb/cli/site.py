"""Starting Django, for the commands that need the database."""

import logging
import os
from argparse import Namespace
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext

import django
from django.core.management import call_command, execute_from_command_line
from django.db import DatabaseError, connection
from filelock import FileLock

from demoweb.cli.console import Console
from demoweb.home import home_folder
from methods.core.language import N_
from methods.core.problems import Problem, Refusal

NO_DATABASE = Problem(
    "no_database", N_("The database does not answer. Check DATABASE_URL. It said: {reason}")
)
NO_HOME = Problem(
    "no_home", N_("The data folder cannot be used. Set DEMOWEB_HOME to another. ({reason})")
)
MIGRATION_LOCK = 0x64656D6F


def start_django() -> None:
    """Set Django up and bring the database up to date, one process at a time."""
    with tables_held():
        _keep_database()
        call_command("migrate", verbosity=0, skip_checks=True)


@contextmanager
def tables_held(*, alone: bool = True) -> Iterator[None]:
    """Set Django up. While one process is `alone` here, no other can migrate the database."""
    _choose_settings()
    try:
        django.setup()
        with FileLock(home_folder() / "migrate.lock") if alone else nullcontext():
            if alone and connection.vendor == "postgresql":
                with connection.cursor() as cursor:
                    cursor.execute("SELECT pg_advisory_lock(%s)", [MIGRATION_LOCK])
            yield
            connection.close()  # which gives up the advisory lock
    except DatabaseError as error:
        raise Refusal(NO_DATABASE(reason=str(error).strip())) from None
    except OSError as error:
        raise Refusal(NO_HOME(reason=str(error))) from None


def manage(arguments: Namespace, console: Console) -> None:
    _choose_settings()
    if arguments.words[:1] == ["migrate"]:
        django.setup()
        _keep_database()
    execute_from_command_line(["demoweb manage", *arguments.words])


def _keep_database() -> None:
    from demoweb.operations.upgrading import copy_before_migrating

    copy_before_migrating()


def _choose_settings() -> None:
    logging.captureWarnings(True)
    os.environ["DJANGO_SETTINGS_MODULE"] = "demoweb.settings"
