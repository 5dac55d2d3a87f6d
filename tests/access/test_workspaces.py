import random
from contextlib import suppress

import pytest
from django.conf import settings
from django.core.exceptions import PermissionDenied
from django.test import Client

from demoweb.accounts import staff, workspaces
from demoweb.accounts.access import role_of
from demoweb.accounts.models import AuditEntry, Membership, Role, Workspace
from demoweb.accounts.services import issue_sign_in_path, own_workspace
from demoweb.datasets.models import Dataset
from methods import Refusal
from tests.access.world import SECRET
from tests.site import AUSTRIA, text_of, upload


def test_a_new_workspace_is_current_and_takes_the_uploads(signed_in, user):
    page = signed_in.post("/workspaces/", {"name": " <b>Census</b>  2030 "}, follow=True)
    signed_in.post("/datasets/", {"uploads": upload(AUSTRIA)})

    workspace = Dataset.objects.get().workspace
    assert (workspace.name, role_of(user, workspace)) == ("<b>Census</b> 2030", "admin")
    assert "<b>Census</b>" not in page.text


def test_lists_follow_the_switch(world):
    client, own = world.client("analyst"), own_workspace(world.users["analyst"])
    assert world.run.title in client.get("/runs/").text

    switched = client.post(f"/workspaces/{own.pk}/switch/", {"next": "//example.org/"})

    assert switched.url == "/"
    assert SECRET not in client.get("/runs/").text + client.get("/datasets/").text
    assert "belongs to the workspace “Census team”" in text_of(client.get(f"/runs/{world.run.pk}/"))


def test_a_new_session_begins_in_the_last_workspace_and_an_open_one_stays(world):
    earlier, later = Client(), Client()
    earlier.get(issue_sign_in_path(world.author))

    world.client("author").post(f"/workspaces/{world.team.pk}/switch/")
    later.get(issue_sign_in_path(world.author))

    assert "Workspace: author" in text_of(earlier.get("/"))
    assert "Workspace: Census team" in text_of(later.get("/"))


def test_a_form_opened_before_a_switch_does_not_upload_to_the_other_workspace(world):
    client = Client(enforce_csrf_checks=True)
    client.force_login(world.author, backend="django.contrib.auth.backends.ModelBackend")
    client.get("/datasets/")
    stale = {"csrfmiddlewaretoken": client.cookies[settings.CSRF_COOKIE_NAME].value}

    switched = client.post(f"/workspaces/{world.team.pk}/switch/", stale)
    uploaded = client.post("/datasets/", stale | {"uploads": upload(AUSTRIA)})

    assert (switched.status_code, uploaded.status_code, Dataset.objects.count()) == (302, 403, 0)


def test_settings_are_saved_and_logged(world):
    world.client("admin").post(f"/workspaces/{world.team.pk}/", {"name": "B", "minimum_count": 10})

    world.team.refresh_from_db()
    assert (world.team.name, world.team.minimum_count) == ("B", 10)
    assert AuditEntry.objects.first().details == {"setting": "minimum_count", "old": 3, "new": 10}


@pytest.mark.parametrize(("name", "minimum"), [(" ", 3), ("a\0", 3), ("a" * 201, 3), ("a", -1)])
def test_bad_settings_are_refused(world, name, minimum):
    with pytest.raises(Refusal):
        workspaces.change_workspace(world.team, name=name, minimum_count=minimum, by=world.author)


def test_a_removed_member_is_shut_out_at_once_and_their_work_stays(world):
    analyst, client = world.users["analyst"], world.client("analyst")
    run = world.new_run(by=analyst)

    world.client("admin").post(f"/workspaces/{world.team.pk}/members/{analyst.pk}/", {"remove": ""})

    assert client.get(run.get_absolute_url()).status_code == 404
    assert SECRET not in client.get("/runs/").text
    assert world.client("viewer").get(run.get_absolute_url()).status_code == 200
    assert AuditEntry.objects.first().details == {"old": "analyst", "new": None}


def test_the_last_active_admin_can_neither_leave_nor_step_down(world):
    staff.set_active(world.author, False, by=None)
    client, path = world.client("admin"), f"/workspaces/{world.team.pk}/"

    left = client.post(f"{path}leave/", follow=True)
    demoted = client.post(
        f"{path}members/{world.users['admin'].pk}/", {"role": "viewer"}, follow=True
    )

    assert "needs an admin" in left.text
    assert "needs an admin" in demoted.text
    assert role_of(world.users["admin"], world.team) == "admin"


def test_no_one_is_put_out_of_their_personal_workspace(user, outsider):
    workspace = own_workspace(user)
    Membership.objects.create(user=outsider, workspace=workspace, role="admin")

    with pytest.raises(Refusal, match="personal workspace"):
        workspaces.set_role(workspace, user, None, by=outsider)


@pytest.mark.parametrize("seed", range(5))
def test_no_sequence_of_changes_leaves_a_workspace_without_an_admin(world, seed):
    chance, users = random.Random(seed), list(world.team.members.order_by("pk"))

    for _ in range(25):
        member, by = chance.choices(users, k=2)
        with suppress(Refusal, PermissionDenied):
            workspaces.set_role(world.team, member, chance.choice([*Role, None]), by=by)

        assert Membership.objects.filter(workspace=world.team, role="admin").exists()


def test_a_workspace_whose_admins_were_deactivated_gets_one_of_its_members(world):
    chief, analyst = world.users["staff"], world.users["analyst"]
    with pytest.raises(Refusal, match="has an admin"):
        workspaces.appoint_admin(world.team, analyst, by=chief)
    for name in ("author", "admin"):
        staff.set_active(world.users[name], False, by=chief)

    assert "“Census team” has no active admin" in text_of(world.client("staff").get("/users/"))
    workspaces.set_role(world.team, world.users["viewer"], None, by=world.users["viewer"])
    with pytest.raises(Refusal, match="not a member"):
        workspaces.appoint_admin(world.team, chief, by=chief)
    workspaces.appoint_admin(world.team, analyst, by=chief)
    assert role_of(analyst, world.team) == "admin"
    assert not workspaces.without_admin()


def test_a_guest_who_is_admin_of_their_workspace_can_invite_no_one(world):
    own = Workspace.objects.get(owner=world.users["guest"])

    answer = world.client("guest").post(
        f"/workspaces/{own.pk}/invite/", {"invitee": "x", "role": "admin"}
    )

    assert answer.status_code == 403
