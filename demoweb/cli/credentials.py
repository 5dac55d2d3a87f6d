"""`token`, `link` and `admin`."""

from argparse import Namespace
from typing import TYPE_CHECKING

from demoweb.cli.console import Console
from demoweb.cli.site import start_django
from demoweb.home import recall_address
from methods.core.language import N_
from methods.core.problems import Problem, Refusal

if TYPE_CHECKING:
    from demoweb.accounts.models import User

NO_FULL_ACCOUNT = Problem(
    "no_full_account", N_("“{name}” is a guest or has been deactivated. Choose another user.")
)


def token(arguments: Namespace, console: Console) -> None:
    user = _user(arguments)
    from demoweb.accounts.tokens import create_token

    print(create_token(name="demoweb token", by=user))


def link(arguments: Namespace, console: Console) -> None:
    user = _user(arguments)
    from demoweb.accounts.audit import record
    from demoweb.accounts.models import Action
    from demoweb.accounts.services import issue_sign_in_path

    record(Action.RESET, by=None, workspace=None, subject=user, command="demoweb link")
    print(recall_address() + issue_sign_in_path(user))


def admin(arguments: Namespace, console: Console) -> None:
    user = _user(arguments)
    from demoweb.accounts.passwords import issue_reset_path
    from demoweb.accounts.staff import set_staff

    set_staff(user, True, by=None)
    print(recall_address() + issue_reset_path(user, by=None))


def _user(arguments: Namespace) -> "User":
    start_django()
    from demoweb.accounts.services import find_user

    user = find_user(arguments.user, create=arguments.create)
    if user.is_guest or not user.is_active:
        raise Refusal(NO_FULL_ACCOUNT(name=user.username))
    return user
