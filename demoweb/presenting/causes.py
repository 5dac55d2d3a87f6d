"""The warnings and errors of many groups: those that all share, and the others by cause."""

from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple

from demoweb.presenting.evidence import Evidence
from methods.core.problems import Finding
from methods.core.result import Result


class Cause(NamedTuple):
    code: str
    failed: bool
    groups: list[int]
    example: Finding
    """As the first of the groups has it."""

    @property
    def name(self) -> str:
        return f"{'error' if self.failed else 'warning'}.{self.code}"


def shared_warnings(result: Result) -> list[Finding]:
    """Those that every computed group has, word for word."""
    found = [result.group_warnings.get(group, []) for group in result.figures.group.tolist()]
    return [each for each in next(iter(found), []) if all(each in own for own in found)]


def input_notes(evidence: Evidence) -> list[Finding]:
    """What was noted of the inputs, the warnings of earlier runs included."""
    return [in_file(note, origin.name) for origin in evidence.origins for note in origin.notes]


def in_file(finding: Finding, name: str) -> Finding:
    return Finding(finding.code, {"file": name, **finding.parameters})


def count_causes(
    errors: Iterable[tuple[int, Finding]], warnings: Iterable[tuple[int, Finding]]
) -> list[Cause]:
    """Errors first, and the commonest first. A group counts once for each of its causes."""
    causes = []
    for failed, findings in ((True, errors), (False, warnings)):
        by_code: dict[str, dict[int, Finding]] = defaultdict(dict)
        for group, finding in findings:
            by_code[finding.code].setdefault(group, finding)
        causes += [
            Cause(code, failed, list(own), next(iter(own.values())))
            for code, own in sorted(by_code.items(), key=lambda pair: -len(pair[1]))
        ]
    return causes
