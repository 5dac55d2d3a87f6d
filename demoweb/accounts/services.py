"""Making users, and issuing and checking their secrets."""

import hashlib
import secrets
from datetime import timedelta

from django.contrib.auth.hashers import make_password
from django.core.exceptions import ValidationError
from django.db import transaction
from django.http import HttpRequest
from django.urls import reverse
from django.utils import timezone

from demoweb.accounts.models import ApiToken, SignInLink, User, Workspace
from methods.core.language import N_
from methods.core.problems import Problem, Refusal

UNKNOWN_USER = Problem("unknown_user", N_("There is no user “{name}”. Add --create to make one."))
BAD_USER_NAME = Problem(
    "bad_user_name", N_("“{name}” cannot be a user's name. Use letters, digits and @ . + - _ only.")
)
LINK_LIFETIME = timedelta(hours=12)
USE_NOTED_EVERY = timedelta(minutes=1)
OWNER = "owner"


def find_user(name: str, *, create: bool = False) -> User:
    """A user that is made here has no password until one is set."""
    try:
        User(username=name, password="-").clean_fields()
    except ValidationError:
        raise Refusal(BAD_USER_NAME(name=name)) from None
    if not (create or User.objects.filter(username=name).exists()):
        raise Refusal(UNKNOWN_USER(name=name))
    user, _ = User.objects.get_or_create(username=name, defaults={"password": make_password(None)})
    own_workspace(user)
    return user


def is_name_free(name: str) -> bool:
    """`OWNER` is kept back, since whoever has that name becomes an administrator on a laptop."""
    return name.lower() != OWNER and not User.objects.filter(username__iexact=name).exists()


def own_workspace(user: User) -> Workspace:
    if workspace := Workspace.objects.filter(owner=user).first():
        return workspace
    with transaction.atomic():
        workspace, _ = Workspace.objects.get_or_create(owner=user, defaults={"name": user.username})
        workspace.members.add(user)
    return workspace


def user_of(request: HttpRequest) -> User:
    """The user of a request that has passed `login_required` or the API's token check."""
    assert isinstance(request.user, User)
    return request.user


def issue_token(user: User, name: str = "") -> str:
    secret = f"dw_{new_secret()}"
    ApiToken.objects.create(user=user, name=name, digest=digest_of(secret))
    return secret


def user_with_token(secret: str) -> User | None:
    tokens = ApiToken.objects.select_related("user").filter(user__is_active=True)
    token = tokens.filter(digest=digest_of(secret), user__is_guest=False).first()
    if token is None:
        return None
    now = timezone.now()
    if token.last_used_at is None or now - token.last_used_at > USE_NOTED_EVERY:
        ApiToken.objects.filter(pk=token.pk).update(last_used_at=now)
    return token.user


def issue_sign_in_path(user: User) -> str:
    secret = new_secret()
    SignInLink.objects.create(user=user, digest=digest_of(secret))
    return reverse("accounts:link", args=[secret])


def redeem_link(secret: str) -> User | None:
    """The link's user, for the one caller who is first to use it."""
    SignInLink.objects.filter(created_at__lt=timezone.now() - LINK_LIFETIME).delete()
    links = SignInLink.objects.filter(digest=digest_of(secret))
    link = links.select_related("user").first()
    deleted, _ = links.delete()
    return link.user if link and deleted and link.user.is_active else None


def new_secret() -> str:
    return secrets.token_urlsafe(32)


def digest_of(secret: str) -> str:
    return hashlib.sha256(secret.encode(errors="replace")).hexdigest()
