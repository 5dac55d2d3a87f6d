"""Backups of an installation that changes meanwhile, and backups that have been damaged."""

import hashlib
import json
import random
import zipfile
from contextlib import suppress
from pathlib import Path

import pytest
from django.core.files.storage import default_storage
from django.core.management import call_command
from pytest import approx

from demoweb.accounts.models import User
from demoweb.operations.backups import archive, making
from demoweb.operations.backups.restoring import restore_backup
from demoweb.operations.storage import stored_names
from demoweb.runs import parts
from demoweb.runs.models import Run
from demoweb.runs.turns import take_turn
from methods.core.problems import Refusal
from tests.marriages import marriages
from tests.site import finished_run, queued_run

pytestmark = pytest.mark.django_db(transaction=True)

SAMPLE = Path(__file__).parents[1] / "pipeline/stored/backup-1.zip"


@pytest.fixture(autouse=True)
def own_files(settings, tmp_path, monkeypatch):
    settings.MEDIA_ROOT = tmp_path / "files"
    monkeypatch.setattr("demoweb.runs.services.announce", lambda run_id: True)


def members_of(path):
    with zipfile.ZipFile(path) as zipped:
        return {name: zipped.read(name) for name in zipped.namelist()}


def write(path, members):
    with zipfile.ZipFile(path, "w") as zipped:
        for name, content in members.items():
            zipped.writestr(name, content)


def empty_installation(settings, tmp_path):
    call_command("flush", interactive=False)
    settings.MEDIA_ROOT = tmp_path / "new"


def test_any_member_that_is_changed_or_missing_is_noticed(tmp_path):
    members = members_of(SAMPLE)
    for name, content in members.items():
        without = {other: each for other, each in members.items() if other != name}
        for damaged in (without, {**members, name: content + b"0"}):
            write(tmp_path / "damaged.zip", damaged)
            with pytest.raises(Refusal, match=name):
                archive.verified_manifest(tmp_path / "damaged.zip")


def test_a_changed_byte_is_refused_or_changes_nothing(tmp_path):
    chance, sound = random.Random(5), archive.verified_manifest(SAMPLE)
    for _ in range(200):
        content = bytearray(SAMPLE.read_bytes())
        content[chance.randrange(len(content))] ^= chance.randrange(1, 256)
        (tmp_path / "damaged.zip").write_bytes(content)
        with suppress(Refusal, OSError):
            assert archive.verified_manifest(tmp_path / "damaged.zip") == sound


def test_a_run_deleted_during_the_backup_is_left_out_whole(user, tmp_path, monkeypatch):
    run, copy = finished_run(user), making._copy

    def delete_and_copy(*arguments):
        default_storage.delete(run.result_file.name)
        Run.objects.all().delete()
        return copy(*arguments)

    monkeypatch.setattr(making, "_copy", delete_and_copy)

    assert making.make_backup(tmp_path / "backup.zip").missing == []
    assert members_of(tmp_path / "backup.zip")["tables/runs_run.jsonl"] == b""


def test_a_run_that_was_in_parts_is_finished_after_a_restore(user, tmp_path, settings, monkeypatch):
    monkeypatch.setattr(parts, "part_size", lambda plan, seconds: 2)
    table, expected = marriages(random.Random(2), areas=4)
    queued_run(user, "smam", table, by=["area"])
    take_turn()
    take_turn()
    making.make_backup(tmp_path / "backup.zip")
    empty_installation(settings, tmp_path)

    restore_backup(tmp_path / "backup.zip")
    while take_turn():
        pass

    summary = Run.objects.get().evidence().result.summary
    assert list(summary["smam"]) == approx(list(expected.values()), rel=1e-9)


@pytest.mark.parametrize("member", ["files/../outside", "home/../outside", "tables/runs_run.jsonl"])
def test_a_restore_that_fails_leaves_nothing(user, tmp_path, settings, member):
    finished_run(user)
    making.make_backup(tmp_path / "backup.zip")
    members = members_of(tmp_path / "backup.zip")
    members[member] = 2 * members.get(member, b"x")
    manifest = json.loads(members["manifest.json"])
    manifest["sha256"][member] = hashlib.sha256(members[member]).hexdigest()
    write(tmp_path / "backup.zip", {**members, "manifest.json": json.dumps(manifest)})
    empty_installation(settings, tmp_path)

    with pytest.raises(Refusal, match="Nothing was restored"):
        restore_backup(tmp_path / "backup.zip")

    assert (User.objects.count(), list(stored_names(default_storage))) == (0, [])
