"""Stored files on a disk: each is there whole or not at all."""

import errno
import os
import secrets
import shutil
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import Any

from django.conf import settings
from django.core.files.storage import FileSystemStorage, Storage
from django.db import OperationalError

from methods.core.language import N_
from methods.core.problems import Problem, Refusal

DISK_FULL = Problem(
    "disk_full",
    N_("The server's disk is full, so this was not saved. Have space freed, and try again."),
)
PARTIAL = ".partial"


class DiskStorage(FileSystemStorage):
    """It leaves a reserve free, in which the database can still record that a job has failed."""

    def _save(self, name: str, content: Any) -> str:
        partial = f"{name}.{secrets.token_hex(4)}{PARTIAL}"
        try:
            self._check_room(content.size or 0)
            super()._save(partial, content)  # type: ignore[misc]
            with Path(self.path(partial)).open("r+b") as file:
                os.fsync(file.fileno())
            name = self.get_available_name(name)
            Path(self.path(partial)).replace(self.path(name))
        except BaseException as error:
            with suppress(OSError):
                self.delete(partial)
            if is_disk_full(error):
                raise Refusal(DISK_FULL()) from None
            raise
        return name.replace("\\", "/")

    def _check_room(self, size: int) -> None:
        Path(self.location).mkdir(mode=0o700, parents=True, exist_ok=True)
        if shutil.disk_usage(self.location).free < size + settings.DISK_RESERVE:
            raise Refusal(DISK_FULL())


def is_disk_full(error: BaseException) -> bool:
    if isinstance(error, Refusal):
        return error.code == DISK_FULL.code
    if isinstance(error, OperationalError):
        cause = error.__cause__
        sqlite, postgresql = getattr(cause, "sqlite_errorname", ""), getattr(cause, "sqlstate", "")
        return sqlite == "SQLITE_FULL" or postgresql == "53100"
    return isinstance(error, OSError) and error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)


def stored_names(storage: Storage, folder: str = "") -> Iterator[str]:
    """Of every whole file in a storage."""
    try:
        folders, files = storage.listdir(folder)
    except FileNotFoundError:
        return
    yield from (folder + name for name in sorted(files) if not name.endswith(PARTIAL))
    for name in sorted(folders):
        yield from stored_names(storage, f"{folder}{name}/")
