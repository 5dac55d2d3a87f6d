"""A result as JSON. Nothing is rounded, and keys are English in every language."""

import json
from collections.abc import Mapping
from typing import Any

from demoweb.presenting.evidence import Evidence, Origin
from demoweb.presenting.figures import Wording, is_missing
from demoweb.presenting.limits import describe_limits, limits_kind
from methods.core.arrays import Array
from methods.core.language import Language
from methods.core.outputs import Kind
from methods.core.result import SUMMARY, Block, Result


def write_json(evidence: Evidence, language: Language, table: str | None = None) -> bytes:
    result = evidence.result
    return dump(
        {
            "method": result.method.id,
            "method_version": result.method_version,
            "application_version": evidence.application_version,
            "options": result.options,
            "by": result.by,
            "where": result.where,
            "inputs": [_origin(origin, language) for origin in evidence.origins],
            "limits": {"kind": limits_kind(result), "note": describe_limits(result, language)},
            "results": group_entries(result, language),
        }
    )


def group_entries(result: Result, language: Language) -> list[dict[str, Any]]:
    """Each group's labels, with its figures and warnings or with its error."""
    wording = Wording(result, language)
    summaries = _rows_by_group(wording, SUMMARY, result.figures)
    tables = {name: _rows_by_group(wording, name, block) for name, block in result.blocks.items()}
    results = []
    for group in range(len(result.groups)):
        entry: dict[str, Any] = {"group": result.labels(group)}
        if error := result.group_errors.get(group):
            entry["error"] = error.worded(language)
        else:
            entry["summary"] = summaries[group][0] if summaries[group] else {}
            entry["tables"] = {name: rows[group] for name, rows in tables.items() if rows[group]}
            entry["warnings"] = [w.worded(language) for w in result.group_warnings.get(group, [])]
        results.append(entry)
    return results


def dump(document: Any) -> bytes:
    text = json.dumps(document, ensure_ascii=False, allow_nan=False)
    return (text + "\n").encode(errors="replace")


def records(columns: Mapping[str, list[Any]]) -> list[dict[str, Any]]:
    return [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)]


def plain_cells(cells: Array, *, whole: bool = False) -> list[Any]:
    """A column as JSON holds it: None for what is missing."""
    if whole:
        return [None if is_missing(value) else int(value) for value in cells.tolist()]
    return [value if value == value else None for value in cells.tolist()]


def _rows_by_group(wording: Wording, name: str, block: Block) -> list[list[dict[str, Any]]]:
    columns = {
        key: plain_cells(cells, whole=wording.quantity(name, key).kind is Kind.WHOLE)
        for key, cells in block.columns.items()
    }
    grouped: list[list[dict[str, Any]]] = [[] for _ in wording.result.groups]
    for group, row in zip(block.group.tolist(), records(columns), strict=bool(columns)):
        grouped[group].append(row)
    return grouped


def _origin(origin: Origin, language: Language) -> dict[str, Any]:
    return {
        "role": origin.role,
        "name": origin.name,
        "sha256": origin.sha256,
        "recipe": origin.recipe,
        "captions": origin.captions,
        "notes": [note.worded(language) for note in origin.notes],
    }
