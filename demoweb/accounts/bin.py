"""The bin. What is outside it never uses what is inside, so nothing kept loses its evidence."""

import logging
from collections.abc import Sequence
from datetime import datetime
from functools import partial

from django.db import IntegrityError, transaction
from django.db.models import FileField, ProtectedError
from django.db.models.fields.files import FieldFile
from django.utils import timezone

from demoweb.accounts.access import lock, require
from demoweb.accounts.audit import record
from demoweb.accounts.models import Action, Owned, Role, User, Workspace
from demoweb.accounts.uses import is_held, kinds, versions_of, with_parts, with_sources, with_users
from methods.core.language import N_
from methods.core.problems import Problem, Refusal

APPROVED = Problem(
    "approved",
    N_("“{name}” is approved. An approved run and all that it was made from cannot be deleted."),
)
IN_USE = Problem("in_use", N_("“{name}” is used by “{user}”. Delete that first."))
UNFINISHED = Problem("unfinished", N_("“{name}” has not finished. Wait for it, or cancel it."))
NOT_IN_BIN = Problem("not_in_bin", N_("“{name}” is not in the bin. Put it there first."))
NAME_TAKEN = Problem(
    "name_taken",
    N_("“{name}” cannot be restored while another has its name. Delete that one first."),
)
logger = logging.getLogger(__name__)


def contents(workspace: Workspace) -> list[Owned]:
    """The latest first. A dataset stands for its earlier versions."""
    newest: dict[object, Owned] = {}
    for kind in kinds().values():
        binned = kind._base_manager.filter(workspace=workspace, binned_at__isnull=False)
        for thing in binned.order_by("created_at"):
            newest[getattr(thing, "lineage", thing.pk)] = thing
    return sorted(newest.values(), key=lambda each: (each.binned_at, each.created_at), reverse=True)


def goes_to_bin(thing: Owned) -> list[Owned]:
    """The thing with its versions and all that uses them. Refused if any of these must stay."""
    things = with_users(thing)
    for each in things:
        if is_held(each):
            raise Refusal(APPROVED(name=str(each)))
        if getattr(each, "is_unfinished", False):
            raise Refusal(UNFINISHED(name=str(each)))
        if finding := getattr(each, "bin_refusal", None):
            raise Refusal(finding)
    return [each for each in things if each.binned_at is None]


@transaction.atomic
def put_in_bin(thing: Owned, *, by: User, along: Sequence[object] = ()) -> list[Owned]:
    """`along` holds the ids of what uses the thing, which the user has agreed to bin too."""
    thing = _locked(thing, by, Role.ANALYST)
    things = goes_to_bin(thing)
    agreed = {*map(str, along), *(str(each.pk) for each in versions_of(thing))}
    for each in things:
        if str(each.pk) not in agreed:
            raise Refusal(IN_USE(name=str(thing), user=str(each)))
    _mark(things, timezone.now(), Action.BIN, by)
    return things


@transaction.atomic
def restore(thing: Owned, *, by: User) -> list[Owned]:
    """Bring it back with what went to the bin with it, and with all that these were made from."""
    thing = _locked(thing, by, Role.ANALYST)
    if thing.binned_at is None:
        raise Refusal(NOT_IN_BIN(name=str(thing)))
    together = [each for each in with_users(thing) if each.binned_at == thing.binned_at]
    needed = dict.fromkeys(source for each in together for source in with_sources(each))
    things = [each for each in needed if each.binned_at]
    try:
        _mark(things, None, Action.RESTORE, by)
    except IntegrityError:
        raise Refusal(NAME_TAKEN(name=str(thing))) from None
    return things


def goes_for_good(thing: Owned) -> list[Owned]:
    """The thing with its versions and all that uses them, which must all be in the bin."""
    if thing.binned_at is None:
        raise Refusal(NOT_IN_BIN(name=str(thing)))
    for kept in goes_to_bin(thing):
        raise Refusal(IN_USE(name=str(thing), user=str(kept)))
    return with_users(thing)


@transaction.atomic
def purge(thing: Owned, *, by: User) -> list[Owned]:
    """Delete rows and files for good. The log keeps their names and SHA-256."""
    things = goes_for_good(_locked(thing, by, Role.ADMIN))
    for each in things:
        hashes = {key: said for key, said in vars(each).items() if key.endswith("sha256") and said}
        record(Action.DELETE, by=by, workspace=each.workspace, subject=each, **hashes)
    _destroy(things)
    return things


@transaction.atomic
def erase_workspace(workspace: Workspace, *, by: User | None) -> None:
    """Delete it with all that it holds, unless a run is approved. The caller checks who may."""
    lock(workspace)
    things = [
        each for kind in kinds().values() for each in kind._base_manager.filter(workspace=workspace)
    ]
    for held in filter(is_held, things):
        raise Refusal(APPROVED(name=str(held)))
    record(Action.DELETE, by=by, workspace=None, subject=workspace, things=len(things))
    _destroy(things)
    workspace.delete()


def _destroy(things: list[Owned]) -> None:
    """The files go last, so that no row is ever left without its own."""
    files = [file for each in things for file in _files_of(each)]
    _delete_rows(things)
    for file in files:
        if not _is_shared(file):
            transaction.on_commit(partial(_delete_file, file))


def _locked(thing: Owned, by: User, role: Role) -> Owned:
    """The thing as it stands once no one else is deleting or approving in its workspace."""
    lock(thing.workspace)
    require(by, thing.workspace, role)
    if fresh := type(thing)._base_manager.filter(pk=thing.pk).first():
        return fresh
    raise Refusal(NOT_IN_BIN(name=str(thing)))


def _mark(things: list[Owned], binned_at: datetime | None, action: Action, by: User) -> None:
    for each in things:
        type(each)._base_manager.filter(pk=each.pk).update(binned_at=binned_at)
        record(action, by=by, workspace=each.workspace, subject=each)


def _delete_rows(things: list[Owned]) -> None:
    """In rounds: a row is protected until those that use it have gone."""
    while things:
        protected = []
        for each in sorted(things, key=lambda each: each.created_at, reverse=True):
            try:
                type(each)._base_manager.filter(pk=each.pk).delete()
            except ProtectedError as error:
                protected.append(each)
                problem = IN_USE(name=str(each), user=str(next(iter(error.protected_objects))))
        if len(protected) == len(things):
            raise Refusal(problem)
        things = protected


def _files_of(thing: Owned) -> list[FieldFile]:
    return [
        file
        for row in with_parts(thing)
        for field in row._meta.fields
        if isinstance(field, FileField) and (file := getattr(row, field.name))
    ]


def _is_shared(file: FieldFile) -> bool:
    return file.field.model._base_manager.filter(**{file.field.name: file.name}).exists()


def _delete_file(file: FieldFile) -> None:
    try:
        file.storage.delete(str(file.name))
    except Exception:  # each storage has errors of its own, and the other files must still go
        logger.exception("The purged file %s is still in storage: remove it by hand.", file.name)
