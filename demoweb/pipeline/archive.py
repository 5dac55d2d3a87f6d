"""The stored form of tables: a zip of `manifest.json` and NumPy `.npy` files.

A file holds one column, or records: several columns, row after row. A column of text is stored
as positions in a JSON list of its distinct values. Nothing is ever pickled. Only the manifest is
compressed, so any span of another member can be read from its place in the zip.
"""

import io
import json
import zipfile
from collections.abc import Mapping, Sequence
from typing import IO, Any

import numpy as np

from methods.core.arrays import Array, factorized
from methods.core.language import N_
from methods.core.problems import Problem, Refusal

VERSION = 2
"""The newest that this release opens. A file carries the oldest version that describes it."""
NEWER_FORMAT = Problem(
    "newer_format", N_("This was stored by a newer release of Demoweb. Upgrade to open it.")
)

Entry = dict[str, Any]
"""How the manifest refers to a member."""


class Writer:
    def __init__(self) -> None:
        self._file = io.BytesIO()
        self._zip = zipfile.ZipFile(self._file, "w")

    def column(self, cells: Array) -> Entry:
        cells, coding = _encoded(cells)
        return {"file": self._array(cells), **coding}

    def columns(self, columns: Mapping[str, Array]) -> dict[str, Entry]:
        return {name: self.column(cells) for name, cells in columns.items()}

    def records(self, columns: Sequence[Array]) -> tuple[Entry, Array]:
        """Store columns of one length. Returns their entry, and the records as stored."""
        encoded = [_encoded(cells) for cells in columns]
        fields = [{"type": cells.dtype.newbyteorder("<").str, **rest} for cells, rest in encoded]
        records = np.rec.fromarrays([cells for cells, _ in encoded], dtype=_record_type(fields))
        name = self._array(records)
        start = self._file.tell() - records.nbytes
        return {"file": name, "start": start, "length": len(records), "fields": fields}, records

    def member(self, name: str, content: bytes) -> Entry:
        self._zip.writestr(_info(name), content)
        return {"file": name, "start": self._file.tell() - len(content), "length": len(content)}

    def close(self, *, version: int, **manifest: Any) -> bytes:
        text = json.dumps({"version": version, **manifest})
        self._zip.writestr(_info("manifest.json"), text, zipfile.ZIP_DEFLATED)
        self._zip.close()
        return self._file.getvalue()

    def _array(self, cells: Array) -> str:
        name = f"{len(self._zip.filelist)}.npy"
        with self._zip.open(_info(name), "w", force_zip64=True) as file:
            np.lib.format.write_array(file, cells, allow_pickle=False)
        return name


class Reader:
    def __init__(self, file: IO[bytes]) -> None:
        self._file, self._zip = file, zipfile.ZipFile(file)
        self.manifest: dict[str, Any] = json.loads(self._zip.read("manifest.json"))
        if self.manifest["version"] > VERSION:
            raise Refusal(NEWER_FORMAT())

    def column(self, entry: Entry) -> Array:
        with self._zip.open(entry["file"]) as file:
            return _decoded(np.lib.format.read_array(file, allow_pickle=False), entry)

    def columns(self, entries: Mapping[str, Entry]) -> dict[str, Array]:
        return {name: self.column(entry) for name, entry in entries.items()}

    def member(self, entry: Entry) -> bytes:
        return self._zip.read(entry["file"])

    def records(self, entry: Entry) -> list[Array]:
        content = memoryview(self.member(entry))
        header = len(content) - entry["length"] * _record_type(entry["fields"]).itemsize
        return columns_in(content[header:], entry)

    def span(self, entry: Entry, start: int, stop: int) -> bytes:
        """Bytes `start` to `stop` of a member, or those rows of records.

        The zip's checksums cover whole members only, so the caller must check what it gets.
        """
        if not 0 <= start <= stop <= entry["length"]:
            raise ValueError("The span lies outside the member.")
        size = _record_type(entry["fields"]).itemsize if "fields" in entry else 1
        self._file.seek(entry["start"] + start * size)
        return self._file.read((stop - start) * size)


def columns_in(content: bytes | memoryview, entry: Entry) -> list[Array]:
    """The columns of some rows of records."""
    records = np.frombuffer(content, _record_type(entry["fields"]))
    return [_decoded(records[f"f{n}"].copy(), field) for n, field in enumerate(entry["fields"])]


def _record_type(fields: Sequence[Entry]) -> np.dtype[np.void]:
    return np.dtype([(f"f{number}", field["type"]) for number, field in enumerate(fields)])


def _encoded(cells: Array) -> tuple[Array, Entry]:
    if cells.dtype.kind in "biuf":
        return cells, {}
    positions, distinct = factorized(cells)
    return positions, {"values": distinct.tolist()}


def _decoded(cells: Array, entry: Entry) -> Array:
    if "values" in entry:
        # A missing value has the position -1.
        cells = np.array([*entry["values"], None], dtype=object)[cells]
    return cells


def _info(name: str) -> zipfile.ZipInfo:
    """With no clock and no platform in it, so that equal contents give equal bytes."""
    info = zipfile.ZipInfo(name)
    info.create_system = 3
    return info
