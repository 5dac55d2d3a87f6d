import re
from datetime import timedelta

import pytest
from django.test import Client
from django.utils import timezone

from demoweb.accounts import invitations, staff, workspaces
from demoweb.accounts.access import role_of
from demoweb.accounts.models import AuditEntry, Invitation, Role, User
from methods import Refusal

NEWCOMER = {"username": "new", "password1": "correct horse", "password2": "correct horse"}


def invite(world, invitee="new@example.org", role="analyst"):
    path = f"/workspaces/{world.team.pk}/invite/"
    page = world.client("admin").post(path, {"invitee": invitee, "role": role})
    return page, re.search(r"/invitation/[\w-]+", page.text)[0]


def test_without_mail_the_link_is_handed_over_and_works_once(world, mailoutbox):
    page, link = invite(world)
    stored = str(Invitation.objects.values().get())

    joined = Client().post(link, NEWCOMER, follow=True)
    again = Client().post(link, NEWCOMER | {"username": "second"}, follow=True)

    assert ("No mail was sent" in page.text, mailoutbox) == (True, [])
    assert "You have joined “Census team”" in joined.text
    assert role_of(User.objects.get(username="new"), world.team) == "analyst"
    assert "has been used" in again.text
    assert not User.objects.filter(username="second")
    assert link.rpartition("/")[2] not in stored + str(list(AuditEntry.objects.values()))


def test_with_mail_the_link_is_sent_with_the_sites_own_address(world, with_mail, mailoutbox):
    page, link = invite(world)
    by_name, _ = invite(world, "A colleague\r\nBcc: x@example.org")

    [mail] = mailoutbox
    assert (mail.to, "sent by mail" in page.text) == (["new@example.org"], True)
    assert f"https://demoweb.example.org{link}" in mail.body
    assert "No mail was sent" in by_name.text


def test_a_mail_server_that_is_down_leaves_a_link_to_hand_over(world, with_mail, monkeypatch):
    def refuse(*arguments):
        raise ConnectionRefusedError

    monkeypatch.setattr("demoweb.accounts.mail.send_mail", refuse)

    page, link = invite(world)

    assert "No mail was sent" in page.text
    assert Client().get(link).status_code == 200


@pytest.mark.parametrize("name", ["outsider", "OUTSIDER", "ｏutsider", "owner", "Owner", "ｏwner"])
def test_an_invitation_opens_no_existing_or_reserved_account(world, name):
    (_, link), client = invite(world, "outsider"), Client()

    page = client.post(link, NEWCOMER | {"username": name})

    assert "That name is taken" in page.text
    assert client.get("/").status_code == 302


def test_an_existing_user_joins_and_a_member_gains_nothing(world):
    _, link = invite(world, role="admin")

    refused = world.client("viewer").post(link, follow=True)
    world.client("outsider").post(link)

    assert "member of this workspace already" in refused.text
    assert [role_of(world.users[n], world.team) for n in ("viewer", "outsider")] == [
        "viewer",
        "admin",
    ]


@pytest.mark.parametrize(
    "spoil",
    [
        lambda w: Invitation.objects.update(created_at=timezone.now() - timedelta(days=7, hours=1)),
        lambda w: invitations.revoke(Invitation.objects.get(), by=w.author),
        lambda w: workspaces.set_role(w.team, w.users["admin"], Role.ANALYST, by=w.author),
        lambda w: workspaces.set_role(w.team, w.users["admin"], None, by=w.author),
        lambda w: staff.set_active(w.users["admin"], False, by=None),
    ],
    ids=["expired", "revoked", "inviter demoted", "inviter removed", "inviter deactivated"],
)
def test_a_spoilt_invitation_makes_no_account(world, spoil):
    _, link = invite(world)
    opened = Invitation.objects.get()

    spoil(world)

    assert (
        "has been used, withdrawn or has expired" in Client().post(link, NEWCOMER, follow=True).text
    )
    with pytest.raises(Refusal):
        invitations.accept_as_newcomer(opened, newcomer=User(username="new"))
    assert not User.objects.filter(username="new")
