"""Who may sign in, and how."""

import os
from datetime import timedelta
from importlib.util import find_spec
from urllib.parse import unquote, urlsplit

from django.core.exceptions import ImproperlyConfigured

AUTH_USER_MODEL = "accounts.User"
AUTHENTICATION_BACKENDS = [
    "axes.backends.AxesStandaloneBackend",
    "django.contrib.auth.backends.ModelBackend",
    "demoweb.accounts.identities.ProviderBackend",
]
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": f"django.contrib.auth.password_validation.{name}Validator"}
    for name in ("MinimumLength", "CommonPassword")
]
LOGIN_URL = LOGOUT_REDIRECT_URL = "accounts:sign-in"
LOGIN_REDIRECT_URL = "runs:methods"
# By user and address together, so that one person's typing never locks out a room.
AXES_LOCKOUT_PARAMETERS = [["username", "ip_address"]]
AXES_FAILURE_LIMIT = 10
AXES_COOLOFF_TIME = timedelta(minutes=15)
AXES_LOCKOUT_TEMPLATE = "accounts/locked.html"
AXES_RESET_ON_SUCCESS = True
AXES_RESET_COOL_OFF_ON_FAILURE_DURING_LOCKOUT = False
# Never from a header, which a visitor can write. Behind a proxy the web server sets REMOTE_ADDR.
AXES_CLIENT_IP_CALLABLE = "demoweb.accounts.access.client_address"

MAIL_PORTS = {"smtp": 25, "smtp+tls": 587, "smtps": 465}
_BAD_MAIL = ImproperlyConfigured(
    "DEMOWEB_MAIL_URL must be like smtp+tls://USER:PASSWORD@HOST:PORT, or smtp:// or smtps://. "
    "Percent-encode the password."
)
try:
    _mail = urlsplit(os.environ.get("DEMOWEB_MAIL_URL", ""))
    EMAIL_PORT = _mail.port or MAIL_PORTS.get(_mail.scheme, 25)
except ValueError:  # whose text can quote the password
    raise _BAD_MAIL from None
if _mail.geturl() and not (_mail.scheme in MAIL_PORTS and _mail.hostname):
    raise _BAD_MAIL
EMAIL_HOST = _mail.hostname or ""
EMAIL_HOST_USER = unquote(_mail.username or "")
EMAIL_HOST_PASSWORD = unquote(_mail.password or "")
EMAIL_USE_TLS = _mail.scheme == "smtp+tls"
EMAIL_USE_SSL = _mail.scheme == "smtps"
EMAIL_TIMEOUT = 10
DEFAULT_FROM_EMAIL = os.environ.get("DEMOWEB_MAIL_FROM", "")
if EMAIL_HOST and not (DEFAULT_FROM_EMAIL and os.environ.get("DEMOWEB_URL")):
    raise ImproperlyConfigured("DEMOWEB_MAIL_URL needs DEMOWEB_MAIL_FROM and DEMOWEB_URL too.")

OIDC_ISSUER = os.environ.get("DEMOWEB_OIDC_ISSUER", "")
OIDC_NAME = os.environ.get("DEMOWEB_OIDC_NAME") or urlsplit(OIDC_ISSUER).hostname
OIDC_RP_CLIENT_ID = os.environ.get("DEMOWEB_OIDC_CLIENT_ID", "")
OIDC_RP_CLIENT_SECRET = os.environ.get("DEMOWEB_OIDC_CLIENT_SECRET", "")
OIDC_RP_SIGN_ALGO = "RS256"
OIDC_RP_SCOPES = "openid profile email"
OIDC_USE_PKCE = True
OIDC_TIMEOUT = 10
OIDC_AUTHENTICATION_CALLBACK_URL = "accounts:oidc-callback"
if OIDC_ISSUER and not (OIDC_RP_CLIENT_ID and OIDC_RP_CLIENT_SECRET):
    raise ImproperlyConfigured(
        "DEMOWEB_OIDC_ISSUER needs DEMOWEB_OIDC_CLIENT_ID and DEMOWEB_OIDC_CLIENT_SECRET too."
    )
if OIDC_ISSUER and not find_spec("mozilla_django_oidc"):
    raise ImproperlyConfigured("DEMOWEB_OIDC_ISSUER needs Demoweb's optional extra “server”.")
