"""Accounts of those who sign in through an OpenID Connect provider."""

import re
from collections.abc import Mapping
from itertools import count
from typing import Any

from django.contrib.auth.backends import ModelBackend
from django.db import transaction
from django.http import HttpRequest
from django.utils.crypto import salted_hmac

from demoweb.accounts.access import require_account
from demoweb.accounts.audit import record
from demoweb.accounts.models import Action, Identity, User
from demoweb.accounts.services import is_name_free, own_workspace
from methods.core.language import N_
from methods.core.problems import Problem, Refusal

DEACTIVATED = Problem(
    "deactivated", N_("This account has been deactivated. Ask an administrator of the server.")
)
IDENTITY_TAKEN = Problem(
    "identity_taken", N_("That sign-in belongs to another account here. Sign out to use it.")
)


class ProviderBackend(ModelBackend):
    """Stands in the settings for the library's backend, which may not be installed."""

    def authenticate(  # type: ignore[override]
        self, request: HttpRequest, *, nonce: str, code_verifier: str
    ) -> User:
        from demoweb.accounts.oidc import Client

        user: User = Client().authenticate(request, nonce=nonce, code_verifier=code_verifier)
        return user


def linking_key(request: HttpRequest) -> str:
    """Shows that the wish to link came from the user's own account page."""
    return salted_hmac("link", request.session.session_key or "", algorithm="sha256").hexdigest()


@transaction.atomic
def user_of_identity(claims: Mapping[str, Any], *, link_to: User | None = None) -> User:
    """Found by issuer and subject alone: a name or an address can pass to another person."""
    who = {"issuer": claims["iss"], "subject": claims["sub"]}
    if known := Identity.objects.filter(**who).first():
        if link_to not in (None, known.user):
            raise Refusal(IDENTITY_TAKEN())
        if not known.user.is_active:
            raise Refusal(DEACTIVATED())
        return known.user
    user = link_to or User.objects.create_user(_free_name(claims))
    require_account(user)
    own_workspace(user)
    identity = Identity.objects.create(user=user, **who)
    action = Action.CHANGE if link_to else Action.CREATE
    record(action, by=user, workspace=None, subject=user, identity=identity)
    return user


def _free_name(claims: Mapping[str, Any]) -> str:
    wanted = User.normalize_username(
        str(claims.get("preferred_username") or claims.get("email") or "")
    )
    stem = re.sub(r"[^\w.@+-]", "", wanted)[:140] or "user"
    return next(filter(is_name_free, (f"{stem}-{n}" if n > 1 else stem for n in count(1))))
