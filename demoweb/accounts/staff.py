"""What administrators of the server do to accounts."""

from django.db import transaction

from demoweb.accounts.access import require_account, require_staff
from demoweb.accounts.audit import record
from demoweb.accounts.models import Action, ApiToken, Invitation, ResetLink, SignInLink, User
from demoweb.accounts.services import OWNER, find_user
from demoweb.accounts.sessions import end_sessions
from methods.core.language import N_
from methods.core.problems import Problem, Refusal

NOT_ONESELF = Problem(
    "not_oneself", N_("You cannot do this to your own account. Ask another administrator.")
)


@transaction.atomic
def set_active(user: User, active: bool, *, by: User | None) -> None:
    """Deactivating ends sessions, tokens, links and invitations. The user's work stays."""
    _set_flag(user, "is_active", active, by)
    if not active:
        end_sessions(user)
        for kind in (ApiToken, ResetLink, SignInLink):
            kind.objects.filter(user=user).delete()
        Invitation.objects.filter(invited_by=user).delete()


@transaction.atomic
def set_staff(user: User, staff: bool, *, by: User | None) -> None:
    require_account(user)
    _set_flag(user, "is_staff", staff, by)


def laptop_owner() -> User | None:
    """The one user of a personal installation, who administers it. None if others do that."""
    administrators = User.objects.filter(is_staff=True, is_active=True)
    if administrators.exists():
        return administrators.filter(username=OWNER).first()
    owner = find_user(OWNER, create=True)
    set_active(owner, True, by=None)
    set_staff(owner, True, by=None)
    return owner


def _set_flag(user: User, flag: str, value: bool, by: User | None) -> None:
    """`by` is `None` for the command line."""
    if by:
        require_staff(by)
    if by == user:
        raise Refusal(NOT_ONESELF())
    if user.is_staff and not value:
        # They may have kept a link to someone's account, and links do not say who made them.
        ResetLink.objects.all().delete()
    if getattr(user, flag) != value:
        setattr(user, flag, value)
        user.save(update_fields=[flag])
        action = Action.ROLE if flag == "is_staff" else Action.CHANGE
        record(action, by=by, workspace=None, subject=user, **{flag: value})
