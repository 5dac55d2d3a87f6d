"""Invitations. Their link adds its bearer to a workspace, and never opens anyone's account."""

from datetime import timedelta

from django.db import transaction
from django.db.models import QuerySet
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _

from demoweb.accounts import mail
from demoweb.accounts.access import lock, require, require_account, role_of
from demoweb.accounts.audit import record
from demoweb.accounts.models import Action, Invitation, Role, User, Workspace
from demoweb.accounts.services import digest_of, new_secret, own_workspace
from demoweb.accounts.workspaces import add_member, clean_name
from methods.core.language import N_
from methods.core.problems import Problem, Refusal

SPENT = Problem(
    "invitation_spent",
    N_("This invitation has been used, withdrawn or has expired. Ask for a new one."),
)
ALREADY_MEMBER = Problem(
    "already_member",
    N_("You are a member of this workspace already. The invitation is still good for another."),
)
LIFETIME = timedelta(days=7)


def pending() -> QuerySet[Invitation]:
    fresh = Invitation.objects.filter(created_at__gte=timezone.now() - LIFETIME)
    return fresh.filter(invited_by__is_active=True).order_by("created_at")


def find(secret: str) -> Invitation | None:
    return pending().filter(digest=digest_of(secret)).first()


def invite(workspace: Workspace, *, invitee: str, role: Role, by: User) -> tuple[str, bool]:
    """The path of the link, and whether it was also sent by mail."""
    secret = new_secret()
    with transaction.atomic():
        lock(workspace)
        require(by, workspace, Role.ADMIN)
        require_account(by)
        invitation = Invitation.objects.create(
            workspace=workspace,
            role=Role(role),
            invitee=clean_name(invitee, 254),
            invited_by=by,
            digest=digest_of(secret),
        )
        record(Action.INVITE, by=by, workspace=workspace, subject=invitation, role=role)
    path = reverse("accounts:invitation", args=[secret])
    text = _("%(user)s invites you to the workspace “%(name)s”. This link works once, for 7 days:")
    text %= {"user": by.username, "name": workspace.name}
    return path, mail.send_link(invitation.invitee, _("An invitation to Demoweb"), text, path)


@transaction.atomic
def revoke(invitation: Invitation, *, by: User) -> None:
    require(by, invitation.workspace, Role.ADMIN)
    record(Action.REVOKE, by=by, workspace=invitation.workspace, subject=invitation)
    invitation.delete()


@transaction.atomic
def accept(invitation: Invitation, *, by: User) -> Workspace:
    require_account(by)
    workspace = invitation.workspace
    lock(workspace)
    if role_of(by, workspace):
        raise Refusal(ALREADY_MEMBER())
    if not pending().filter(pk=invitation.pk).delete()[0]:
        raise Refusal(SPENT())
    add_member(
        workspace,
        by,
        Role(invitation.role),
        by=by,
        invited_as=invitation.invitee,
        invited_by=invitation.invited_by.username,
    )
    return workspace


@transaction.atomic
def accept_as_newcomer(invitation: Invitation, *, newcomer: User) -> Workspace:
    """`newcomer` is not saved yet, and stays so unless the invitation is still good."""
    newcomer.save()
    own_workspace(newcomer)
    record(
        Action.CREATE,
        by=newcomer,
        workspace=None,
        subject=newcomer,
        invited_by=invitation.invited_by.username,
    )
    return accept(invitation, by=newcomer)
