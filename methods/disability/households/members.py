"""The table of households, whose keys are numbers of members such as `2` or `5+`."""

import re
from typing import NamedTuple

import numpy as np

from methods.core.arrays import Bools, Floats, Ints, combine
from methods.core.batch import BLANK_CELL, Batch
from methods.core.inputs import SURVEY_COLUMNS, Column, Input
from methods.core.language import N_
from methods.core.problems import Problem
from methods.core.resampling.common import EACH_CELL

OLDER = ("older", "older_disabled")

_NUMBER = re.compile(
    r"([0-9]{1,6})(?:\.0+)?\s*(\+|(?:or|and) (?:more|over)|[oóy] m[aá]s)?", re.IGNORECASE
)

NOT_MEMBERS = Problem(
    "not_a_number_of_members",
    N_(
        "“{value}” is not a number of members. Write a whole number, or an open class from 1+ "
        "up, such as 5+. Leave out any rows of totals."
    ),
)
NO_MEMBERS = Problem(
    "household_without_members", N_("A household has at least one member. Correct the size.")
)
TOO_MANY_MEMBERS = Problem(
    "members_exceed_household",
    N_("{value} members are more than the {limit} in “{other}”. Correct one of the two."),
)
CLASSES_OVERLAP = Problem(
    "household_classes_overlap",
    N_(
        "The households of this row ({label}) overlap with those of another ({other}), and would "
        "be counted twice. Remove any subtotal, so that each household is in one row."
    ),
)
NO_HOUSEHOLDS = Problem("no_households", N_("There are no households. Fill in their numbers."))
OLDER_INCOMPLETE = Problem(
    "older_members_incomplete",
    N_("Households with older members are not given, because the column “{name}” is missing."),
)

HOUSEHOLDS = Input(
    N_("Households by size and members with disability"),
    N_(
        "A row for each size and number of members with disability, such as 2 or 5+. For "
        "households with members aged 65 or over, add the columns older and older_disabled."
    ),
    columns=(Column("households", N_("Households"), count=True), *SURVEY_COLUMNS),
    needs=(("households",),),
    keys=("size", "disabled"),
    optional_keys=OLDER,
    pooled=True,
    template_rows=tuple(
        (size, disabled)
        for most, size in enumerate(("1", "2", "3", "4", "5", "6+"), start=1)
        for disabled in ("0", "1", "2", "3+")[: most + 1]
    ),
    sampling=EACH_CELL,
)


class Members(NamedTuple):
    """A number of members for each row: at least `fewest`, and exactly that unless `open`."""

    fewest: Ints
    open: Bools

    @property
    def most(self) -> Floats:
        return np.where(self.open, np.inf, self.fewest)

    def top_class(self, usual: int) -> int:
        """The open class at which the classes end: a lower open label lowers it."""
        return int(self.fewest[self.open].min(initial=usual))


def read_households(data: Batch) -> tuple[Floats, dict[str, Members]]:
    """The households of each row, and its members by key. The older ones come both or neither."""
    members = {key: _read_members(data, key) for key in data.keys}
    households = data.values("households", blank=True)
    occupied = households > 0

    impossible = members["size"].most == 0
    data.refuse(NO_MEMBERS, "size", impossible & occupied)
    for part, whole, limit in _limits(members):
        excess = members[part].fewest > limit
        data.refuse(
            TOO_MANY_MEMBERS,
            part,
            excess & occupied,
            value=members[part].fewest,
            limit=limit,
            other=data.heading(whole),
        )
        impossible |= excess
    # A full cross-tabulation has cells that cannot occur, and may leave them blank.
    data.refuse(BLANK_CELL, "households", np.isnan(households) & ~impossible)
    data.refuse_whole(NO_HOUSEHOLDS, ~occupied.any(axis=1))
    _refuse_overlaps(data, members, occupied)

    if len(lacking := [key for key in OLDER if key not in members]) == 1:
        data.warn(OLDER_INCOMPLETE, name=lacking[0])
        members = {key: own for key, own in members.items() if key not in OLDER}
    return np.nan_to_num(households), members


def _read_members(data: Batch, key: str) -> Members:
    labels, rows = np.unique(data.key(key), return_inverse=True)
    fewest, is_open = np.zeros(len(labels), dtype=int), np.zeros(len(labels), dtype=bool)
    for index, label in enumerate(labels):
        match = _NUMBER.fullmatch(label)
        if match is None or (match[2] and int(match[1]) == 0):
            data.stop(NOT_MEMBERS, key, int(np.argmax(rows == index)), value=label)
        fewest[index], is_open[index] = int(match[1]), bool(match[2])
    return Members(fewest[rows], is_open[rows])


def _refuse_overlaps(data: Batch, members: dict[str, Members], occupied: Bools) -> None:
    """Refuse an open class beside another that it reaches into, among rows with the same labels."""
    fewest = np.stack([own.fewest for own in members.values()])
    most = np.stack([own.most for own in members.values()])
    classes = combine([*fewest, *most], data.shape[1])
    origins = data.origins(apart_from=data.keys)
    keys = {data.heading(key): data.key(key) for key in members}

    def label(row: int) -> str:
        return ", ".join(f"{heading} {labels[row]}" for heading, labels in keys.items())

    examples = np.unique(classes, return_index=True)[1]
    for row in examples[np.isinf(most[:, examples]).any(axis=0)]:
        own = occupied & (classes == classes[row])
        meets = (fewest[:, examples] <= most[:, [row]]) & (most[:, examples] >= fewest[:, [row]])
        for other in examples[meets.all(axis=0) & (examples != row)]:
            twice = own & np.isin(origins, origins[occupied & (classes == classes[other])])
            data.refuse(CLASSES_OVERLAP, "", twice, label=label(row), other=label(other))


def _limits(members: dict[str, Members]) -> list[tuple[str, str, Floats]]:
    """Each key that counts a part of another, with the most that the other allows."""
    limits = [(key, "size", members["size"].most) for key in members if key != "size"]
    if "older_disabled" in members:
        limits.append(("older_disabled", "disabled", members["disabled"].most))
        if "older" in members:
            # `older` may be no more than a mark, 0 or 1.
            any_older = np.where(members["older"].fewest > 0, np.inf, 0)
            limits.append(("older_disabled", "older", any_older))
    return limits
