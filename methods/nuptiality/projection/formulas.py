"""Trends in a0, k and c, on scales that keep k positive and c below 1."""

from typing import NamedTuple, Self

import numpy as np
import scipy

from methods.core.ages import Ages
from methods.core.arrays import Floats, Ints
from methods.nuptiality import standard
from methods.nuptiality.lines import least_squares
from methods.nuptiality.smam import formulas as hajnal

GROUPS = Ages(np.arange(10, 55, 5), np.full(9, 5.0))
SMAM_UPPER_AGE = 50
HIGHEST_C = 0.999


class Schedules(NamedTuple):
    """The parameters as (populations, years)."""

    a0: Floats
    k: Floats
    c: Floats

    @classmethod
    def from_scales(cls, scales: Floats) -> Self:
        return cls(scales[0], np.exp(scales[1]), scipy.special.expit(scales[2]))

    def scales(self) -> Floats:
        return np.stack(
            [self.a0, np.log(self.k), scipy.special.logit(np.minimum(self.c, HIGHEST_C))]
        )

    def ever_married(self, year: int, ages: Ints) -> Floats:
        """At exact ages, for the year in the given position."""
        a0, k, c = (each[:, year, None] for each in self)
        return c * standard.ever_married((ages - a0) / k)

    def single(self) -> Floats:
        """The proportion single in each of `GROUPS`, as (populations, years, groups)."""
        a0, k, c = (each[..., None] for each in self)
        return 1 - c * standard.ever_married_in_groups(GROUPS.lower, a0, k)

    def singulate_mean_age(self) -> Floats:
        return hajnal.from_proportions(self.single(), GROUPS, SMAM_UPPER_AGE)


def extend(
    past: Schedules, years: Floats, targets: Floats, *, from_last: bool
) -> tuple[Schedules, Floats]:
    """The schedules of the target years, and the three slopes a year. `years` must rise."""
    scales = past.scales()
    line = least_squares(years - years[-1], scales)
    anchor = scales[..., -1:] if from_last else line.intercept
    return Schedules.from_scales(anchor + line.slope * (targets - years[-1])), line.slope[..., 0]


def hold(past: Schedules, targets: Floats) -> tuple[Schedules, Floats]:
    """The latest schedule in every target year, and slopes of 0."""
    held = Schedules(*(each[:, -1:].repeat(len(targets), axis=1) for each in past))
    return held, np.zeros((3, len(past.a0)))
