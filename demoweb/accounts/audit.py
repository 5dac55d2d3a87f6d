"""The audit log, to which entries can only be added."""

import re

from django.db.models import Model, QuerySet

from demoweb.accounts.access import require, require_staff
from demoweb.accounts.models import Action, AuditEntry, Role, User, Workspace

UNSTORABLE = re.compile("[\x00\ud800-\udfff]")
"""PostgreSQL refuses these characters, and an odd file name must not keep a deed off the log."""


def record(
    action: Action | str,
    *,
    by: User | None,
    workspace: Workspace | None,
    subject: Model | None = None,
    **details: object,
) -> AuditEntry:
    """Call it in the transaction of the deed. `details` never hold data or secrets."""
    return AuditEntry.objects.create(
        action=Action(action),
        actor=by.username if by else "",
        workspace_id=workspace.pk if workspace else None,
        subject_kind=str(subject._meta.model_name) if subject else "",
        subject_id=str(subject.pk) if subject else "",
        subject_name=_storable(str(subject)) if subject else "",
        details={key: _plain(value) for key, value in details.items()},
    )


def entries_of(workspace: Workspace | None, *, by: User) -> QuerySet[AuditEntry]:
    """A workspace's log for its admins, or with `None` that of accounts for the server's."""
    if workspace is None:
        require_staff(by)
    else:
        require(by, workspace, Role.ADMIN)
    return AuditEntry.objects.filter(workspace_id=workspace.pk if workspace else None)


def _plain(value: object) -> object:
    match value:
        case None | bool() | int():
            return value
        case list() | tuple():
            return [_plain(each) for each in value]
        case dict():
            return {_storable(str(key)): _plain(each) for key, each in value.items()}
        case _:
            return _storable(str(value))


def _storable(text: str) -> str:
    return UNSTORABLE.sub("\ufffd", text)
