"""Signing in against a provider on this machine."""

import logging
from urllib.parse import urlsplit

import pytest
import requests
from django.conf import settings as configured
from django.test import Client
from oidc_provider_mock import run_server_in_thread

from demoweb.accounts import oidc, staff
from demoweb.accounts.models import Identity, User
from tests.site import text_of


@pytest.fixture(scope="module")
def issuer():
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("AUTHLIB_INSECURE_TRANSPORT", "1")
        patch.setenv("no_proxy", "*")
        with run_server_in_thread() as server:
            yield f"http://127.0.0.1:{server.server_port}"


@pytest.fixture(autouse=True)
def provider(db, settings, issuer):
    settings.OIDC_ISSUER, settings.OIDC_NAME = issuer, "Office"
    settings.OIDC_RP_CLIENT_ID, settings.OIDC_RP_CLIENT_SECRET = "demoweb", "secret"


def at_provider(client, subject, start="/oidc/", form=None, **claims):
    """The address at which the provider sends the user back."""
    if claims:
        requests.put(f"{configured.OIDC_ISSUER}/users/{subject}", json=claims, timeout=30)
    answer = requests.post(
        client.get(start).url, form or {"sub": subject}, allow_redirects=False, timeout=30
    )
    assert answer.is_redirect, answer.text[-1500:]
    back = urlsplit(answer.headers["Location"])
    return f"{back.path}?{back.query}"


def sign_in(subject, client=None, **more):
    client = client or Client()
    return client.get(at_provider(client, subject, **more), follow=True)


def name_on(page):
    return page.wsgi_request.user.username


def test_the_way_to_the_provider_is_a_link_since_forms_may_not_leave_the_site():
    page = Client().get("/sign-in/?next=/runs/")

    assert '<a class="button primary" href="/oidc/?next=/runs/">' in page.text
    assert sign_in("1", start="/oidc/?next=/runs/").request["PATH_INFO"] == "/runs/"


def test_a_user_is_known_by_subject_whatever_becomes_of_name_and_address():
    first = sign_in("2", preferred_username="first", email="first@example.org")
    later = sign_in("2", preferred_username="renamed", email="renamed@example.org")

    assert (name_on(first), name_on(later)) == ("first", "first")
    assert User.objects.get().workspaces.count() == 1


@pytest.mark.parametrize("name", ["analyst", "owner"])
def test_a_name_or_an_address_opens_no_local_account(user, name):
    User.objects.update(email="analyst@example.org")

    page = sign_in("3", preferred_username=name, email="analyst@example.org")

    assert name_on(page) == f"{name}-2"


def test_the_same_subject_at_another_issuer_is_another_person(user):
    Identity.objects.create(user=user, issuer="https://old.example.org", subject="4")

    assert name_on(sign_in("4", preferred_username="other")) == "other"


def test_an_account_is_linked_only_from_its_own_page(signed_in, user):
    key = signed_in.get("/account/").context["linking_key"]

    sign_in("5", signed_in, start=f"/oidc/?link={key}")
    assert name_on(sign_in("5")) == "analyst"
    sign_in("6", signed_in, start="/oidc/?link=guessed")
    assert Identity.objects.get(subject="6").user != user


def test_a_deactivated_user_is_signed_out_and_kept_out():
    client = Client()
    sign_in("7", client)

    staff.set_active(User.objects.get(), False, by=None)

    assert client.get("/").status_code == 302
    assert "has been deactivated" in text_of(sign_in("7"))


def test_a_providers_user_cannot_give_themselves_a_password():
    client = Client()
    sign_in("8", client)

    answer = client.post("/account/password/", {f"new_password{n}": "correct horse" for n in "12"})

    assert answer.status_code == 403


def test_an_answer_serves_one_browser_once_and_failures_lock_no_one_out(caplog):
    client, other = Client(), Client()
    back = at_provider(client, "9")
    other.get("/oidc/")

    with caplog.at_level(logging.WARNING, "demoweb"):
        pages = [other.get(back, follow=True), sign_in("9", form={"action": "deny"})]
        for _ in range(configured.AXES_FAILURE_LIMIT):
            state = other.get("/oidc/").url.partition("state=")[2].partition("&")[0]
            pages.append(other.get(f"/oidc/callback/?code=wrong&state={state}", follow=True))

    assert all("did not succeed" in page.text and not name_on(page) for page in pages)
    assert "sign-in failed" in caplog.text
    assert name_on(client.get(back, follow=True))


def test_a_provider_that_names_another_issuer_is_refused(settings, issuer):
    settings.OIDC_ISSUER = f"{issuer}/"

    assert "did not succeed" in Client().get("/oidc/", follow=True).text


@pytest.mark.parametrize(
    "wrong", [{"iss": "https://example.org"}, {"aud": "demoweb-2"}, {"aud": ["x"]}, {"azp": "x"}]
)
def test_a_token_from_or_for_another_is_refused(monkeypatch, wrong):
    verified = oidc.Client.verify_token
    monkeypatch.setattr(oidc.Client, "verify_token", lambda *a, **k: verified(*a, **k) | wrong)

    assert "did not succeed" in sign_in("10").text
    assert not User.objects.exists()
