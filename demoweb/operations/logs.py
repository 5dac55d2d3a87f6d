"""The log: one JSON object to a line, with neither users' data nor secrets.

An exception is logged by its type and place but never its text, which may quote a cell, a query
or a password. The text that a library fills into its messages is left out too: it may be the
path of a sign-in link, or a password typed for a name.
"""

import errno
import json
import logging
import traceback
from collections.abc import Iterator, Mapping
from datetime import UTC, datetime
from pathlib import PurePath
from typing import Any
from uuid import UUID

WITHHELD = "…"
FIXED_WORDING = ("demoweb", "celery", "kombu")
"""The loggers whose messages hold nothing of a user's until their arguments are filled in."""
LISTENER = ("waitress", "server")
"""It says that connections have run out. The rest of waitress writes paths into its messages."""


class JsonFormatter(logging.Formatter):
    def format(self, record: logging.LogRecord) -> str:
        entry: dict[str, Any] = {
            "time": datetime.fromtimestamp(record.created, UTC).isoformat(timespec="milliseconds"),
            "level": record.levelname,
            "logger": record.name,
            "place": f"{record.module}:{record.lineno}",
            "message": _message(record),
            **getattr(record, "fields", {}),
        }
        if match := getattr(getattr(record, "request", None), "resolver_match", None):
            entry["route"] = match.route
        if record.exc_info and record.exc_info[1]:
            entry["exceptions"] = [_described(each) for each in _chain(record.exc_info[1])]
        return json.dumps(entry, default=str)


def _message(record: logging.LogRecord) -> str:
    package = record.name.partition(".")[0]
    if not isinstance(record.msg, str):
        return str(_harmless(record.msg, own=False))
    if not record.args:
        is_fixed = package in FIXED_WORDING or (package, record.module) == LISTENER
        return record.msg if is_fixed else WITHHELD
    own = package == "demoweb"
    try:
        if isinstance(record.args, Mapping):
            return record.msg % {name: _harmless(each, own) for name, each in record.args.items()}
        return record.msg % tuple(_harmless(each, own) for each in record.args)
    except (TypeError, ValueError, KeyError):
        return record.msg


def _harmless(value: object, own: bool) -> object:
    if isinstance(value, BaseException):
        return type(value).__name__
    return (
        value if isinstance(value, int | float | UUID) or (own and type(value) is str) else WITHHELD
    )


def _chain(error: BaseException | None) -> Iterator[BaseException]:
    seen = set()
    while error is not None and id(error) not in seen:
        seen.add(id(error))
        yield error
        error = error.__cause__ or error.__context__


def _described(error: BaseException) -> dict[str, Any]:
    system = errno.errorcode.get(error.errno or 0) if isinstance(error, OSError) else None
    code = system or getattr(error, "sqlstate", None) or getattr(error, "sqlite_errorname", None)
    frames = [
        f"{'/'.join(PurePath(frame.f_code.co_filename).parts[-3:])}:{line} {frame.f_code.co_name}"
        for frame, line in traceback.walk_tb(error.__traceback__)
    ]
    return {"type": type(error).__name__, "code": code, "frames": frames}
