"""Separation factors a: the years that those who die in an age group live in it."""

from collections.abc import Callable, Mapping
from functools import cache

import numpy as np

from methods.core.ages import Ages
from methods.core.arrays import Floats
from methods.core.coefficients import coefficients

SEX_RATIO_AT_BIRTH = 1.05


def for_sex(sex: str, value_of: Callable[[str], Floats]) -> Floats:
    """One sex's value; for `both`, the mean of the two, weighted by their births."""
    if sex != "both":
        return value_of(sex)
    return (SEX_RATIO_AT_BIRTH * value_of("male") + value_of("female")) / (SEX_RATIO_AT_BIRTH + 1)


def andreev_kingkade(q0: Floats, sex: str) -> Floats:
    """1a0 as a piecewise linear function of 1q0 (Andreev and Kingkade 2015)."""

    def factor(sex: str) -> Floats:
        start, intercept, slope = _infant_pieces(sex)
        piece = np.searchsorted(start, q0, side="right") - 1
        return np.asarray(intercept[piece] + slope[piece] * q0)

    return for_sex(sex, factor)


@cache
def _infant_pieces(sex: str) -> Floats:
    table = coefficients("methods.life_tables", "andreev_kingkade_a0")
    return table[table["sex"] == sex][["q_from", "intercept", "slope"]].to_numpy(float).T


@cache
def childhood_coefficients(family: str, sex: str) -> Mapping[str, float]:
    """Coale and Demeny's constants for the ages below 5."""
    table = coefficients("methods.life_tables", "coale_demeny_childhood")
    row = table.set_index(["family", "sex"]).to_dict("index")[family, sex]
    return {str(name): float(value) for name, value in row.items()}


def coale_demeny(factor: str, q0: Floats, sex: str, family: str) -> Floats:
    """1a0 (`a0`) or 4a1 (`a1`): linear in 1q0 below 0.1, constant above (Coale and Demeny 1966)."""

    def value(sex: str) -> Floats:
        row = childhood_coefficients(family, sex)
        linear = row[f"{factor}_intercept"] + row[f"{factor}_slope"] * q0
        return np.where(q0 >= 0.1, row[f"{factor}_high"], linear)

    return for_sex(sex, value)


def greville(rates: Floats, ages: Ages) -> Floats:
    """a in closed groups: n/2, but in five-year groups from age 15 (United Nations 1982, p. 31)

        a = 2.5 − (25/12)·(m − k), held within 1..4, where k = ln(m(x+5)/m(x−5))/10.

    The last group takes the k of the one before. k is 0 where it cannot be formed.
    """
    five = ages.widths == 5
    slope = np.zeros_like(rates)
    if not (adults := five & (ages.lower >= 15)).any():
        return slope + ages.widths / 2
    if len(ages) >= 3:
        before, after = rates[..., :-2], rates[..., 2:]
        known = five[:-2] & five[1:-1] & five[2:] & (before > 0) & (after > 0)
        slope[..., 1:-1] = np.log(np.divide(after, before, np.ones_like(after), where=known)) / 10
        slope[..., -1] = slope[..., -2]
    adult = np.clip(2.5 - 25 / 12 * (rates - slope), 1, 4)
    return np.where(adults, adult, ages.widths / 2)


def constant_hazard(rates: Floats, widths: Floats | float) -> Floats:
    """a when the rate holds throughout the group: 1/m − n/(exp(n·m) − 1), or n/2 at m = 0."""
    hazard = widths * rates
    tiny = hazard < 1e-4  # where the difference would lose its digits
    safe = np.where(tiny, 1.0, hazard)
    return widths * np.where(tiny, 0.5 - hazard / 12, 1 / safe + np.exp(-safe) / np.expm1(-safe))
