import re
from datetime import timedelta

import pytest
from axes.models import AccessAttempt
from django.conf import settings
from django.core.exceptions import PermissionDenied
from django.db.models import F
from django.test import Client
from django.utils import timezone

from demoweb.accounts import passwords
from demoweb.accounts.models import ResetLink, User

OLD, NEW = "correct horse", "battery staple"
TWICE = {"new_password1": NEW, "new_password2": NEW}


@pytest.fixture
def analyst(world):
    user = world.users["analyst"]
    user.set_password(OLD)
    user.email = "analyst@example.org"
    user.save()
    return user


def sign_in(password, **request):
    form = {"username": "analyst", "password": password}
    return Client().post("/sign-in/", form, **request).status_code


def lock_out():
    for number in range(settings.AXES_FAILURE_LIMIT):
        headers = {"X-Forwarded-For": f"192.0.2.{number}", "User-Agent": str(number)}
        sign_in("wrong", headers=headers)


def link_in(text):
    return re.search(r"/reset/[\w-]+", text)[0]


def test_a_change_needs_the_old_password_and_ends_other_sessions(world, analyst):
    here, there = world.client("analyst"), world.client("analyst")

    here.post("/account/password/", TWICE | {"old_password": "wrong"})
    assert sign_in(NEW) == 200
    here.post("/account/password/", TWICE | {"old_password": OLD})

    assert (sign_in(OLD), sign_in(NEW)) == (200, 302)
    assert (here.get("/").status_code, there.get("/").status_code) == (200, 302)


def test_without_mail_the_servers_administrator_hands_over_a_link(world, analyst):
    lock_out()
    assert "sends no mail" in Client().get("/reset/").text
    link = link_in(world.client("staff").post(f"/users/{analyst.pk}/", {"change": "reset"}).text)

    weak = Client().post(link, dict.fromkeys(TWICE, "password"))
    Client().post(link, TWICE)
    again = Client().post(link, dict.fromkeys(TWICE, "another one"), follow=True)

    assert "too common" in weak.text
    assert "has been used" in again.text
    assert sign_in(NEW) == 302


def test_a_workspaces_admin_cannot_make_a_link_to_a_members_account(world, analyst):
    with pytest.raises(PermissionDenied):
        passwords.issue_reset_path(analyst, by=world.users["admin"])


def test_with_mail_a_user_resets_alone_and_no_one_learns_who_has_an_account(
    analyst, with_mail, mailoutbox
):
    addresses = ["ANALYST@example.org", "analyst@example.org", "nobody@example.org"]

    pages = [Client().post("/reset/", {"email": each}, follow=True) for each in addresses]

    assert all("If an account has that address" in page.text for page in pages)
    [mail] = mailoutbox
    assert mail.to == ["analyst@example.org"]
    assert "https://demoweb.example.org/reset/" in mail.body
    Client().post(link_in(mail.body), TWICE)
    assert sign_in(NEW) == 302


@pytest.mark.parametrize(
    "spoil",
    [
        lambda user: ResetLink.objects.update(created_at=timezone.now() - timedelta(hours=25)),
        lambda user: passwords.change_password("third password", by=user),
        lambda user: passwords.change_address("other@example.org", by=user),
        lambda user: User.objects.update(is_active=False),
    ],
    ids=["expired", "password changed", "address changed", "deactivated"],
)
def test_a_spoilt_link_sets_no_password(analyst, spoil):
    link = passwords.issue_reset_path(analyst, by=None)
    spoil(analyst)

    Client().post(link, TWICE)

    analyst.refresh_from_db()
    assert not analyst.check_password(NEW)


def test_the_address_is_changed_only_with_the_password(world, analyst):
    world.client("analyst").post("/account/address/", {"email": "x@example.org", "password": "no"})

    analyst.refresh_from_db()
    assert analyst.email == "analyst@example.org"


def test_a_guest_gets_no_reset_link(world):
    with pytest.raises(PermissionDenied):
        passwords.issue_reset_path(world.users["guest"], by=world.users["staff"])


def test_a_lockout_holds_at_one_address_whatever_the_headers_say(analyst):
    lock_out()

    assert sign_in(OLD, headers={"X-Forwarded-For": "192.0.2.200"}) == 429
    assert sign_in(OLD, REMOTE_ADDR="192.0.2.200") == 302
    assert sign_in(OLD) == 429


def test_a_lockout_ends_after_15_minutes_though_the_user_kept_trying(analyst):
    def wait(minutes):
        AccessAttempt.objects.update(attempt_time=F("attempt_time") - timedelta(minutes=minutes))

    lock_out()
    wait(14)
    assert (sign_in("wrong"), sign_in(OLD)) == (429, 429)
    wait(2)
    assert (sign_in("wrong"), sign_in(OLD)) == (200, 302)


def test_a_wrong_password_is_not_stored(analyst):
    sign_in("correct horsf")

    assert "horsf" not in str(AccessAttempt.objects.values().get())
