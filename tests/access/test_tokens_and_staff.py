import re

import pytest
from django.contrib.sessions.models import Session
from django.test import Client
from django.utils import timezone

from demoweb.accounts import passwords, staff
from demoweb.accounts.models import ApiToken, AuditEntry
from demoweb.accounts.services import find_user
from demoweb.accounts.staff import laptop_owner
from demoweb.runs.worker import do_chores
from methods import Refusal


def api_status(secret):
    return (
        Client().get("/api/v1/methods", headers={"Authorization": f"Bearer {secret}"}).status_code
    )


def test_a_token_is_shown_once_and_works_until_its_owner_revokes_it(world):
    client = world.client("analyst")
    made = client.post("/account/tokens/", {"name": "R script"})
    secret = re.search(r"dw_[\w-]+", made.text)[0]
    token = ApiToken.objects.get(name="R script")

    world.client("admin").post("/account/tokens/revoke/", {"token_id": token.pk})

    assert "no-store" in made["Cache-Control"]
    assert secret not in client.get("/account/tokens/").text + str(
        list(AuditEntry.objects.values())
    )
    assert (token.last_used_at, api_status(secret)) == (None, 200)
    assert ApiToken.objects.get(pk=token.pk).last_used_at is not None
    client.post("/account/tokens/revoke/", {"token_id": token.pk})
    assert (api_status(secret), api_status(world.tokens["analyst"])) == (401, 200)


def test_deactivating_ends_sessions_and_tokens_and_neither_comes_back(world):
    client, path = world.client("analyst"), f"/users/{world.users['analyst'].pk}/"
    lost_laptop, colleague = world.client("analyst"), world.client("viewer")

    world.client("staff").post(path, {"change": "deactivate"})
    assert client.get("/").status_code == 302
    world.client("staff").post(path, {"change": "activate"})

    assert (lost_laptop.get("/").status_code, colleague.get("/").status_code) == (302, 200)
    assert world.client("analyst").get("/").status_code == 200
    assert api_status(world.tokens["analyst"]) == 401


def test_workers_clear_away_expired_sessions_and_no_others(world):
    world.client("analyst")
    Session.objects.update(expire_date=timezone.now())
    signed_in = world.client("viewer")

    do_chores()

    assert [each.pk for each in Session.objects.all()] == [signed_in.session.session_key]


@pytest.mark.parametrize("change", [staff.set_active, staff.set_staff])
def test_an_administrator_cannot_shut_themselves_out(world, change):
    with pytest.raises(Refusal):
        change(world.users["staff"], False, by=world.users["staff"])


@pytest.mark.parametrize("change", [staff.set_active, staff.set_staff])
def test_a_former_administrators_reset_links_are_void(world, change):
    link = passwords.issue_reset_path(world.author, by=world.users["staff"])

    change(world.users["staff"], False, by=None)

    assert Client().get(link).status_code == 302


def test_the_owner_of_a_laptop_administers_it(db):
    assert laptop_owner().is_staff
    assert laptop_owner().username == "owner"
    assert AuditEntry.objects.get().details == {"is_staff": True}


def test_a_server_that_has_an_administrator_neither_gains_an_owner_nor_gets_one_back(world):
    assert laptop_owner() is None
    owner = find_user("owner", create=True)
    staff.set_staff(owner, True, by=None)
    staff.set_active(owner, False, by=world.users["staff"])

    assert laptop_owner() is None
    assert not find_user("owner").is_active
