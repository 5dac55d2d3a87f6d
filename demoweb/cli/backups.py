"""`backup` and `restore`."""

from argparse import Namespace
from collections.abc import Callable
from pathlib import Path

from demoweb.cli.console import Console
from demoweb.cli.site import tables_held
from demoweb.operations.backups.archive import Tally
from methods.core.language import N_
from methods.core.problems import Problem, Refusal

NOT_COPIED = Problem(
    "not_copied",
    N_("“{path}” or a stored file could not be read or written ({reason}). Nothing was changed."),
)
FILE_LOST = Problem(
    "stored_file_lost",
    N_("The storage had lost “{name}” before this backup was made. Look in an earlier one."),
)
INCOMPLETE = 1


def backup(arguments: Namespace, console: Console) -> int:
    with tables_held(alone=False):
        from demoweb.operations.backups.making import make_backup

        tally = _copy(make_backup, arguments.file, console)
    message = N_("The backup is in {path}, and has been checked. Rows: {rows}. Files: {files}.")
    console.tell(message, path=arguments.file, rows=tally.rows, files=tally.files)
    return INCOMPLETE if tally.missing else 0


def restore(arguments: Namespace, console: Console) -> int:
    with tables_held():
        from demoweb.operations.backups.restoring import restore_backup

        tally = _copy(restore_backup, arguments.file, console)
    message = N_("The backup has been restored and checked. Rows: {rows}. Files: {files}.")
    console.tell(message, rows=tally.rows, files=tally.files)
    return INCOMPLETE if tally.missing else 0


def _copy(action: Callable[[Path], Tally], path: Path, console: Console) -> Tally:
    try:
        tally = action(path)
    except OSError as error:
        raise Refusal(NOT_COPIED(path=str(path), reason=error.strerror or str(error))) from None
    for name in tally.missing:
        console.warning(FILE_LOST(name=name))
    return tally
