from datetime import timedelta

import pytest
from django.conf import settings
from django.test import Client
from django.utils import timezone

from demoweb.accounts.models import ApiToken, SignInLink
from demoweb.accounts.services import find_user, issue_sign_in_path, issue_token, user_with_token
from methods import Refusal


def is_signed_in(client):
    return client.get("/").status_code == 200


def test_there_is_no_default_password_and_debug_is_off(user):
    from demoweb import settings as shipped

    assert not user.has_usable_password()
    assert shipped.DEBUG is False


def test_a_link_signs_in_once(user):
    path, first, second = issue_sign_in_path(user), Client(), Client()

    first.get(path)
    refused = second.get(path, follow=True)

    assert (is_signed_in(first), is_signed_in(second)) == (True, False)
    assert "has been used" in refused.text


@pytest.mark.parametrize(("asked", "reached"), [("/runs/", "/runs/"), ("//example.org", "/")])
def test_a_link_leads_on_within_the_site_only(client, user, asked, reached):
    assert client.get(issue_sign_in_path(user), {"next": asked}).url == reached


def test_a_link_expires(client, user):
    path = issue_sign_in_path(user)
    SignInLink.objects.update(created_at=timezone.now() - timedelta(days=1))

    client.get(path)

    assert not is_signed_in(client)


def test_a_token_is_stored_as_a_digest_and_dies_with_its_user(user):
    secret = issue_token(user)

    assert secret not in str(ApiToken.objects.values().get())
    assert user_with_token(secret) == user
    user.is_active = False
    user.save()
    assert user_with_token(secret) is None


@pytest.mark.parametrize(("name", "create"), [("nobody", False), ("a b", True), ("x" * 200, True)])
def test_an_unknown_or_impossible_user_is_refused(db, name, create):
    with pytest.raises(Refusal):
        find_user(name, create=create)


def test_wrong_passwords_lock_out_one_user_and_not_the_room(user, outsider):
    for each in (user, outsider):
        each.set_password("correct horse")
        each.save()

    def sign_in(name, password):
        return Client().post("/sign-in/", {"username": name, "password": password}).status_code

    for _ in range(settings.AXES_FAILURE_LIMIT):
        sign_in("analyst", "wrong")

    assert sign_in("analyst", "correct horse") == 429
    assert sign_in("outsider", "correct horse") == 302
