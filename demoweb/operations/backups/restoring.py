"""Filling an empty installation from a backup: wholly, or not at all."""

import zipfile
from collections.abc import Set
from contextlib import ExitStack
from pathlib import Path
from typing import Any

from django.conf import settings
from django.core.exceptions import SuspiciousOperation
from django.core.files import File
from django.core.files.storage import Storage, default_storage
from django.core.management import call_command
from django.core.management.color import no_style
from django.db import DataError, IntegrityError, connection, transaction
from django.db.migrations.executor import MigrationExecutor
from django.db.migrations.recorder import MigrationRecorder

from demoweb.operations.backups import archive, tables
from demoweb.operations.storage import DiskStorage
from methods.core.language import N_
from methods.core.problems import Problem, Refusal

NOT_EMPTY = Problem(
    "not_empty",
    N_(
        "This installation is in use ({name}), and nothing was changed. "
        "Restore into a new DEMOWEB_HOME, database and bucket."
    ),
)
NOT_RESTORED = Problem(
    "not_restored",
    N_(
        "Nothing was restored: “{name}” could not be stored exactly as the backup has it. "
        "Restore into the kind of database and storage that the backup was made from."
    ),
)
INCIDENTAL = ("auth_permission", "axes_", "django_", "runs_worker")
"""Tables that fill up before an installation has any user."""


def restore_backup(path: Path) -> archive.Tally:
    manifest = archive.verified_manifest(path)
    migrations = {(app, name) for app, name in manifest["migrations"]}
    models = tables.models_at(migrations)
    for table, model in tables.models_at(
        MigrationRecorder(connection).applied_migrations()
    ).items():
        if not table.startswith(INCIDENTAL) and model._base_manager.exists():
            raise Refusal(NOT_EMPTY(name=table))

    _migrate_to(migrations)
    with zipfile.ZipFile(path) as zipped, ExitStack() as undo:
        home, key = DiskStorage(settings.HOME), archive.HOME + archive.SECRET_KEY
        storages = {archive.FILES: default_storage, archive.HOME: home}
        for member, sha256 in manifest["sha256"].items():
            if member != key and (storage := storages.get(member.partition("/")[0] + "/")):
                _restore_file(zipped, member, sha256, storage, undo)
        _restore_tables(zipped, manifest, models)
        undo.pop_all()
        if key in manifest["sha256"]:
            (settings.HOME / archive.SECRET_KEY).touch(mode=0o600)
            (settings.HOME / archive.SECRET_KEY).write_bytes(zipped.read(key))
    call_command("migrate", verbosity=0, skip_checks=True)
    return archive.Tally.of(manifest)


def _migrate_to(wanted: Set[tables.Migration]) -> None:
    """The rows go into tables as their own release had them, and are then migrated."""
    for backwards in (True, False):
        executor = MigrationExecutor(connection)
        applied = executor.loader.applied_migrations.keys()
        due = applied - wanted if backwards else wanted - applied
        every = executor.migration_plan(executor.loader.graph.leaf_nodes(), clean_start=True)
        if plan := [(each, backwards) for each, _ in every if (each.app_label, each.name) in due]:
            executor.migrate([], plan[::-1] if backwards else plan)


def _restore_file(
    zipped: zipfile.ZipFile, member: str, sha256: str, storage: Storage, undo: ExitStack
) -> None:
    """A file that is there already, as after a restore that was cut short, must be the same."""
    name = member.partition("/")[2]
    try:
        if not (was_there := storage.exists(name)):
            with zipped.open(member) as stream:
                content = File(stream)
                content.size = zipped.getinfo(member).file_size
                undo.callback(storage.delete, storage.save(name, content))
    except SuspiciousOperation:
        raise Refusal(NOT_RESTORED(name=name)) from None
    with storage.open(name, "rb") as stored:
        if archive.sha256_of(stored) != sha256:
            raise Refusal((NOT_EMPTY if was_there else NOT_RESTORED)(name=name))


@transaction.atomic
def _restore_tables(
    zipped: zipfile.ZipFile, manifest: dict[str, Any], models: dict[str, Any]
) -> None:
    with connection.cursor() as cursor:
        for table, described in manifest["tables"].items():
            model, columns, member = (
                models[table],
                described["columns"],
                archive.table_member(table),
            )
            if model._base_manager.exists():
                if not table.startswith(INCIDENTAL):
                    raise Refusal(NOT_EMPTY(name=table))
                cursor.execute(f"DELETE FROM {connection.ops.quote_name(table)}")
            try:
                with zipped.open(member) as lines:
                    tables.load(model, columns, lines)
            except (DataError, IntegrityError):
                raise Refusal(NOT_RESTORED(name=table)) from None
            with zipped.open(member) as lines:
                if tables.fingerprint(lines) != tables.fingerprint(tables.dump(model, columns)):
                    raise Refusal(NOT_RESTORED(name=table))
        for statement in connection.ops.sequence_reset_sql(no_style(), list(models.values())):
            cursor.execute(statement)
    if "runs_runpart" in models:
        runs = models["runs_run"]._base_manager
        runs.filter(status="running", is_split=True).update(status="queued", groups_done=0)
