"""The code flow of OpenID Connect, by mozilla-django-oidc, with the checks that it leaves out."""

import logging
from functools import cache
from typing import Any

import jwt
import requests
from django.conf import settings
from django.core.exceptions import SuspiciousOperation
from django.http import HttpRequest
from django.http.response import HttpResponseBase
from django.utils.crypto import constant_time_compare
from mozilla_django_oidc.auth import OIDCAuthenticationBackend
from mozilla_django_oidc.views import OIDCAuthenticationCallbackView, OIDCAuthenticationRequestView

from demoweb.accounts.identities import linking_key, user_of_identity
from demoweb.accounts.models import User
from methods.core.language import N_
from methods.core.problems import Problem, Refusal

FAILED = Problem(
    "provider_failed",
    N_("Signing in through {name} did not succeed. Try again, or tell an administrator."),
)
DISCOVERED = {
    "OIDC_OP_AUTHORIZATION_ENDPOINT": "authorization_endpoint",
    "OIDC_OP_TOKEN_ENDPOINT": "token_endpoint",
    "OIDC_OP_USER_ENDPOINT": "userinfo_endpoint",
    "OIDC_OP_JWKS_ENDPOINT": "jwks_uri",
}
FAULTS = (requests.RequestException, jwt.PyJWTError, SuspiciousOperation, KeyError)
LINKING = "oidc_linking"
logger = logging.getLogger(__name__)


def leave(request: HttpRequest) -> HttpResponseBase:
    """Reached by a link, not a form: the policy's form-action would stop the redirect."""
    wanted = constant_time_compare(request.GET.get("link", ""), linking_key(request))
    request.session[LINKING] = wanted and request.user.is_authenticated
    return _step(Leave, request)


def come_back(request: HttpRequest) -> HttpResponseBase:
    if "error" in request.GET:  # on which the library would sign the user out
        raise Refusal(FAILED(name=settings.OIDC_NAME))
    return _step(ComeBack, request)


def _step(view: Any, request: HttpRequest) -> HttpResponseBase:
    try:
        response: HttpResponseBase = view.as_view()(request)
    except FAULTS as error:
        # The text of a provider's error can quote the code; that of our own checks cannot.
        reason = str(error) if isinstance(error, SuspiciousOperation) else type(error).__name__
        logger.warning("OpenID Connect sign-in failed: %s", reason)
        raise Refusal(FAILED(name=settings.OIDC_NAME)) from None
    return response


@cache
def discover(issuer: str) -> dict[str, Any]:
    address = f"{issuer.rstrip('/')}/.well-known/openid-configuration"
    answer = requests.get(address, timeout=settings.OIDC_TIMEOUT)
    answer.raise_for_status()
    provider: dict[str, Any] = answer.json()
    if provider["issuer"] != issuer:
        raise SuspiciousOperation(f"DEMOWEB_OIDC_ISSUER should be {provider['issuer']!r}.")
    return provider


class Discovered:
    @staticmethod
    def get_settings(name: str, *default: Any) -> Any:
        if name in DISCOVERED:
            return discover(settings.OIDC_ISSUER)[DISCOVERED[name]]
        if name == "OIDC_TOKEN_USE_BASIC_AUTH":
            offered = discover(settings.OIDC_ISSUER).get(
                "token_endpoint_auth_methods_supported", []
            )
            return "client_secret_post" not in offered
        return getattr(settings, name, *default)


class Leave(Discovered, OIDCAuthenticationRequestView):  # type: ignore[misc]
    pass


class ComeBack(OIDCAuthenticationCallbackView):  # type: ignore[misc]
    def login_failure(self) -> HttpResponseBase:
        raise Refusal(FAILED(name=settings.OIDC_NAME))


class Client(Discovered, OIDCAuthenticationBackend):  # type: ignore[misc]
    """It fails by raising. `None` would count towards a lockout shared by the whole address."""

    def get_or_create_user(self, access_token: str, id_token: str, payload: dict[str, Any]) -> User:
        check_addressed_to_us(payload)
        claims = self.get_userinfo(access_token, id_token, payload)
        if claims.get("sub") != payload["sub"]:
            raise jwt.exceptions.InvalidSubjectError
        linking = self.request.session.pop(LINKING, False)
        return user_of_identity(claims | payload, link_to=self.request.user if linking else None)


def check_addressed_to_us(payload: dict[str, Any]) -> None:
    """The library checks the signature, expiry and nonce, but neither issuer nor audience."""
    if payload["iss"] != settings.OIDC_ISSUER:
        raise jwt.InvalidIssuerError
    audience = payload["aud"] if isinstance(payload["aud"], list) else [payload["aud"]]
    ours = settings.OIDC_RP_CLIENT_ID
    if ours not in audience or payload.get("azp", ours) != ours:
        raise jwt.InvalidAudienceError
