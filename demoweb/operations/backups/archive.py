"""The form of a backup: `manifest.json`, `tables/TABLE.jsonl`, `files/NAME` and `home/NAME`.

The manifest has the version of this form, the migrations that the tables are at, each table's
columns, and the SHA-256 of every other member.
"""

import hashlib
import json
import zipfile
import zlib
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import IO, Any

from demoweb.pipeline.archive import NEWER_FORMAT
from methods.core.language import N_
from methods.core.problems import Problem, Refusal

VERSION = 1
KIND = "backup"
MANIFEST, FILES, HOME = "manifest.json", "files/", "home/"
SECRET_KEY, LESSONS = "secret_key", "lessons/"
"""What is carried of the data folder itself."""
DAMAGED = Problem(
    "backup_damaged",
    N_("“{path}” is not a whole backup: “{member}” is missing or has changed. Use another copy."),
)


@dataclass(frozen=True)
class Tally:
    rows: int
    files: int
    missing: list[str]
    """Files that rows refer to, and that the storage had lost before the backup was made."""

    @classmethod
    def of(cls, manifest: dict[str, Any]) -> "Tally":
        rows = sum(table["rows"] for table in manifest["tables"].values())
        files = sum(member.startswith(FILES) for member in manifest["sha256"])
        return cls(rows, files, manifest["missing"])


def table_member(table: str) -> str:
    return f"tables/{table}.jsonl"


def pieces(file: IO[bytes]) -> Iterator[bytes]:
    while piece := file.read(2**22):
        yield piece


def sha256_of(file: IO[bytes]) -> str:
    digest = hashlib.sha256()
    for piece in pieces(file):
        digest.update(piece)
    return digest.hexdigest()


class Writer:
    def __init__(self, archive: zipfile.ZipFile) -> None:
        self._zip = archive
        self._sha256: dict[str, str] = {}

    def add(self, member: str, content: Iterable[bytes]) -> int:
        """Returns the number of pieces that were written."""
        digest, count = hashlib.sha256(), 0
        with self._zip.open(member, "w", force_zip64=True) as file:
            for piece in content:
                digest.update(piece)
                file.write(piece)
                count += 1
        self._sha256[member] = digest.hexdigest()
        return count

    def finish(self, **manifest: Any) -> None:
        whole = {"kind": KIND, "version": VERSION, **manifest, "sha256": self._sha256}
        self._zip.writestr(MANIFEST, json.dumps(whole, indent=1))


def verified_manifest(path: Path) -> dict[str, Any]:
    """Reads the whole backup, and refuses it unless every member is as it was written."""
    member = MANIFEST
    try:
        with zipfile.ZipFile(path) as archive:
            manifest: dict[str, Any] = json.loads(archive.read(MANIFEST))
            if manifest["kind"] != KIND:
                raise KeyError(KIND)
            if manifest["version"] > VERSION:
                raise Refusal(NEWER_FORMAT())
            for member in {*manifest["sha256"], *map(table_member, manifest["tables"])}:
                with archive.open(member) as file:
                    if sha256_of(file) != manifest["sha256"][member]:
                        raise KeyError(member)
    except Refusal:
        raise
    except (
        zipfile.BadZipFile,
        zlib.error,
        EOFError,
        KeyError,
        TypeError,
        ValueError,
        RuntimeError,
    ):
        raise Refusal(DAMAGED(path=str(path), member=member)) from None
    return manifest
