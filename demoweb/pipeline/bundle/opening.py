"""Reading a bundle that may be damaged or forged. Nothing in it is unpacked to disk."""

import hashlib
import json
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from typing import IO

from pydantic import ValidationError

from demoweb.pipeline.archive import NEWER_FORMAT
from demoweb.pipeline.bundle import manifest as m
from demoweb.pipeline.bundle.differences import GroupEntry
from demoweb.reading import limits
from methods.core.language import N_
from methods.core.problems import Problem, Refusal

NOT_A_BUNDLE = Problem(
    "not_a_bundle",
    N_("This is not a bundle. Download one from a run's page, or use “--format bundle”."),
)
BUNDLE_DAMAGED = Problem(
    "bundle_damaged",
    N_("“{part}” in the bundle is damaged ({reason}). Ask for a new copy of the bundle."),
)
FILE_CHANGED = Problem(
    "bundled_file_changed",
    N_(
        "“{part}” in the bundle is not the file that the runs used: its SHA-256 differs. "
        "Ask for a new copy of the bundle."
    ),
)
BROKEN_ZIP = (zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError, ValueError)
STREAMED = (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED)
"""zipfile bounds what it unpacks at a time for these methods only."""


class Bundle:
    def __init__(self, file: IO[bytes]) -> None:
        try:
            self._zip = zipfile.ZipFile(file)
            self._zip.getinfo(m.MANIFEST)
        except (*BROKEN_ZIP, KeyError):
            raise Refusal(NOT_A_BUNDLE()) from None
        with self._member(m.MANIFEST, m.MOST_JSON) as member:
            text = member.read(m.MOST_JSON)
            if _version(text) > m.VERSION:
                raise Refusal(NEWER_FORMAT())
            self.manifest = m.Manifest.model_validate_json(text)
        # By the manifest and not by the zip, since it may list one member many times.
        paths = [each.path for each in self.manifest.files]
        paths += map(m.result_path, range(1, len(self.manifest.runs) + 1))
        limits.check_unpacked(sum(self._info(path).file_size for path in paths), m.MOST_UNPACKED)

    def original(self, entry: m.FileEntry) -> bytes:
        with self._member(entry.path, limits.MOST_BYTES) as member:
            content = member.read(self._info(entry.path).file_size + 1)
        if hashlib.sha256(content).hexdigest() != entry.sha256:
            raise Refusal(FILE_CHANGED(part=entry.path))
        return content

    def groups(self, run: int) -> Iterator[GroupEntry]:
        """The stored result of a run, a group at a time."""
        with self._member(m.result_path(run), m.MOST_UNPACKED) as member:
            while line := member.readline(m.MOST_JSON):
                yield GroupEntry.model_validate_json(line)

    def _info(self, path: str) -> zipfile.ZipInfo:
        try:
            info = self._zip.getinfo(path)
        except KeyError:
            raise _damaged(path, "missing") from None
        if info.compress_type not in STREAMED:
            raise _damaged(path, "neither stored nor deflated")
        return info

    @contextmanager
    def _member(self, path: str, most: int) -> Iterator[IO[bytes]]:
        info = self._info(path)
        limits.check_unpacked(info.file_size, most)
        try:
            with self._zip.open(info) as member:
                yield member
        except Refusal:
            raise
        except ValidationError as invalid:
            first = invalid.errors()[0]
            place = ".".join(map(str, first["loc"]))
            raise _damaged(path, f"{place}: {first['msg']}".lstrip(": ")) from None
        except BROKEN_ZIP as error:
            raise _damaged(path, str(error)) from None


def _version(manifest: bytes) -> int:
    """Read before all else, since a newer format may not fit the schema."""
    match json.loads(manifest):
        case {"version": int(version)}:
            return version
    return 0


def _damaged(path: str, reason: str) -> Refusal:
    return Refusal(BUNDLE_DAMAGED(part=path, reason=ascii(reason[:200])[1:-1]))
