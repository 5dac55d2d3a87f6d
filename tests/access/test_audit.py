import pytest
from django.db import IntegrityError, connection, transaction

from demoweb.accounts.audit import record
from demoweb.accounts.models import AuditEntry
from demoweb.accounts.services import own_workspace
from tests.site import text_of


def test_the_database_refuses_to_change_or_remove_an_entry(user):
    entry = record("upload", by=user, workspace=None)
    statements = ["UPDATE accounts_auditentry SET actor = 'x'", "DELETE FROM accounts_auditentry"]
    statements.append(
        "REPLACE INTO accounts_auditentry SELECT * FROM accounts_auditentry"
        if connection.vendor == "sqlite"
        else "TRUNCATE accounts_auditentry"
    )

    for statement in statements:
        with pytest.raises(IntegrityError, match="append-only"), transaction.atomic():
            connection.cursor().execute(statement)

    assert AuditEntry.objects.get(pk=entry.pk).actor == "analyst"


@pytest.mark.parametrize("round_", [1, 2])
def test_the_log_is_emptied_with_the_whole_database_and_guarded_again(transactional_db, round_):
    assert not AuditEntry.objects.exists()
    entry = record("upload", by=None, workspace=None)

    with pytest.raises(IntegrityError):
        entry.delete()


def test_odd_text_is_logged_and_shown_as_text(signed_in, user):
    workspace = own_workspace(user)
    record("download", by=user, workspace=workspace, table="<i>a\0\ud800", columns=[("x", 1.5)])

    page = signed_in.get(f"/workspaces/{workspace.pk}/log/", {"q": "ANALYST\0"})

    assert "table: <i>a\ufffd\ufffd" in text_of(page)


def test_a_log_shows_its_own_workspace_and_words_a_change_of_role(world):
    analyst, path = world.users["analyst"], f"/workspaces/{world.team.pk}/"
    record("upload", by=analyst, workspace=own_workspace(analyst), name="private")
    world.client("admin").post(f"{path}members/{analyst.pk}/", {"role": "viewer"})

    log = text_of(world.client("admin").get(f"{path}log/"))

    assert "admin Changed a role analyst" in log
    assert "Analyst → Viewer" in log
    assert "private" not in log + world.client("staff").get("/users/log/").text
