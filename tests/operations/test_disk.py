import errno
from pathlib import Path

import pytest
from django.core.files.base import ContentFile

from demoweb.accounts.services import issue_token
from demoweb.datasets.models import Dataset
from demoweb.operations.storage import DiskStorage
from demoweb.settings import environment
from methods.core.problems import Refusal
from tests.site import AUSTRIA, text_of, upload


class Overflowing(ContentFile):
    def chunks(self, chunk_size=None):
        yield b"the first half"
        raise OSError(errno.ENOSPC, "No space left on device")


def test_a_file_that_fills_the_disk_is_refused_and_nothing_of_it_stays(tmp_path):
    with pytest.raises(Refusal, match="disk is full"):
        DiskStorage(tmp_path).save("runs/result.zip", Overflowing(b""))

    assert [path for path in tmp_path.rglob("*") if path.is_file()] == []


def test_a_stored_file_is_never_overwritten(tmp_path):
    names = [DiskStorage(tmp_path).save("a/b", ContentFile(each)) for each in (b"1", b"2")]

    assert [Path(tmp_path, name).read_bytes() for name in names] == [b"1", b"2"]


def test_an_upload_to_a_full_disk_is_refused_in_words(signed_in, user, settings):
    settings.DISK_RESERVE, signed_in.raise_request_exception = 2**60, False
    token = {"Authorization": f"Bearer {issue_token(user)}"}

    page = signed_in.post("/datasets/", {"uploads": upload(AUSTRIA)})
    answer = signed_in.post("/api/v1/datasets", {"file": upload(AUSTRIA)}, headers=token)

    assert "disk is full" in text_of(page)
    assert answer.json()["code"] == "disk_full"
    assert not Dataset.objects.exists()
    assert signed_in.get("/healthz").status_code == 503


@pytest.mark.parametrize("value", ["0", "-1", "nan", "inf", "2 GB"])
def test_a_limit_that_is_no_positive_number_is_refused(monkeypatch, value):
    monkeypatch.setenv("DEMOWEB_WORKSPACE_GB", value)

    with pytest.raises(Refusal, match="DEMOWEB_WORKSPACE_GB"):
        environment.number("DEMOWEB_WORKSPACE_GB", 50)
