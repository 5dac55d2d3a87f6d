"""What must travel with a result's figures into a flat table: its warnings and its failures."""

from collections.abc import Mapping, Sequence

import numpy as np

from demoweb.presenting.evidence import Evidence
from methods.core.language import Language
from methods.core.problems import Finding
from methods.core.result import Block, Result


def summary_of_all(result: Result) -> Block:
    """A row for every group. One that failed has no figures."""
    if not result.group_errors:
        return result.figures
    return Block.join([result.figures, Block(np.array([*result.group_errors]), {})])


def warning_codes(result: Result) -> dict[int, str]:
    return {
        group: " ".join(dict.fromkeys(warning.code for warning in found))
        for group, found in result.group_warnings.items()
        if found
    }


def messages(findings: Mapping[int, Sequence[Finding]], language: Language) -> dict[int, str]:
    """Each group's findings as one text. Those that many groups share are worded once."""
    worded: dict[str, str] = {}

    def message(finding: Finding) -> str:
        key = repr(finding)
        if key not in worded:
            worded[key] = finding.message(language)
        return worded[key]

    return {group: " | ".join(map(message, found)) for group, found in findings.items() if found}


def input_notes(evidence: Evidence, language: Language) -> list[str]:
    """How each file was read, and the warnings of the earlier runs that supplied a table."""
    return [
        f"{origin.name}: {note.message(language)}"
        for origin in evidence.origins
        for note in origin.notes
    ]
