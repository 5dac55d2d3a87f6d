"""Whether figures that were given as numbers of persons look like something else."""

from collections.abc import Sequence

import numpy as np

from methods.core.arrays import Bools, Floats
from methods.core.batch import Batch
from methods.core.inputs import PERCENT
from methods.core.language import N_
from methods.core.problems import Problem

LOOKS_LIKE_PROPORTIONS = Problem(
    "counts_look_like_proportions",
    N_(
        "“{name}” was read as numbers of persons, because the table has a column “population”, "
        "but it looks like proportions or percentages. For proportions, leave the population "
        "out; for percentages, end the column's name in “_percent”."
    ),
    beside_headline=True,
)
PERCENT_LOOKS_LIKE_PROPORTIONS = Problem(
    "percentages_look_like_proportions",
    N_(
        "“{name}” was read as percentages, but none is above 1%. If they are proportions, as "
        "a spreadsheet stores its percentage cells, name the column without “percent” or “%”."
    ),
    beside_headline=True,
)
SAME_AT_EVERY_AGE = Problem(
    "count_same_at_every_age",
    N_("“{name}” is {value} at every age. If it is a year or a code, leave it out."),
    beside_headline=True,
    counts=("value",),
)


def look_like_proportions(cells: Floats) -> Bools:
    known = np.nan_to_num(cells)
    return np.asarray((known <= 1).all(axis=1) & (known % 1 > 0).any(axis=1))


def look_like_shares(cells: Floats, population: Floats) -> Bools:
    """Proportions or percentages. Weighted counts have decimals, but so has their population."""
    known = np.nan_to_num(cells)
    whole = (np.nan_to_num(population) % 1 == 0).all(axis=1)
    mostly_decimals = 2 * (known % 1 > 0).sum(axis=1) > (known > 0).sum(axis=1)
    percentages = whole & (known <= 100).all(axis=1) & mostly_decimals
    return np.asarray(look_like_proportions(cells) | percentages)


def warn_if_proportions(data: Batch, values: dict[str, Floats], counted: Sequence[str]) -> None:
    for name, cells in values.items():
        known = np.nan_to_num(cells)
        if name in counted:
            shares = look_like_shares(cells, data.values("population", blank=True))
            same = (known == known[:, :1]).all(axis=1) & (known[:, 0] > 0) & (known.shape[1] > 5)
            data.warn(LOOKS_LIKE_PROPORTIONS, shares, name=data.heading(name))
            data.warn(SAME_AT_EVERY_AGE, same, name=data.heading(name), value=known[:, 0])
        elif name.endswith(PERCENT):
            data.warn(
                PERCENT_LOOKS_LIKE_PROPORTIONS,
                look_like_proportions(cells),
                name=data.heading(name),
            )
