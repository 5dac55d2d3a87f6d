"""Stored files in an S3-compatible bucket, which fails in the ways that a disk does."""

import io
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, Self

from botocore.config import Config
from botocore.exceptions import BotoCoreError, ClientError, ParamValidationError
from django.core.files import File
from storages.backends.s3 import S3Storage

from demoweb.operations.storage import DISK_FULL
from methods.core.problems import Refusal

LEAST_AHEAD, MOST_AHEAD = 2**16, 2**23


@contextmanager
def _plain_errors() -> Iterator[None]:
    try:
        yield
    except ClientError as error:
        status = error.response["ResponseMetadata"]["HTTPStatusCode"]
        if status == 507 or error.response["Error"].get("Code") == "QuotaExceeded":
            raise Refusal(DISK_FULL()) from error
        if status >= 500 or status == 429:
            raise ConnectionError("The bucket is out of service.") from error
        kind = FileNotFoundError if status == 404 else PermissionError
        raise kind(f"The bucket answered {status}.") from error
    except ParamValidationError as error:
        raise OSError("The settings of the bucket are not valid.") from error
    except BotoCoreError as error:
        raise ConnectionError("The bucket does not answer.") from error


class BucketStorage(S3Storage):  # type: ignore[misc]
    def get_default_settings(self) -> dict[str, Any]:
        config = Config(
            s3={"addressing_style": "path"},
            connect_timeout=5,
            read_timeout=30,
            retries={"mode": "standard", "total_max_attempts": 3},
            # Not every S3-compatible store knows the checksums that boto sends by default.
            request_checksum_calculation="when_required",
            response_checksum_validation="when_required",
        )
        own = {"file_overwrite": False, "client_config": config, "security_token": None}
        return {**super().get_default_settings(), **own, "session_profile": None}

    def _open(self, name: str, mode: str = "rb") -> "File[bytes]":
        return _BucketFile(self, name)

    _save = _plain_errors()(S3Storage._save)
    delete = _plain_errors()(S3Storage.delete)
    exists = _plain_errors()(S3Storage.exists)
    listdir = _plain_errors()(S3Storage.listdir)
    size = _plain_errors()(S3Storage.size)


class _BucketFile(File):  # type: ignore[type-arg]
    """For reading. Only the ranges that are read are fetched."""

    def __init__(self, storage: BucketStorage, name: str) -> None:
        self._storage, self._key, self.size = storage, name, storage.size(name)
        super().__init__(self._reader(), name)

    def open(self, mode: str | None = None, *arguments: Any, **more: Any) -> Self:
        self.file = self._reader()
        return self

    def _reader(self) -> io.BufferedReader:
        return io.BufferedReader(_Ranges(self._storage, self._key, self.size))


class _Ranges(io.RawIOBase):
    def __init__(self, storage: BucketStorage, key: str, size: int) -> None:
        self._storage, self._key, self._size, self._position = storage, key, size, 0
        self._held, self._held_at = b"", 0

    def readable(self) -> bool:
        return True

    def seekable(self) -> bool:
        return True

    def seek(self, offset: int, whence: int = io.SEEK_SET) -> int:
        position = offset + (0, self._position, self._size)[whence]
        if position < 0:
            raise OSError("A position cannot be before the start of the file.")
        self._position = position
        return position

    def readinto(self, buffer: Any) -> int:
        """The read-ahead doubles for as long as the file is read straight on."""
        if self._position >= self._size:
            return 0
        offset = self._position - self._held_at
        if not 0 <= offset < len(self._held):
            ahead = min(2 * len(self._held), MOST_AHEAD) if offset == len(self._held) else 0
            self._held = self._fetch(max(len(buffer), ahead, LEAST_AHEAD))
            self._held_at, offset = self._position, 0
        content = self._held[offset : offset + len(buffer)]
        buffer[: len(content)] = content
        self._position += len(content)
        return len(content)

    def readall(self) -> bytes:
        content = self._fetch(self._size) if self._position < self._size else b""
        self._position += len(content)
        return content

    @_plain_errors()
    def _fetch(self, most: int) -> bytes:
        stop = min(self._position + most, self._size)
        answer = self._storage.connection.meta.client.get_object(
            Bucket=self._storage.bucket_name,
            Key=self._key,
            Range=f"bytes={self._position}-{stop - 1}",
        )
        content: bytes = answer["Body"].read()
        if len(content) != stop - self._position:
            raise OSError("The bucket did not send the range that was asked for.")
        return content
