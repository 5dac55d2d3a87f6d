"""The persons who did not leave, who must never be counted as one more cause of exit."""

import re
from collections.abc import Mapping

import numpy as np

from methods.core.arrays import Floats
from methods.core.batch import Batch
from methods.core.language import N_
from methods.core.problems import Problem

TOLERANCE = 0.005

_STAYERS = re.compile(
    r"(?:still_|siguen_)?(?:healthy|active|alive|san[oa]s?|activ[oa]s?|viv[oa]s?)"
    r"|(?:stay(?:s|ed|ers|ing)?|remain(?:s|ed)?|permanecen?)(?:_(?:healthy|active|san[oa]s))?"
    r"|survivors|survived|no_exit|no_change|sin_cambios?|(.+)_to_\1"
    r"|(?:no|not|non|without|sin)_(?:disab|discap)[a-z]*|disability_free"
)

STAYERS_MISS_TOTAL = Problem(
    "stayers_miss_total",
    N_(
        "This column was taken for those who did not leave, but with the exits it comes to "
        "{value}, not {base}. Correct the row or remove the column. If it is a cause of exit, "
        "rename it."
    ),
    counts=("value", "base"),
)
MAY_BE_STAYERS = Problem(
    "cause_may_be_stayers",
    N_("“{name}” was counted as a cause of exit. If it holds those who did not leave, remove it."),
    beside_headline=True,
)
EVERYONE_LEAVES = Problem(
    "everyone_leaves",
    N_(
        "The causes add up to everyone at every age, so nobody stays. If “{name}” or another "
        "column holds those who did not leave, remove it."
    ),
    beside_headline=True,
)


def is_stayers(column: str) -> bool:
    return bool(_STAYERS.fullmatch(column.lower()))


def without_stayers(
    data: Batch, columns: Mapping[str, Floats], everyone: Floats | None
) -> dict[str, Floats]:
    """The exits alone. `everyone` is what stayers and exits add up to, if they are so given."""
    stayers = [name for name in columns if is_stayers(name)]
    exits = {name: values for name, values in columns.items() if name not in stayers}
    if everyone is None or not exits:
        for name in stayers:
            data.warn(MAY_BE_STAYERS, name=data.heading(name))
        return dict(columns)

    each = np.stack(list(columns.values()), axis=1)
    total = each.sum(axis=1)
    complete = np.abs(total - everyone) <= TOLERANCE * everyone
    if stayers:
        data.refuse(STAYERS_MISS_TOTAL, stayers[0], ~complete, value=total, base=everyone)
    elif len(exits) > 1:
        largest = np.array([*map(data.heading, exits)])[each[:, :, 0].argmax(axis=1)]
        # Everyone may well leave a table's only age group, but then no second one is reached.
        report = data.refuse_whole if data.shape[1] > 1 else data.warn
        report(EVERYONE_LEAVES, complete.all(axis=1), name=largest)
    return exits
