"""A recipe's decimal mark, held against the cells: it may have been made for another file."""

from collections.abc import Mapping

from demoweb.reading.numbers import OTHER_MARK, Numbers
from methods.core.inputs import PERCENT
from methods.core.language import N_
from methods.core.problems import Finding, Problem

MARK_CONTRADICTED = Problem(
    "decimal_mark_contradicted",
    N_(
        "The recipe's decimal mark “{mark}” would put “{value}” in the thousands, against the "
        "rest of its column or its meaning. Correct the cells, or the recipe: {entries}"
    ),
)
MARK_IN_DOUBT = Problem(
    "decimal_mark_in_doubt",
    N_(
        "“{value}” was read in the thousands, since the recipe's decimal mark is “{mark}”. Other "
        "cells have the other mark, so check “decimal” in the recipe."
    ),
)
_SMALL = ("ex", "e0", "ax", "mean_age", "completeness", "design_effect")


def against_mark(measures: Mapping[str, Numbers], mark: str) -> tuple[list[Finding], list[Finding]]:
    """The first cell that cannot be read so, and else the first that is in doubt, if any is."""
    other = OTHER_MARK[mark]
    shown = {numbers.evident_mark for numbers in measures.values()}
    doubts = []
    for name, numbers in measures.items():
        cells = numbers.in_thousands(mark)
        # One cell with the other mark may be a slip of the hand.
        is_plain = numbers.showing(other) > 1 and numbers.evident_mark == other
        if any(cells) and (_is_small(name) or (is_plain and not numbers.showing(mark))):
            return numbers.column.findings(MARK_CONTRADICTED, cells, mark=mark)[:1], []
        if any(cells) and other in shown and numbers.evident_mark != mark:
            doubts += numbers.column.findings(MARK_IN_DOUBT, cells, mark=mark)[:1]
    return [], doubts[:1]


def _is_small(name: str) -> bool:
    """Years and shares never reach 1,000. Death rates per 100,000 do."""
    return name in _SMALL or name.endswith(PERCENT) or name.startswith("proportion_")
