"""Files in an S3-compatible store."""

import io
import random
import zipfile

import pytest
from django.core.files.base import ContentFile
from pytest import approx

from demoweb.operations.bucket import BucketStorage
from tests.site import AUSTRIA
from tests.system.processes import Installation


def storage_in(bucket):
    return BucketStorage(
        bucket_name="demoweb",
        endpoint_url=bucket.url,
        access_key="synthetic",
        secret_key="synthetic",
        region_name="us-east-1",
    )


def test_a_worker_with_another_data_folder_shares_the_files(
    tmp_path, postgresql, redis_url, bucket
):
    with Installation(
        tmp_path, DATABASE_URL=postgresql, REDIS_URL=redis_url, **bucket.settings
    ) as office:
        office.start("worker", DEMOWEB_HOME=str(tmp_path / "elsewhere"))
        office.serve()

        run = office.submit("life-table", AUSTRIA)

        assert office.summary(run)["e0"] == approx(72.889, abs=0.02)  # Preston and others
        assert office.fetch("/healthz")
    assert {name.split("/")[0] for name in bucket.names()} == {"datasets", "runs"}
    assert list(tmp_path.glob("*/files")) == []


def test_a_file_reads_as_one_on_a_disk_does_and_only_what_is_read_is_fetched(bucket):
    storage, chance, fetched = storage_in(bucket), random.Random(3), []
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        archive.writestr("small", b"one group")
        archive.writestr("large", chance.randbytes(2**21))
    name = storage.save("result.zip", ContentFile(content.getvalue()))
    storage.connection.meta.client.meta.events.register(
        "after-call.s3.GetObject", lambda parsed, **_: fetched.append(parsed["ContentLength"])
    )

    with storage.open(name) as file:
        assert zipfile.ZipFile(file).read("small") == b"one group"
        assert 0 < sum(fetched) < 2**17
        for _ in range(40):
            if chance.random() < 0.5:
                position = chance.randrange(file.size + 1000)
                assert file.seek(position) == content.seek(position)
            else:
                file.seek(content.tell())
            length = chance.choice([0, 1, 5000, 70_000, 300_000, -1])
            assert file.read(length) == content.read(length)
    with file.open("rb"):
        assert b"".join(file.chunks()) == content.getvalue()

    assert storage.save(name, ContentFile(b"")) != name
    with pytest.raises(FileNotFoundError):
        storage.open("absent")
    bucket.kill()
    with pytest.raises(ConnectionError):
        storage.save("another", ContentFile(b"1"))
