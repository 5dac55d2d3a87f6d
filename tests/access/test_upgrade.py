"""A database from before there were roles."""

import hashlib

from django.core.management import call_command
from django.db import connection
from django.db.migrations.executor import MigrationExecutor
from django.test import Client

from demoweb.accounts.access import role_of
from demoweb.accounts.models import User, Workspace
from demoweb.datasets.models import SavedRecipe

FIRST_RELEASE = [
    ("accounts", "0001_initial"),
    ("datasets", "0002_grids_and_saved_recipes"),
    ("runs", "0001_initial"),
    ("microdata", "0001_initial"),
]


def test_every_member_keeps_every_right(transactional_db):
    MigrationExecutor(connection).migrate(FIRST_RELEASE)
    old = MigrationExecutor(connection).loader.project_state(FIRST_RELEASE).apps.get_model
    try:
        first, second, _ = (old("accounts.User").objects.create(username=n) for n in "abc")
        shared = old("accounts.Workspace").objects.create(name="a", owner=first)
        shared.members.add(first, second)
        old("accounts.ApiToken").objects.create(
            user=second, digest=hashlib.sha256(b"dw_old").hexdigest()
        )
        old("datasets.SavedRecipe").objects.create(
            name="r", recipe={}, workspace=shared, created_by=first
        )
    finally:
        call_command("migrate", verbosity=0)

    users, workspace = list(User.objects.order_by("username")), Workspace.objects.get()
    assert [role_of(user, workspace) for user in users] == ["admin", "admin", None]
    assert [SavedRecipe.objects.visible_to(user).count() for user in users] == [1, 1, 0]
    assert not any(user.is_guest or user.is_staff for user in users)
    api = Client(headers={"Authorization": "Bearer dw_old"})
    assert api.get("/api/v1/methods").status_code == 200
