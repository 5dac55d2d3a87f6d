"""A stored result, which can be read whole, in brief or one group at a time.

In version 2 the summary, the details and each table are records sorted by group. `groups.json`
has a line for each group: its labels, warnings and error, and whether it is an aggregate. The
index has a row for each group, and one after the last: the CRC-32 of the group's bytes, then where
they begin in `groups.json` and in each set of records. Nothing in the manifest grows with the
number of groups. Version 1 has all groups in its manifest, and is always read whole.
"""

import json
import zlib
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import asdict, replace
from functools import cached_property
from typing import IO, Any

import numpy as np

from demoweb.pipeline.archive import Entry, Reader, Writer, columns_in
from demoweb.presenting.evidence import Evidence, Origin
from methods.core.arrays import Array
from methods.core.problems import Finding
from methods.core.registry import get_method
from methods.core.result import Block, Result

_BETWEEN_LINES = b",\n"


def write_result(evidence: Evidence) -> bytes:
    result, writer = evidence.result, Writer()
    count = len(result.groups)
    lines = [json.dumps(_line(result, group)).encode() + _BETWEEN_LINES for group in range(count)]
    lines[-1] = lines[-1].removesuffix(_BETWEEN_LINES)
    groups = writer.member("groups.json", b"[" + b"".join(lines) + b"]")
    starts = [np.cumsum([1, *map(len, lines)])]
    checksums = [zlib.crc32(line) for line in lines]

    def indexed(block: Block) -> Entry:
        entry, records = _write_block(writer, block)
        starts.append(np.searchsorted(block.group, np.arange(count + 1)))
        content, ends = records.view(np.uint8).data, (starts[-1] * records.itemsize).tolist()
        for group in range(count):
            checksums[group] = zlib.crc32(content[ends[group] : ends[group + 1]], checksums[group])
        return entry

    summary, details = indexed(result.figures), indexed(result.details)
    tables = {name: indexed(block) for name, block in result.blocks.items()}
    return writer.close(
        version=2,
        kind="result",
        application_version=evidence.application_version,
        origins=[asdict(origin) for origin in evidence.origins],
        method=result.method.id,
        method_version=result.method_version,
        options=result.options,
        by=result.by,
        where=result.where,
        headings=result.headings,
        year=result.year,
        count=count,
        common_details=result.common_details(),
        groups=groups,
        summary=summary,
        details=details,
        tables=tables,
        ends={name: _write_block(writer, _ends(block))[0] for name, block in result.blocks.items()},
        index=writer.records([np.array([*checksums, 0]), *starts])[0],
    )


class StoredResult:
    def __init__(self, file: IO[bytes]) -> None:
        self._reader = Reader(file)
        self._stored = self._reader.manifest
        self._indexed = self._stored["version"] > 1

    @property
    def count(self) -> int:
        """Of groups."""
        return int(self._stored["count"]) if self._indexed else len(self._stored["groups"])

    def common_details(self) -> Mapping[str, Any]:
        """Those of the whole result, which one group cannot tell."""
        if not self._indexed:
            return self.whole().result.common_details()
        return dict(self._stored["common_details"])

    def whole(self) -> Evidence:
        return self._all_groups("tables") if self._indexed else self._version_1

    def brief(self) -> Evidence:
        """All groups, but of their tables only the first and last rows can be relied on."""
        return self._all_groups("ends") if self._indexed else self._version_1

    def group(self, number: int) -> Evidence:
        """One group as a result of its own, in which its number is 0."""
        if not 0 <= number < self.count:
            raise IndexError(number)
        if self._indexed and (evidence := self._indexed_group(number)):
            return evidence
        # A zip that was packed again has its members elsewhere. A damaged one fails here.
        evidence = self.whole()
        return replace(evidence, result=_only(evidence.result, number))

    def _indexed_group(self, number: int) -> Evidence | None:
        stored, reader = self._stored, self._reader
        entries = [stored["summary"], stored["details"], *stored["tables"].values()]
        try:
            rows = reader.span(stored["index"], number, number + 2)
            (checksum, _), *spans = (cells.tolist() for cells in columns_in(rows, stored["index"]))
            line, *parts = (
                reader.span(entry, *span)
                for entry, span in zip([stored["groups"], *entries], spans, strict=True)
            )
        except ValueError:
            return None
        if not line or zlib.crc32(b"".join([line, *parts])) != checksum:
            return None
        blocks = [
            _block(columns_in(part, entry), entry)
            for part, entry in zip(parts, entries, strict=True)
        ]
        return self._evidence(
            [json.loads(line.removesuffix(_BETWEEN_LINES))],
            [Block(block.group - number, block.columns) for block in blocks],
        )

    def _all_groups(self, tables: str) -> Evidence:
        stored = self._stored
        entries = [stored["summary"], stored["details"], *stored[tables].values()]
        return self._evidence(
            json.loads(self._reader.member(stored["groups"])),
            [_block(self._reader.records(entry), entry) for entry in entries],
        )

    @cached_property
    def _version_1(self) -> Evidence:
        stored, reader = self._stored, self._reader
        return self._evidence(
            [
                [labels, stored["warnings"].get(str(n), []), stored["errors"].get(str(n)), False]
                for n, labels in enumerate(stored["groups"])
            ],
            [
                Block(reader.column(entry["group"]), reader.columns(entry["columns"]))
                for entry in (stored["summary"], stored["details"], *stored["tables"].values())
            ],
        )

    def _evidence(self, lines: Sequence[list[Any]], blocks: Sequence[Block]) -> Evidence:
        stored = self._stored
        labels, warnings, errors, aggregates = zip(*lines, strict=True)
        figures, details, *tables = blocks
        result = Result(
            method=get_method(stored["method"]),
            method_version=stored["method_version"],
            options=stored["options"],
            by=tuple(stored["by"]),
            where=stored["where"],
            groups=list(map(tuple, labels)),
            headings=stored["headings"],
            figures=figures,
            details=details,
            blocks=dict(zip(stored["tables"], tables, strict=True)),
            group_warnings={n: findings_of(found) for n, found in enumerate(warnings) if found},
            group_errors={n: Finding(*error) for n, error in enumerate(errors) if error},
            year=stored.get("year", ""),
            aggregates=frozenset(n for n, marked in enumerate(aggregates) if marked),
        )
        origins = [
            Origin(**own | {"notes": findings_of(own["notes"])}) for own in stored["origins"]
        ]
        return Evidence(result, origins, stored["application_version"], knows_totals=self._indexed)


def findings_of(stored: Iterable[list[Any]]) -> list[Finding]:
    return [Finding(*each) for each in stored]


def _line(result: Result, group: int) -> list[Any]:
    warnings, error = result.group_warnings.get(group, []), result.group_errors.get(group)
    return [result.groups[group], warnings, error, group in result.aggregates]


def _write_block(writer: Writer, block: Block) -> tuple[Entry, Array]:
    """The first field of each record is the number of its group."""
    entry, records = writer.records([block.group, *block.columns.values()])
    return entry | {"names": list(block.columns)}, records


def _block(columns: Sequence[Array], entry: Entry) -> Block:
    return Block(columns[0], dict(zip(entry["names"], columns[1:], strict=True)))


def _ends(block: Block) -> Block:
    kept = (np.diff(block.group, prepend=-1) != 0) | (np.diff(block.group, append=-1) != 0)
    return Block(block.group[kept], {name: cells[kept] for name, cells in block.columns.items()})


def _only(result: Result, number: int) -> Result:
    def own(block: Block) -> Block:
        return Block(block.group[block.group == number] - number, block.of(number))

    return replace(
        result,
        groups=[result.groups[number]],
        figures=own(result.figures),
        details=own(result.details),
        blocks={name: own(block) for name, block in result.blocks.items()},
        group_warnings={0: found} if (found := result.group_warnings.get(number)) else {},
        group_errors={0: error} if (error := result.group_errors.get(number)) else {},
        aggregates=frozenset({0} if number in result.aggregates else ()),
    )
