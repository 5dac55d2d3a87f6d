"""One table of a result as CSV, with English keys and unrounded figures."""

import csv
import io
import re
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np

from demoweb.presenting.as_json import plain_cells
from demoweb.presenting.evidence import Evidence
from demoweb.presenting.figures import Wording
from demoweb.presenting.limits import describe_limits, limits_kind
from demoweb.presenting.remarks import input_notes, messages, summary_of_all, warning_codes
from methods.core.language import Language
from methods.core.outputs import Kind
from methods.core.result import SUMMARY, Block, Result

# A spreadsheet that parts cells by semicolons or tabs starts a new one inside ours.
_STARTS_A_FORMULA = re.compile(r"""^(?=\s*[=+\-@]|[\t\r])|(?<=[;\t\r\n])(?="*[=+\-@]| +"*=)""")


def write_csv(evidence: Evidence, language: Language, table: str | None = None) -> bytes:
    result, name = evidence.result, table or SUMMARY
    wording = Wording(result, language)
    block = summary_of_all(result) if name == SUMMARY else result.blocks[name]
    frame = result.frame(block)
    columns = {
        key: plain_cells(
            frame[key].to_numpy(), whole=wording.quantity(name, key).kind is Kind.WHOLE
        )
        for key in frame.columns
    }
    remarks = {key: own for key, own in _remarks(evidence, block, language).items() if any(own)}
    rows = zip(*columns.values(), *remarks.values(), strict=True)
    return csv_bytes([[*columns, *remarks], *rows])


def warning_cells(result: Result, language: Language) -> list[str]:
    """Each group's warnings, in one cell."""
    found = messages(result.group_warnings, language)
    return [found.get(group, "") for group in range(len(result.groups))]


def csv_bytes(rows: Iterable[Sequence[Any]]) -> bytes:
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows([_cell(c) for c in row] for row in rows)
    return text.getvalue().encode(errors="replace")


def _cell(value: Any) -> Any:
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, str):
        # The csv module of Python 3.11 may leave a lone carriage return unquoted.
        return _STARTS_A_FORMULA.sub("'", value).replace("\r\n", "\n").replace("\r", "\n")
    return value


def _remarks(evidence: Evidence, block: Block, language: Language) -> dict[str, list[str]]:
    """Codes stand in every row, and sentences in the first that they concern."""
    result, groups = evidence.result, block.group.tolist()
    starts = (np.diff(block.group, prepend=-1) != 0).tolist()
    errors = messages({group: [error] for group, error in result.group_errors.items()}, language)
    codes, warnings = warning_codes(result), warning_cells(result, language)
    has_limits = any(key.endswith("_lower") for key in block.columns)
    kind = (limits_kind(result) or "") if has_limits else ""

    def once(text: str) -> list[str]:
        return [text if row == 0 else "" for row in range(len(groups))]

    return {
        "error": [errors.get(group, "") for group in groups],
        "warning_codes": [codes.get(group, "") for group in groups],
        "warnings": [warnings[g] if first else "" for g, first in zip(groups, starts, strict=True)],
        "limits": ["" if group in errors else kind for group in groups],
        "limits_note": once(describe_limits(result, language) if kind else ""),
        "input_notes": once(" | ".join(input_notes(evidence, language))),
    }
