"""Making workspaces, and changing their settings and members. None is left without an admin."""

from django.db import transaction
from django.db.models import Exists, OuterRef, QuerySet

from demoweb.accounts.access import lock, require, require_account, require_staff
from demoweb.accounts.audit import UNSTORABLE, record
from demoweb.accounts.models import Action, Invitation, Membership, Role, User, Workspace
from methods.core.language import N_
from methods.core.problems import Problem, Refusal

BAD_NAME = Problem("bad_name", N_("Give a name of 1 to {longest} characters."))
BAD_MINIMUM = Problem(
    "bad_minimum_count", N_("The minimum count must be a whole number from 0 to {largest}.")
)
LAST_ADMIN = Problem(
    "last_admin", N_("A workspace needs an admin. Make another member an admin first.")
)
OWN_WORKSPACE = Problem(
    "own_workspace", N_("This is the personal workspace of {name}, who stays its admin.")
)
NO_MEMBER = Problem("no_member", N_("{name} is not a member of this workspace. Invite them."))
HAS_ADMIN = Problem("has_admin", N_("This workspace has an admin. Ask them to change the role."))
LARGEST_MINIMUM = 1000


def clean_name(name: str, longest: int) -> str:
    name = " ".join(name.split())
    if not 0 < len(name) <= longest or UNSTORABLE.search(name):
        raise Refusal(BAD_NAME(longest=longest))
    return name


@transaction.atomic
def create_workspace(*, name: str, by: User) -> Workspace:
    require_account(by)
    workspace = Workspace.objects.create(name=clean_name(name, 200))
    record(Action.CREATE, by=by, workspace=workspace, subject=workspace)
    add_member(workspace, by, Role.ADMIN, by=by)
    return workspace


@transaction.atomic
def change_workspace(workspace: Workspace, *, name: str, minimum_count: int, by: User) -> None:
    lock(workspace)
    require(by, workspace, Role.ADMIN)
    require_account(by)
    if not 0 <= minimum_count <= LARGEST_MINIMUM:
        raise Refusal(BAD_MINIMUM(largest=LARGEST_MINIMUM))
    workspace.refresh_from_db()
    for key, new in {"name": clean_name(name, 200), "minimum_count": minimum_count}.items():
        if (old := getattr(workspace, key)) != new:
            setattr(workspace, key, new)
            workspace.save(update_fields=[key])
            record(
                Action.CHANGE,
                by=by,
                workspace=workspace,
                subject=workspace,
                setting=key,
                old=old,
                new=new,
            )


def memberships_of(user: User) -> QuerySet[Membership]:
    """Without the workspaces of other users who are guests, of which a trainer has dozens."""
    of_guests = Workspace.objects.filter(owner__is_guest=True).exclude(owner=user)
    own = Membership.objects.filter(user=user).exclude(workspace__in=of_guests)
    return own.select_related("workspace__owner").order_by("workspace__name", "pk")


def members_of(workspace: Workspace) -> QuerySet[Membership]:
    members = Membership.objects.filter(workspace=workspace).select_related("user")
    return members.order_by("user__username")


def add_member(workspace: Workspace, user: User, role: Role, *, by: User, **how: str) -> None:
    """For callers who have checked that `by` may, in their own transaction."""
    Membership.objects.create(user=user, workspace=workspace, role=role)
    record(Action.ROLE, by=by, workspace=workspace, subject=user, old=None, new=role, **how)


@transaction.atomic
def set_role(workspace: Workspace, member: User, role: Role | None, *, by: User) -> None:
    """`None` removes the member. Anyone may remove themselves."""
    lock(workspace)
    require(by, workspace, Role.VIEWER if member == by and role is None else Role.ADMIN)
    if role != Role.ADMIN and member.pk == workspace.owner_id:
        raise Refusal(OWN_WORKSPACE(name=member.username))
    if role != Role.ADMIN and [each.user for each in _admins(workspace)] == [member]:
        raise Refusal(LAST_ADMIN())
    _change_role(workspace, member, role, by)


def without_admin() -> QuerySet[Workspace]:
    """Those that still have active members, after their last admin was deactivated."""
    inhabited = Workspace.objects.filter(members__is_active=True).exclude(owner__is_guest=True)
    return inhabited.exclude(Exists(_admins(OuterRef("pk")))).distinct()


@transaction.atomic
def appoint_admin(workspace: Workspace, member: User, *, by: User) -> None:
    """The server's administrator chooses among the members, and gains no access."""
    require_staff(by)
    lock(workspace)
    if not without_admin().contains(workspace):
        raise Refusal(HAS_ADMIN())
    _change_role(workspace, member, Role.ADMIN, by)


def _admins(workspace: Workspace | OuterRef) -> QuerySet[Membership]:
    return Membership.objects.filter(workspace=workspace, role=Role.ADMIN, user__is_active=True)


def _change_role(workspace: Workspace, member: User, role: Role | None, by: User) -> None:
    membership = members_of(workspace).filter(user=member).first()
    if membership is None:
        raise Refusal(NO_MEMBER(name=member.username))
    if role == membership.role:
        return
    record(Action.ROLE, by=by, workspace=workspace, subject=member, old=membership.role, new=role)
    # Or a former admin could come back by an invitation of their own.
    Invitation.objects.filter(workspace=workspace, invited_by=member).delete()
    if role is None:
        membership.delete()
    else:
        membership.role = Role(role)
        membership.save(update_fields=["role"])
