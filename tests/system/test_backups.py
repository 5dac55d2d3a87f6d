"""`demoweb backup` and `restore`, and the copy of SQLite before an upgrade."""

import json
import sqlite3
import zipfile
from contextlib import closing
from pathlib import Path

import pytest
from django.apps import apps
from pytest import approx

from tests.site import AUSTRIA, PANAMA
from tests.system.processes import Installation

FIRST_RELEASE = Path(__file__).parents[1] / "pipeline/stored/backup-1.zip"
ITS_RUN = "7b476440-8d62-458d-8134-3347b0847a9e"
FURNISH = """
from demoweb.accounts.models import User
from demoweb.runs.models import Run
from tests.system.furnishing import furnish
furnish(User.objects.get(username="owner"))
Run.objects.filter(method_id="smam").update(
    title="=1+1 'é' \\\\ %s 😀", where={"z": [1e23, -0.0, 0.1, 2**70, None], "a": "\\u2028"}
)
"""
# Through Django's own models, and so independently of the backup's code.
EVERY_ROW = """
import json
from django.apps import apps
rows = {
    model._meta.label: list(model._base_manager.order_by("pk").values())
    for model in apps.get_models(include_auto_created=True) if model.__name__ != "Worker"
}
print(json.dumps(rows, default=str))
"""
ERASE_THE_LOG = "AuditEntry.objects.all().delete()"
# Another connection adds a user and a workspace between the copying of any two tables.
BACK_UP_WHILE_BUSY = """
import threading, uuid
from pathlib import Path
from demoweb.accounts.services import find_user
from demoweb.operations.backups import making, tables
dump = tables.dump
def dump_late(*arguments):
    writer = threading.Thread(target=find_user, args=[uuid.uuid4().hex], kwargs={"create": True})
    writer.start(); writer.join()
    return dump(*arguments)
tables.dump = dump_late
making.make_backup(Path("backup.zip"))
from demoweb.accounts.models import User
print(User.objects.count())
"""


def shell(installation, script):
    root = Path(__file__).parents[2]
    script = f"import sys; sys.path.append({str(root)!r})\n{script}"
    done = installation.run("manage", "shell", "--verbosity=0", "--command", script)
    assert done.returncode == 0, done.stderr
    return done.stdout


def rows_in(installation):
    rows = json.loads(shell(installation, EVERY_ROW), parse_int=float)
    return {
        model: sorted(own, key=lambda row: str(next(iter(row.values()))))
        for model, own in rows.items()
    }


def files_in(folder):
    return {
        path.relative_to(folder).as_posix(): path.read_bytes()
        for path in folder.rglob("*")
        if path.is_file()
    }


def succeeds(installation, *words):
    done = installation.run(*map(str, words))
    assert done.returncode == 0, done.stderr


@pytest.fixture(scope="module")
def source(tmp_path_factory):
    """A laptop that was backed up while it was serving."""
    with Installation(tmp_path_factory.mktemp("source")) as laptop:
        server = laptop.serve()
        runs = [laptop.submit("life-table", AUSTRIA), laptop.submit("smam", PANAMA, by=["sex"])]
        laptop.results = {
            run: laptop.summary(run) and laptop.api(f"runs/{run}/result") for run in runs
        }
        server.kill()  # or its worker could take the jobs that are done here by hand
        server.wait()
        shell(laptop, FURNISH)
        server = laptop.serve()
        (laptop.folder / "home/lessons").mkdir(exist_ok=True)
        (laptop.folder / "home/lessons/notes.txt").write_text("A trainer's own.")
        laptop.backup = laptop.folder / "backup.zip"
        succeeds(laptop, "backup", laptop.backup)
        server.kill()
        laptop.rows, laptop.files = rows_in(laptop), files_in(laptop.folder / "home/files")
        yield laptop


def assert_serves_the_same(restored, source):
    assert rows_in(restored) == source.rows
    tampered = restored.run("manage", "shell", "--command", ERASE_THE_LOG)
    assert "append-only" in tampered.stderr
    restored.token = source.token
    restored.serve()
    assert {run: restored.api(f"runs/{run}/result") for run in source.results} == source.results
    assert restored.summary(restored.submit("life-table", AUSTRIA))["e0"] == approx(
        72.889, abs=0.02
    )


def test_the_laptop_has_something_of_every_kind(source):
    """A new model needs a row in `furnish`, so that its way through a backup is tried."""
    ours = tuple(f"{app.label}." for app in apps.get_app_configs() if "demoweb" in app.name)
    empty = {model for model, rows in source.rows.items() if model.startswith(ours) and not rows}

    assert empty == {"accounts.User_groups", "runs.RunPart"}


def test_a_laptop_goes_to_postgresql_and_a_bucket_and_back_unchanged(
    source, tmp_path, postgresql, bucket
):
    there, back = tmp_path / "there", tmp_path / "back"
    there.mkdir()
    back.mkdir()
    with Installation(there, DATABASE_URL=postgresql, **bucket.settings) as server:
        succeeds(server, "manage", "migrate")
        succeeds(server, "restore", source.backup)
        assert bucket.names() == source.files.keys()
        succeeds(server, "backup", tmp_path / "second.zip")
        assert_serves_the_same(server, source)

    with Installation(back) as laptop:
        succeeds(laptop, "restore", tmp_path / "second.zip")
        assert files_in(back / "home/files") == source.files
        assert_serves_the_same(laptop, source)
    for name in ("secret_key", "lessons/notes.txt"):
        assert (back / "home" / name).read_bytes() == (source.folder / "home" / name).read_bytes()


@pytest.mark.parametrize("database", ["sqlite", "postgresql"])
def test_the_tables_are_those_of_one_instant_and_no_writer_waits(tmp_path, request, database):
    url = request.getfixturevalue(database) if database == "postgresql" else ""
    with Installation(tmp_path, DATABASE_URL=url) as site:
        succeeds(site, "token", "first", "--create")
        users_afterwards = int(shell(site, BACK_UP_WHILE_BUSY))

    with zipfile.ZipFile(tmp_path / "backup.zip") as zipped:
        tables = json.loads(zipped.read("manifest.json"))["tables"]
    rows = [tables[f"accounts_{name}"]["rows"] for name in ("user", "workspace", "membership")]
    assert (rows, users_afterwards) == ([1, 1, 1], 1 + len(tables))


def test_an_installation_in_use_is_not_restored_over(source):
    done = source.run("restore", str(FIRST_RELEASE))

    assert (done.returncode, "[not_empty]" in done.stderr) == (2, True)
    assert files_in(source.folder / "home/files") == source.files


def test_a_file_that_the_storage_has_lost_is_named(source, tmp_path):
    lost = next(source.folder.glob("home/files/runs/*/*"))
    aside = lost.rename(tmp_path / "aside")

    done = source.run("backup", str(tmp_path / "backup.zip"))
    aside.rename(lost)

    assert (done.returncode, lost.name in done.stderr) == (1, True)


def test_a_folder_that_was_never_used_gives_no_backup(laptop):
    done = laptop.run("backup", "backup.zip")

    assert (done.returncode, "[nothing_to_back_up]" in done.stderr) == (2, True)
    assert list(laptop.folder.glob("backup*")) == []


def test_a_backup_of_the_first_release_is_restored_and_migrated(laptop):
    succeeds(laptop, "manage", "migrate")

    succeeds(laptop, "restore", FIRST_RELEASE)

    laptop.token = laptop.run("token", "analyst").stdout.strip()
    laptop.serve()
    assert laptop.summary(ITS_RUN)["e0"] == approx(72.889, abs=0.02)


def test_sqlite_is_copied_before_it_is_migrated_and_only_then(laptop):
    succeeds(laptop, "token", "analyst", "--create")
    succeeds(laptop, "manage", "migrate", "runs", "0001")
    assert not (laptop.folder / "home/backups").exists()

    succeeds(laptop, "token", "analyst")

    [copy] = (laptop.folder / "home/backups").iterdir()
    with closing(sqlite3.connect(copy)) as before:
        assert before.execute("SELECT username FROM accounts_user").fetchall() == [("analyst",)]
        applied = before.execute("SELECT name FROM django_migrations WHERE app = 'runs'")
        assert applied.fetchall() == [("0001_initial",)]
