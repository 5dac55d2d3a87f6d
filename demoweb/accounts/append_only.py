"""Triggers by which the database itself refuses to change or remove an entry of the audit log.

They are put in place after every `migrate`, not by one migration: SQLite loses a table's triggers
whenever a later migration alters the table.
"""

from collections.abc import Iterator
from contextlib import contextmanager

from django.db import DEFAULT_DB_ALIAS, connections, transaction

TABLE = "accounts_auditentry"
REASON = "The audit log is append-only."
_ABORT = f"BEGIN SELECT RAISE(ABORT, '{REASON}'); END"
_CALL = "EXECUTE FUNCTION audit_refuse()"
TRIGGERS = {
    "sqlite": {
        "audit_no_update": f"BEFORE UPDATE ON {TABLE} {_ABORT}",
        "audit_no_delete": f"BEFORE DELETE ON {TABLE} {_ABORT}",
        # INSERT OR REPLACE removes a row without firing the trigger on DELETE.
        "audit_no_replace": (
            f"BEFORE INSERT ON {TABLE} WHEN NEW.id IN (SELECT id FROM {TABLE}) {_ABORT}"
        ),
    },
    "postgresql": {
        "audit_no_change": f"BEFORE UPDATE OR DELETE ON {TABLE} FOR EACH ROW {_CALL}",
        "audit_no_truncate": f"BEFORE TRUNCATE ON {TABLE} {_CALL}",
    },
}
PRESENT = {
    "sqlite": f"SELECT name FROM sqlite_master WHERE type = 'trigger' AND tbl_name = '{TABLE}'",
    "postgresql": f"SELECT tgname FROM pg_trigger WHERE tgrelid = '{TABLE}'::regclass",
}
FUNCTION = f"""
    CREATE OR REPLACE FUNCTION audit_refuse() RETURNS trigger LANGUAGE plpgsql AS
    $$ BEGIN RAISE integrity_constraint_violation USING MESSAGE = '{REASON}'; END $$
"""


def guard(using: str = DEFAULT_DB_ALIAS, **signal: object) -> None:
    connection = connections[using]
    if TABLE not in connection.introspection.table_names():
        return
    with connection.cursor() as cursor:
        cursor.execute(PRESENT[connection.vendor])
        missing = TRIGGERS[connection.vendor].keys() - {name for (name,) in cursor.fetchall()}
        if missing and connection.vendor == "postgresql":
            cursor.execute(FUNCTION)
        for name in sorted(missing):
            cursor.execute(f"CREATE TRIGGER {name} {TRIGGERS[connection.vendor][name]}")


@contextmanager
def unguarded(using: str = DEFAULT_DB_ALIAS) -> Iterator[None]:
    """For emptying the whole database. No other connection ever sees the log unguarded."""
    connection = connections[using]
    on_table = f" ON {TABLE}" if connection.vendor == "postgresql" else ""
    with transaction.atomic(using):
        with connection.cursor() as cursor:
            for name in TRIGGERS[connection.vendor]:
                cursor.execute(f"DROP TRIGGER IF EXISTS {name}{on_table}")
        yield
        guard(using)
