"""Mail and the provider are set by the environment, and half a setting is refused."""

import runpy

import pytest
from django.core.exceptions import ImproperlyConfigured

from demoweb.settings import accounts

SITE = {"MAIL_FROM": "demoweb@example.org", "URL": "https://example.org"}


def settings_with(monkeypatch, **environment):
    for name, value in environment.items():
        monkeypatch.setenv(f"DEMOWEB_{name}", value)
    return runpy.run_path(accounts.__file__)


@pytest.mark.parametrize(
    ("url", "expected"),
    [
        ("smtp://relay", ["relay", 25, "", "", False, False]),
        ("smtp+tls://a%40b:p%2Fq@relay", ["relay", 587, "a@b", "p/q", True, False]),
        ("smtps://relay:2465", ["relay", 2465, "", "", False, True]),
    ],
)
def test_the_mail_address_is_taken_apart(monkeypatch, url, expected):
    found = settings_with(monkeypatch, MAIL_URL=url, **SITE)

    keys = ("HOST", "PORT", "HOST_USER", "HOST_PASSWORD", "USE_TLS", "USE_SSL")
    assert [found[f"EMAIL_{key}"] for key in keys] == expected


@pytest.mark.parametrize(
    ("environment", "cure"),
    [
        ({"MAIL_URL": "relay", **SITE}, "must be like"),
        ({"MAIL_URL": "smtp://user:hunter2/x@relay", **SITE}, "must be like"),
        ({"MAIL_URL": "smtp://relay"}, "DEMOWEB_MAIL_FROM"),
        ({"OIDC_ISSUER": "https://example.org"}, "DEMOWEB_OIDC_CLIENT_ID"),
    ],
)
def test_a_bad_setting_is_named_without_its_password(monkeypatch, environment, cure):
    with pytest.raises(ImproperlyConfigured, match=cure) as refused:
        settings_with(monkeypatch, **environment)

    assert "hunter2" not in str(refused.value)
