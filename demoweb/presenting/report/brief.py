"""What the author of a report asks for."""

import datetime
from collections.abc import Sequence
from dataclasses import dataclass

from demoweb.presenting.evidence import Evidence
from methods.core.language import N_
from methods.core.problems import Problem, Refusal
from methods.core.result import Result

FEW_GROUPS = 6
"""A run of no more groups has a section for each."""
FIRST_GROUPS = 3
"""How many of a larger run's groups have one, unless the author chooses. Totals come first."""
MOST_GROUPS = 100
LONG_TABLE = 150
"""A table of more rows is printed only if it is the method's first, or is asked for."""

NO_SUCH_GROUP = Problem(
    "report_group_unknown",
    N_("The run has no group {group}. Its groups are numbered from 0 to {last}."),
)
TOO_MANY_GROUPS = Problem(
    "report_groups_too_many",
    N_(
        "A report can have full sections for {most} groups of a run, and {count:,} were chosen. "
        "Choose fewer: the summary table holds all the groups in any case."
    ),
)


@dataclass(frozen=True)
class Part:
    """One run of a report."""

    evidence: Evidence
    heading: str = ""
    """By default, the method's title."""
    commentary: str = ""
    groups: Sequence[int] | None = None
    """Those that have a full section. By default, see `groups_in_full`."""
    table: str | None = None
    """The only table to print."""


@dataclass(frozen=True)
class Brief:
    parts: Sequence[Part]
    title: str = ""
    findings: str = ""
    commentary: str = ""
    office: str = ""
    logo: bytes = b""
    date: datetime.date | None = None
    long_tables: bool = False


def groups_in_full(result: Result, chosen: Sequence[int] | None) -> list[int]:
    """The groups that have a section of their own. One that failed has nothing to fill it."""
    count = len(result.groups)
    for group in chosen or ():
        if not 0 <= group < count:
            raise Refusal(NO_SUCH_GROUP(group=group, last=count - 1))
    asked = range(count) if chosen is None else dict.fromkeys(chosen)
    computed = [group for group in asked if group not in result.group_errors]
    if chosen is None and len(computed) > FEW_GROUPS:
        # Beside the totals, the area that happens to come first would seem singled out.
        return ([group for group in computed if group in result.aggregates] or computed)[
            :FIRST_GROUPS
        ]
    if len(computed) > MOST_GROUPS:
        raise Refusal(TOO_MANY_GROUPS(most=MOST_GROUPS, count=len(computed)))
    return computed
