"""Rows to JSON lines and back, exactly, for the models as any set of migrations leaves them."""

import base64
import hashlib
import json
from collections.abc import Collection, Iterable, Iterator, Sequence
from datetime import date, time, timedelta
from decimal import Decimal
from itertools import islice
from typing import Any
from uuid import UUID

from django.db import connection, models
from django.db.migrations.loader import MigrationLoader
from django.utils.duration import duration_iso_string

from demoweb.pipeline.archive import NEWER_FORMAT
from methods.core.problems import Refusal

Migration = tuple[str, str]

TRANSIENT = {"runs_runpart", "runs_worker"}
"""Work in hand, which a restored installation does again."""


def models_at(migrations: Collection[Migration]) -> dict[str, Any]:
    """By the name of their table."""
    loader = MigrationLoader(None)
    if not set(migrations) <= loader.graph.nodes.keys():
        raise Refusal(NEWER_FORMAT())
    every = loader.project_state(list(migrations)).apps.get_models(include_auto_created=True)
    return {m._meta.db_table: m for m in every if m._meta.managed and not m._meta.proxy}


def columns_of(model: Any) -> list[str]:
    return [field.attname for field in model._meta.local_concrete_fields if not field.generated]


def dump(model: Any, columns: Sequence[str]) -> Iterator[bytes]:
    for row in model._base_manager.order_by("pk").values_list(*columns).iterator():
        yield json.dumps(row, default=_as_text).encode() + b"\n"


def load(model: Any, columns: Sequence[str], lines: Iterable[bytes]) -> None:
    """Past the models' own saving, which would give the rows today's date."""
    fields, quoted = [model._meta.get_field(name) for name in columns], connection.ops.quote_name
    names = ", ".join(quoted(field.column) for field in fields)
    marks = ", ".join(["%s"] * len(fields))
    rows = (
        [_for_database(*pair) for pair in zip(fields, json.loads(line), strict=True)]
        for line in lines
    )
    with connection.cursor() as cursor:
        while some := list(islice(rows, 500)):
            table = quoted(model._meta.db_table)
            cursor.executemany(f"INSERT INTO {table} ({names}) VALUES ({marks})", some)


def fingerprint(lines: Iterable[bytes]) -> int:
    """Blind to what databases differ in: the order of rows and keys, and a number's spelling."""
    total = 0
    for line in lines:
        row = json.loads(line, parse_int=_number, parse_float=_number)
        total += int.from_bytes(hashlib.sha256(json.dumps(row, sort_keys=True).encode()).digest())
    return total


def _number(text: str) -> str:
    return "{}/{}".format(*Decimal(text).as_integer_ratio())


def _as_text(value: object) -> str:
    match value:
        case date() | time():
            return value.isoformat()
        case timedelta():
            return duration_iso_string(value)
        case UUID() | Decimal():
            return str(value)
        case bytes() | memoryview():
            return base64.b64encode(value).decode()
    raise TypeError(f"A backup has no form for {type(value).__name__}.")


def _for_database(field: Any, value: object) -> Any:
    if value is None and isinstance(field, models.JSONField) and not field.null:
        return field.get_db_prep_value(None, connection)  # JSON's null, not SQL's
    return field.get_db_prep_save(None if value is None else field.to_python(value), connection)
