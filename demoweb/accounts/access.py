"""Who may do what, and in which workspace a visitor is working."""

from django.core.exceptions import PermissionDenied
from django.http import HttpRequest
from django.middleware.csrf import rotate_token
from django.utils.translation import gettext as _

from demoweb.accounts.models import Membership, Role, User, Workspace
from demoweb.accounts.services import own_workspace, user_of

CHOSEN = "workspace"
"""The session's key for the id of the current workspace."""


def role_of(user: User, workspace: Workspace) -> Role | None:
    """Read afresh each time, so that a change of role holds from the next request on."""
    membership = Membership.objects.filter(user=user, workspace=workspace, user__is_active=True)
    role = membership.values_list("role", flat=True).first()
    return Role(role) if role else None


def may(user: User, workspace: Workspace, role: Role) -> bool:
    held = role_of(user, workspace)
    return held is not None and held.covers(role)


def require(user: User, workspace: Workspace, role: Role) -> None:
    if not may(user, workspace, role):
        message = _("This needs the role “%(role)s”. Ask an admin of the workspace.")
        raise PermissionDenied(message % {"role": role.label})


def require_staff(user: User) -> None:
    if not (user.is_staff and user.is_active):
        raise PermissionDenied(_("Only an administrator of the server can do this."))


def require_account(user: User) -> None:
    if user.is_guest:
        raise PermissionDenied(_("A guest can use their own workspace and nothing else."))


def current_workspace(request: HttpRequest) -> Workspace:
    """The one that the user last switched to, while they belong to it; otherwise their own."""
    user, chosen = user_of(request), request.session.get(CHOSEN)
    return (chosen and user.workspaces.filter(pk=chosen).first()) or own_workspace(user)


def switch_workspace(request: HttpRequest, workspace: Workspace) -> None:
    require(user_of(request), workspace, Role.VIEWER)
    if workspace != current_workspace(request):
        # A form still open in another tab must expire, or its upload would reach the wrong team.
        rotate_token(request)
    request.session[CHOSEN] = str(workspace.pk)
    User.objects.filter(pk=user_of(request).pk).update(last_workspace_id=workspace.pk)


def resume_workspace(request: HttpRequest, user: User, **signal: object) -> None:
    """On signing in only: a switch on another computer must not move a session that is open."""
    if user.last_workspace_id:
        request.session[CHOSEN] = str(user.last_workspace_id)


def lock(workspace: Workspace) -> None:
    """Make changes of members, approvals and deletions take turns, until the transaction ends."""
    Workspace.objects.select_for_update(no_key=True).get(pk=workspace.pk)


def client_address(request: HttpRequest) -> str | None:
    return request.META.get("REMOTE_ADDR")
