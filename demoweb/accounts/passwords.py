"""Setting and resetting passwords.

A reset link opens the whole account, with every workspace that it belongs to. So it goes to the
user's own address or comes from an administrator of the server, never from a workspace's admin.
"""

from datetime import timedelta

from axes.utils import reset as lift_lockout
from django.contrib.auth.password_validation import validate_password
from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.db.models import QuerySet
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _

from demoweb.accounts import mail
from demoweb.accounts.access import require_account, require_staff
from demoweb.accounts.audit import record
from demoweb.accounts.models import Action, ResetLink, SignInLink, User
from demoweb.accounts.services import digest_of, new_secret
from methods.core.language import N_
from methods.core.problems import Problem, Refusal

SPENT = Problem("link_spent", N_("That link has been used or has expired."))
LIFETIME = timedelta(hours=24)
BETWEEN_MAILS = timedelta(minutes=5)


def may_have_password(user: User) -> bool:
    """One who came by the provider must not outlast their account there by a password here."""
    return not user.is_guest and (user.has_usable_password() or not user.identities.exists())


def change_password(password: str, *, by: User) -> None:
    require_account(by)
    if not may_have_password(by):
        raise PermissionDenied(
            _("You sign in through your organisation, which keeps the password.")
        )
    _set_password(by, password)


@transaction.atomic
def change_address(email: str, *, by: User) -> None:
    require_account(by)
    by.email = email
    by.save(update_fields=["email"])
    ResetLink.objects.filter(user=by).delete()
    record(Action.CHANGE, by=by, workspace=None, subject=by, setting="email")


@transaction.atomic
def issue_reset_path(user: User, *, by: User | None) -> str:
    """`by` is `None` for the command line and for the user's own request by mail."""
    if by:
        require_staff(by)
    require_account(user)
    secret = new_secret()
    ResetLink.objects.create(user=user, digest=digest_of(secret))
    record(Action.RESET, by=by, workspace=None, subject=user)
    return reverse("accounts:reset", args=[secret])


def mail_reset_links(email: str) -> None:
    """It tells the caller nothing, so that no one learns who has an account."""
    if not (email and mail.is_available()):
        return
    lately = ResetLink.objects.filter(created_at__gte=timezone.now() - BETWEEN_MAILS)
    users = User.objects.filter(email__iexact=email, is_active=True)
    for user in filter(may_have_password, users.exclude(pk__in=lately.values("user"))):
        text = _(
            "This link sets a new password for %(user)s. It works once, for 24 hours. "
            "If you did not ask for it, ignore it."
        )
        path = issue_reset_path(user, by=None)
        mail.send_link(user.email, _("Your Demoweb password"), text % {"user": user}, path)


def user_to_reset(secret: str) -> User | None:
    link = _links(secret).first()
    return link.user if link else None


@transaction.atomic
def reset_password(secret: str, password: str) -> User:
    user = user_to_reset(secret)
    if not (user and _links(secret).delete()[0]):
        raise Refusal(SPENT())
    _set_password(user, password)
    lift_lockout(username=user.username)
    return user


def _links(secret: str) -> QuerySet[ResetLink]:
    fresh = ResetLink.objects.filter(created_at__gte=timezone.now() - LIFETIME)
    return fresh.filter(digest=digest_of(secret), user__is_active=True, user__is_guest=False)


@transaction.atomic
def _set_password(user: User, password: str) -> None:
    """This ends the user's other sessions, and spends every link to the account."""
    validate_password(password, user)
    user.set_password(password)
    user.save(update_fields=["password"])
    for kind in (ResetLink, SignInLink):
        kind.objects.filter(user=user).delete()
    record(Action.PASSWORD, by=user, workspace=None, subject=user)
