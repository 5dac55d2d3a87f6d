"""Small counts that warnings, errors and notes quote."""

import re
from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from methods.core.arrays import Bools
from methods.core.problems import PROBLEMS, Finding

IN_NOTES = {
    "total_disagrees": ("total", "parts"),
    "cell_corrected": ("old", "new"),
    "flags_dropped": ("value",),
    "records_of_unknown_age": ("records",),
    "records_not_stated": ("records",),
    "records_partly_answered": ("records",),
    "records_inconsistent": ("records",),
}
"""What the notes on a file quote of its cells. A method's problems declare their own."""
_WHOLE_NUMBER = re.compile(r"\s*([0-9]{1,9})(?:[.,]0{1,2})?[^0-9]*")


def is_small(counts: ArrayLike, minimum: int) -> Bools:
    """Rounded first: a count that is worked back from a rate may be 2.9999999999 for 3."""
    rounded = np.round(np.asarray(counts, dtype=float), 6)
    return np.asarray((rounded > 0) & (rounded < minimum))


def quotes_small(value: Any, minimum: int) -> bool:
    """Whether a parameter is a small count: a number, or the text of a cell such as `2 p`."""
    if isinstance(value, str):
        value = int(match[1]) if (match := _WHOLE_NUMBER.fullmatch(value)) else None
    return isinstance(value, int | float) and 0 < round(value, 6) < minimum


def count_quoted(finding: Finding, minimum: int) -> int:
    own = sum(quotes_small(finding.parameters.get(name), minimum) for name in _counts(finding))
    cause = _cause(finding)
    return own + (count_quoted(cause, minimum) if cause else 0)


def blank_quoted(finding: Finding, minimum: int, *, totals: bool = False) -> Finding:
    """With `totals`, large counts and shares go too: a table beside them has lost a part."""
    parameters = dict(finding.parameters)
    names = _counts(finding)
    if totals and finding.code in PROBLEMS:
        names += PROBLEMS[finding.code].shares
    if totals or any(quotes_small(parameters.get(name), minimum) for name in names):
        parameters |= dict.fromkeys(names)
    if cause := _cause(finding):
        parameters["cause"] = blank_quoted(cause, minimum, totals=totals)._asdict()
    return Finding(finding.code, parameters)


def _counts(finding: Finding) -> tuple[str, ...]:
    problem = PROBLEMS.get(finding.code)
    return IN_NOTES.get(finding.code) or (problem.counts if problem else ())


def _cause(finding: Finding) -> Finding | None:
    cause = finding.parameters.get("cause")
    return Finding(**cause) if isinstance(cause, Mapping) else None
