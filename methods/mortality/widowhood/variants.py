"""Four ways from the proportions with a living first spouse to the spouses' survivorship."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from methods.core.arrays import Floats, Ints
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

BY_DURATION = "hill-trussell-duration"
USUAL_FIT = {"age": FitRange(30, 55), "duration": FitRange(20, 40)}
"""By what the reports are grouped by."""
SEX_OF = {"husband": "male", "wife": "female"}
RESPONDENTS_SEX = {"husband": "female", "wife": "male"}
USUAL_SMAM = {"female": (15, 25), "male": (20, 30)}

SMAM_UNUSUAL = Problem(
    "smam_unusual",
    N_("{name} is {value:.1f}, outside {low} to {high}, so the regression is stretched. Check it."),
    beside_headline=True,
)
BEYOND_WEIGHTS = Problem(
    "marriage_age_beyond_hill_weights",
    N_(
        "{name} is {value:.2f}, but Hill's weights cover only {low} to {high}. Check it, or choose "
        "the variant manual-x."
    ),
)
VARIANT_UNRELIABLE = Problem(
    "variant_unreliable",
    N_(
        "In model populations this variant misses survivorship by −0.03 to +0.12, and its pairing "
        "of ages is unconfirmed. It is kept to reproduce CELADE's study. Prefer manual-x."
    ),
    beside_headline=True,
)


def key_of(variant: str) -> str:
    """The column by which a variant needs the reports."""
    return "duration" if variant == BY_DURATION else "age"


def ages_needed(variant: str, spouse: str) -> tuple[str, ...]:
    """The ages at marriage that a variant cannot do without."""
    spouses, respondents = SEX_OF[spouse], RESPONDENTS_SEX[spouse]
    if variant == "hill":
        return f"smam_{respondents}", f"marriage_age_{spouses}"
    return (f"smam_{spouses}",) if variant == BY_DURATION else ("smam_female", "smam_male")


def estimate(
    reports: Reports,
    checks: Checks,
    *,
    spouse: str,
    variant: str,
    given: Mapping[str, ArrayLike | None],
) -> Estimates:
    """A variant's estimates.

    `given` holds what is known of `smam_female`, `smam_male`, `marriage_age_female`,
    `marriage_age_male` and the spouses' `l2`: one value for all populations, or one for each.
    """
    known = {name: column(value) for name, value in given.items() if value is not None}
    estimates = VARIANTS[variant](_Case(reports, spouse, variant, known, checks))
    dated = estimates.made & estimates.datable & ~np.isnan(estimates.years_before)
    checks.warn(DATES_UNCONFIRMED, dated)
    return estimates


@dataclass(frozen=True)
class _Case:
    """What a variant works on. Asking it for a figure that was not given refuses the batch."""

    reports: Reports
    spouse: str
    variant: str
    known: Mapping[str, Floats]
    checks: Checks

    def figure(self, name: str) -> Floats:
        if name not in self.known:
            self.checks.stop(VARIANT_NEEDS_OPTION, variant=self.variant, name=name)
        return self.known[name]

    def figure_within(self, name: str, low: float, high: float) -> Floats:
        value = self.figure(name)
        outside = ~((value >= low) & (value <= high))
        self.checks.refuse(BEYOND_WEIGHTS, outside, name=name, value=value, low=low, high=high)
        return value

    def smam(self, sex: str) -> Floats:
        """For a regression, with a warning if it is unusual."""
        name, (low, high) = f"smam_{sex}", USUAL_SMAM[sex]
        value = self.figure(name)
        outside = (value < low) | (value > high)
        self.checks.warn(SMAM_UNUSUAL, outside, name=name, value=value, low=low, high=high)
        return value

    def coefficients(self, name: str) -> pd.DataFrame:
        table = coefficients("methods.mortality", f"widowhood_{name}")
        return table[table["spouse"] == self.spouse]

    def estimates(self, *, proportion: Floats, exposure: Floats, **fields: Any) -> Estimates:
        """Dated by the spouses' SMAM, if it is known."""
        married_at = self.known.get(f"smam_{SEX_OF[self.spouse]}", column(np.nan))
        return Estimates(
            reports=self.reports,
            sex=SEX_OF[self.spouse],
            years_before=time_location(
                proportion,
                exposure=exposure,
                age_reached=married_at + exposure,
                age_at_start=married_at,
            ),
            datable=exposure > 0,
            more={"years_exposed": exposure, "proportion_alive": proportion},
            **fields,
        )


def _manual_x(case: _Case) -> Estimates:
    rows = case.coefficients("manual_x")
    estimates = _by_age(case, rows, rows["respondent_age"].to_numpy(), base_age=20)
    if case.spouse == "wife":
        case.checks.warn(COEFFICIENTS_UNCONFIRMED, estimates.made, n=Each(estimates.n))
    return estimates


def _hill_trussell(case: _Case) -> Estimates:
    rows = case.coefficients("hill_trussell_age")
    estimates = _by_age(case, rows, rows["n"].to_numpy(), base_age=2)
    case.checks.warn(VARIANT_UNRELIABLE)
    if case.spouse == "husband":
        doubtful = estimates.made & (estimates.n == 25)
        case.checks.warn(COEFFICIENTS_UNCONFIRMED, doubtful, n=Each(estimates.n))
    return estimates


def _by_age(case: _Case, rows: pd.DataFrame, starts: Ints, *, base_age: int) -> Estimates:
    smams = {f"smam_{sex}": case.smam(sex) for sex in USUAL_SMAM}
    exposure = starts + 2.5 - smams[f"smam_{RESPONDENTS_SEX[case.spouse]}"]
    return _regression(case, rows, starts, smams, exposure=exposure, base_age=base_age)


def _hill_trussell_duration(case: _Case) -> Estimates:
    rows = case.coefficients("hill_trussell_duration")
    starts, smams = rows["duration"].to_numpy(), {"smam_spouse": case.smam(SEX_OF[case.spouse])}
    return _regression(case, rows, starts, smams, exposure=starts + 2.5, base_age=2)


def _regression(
    case: _Case,
    rows: pd.DataFrame,
    starts: Ints,
    smams: Mapping[str, Floats],
    *,
    exposure: Floats,
    base_age: int,
) -> Estimates:
    """A regression that has a term in l(2) gives l(n) itself, which is kept as a ratio to l(2)."""
    n, proportion = rows["n"].to_numpy(), case.reports.at(starts)
    terms = {"constant": column(1), "proportion": proportion, **smams}
    if "l2" in rows:
        terms["l2"] = case.figure("l2")
    value = sum(rows[name].to_numpy() * term for name, term in terms.items())
    return case.estimates(
        n=n,
        groups=(starts,),
        base_age=column(base_age),
        age=n,
        ratio=value / terms.get("l2", 1),
        proportion=proportion,
        exposure=exposure,
    )


def _hill(case: _Case) -> Estimates:
    """p = W · S(n − 5) + (1 − W) · S(n), from the panel of weights for the respondents' SMAM."""
    rows, sex = case.coefficients("hill_weights"), RESPONDENTS_SEX[case.spouse]
    low, high = USUAL_SMAM[sex]
    smam = case.figure_within(f"smam_{sex}", low, high)
    tabulated = rows["spouse_marriage_age"].tolist()
    married_at = case.figure_within(
        f"marriage_age_{SEX_OF[case.spouse]}", min(tabulated), max(tabulated)
    )
    early, late = (panel for _, panel in rows.groupby("base_age"))
    is_late = smam >= (low + high) / 2

    def weights(panel: pd.DataFrame) -> Floats:
        shift = 0.2 * (float(panel["cohort_marriage_age"].iloc[0]) - smam)
        return interpolated_weights(panel, "spouse_marriage_age", married_at) + shift

    n, weight = np.unique(rows["n"]), np.where(is_late, weights(late), weights(early))
    younger, older = case.reports.at(n - 5), case.reports.at(n)
    return case.estimates(
        n=n,
        groups=(n - 5, n),
        base_age=np.where(is_late, late["base_age"].iloc[0], early["base_age"].iloc[0]),
        age=n + 5 if case.spouse == "husband" else n - 5,
        weight=weight,
        ratio=case.reports.weighted(n, weight),
        proportion=(younger + older) / 2,
        exposure=n - smam,
    )


VARIANTS = {
    "manual-x": _manual_x,
    "hill": _hill,
    "hill-trussell": _hill_trussell,
    BY_DURATION: _hill_trussell_duration,
}
