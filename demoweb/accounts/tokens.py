"""A user's API tokens: named, listed and revoked."""

from django.db import transaction
from django.db.models import QuerySet

from demoweb.accounts.access import require_account
from demoweb.accounts.audit import record
from demoweb.accounts.models import Action, ApiToken, User
from demoweb.accounts.services import issue_token
from demoweb.accounts.workspaces import clean_name


def tokens_of(user: User) -> QuerySet[ApiToken]:
    require_account(user)
    return ApiToken.objects.filter(user=user).order_by("-created_at")


@transaction.atomic
def create_token(*, name: str, by: User) -> str:
    """The secret, which cannot be shown again."""
    require_account(by)
    name = clean_name(name, 100)
    record(Action.CREATE, by=by, workspace=None, subject=by, token=name)
    return issue_token(by, name)


@transaction.atomic
def revoke_token(token_id: int, *, by: User) -> None:
    """Another user's token is left alone, as if it were gone already."""
    if token := tokens_of(by).filter(pk=token_id).first():
        record(Action.REVOKE, by=by, workspace=None, subject=by, token=token.name)
        token.delete()
