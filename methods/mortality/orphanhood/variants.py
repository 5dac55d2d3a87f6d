"""Three ways from the proportions with a living parent to the parents' survivorship."""

import numpy as np
from numpy.typing import ArrayLike

from methods.core.arrays import Floats
from methods.core.checks import Checks, Each
from methods.core.coefficients import coefficients
from methods.core.language import N_
from methods.core.problems import Problem
from methods.mortality.adult.analysis import FitRange
from methods.mortality.adult.estimates import (
    COEFFICIENTS_UNCONFIRMED,
    DATES_UNCONFIRMED,
    VARIANT_NEEDS_OPTION,
    Estimates,
)
from methods.mortality.adult.formulas import interpolated_weights, time_location
from methods.mortality.adult.reports import Reports
from methods.mortality.arrays import column
from methods.mortality.parents import SEX_OF

USUAL_FIT = FitRange(20, 40)
TABULATED_MEAN_AGES = {"mother": (22, 30), "father": (28, 44)}
GESTATION = 0.75
"""Years from conception, when a father is last known to be alive, to birth."""

MEAN_AGE_UNUSUAL = Problem(
    "mean_age_unusual",
    N_(
        "The parents' mean age, {value:.1f}, is outside {low} to {high}, so the regression is "
        "stretched. Check it."
    ),
    beside_headline=True,
)
BEYOND_WEIGHTS = Problem(
    "mean_age_beyond_brass_weights",
    N_(
        "The parents' mean age is {value:.2f}, but Brass's weights cover only {low} to {high}. "
        "Check it, or choose the variant timaeus."
    ),
)
MOTHERS_ONLY = Problem(
    "orphanhood_variant_for_mothers",
    N_("The variant hill-trussell is for mothers only. For fathers, choose timaeus or brass."),
)


def estimate(
    reports: Reports,
    checks: Checks,
    *,
    parent: str,
    variant: str,
    mean_age: ArrayLike,
    l2: ArrayLike | None = None,
) -> Estimates:
    """A variant's estimates. `mean_age` and `l2` are one value for all, or one for each."""
    m = column(mean_age)
    low, high = TABULATED_MEAN_AGES[parent]
    outside = ~((m >= low) & (m <= high))
    if variant == "brass":
        checks.refuse(BEYOND_WEIGHTS, outside, value=m, low=low, high=high)
        estimates = brass(reports, parent, m)
        if parent == "father":
            checks.warn(DATES_UNCONFIRMED)
            doubtful = estimates.made & (m > 35) & (m < 36)
            checks.warn(COEFFICIENTS_UNCONFIRMED, doubtful, n=Each(estimates.n))
        return estimates
    checks.warn(MEAN_AGE_UNUSUAL, outside, value=m, low=low, high=high)
    if variant == "timaeus":
        return timaeus(reports, parent, m)
    if parent == "father":
        checks.stop(MOTHERS_ONLY)
    if l2 is None:
        checks.stop(VARIANT_NEEDS_OPTION, variant=variant, name="l2")
    return hill_trussell(reports, m, column(l2))


def timaeus(reports: Reports, parent: str, m: Floats) -> Estimates:
    """l(b + n) / l(b) = a + b · M + c · S(n − 5) + d · S(n), the last term for fathers alone."""
    table = coefficients("methods.mortality", "orphanhood_timaeus")
    rows = table[table["parent"] == parent]
    n, base_age = rows["n"].to_numpy(), int(rows["base_age"].iloc[0])
    a, b, c, d = rows[["a", "b", "c", "d"]].to_numpy().T
    younger, older = reports.at(n - 5), reports.at(n)
    ratio = a + b * m + c * younger
    if parent == "mother":
        years = years_before(younger, n - 2.5, m)
    else:
        ratio += d * older
        years = years_before(np.sqrt(younger * older), n + GESTATION, m - GESTATION)
    return Estimates(
        reports=reports,
        sex=SEX_OF[parent],
        n=n,
        groups=(n - 5,) if parent == "mother" else (n - 5, n),
        base_age=column(base_age),
        age=base_age + n,
        ratio=ratio,
        years_before=years,
    )


def brass(reports: Reports, parent: str, m: Floats) -> Estimates:
    """p = W · S(n − 5) + (1 − W) · S(n). Fathers have a later base age from M = 36 on."""
    table = coefficients("methods.mortality", "orphanhood_brass_weights")
    rows = table[table["parent"] == parent]
    n = np.unique(rows["n"])
    base_age = column(25) if parent == "mother" else np.where(m < 36, 32.5, 37.5)
    origin = base_age if parent == "mother" else base_age + 2.5
    weight = sum(
        np.where(base_age == base, interpolated_weights(panel, "mean_age", m), 0.0)
        for base, panel in rows.groupby("base_age")
    )
    lead = 0 if parent == "mother" else GESTATION
    return Estimates(
        reports=reports,
        sex=SEX_OF[parent],
        n=n,
        groups=(n - 5, n),
        base_age=base_age,
        age=origin.astype(int) + n,
        weight=weight,
        ratio=reports.weighted(n, weight),
        years_before=time_location(
            reports.pooled(n - 5, n), exposure=n + lead, age_reached=m + n, age_at_start=m - lead
        ),
    )


def hill_trussell(reports: Reports, m: Floats, l2: Floats) -> Estimates:
    """l(25 + n) = a + b · M + c · S(n − 5) · l(2), as a ratio from age 2."""
    table = coefficients("methods.mortality", "orphanhood_hill_trussell")
    n, (a, b, c) = table["n"].to_numpy(), table[["a", "b", "c"]].to_numpy().T
    alive = reports.at(n - 5)
    return Estimates(
        reports=reports,
        sex="female",
        n=n,
        groups=(n - 5,),
        base_age=column(2),
        age=25 + n,
        ratio=(a + b * m + c * alive * l2) / l2,
        years_before=years_before(alive, n - 2.5, m),
    )


def years_before(proportion: Floats, exposure: Floats, start_age: Floats) -> Floats:
    """T = (E / 2) · [1 − ln(S) / 3 + ln((80 − m − E) / (80 − m)) / 3], in years."""
    ageing = np.log(80 - start_age - exposure) - np.log(80 - start_age)
    return np.asarray(exposure / 2 * (1 - np.log(proportion) / 3 + ageing / 3))
