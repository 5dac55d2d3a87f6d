"""Hajnal's (1953) mean age at marriage. Everyone below the first age group is single."""

import numpy as np

from methods.core.ages import Ages
from methods.core.arrays import Floats, ratio


def mean_single(single: Floats, ages: Ages, start: float, end: float) -> Floats:
    """The mean proportion single between two exact ages, the higher within the groups."""
    return 1 - (1 - single) @ ages.years_within(start, end) / (end - start)


def years_single(single: Floats, ages: Ages, upper_age: int) -> Floats:
    """The years that a person lives single before `upper_age`, on average."""
    return int(ages.lower[0]) + single @ ages.years_within(0, upper_age)


def final_single(single: Floats, ages: Ages, upper_age: int) -> Floats:
    """The proportion single at `upper_age`: the mean of the five years on either side of it.

    If the groups stop short, it is that of the five years before.
    """
    end = upper_age + 5 if ages.upper[-1] >= upper_age + 5 else upper_age
    return mean_single(single, ages, upper_age - 5, end)


def singulate_mean_age(years: Floats, final: Floats, upper_age: int) -> Floats:
    """(years single − U·final)/(1 − final): the years lived single by those who marry by U."""
    return ratio(years - upper_age * final, 1 - final)


def from_proportions(single: Floats, ages: Ages, upper_age: int) -> Floats:
    """The singulate mean age, where its two parts are not wanted."""
    years, final = years_single(single, ages, upper_age), final_single(single, ages, upper_age)
    return singulate_mean_age(years, final, upper_age)


def single_before(single: Floats, ages: Ages, years: float) -> Floats:
    """For each age group, the proportion single at the ages that it had `years` earlier."""
    spans = zip(ages.lower - years, ages.upper - years, strict=True)
    return np.stack([mean_single(single, ages, *span) for span in spans], axis=-1)


def hypothetical_cohort(first: Floats, second: Floats, ages: Ages, years: float) -> Floats:
    """The proportions single of a cohort that marries at the rates between two dates.

        H(x) = S₂(x) · H(x − t) / S₁(x − t)

    `years` is t, a multiple of every group's width, so each group rests on younger ones.
    """
    staying_single = ratio(second, single_before(first, ages, years))
    cohort = np.ones_like(second)
    for row, span in enumerate(zip(ages.lower - years, ages.upper - years, strict=True)):
        cohort[..., row] = staying_single[..., row] * mean_single(cohort, ages, *span)
    return cohort
