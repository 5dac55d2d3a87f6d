"""Standard life tables: the published ones, and the user's own."""

from dataclasses import dataclass
from functools import cache
from typing import Annotated

import numpy as np
from numpy.typing import ArrayLike

from methods.core.arrays import Floats, Ints
from methods.core.batch import Batch, Inputs
from methods.core.checks import Checks
from methods.core.coefficients import coefficients
from methods.core.inputs import Input
from methods.core.language import N_
from methods.core.options import Option, Options
from methods.core.problems import Problem
from methods.life_tables.given import SURVIVORS
from methods.life_tables.logits import logit
from methods.life_tables.model.families import model_of
from methods.mortality.arrays import preceding

PUBLISHED = {
    "mexico-1950": N_("Mexico 1950, modified"),
    "brass-general-modified": N_("Brass's general, to age 85"),
    "west-19": N_("Coale-Demeny West, level 19"),
    "brass-general": N_("Brass's general"),
}
OWN = "own"
NAMES = PUBLISHED | {OWN: N_("Your own standard")}

PLAUSIBLE_SLOPES = (0.7, 1.4)

SLOPE_IMPLAUSIBLE = Problem(
    "slope_implausible",
    N_(
        "The slope β is {beta:.2f}, outside {low} to {high}. The standard, or the survivorship "
        "to age 2, does not suit the adult data. Check it, or try another standard."
    ),
    beside_headline=True,
)
STANDARD_SHARED = Problem(
    "logit_standard_shared",
    N_("One standard serves several populations, because it has no column “{columns}”."),
)
OTHER_SEX = Problem(
    "logit_standard_of_other_sex",
    N_(
        "The standard must be of the sex whose mortality is estimated, but the rows for this "
        "group are labelled {found}. Give the right sex's rows, with no column “sex”."
    ),
)
NOT_FALLING = Problem(
    "logit_standard_not_falling",
    N_("Survivors go from {before} to {value}, but must fall at every age. Correct the figure."),
)
NO_RADIX = Problem(
    "logit_standard_without_radix",
    N_("Survivors are {value}. Add a row for age 0 with the radix, or give shares below 1."),
)
TOO_SHORT = Problem(
    "logit_standard_too_short",
    N_("The standard must have survivors from age {first} to age {last} at least. Extend it."),
)
REPEATED_AGE = Problem("repeated_exact_age", N_("Two rows start at age {age}. Remove one of them."))

STANDARD = Input(
    N_("Standard life table"),
    N_("Your own standard, in place of a published one: survivors at exact ages."),
    columns=(SURVIVORS,),
    needs=(("lx",),),
    optional_keys=("sex",),
    contiguous=False,
    single_ages=True,
    required=False,
    shared=STANDARD_SHARED,
)


@dataclass(frozen=True, kw_only=True)
class StandardOptions(Options):
    standard: Annotated[
        str,
        Option(
            N_("Published standard"),
            N_("It gives the age pattern of mortality. A table of your own replaces it."),
            choices=PUBLISHED,
            advanced=False,
        ),
    ] = "brass-general"


@dataclass(frozen=True, eq=False)
class Standard:
    name: str
    ages: Ints
    logits: Floats
    """One row for all populations or one for each; NaN from where nobody survives."""

    def at(self, ages: ArrayLike) -> Floats:
        """Ys as (populations, ages): linear between the standard's ages, NaN outside them."""
        x = np.atleast_2d(ages)
        above = np.minimum(np.searchsorted(self.ages, x), len(self.ages) - 1)
        below = np.maximum(above - 1, 0)
        high, low = (np.take_along_axis(self.logits, row, axis=-1) for row in (above, below))
        short = (self.ages[above] - x) / np.maximum(self.ages[above] - self.ages[below], 1)
        within = (x >= self.ages[0]) & (x <= self.ages[-1])
        return np.where(within, high - short * (high - low), np.nan)

    def at_age(self, age: float) -> Floats:
        """Ys of each population at one age."""
        return self.at(age)[:, 0]

    def require_ages(self, first: int, last: int, checks: Checks) -> None:
        lacking = np.isnan(self.at([first, last]))
        checks.refuse(TOO_SHORT, lacking, input=STANDARD.title, first=first, last=last)


@cache
def published_standard(name: str, sex: str | None = None) -> Standard:
    """The rows of `sex` if the standard has them, and else those of both sexes."""
    if name == "west-19":
        model = model_of("west", "both").tables(np.array([19.0]))
        return Standard(name, model.ages, logit(model.survivors))
    table = coefficients("methods.mortality", "logit_standards")
    rows = table[table["standard"] == name]
    rows = rows[rows["sex"] == (sex if sex in set(rows["sex"]) else "both")]
    return Standard(name, rows["age"].to_numpy(), rows["logit"].to_numpy()[None])


def read_standard(data: Batch, sex: str | None) -> Standard:
    """The user's standard for a sex, on any radix if it has age 0."""
    if "sex" in data.keys:
        data = data[data.key("sex") == _sex_to_read(data, sex)]
    require_distinct_ages(data)
    lx, adult = data.values("lx"), data.ages.lower > 0
    if not adult.any():
        data.stop(TOO_SHORT, first=1, last=60)
    before = preceding(lx)
    data.refuse(NOT_FALLING, "lx", (lx >= before) & (lx > 0), before=before, value=lx)
    if adult.all():
        data.refuse(NO_RADIX, "lx", lx >= 1, value=lx)
    else:
        lx = lx[:, 1:] / lx[:, :1]
    return Standard(OWN, data.ages.lower[adult], logit(np.where(lx > 0, lx, np.nan)))


def chosen_standard(inputs: Inputs, options: StandardOptions, sex: str | None) -> Standard:
    if "standard" in inputs:
        return read_standard(inputs["standard"], sex)
    return published_standard(options.standard, sex)


def require_distinct_ages(data: Batch) -> None:
    """`20` and `20-24` are different labels for the same exact age."""
    for row in np.flatnonzero(np.diff(data.ages.lower) == 0) + 1:
        data.stop(REPEATED_AGE, "age", int(row), age=data.ages.lower[row])


def warn_of_implausible_slope(beta: Floats, checks: Checks) -> None:
    low, high = PLAUSIBLE_SLOPES
    checks.warn(SLOPE_IMPLAUSIBLE, (beta < low) | (beta > high), beta=beta, low=low, high=high)


def _sex_to_read(data: Batch, sex: str | None) -> str:
    found = data.key_values("sex")
    if sex in found or "both" in found:
        return sex if sex in found else "both"
    if sex is not None or len(found) > 1:
        data.stop(OTHER_SEX, "sex", found=found)
    return found[0]
