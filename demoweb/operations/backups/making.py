"""Making a backup, while the server runs.

The rows are those of one instant. Stored files never change, so they can be copied afterwards.
"""

import os
import tempfile
import zipfile
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO, Any

from django.conf import settings
from django.core.files.storage import FileSystemStorage, Storage, default_storage
from django.db import connection, transaction
from django.db.migrations.recorder import MigrationRecorder
from django.utils import timezone

import demoweb
from demoweb.accounts.quotas import file_fields, rows_with_files
from demoweb.operations.backups import archive, tables
from demoweb.operations.storage import PARTIAL, stored_names
from methods.core.language import N_
from methods.core.problems import Problem, Refusal

NOTHING_TO_BACK_UP = Problem(
    "nothing_to_back_up",
    N_("This database has never been used by Demoweb. Check DEMOWEB_HOME and DATABASE_URL."),
)
TOO_BUSY = Problem(
    "backup_outrun", N_("Files kept being deleted while the backup was made. Try again later.")
)
MOST_TRIES = 5


def make_backup(path: Path) -> archive.Tally:
    """An older file of that name is replaced only by a whole backup that has been read back."""
    handle, name = tempfile.mkstemp(PARTIAL, f"{path.name}.", path.parent)
    partial = Path(name)
    try:
        with os.fdopen(handle, "wb") as file:
            if not any(_write(file) for _ in range(MOST_TRIES)):
                raise Refusal(TOO_BUSY())
            file.flush()
            os.fsync(file.fileno())
        manifest = archive.verified_manifest(partial)
        partial.replace(path)
    finally:
        partial.unlink(missing_ok=True)
    return archive.Tally.of(manifest)


def _write(file: IO[bytes]) -> bool:
    """False if something was deleted between the copying of its row and that of its file."""
    file.seek(0)
    file.truncate()
    listed = {name for name in stored_names(default_storage) if not name.startswith("health/")}
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as zipped:
        writer, described = archive.Writer(zipped), {}
        with _snapshot():
            if not (migrations := sorted(MigrationRecorder(connection).applied_migrations())):
                raise Refusal(NOTHING_TO_BACK_UP())
            models = {
                t: m for t, m in tables.models_at(migrations).items() if t not in tables.TRANSIENT
            }
            for table, model in models.items():
                columns = tables.columns_of(model)
                rows = writer.add(archive.table_member(table), tables.dump(model, columns))
                described[table] = {"columns": columns, "rows": rows}
            needed = _files_needed(models.values())
        missing = needed - {
            name
            for name in sorted(listed | needed)
            if _copy(name, writer, default_storage, archive.FILES)
        }
        if missing and missing - _files_needed(models.values()):
            return False
        home = FileSystemStorage(settings.HOME)
        for name in (archive.SECRET_KEY, *stored_names(home, archive.LESSONS)):
            _copy(name, writer, home, archive.HOME)
        writer.finish(
            application_version=demoweb.__version__,
            made_at=timezone.now().isoformat(),
            migrations=migrations,
            tables=described,
            missing=sorted(missing),
        )
    return True


@contextmanager
def _snapshot() -> Iterator[None]:
    """It holds up no writer. On SQLite, `atomic` would take the lock for writing."""
    if connection.vendor == "postgresql":
        with transaction.atomic(), connection.cursor() as cursor:
            cursor.execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ, READ ONLY")
            yield
        return
    with connection.cursor() as cursor:
        cursor.execute("BEGIN DEFERRED")
        try:
            yield
        finally:
            cursor.execute("ROLLBACK")


def _files_needed(models: Iterable[Any]) -> set[str]:
    return {
        name
        for model in models
        for field in file_fields(model)
        for name in rows_with_files(model, field).values_list(field, flat=True)
    }


def _copy(name: str, writer: archive.Writer, storage: Storage, folder: str) -> bool:
    try:
        with storage.open(name, "rb") as file:
            writer.add(folder + name, archive.pieces(file))
    except FileNotFoundError:
        return False
    return True
