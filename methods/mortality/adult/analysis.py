"""The one routine that dates estimates, gives them a common index and links them to childhood."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from methods.core.arrays import Bools, Floats
from methods.core.checks import Checks, Each
from methods.core.language import N_
from methods.core.outputs import Output, Rows
from methods.core.problems import Problem
from methods.life_tables.logits import logit
from methods.mortality.adult.estimates import Estimates
from methods.mortality.adult.formulas import (
    MOST_ROUNDS,
    Link,
    level_of,
    link_to_childhood,
    probability_of_dying,
    while_receding,
)
from methods.mortality.arrays import column, mean_of, preceding
from methods.mortality.logit.formulas import Line
from methods.mortality.logit.points import NOT_A_SHARE
from methods.mortality.logit.standards import NAMES, Standard, warn_of_implausible_slope
from methods.mortality.problems import FEW_DEATHS

FEW = 20

NO_ESTIMATE = Problem(
    "no_adult_estimate",
    N_(
        "No estimate can be made. Give reports in neighbouring five-year groups, between "
        "{first} and {last} years."
    ),
)
NOTHING_TO_LINK = Problem(
    "no_adult_estimate_to_link",
    N_(
        "No usable estimate has n from {first} to {last}, so none can be linked to childhood. "
        "Check the data, or change fit_from_n and fit_to_n in a run of this method alone."
    ),
)
NO_CONVERGENCE = Problem(
    "childhood_link_unsettled",
    N_(
        "The link to childhood did not settle in {rounds} rounds. Check the survivorship to "
        "age 2, or take older respondents into the fit."
    ),
)
NO_MEAN_INDEX = Problem(
    "no_adult_index_in_fit",
    N_(
        "No estimate with n from {first} to {last} has a probability of dying, so there is no "
        "mean. Check the data, or change fit_from_n and fit_to_n in a run of this method alone."
    ),
    beside_headline=True,
)
PROPORTION_RISES = Problem(
    "proportion_rises",
    N_(
        "The proportion alive should fall from group to group, but rises in these: {groups}. "
        "Look for small numbers, misstated ages or forgotten deaths."
    ),
)
RATIO_OUT_OF_RANGE = Problem(
    "ratio_out_of_range",
    N_("For these values of n the ratio is not between 0 and 1, so it is not used: {n}."),
)
INDEX_UNDEFINED = Problem(
    "index_undefined",
    N_("No level of the standard gives the survivorship ratio for these values of n: {n}."),
)
DATE_UNDEFINED = Problem(
    "date_undefined",
    N_("The estimates for these values of n are in the fit, but cannot be dated: {n}."),
)


class FitRange(NamedTuple):
    """The values of n, ends included, whose estimates are averaged."""

    first: int
    last: int


@dataclass(frozen=True, eq=False)
class Analysis:
    """Arrays are (populations, n), and NaN where a figure is undefined."""

    estimates: Estimates
    standard: Standard
    fit: FitRange
    in_fit: Bools
    years_before: Floats
    index: Mapping[str, Floats]
    """Each estimate's `alpha`, `q15_60` and `q15_50`, at a slope of 1."""
    link: Link
    """All NaN without l2."""

    def summary(self) -> dict[str, Any]:
        return {
            "relatives_sex": self.estimates.sex,
            **{name: mean_of(self.index[name], self.in_fit) for name in ("q15_60", "q15_50")},
            **self.link.line._asdict(),
            "l_base": self.link.l_base,
        }

    def survivorship(self, survey_date: float | None = None) -> Rows:
        """Its `sex` is the relatives', so that a table chained from it is labelled rightly."""
        estimates, ys = self.estimates, self.standard.at(self.estimates.age)
        columns = {
            **({"sex": estimates.sex} if estimates.sex else {}),
            "age": estimates.age,
            "estimate_n": estimates.n,
            "base_age": estimates.base_age,
            **estimates.more,
            "weight": estimates.weight,
            "ratio": estimates.ratio,
            "years_before": self.years_before,
            "reference_date": (survey_date or np.nan) - self.years_before,
            "in_fit": self.in_fit,
            **self.index,
            "lx": self.link.lx,
            "beta": self.link.slopes,
            "logit": logit(self.link.lx),
            "standard_logit": ys,
            "fitted_logit": self.link.line.at(ys),
        }
        return Rows(columns, keep=estimates.made)

    def iterations(self) -> Rows:
        begun = ~np.isnan(self.link.rounds["beta"])
        return Rows({"round": np.arange(begun.shape[1]) + 1, **self.link.rounds}, keep=begun)

    def output(
        self,
        survey_date: float | None,
        *,
        summary: Mapping[str, Any] | None = None,
        tables: Mapping[str, Rows] | None = None,
        details: Mapping[str, Any] | None = None,
    ) -> Output:
        """What every adult method returns, with its own additions."""
        averaged = self.in_fit & ~np.isnan(self.index["alpha"])
        return Output(
            summary={**self.summary(), **(summary or {})},
            tables={
                "working": self.estimates.reports.rows(),
                "survivorship": self.survivorship(survey_date),
                **(tables or {}),
            },
            details={
                "standard_name": NAMES[self.standard.name],
                "fit_from_n": self.fit.first,
                "fit_to_n": self.fit.last,
                "fewest_years": np.fmin.reduce(np.where(averaged, self.years_before, np.nan), -1),
                "most_years": np.fmax.reduce(np.where(averaged, self.years_before, np.nan), -1),
                **(details or {}),
            },
        )


def analyse(
    estimates: Estimates, standard: Standard, fit: FitRange, l2: ArrayLike | None, checks: Checks
) -> Analysis:
    """Date and index the estimates, and link them to `l2`: one value for all, or one for each."""
    made, starts = estimates.made, np.concatenate(estimates.groups)
    checks.refuse(NO_ESTIMATE, ~made.any(axis=-1), first=starts.min(), last=starts.max() + 4)
    standard.require_ages(15 if l2 is None else 2, 60, checks)

    in_fit = made & (estimates.n >= fit.first) & (estimates.n <= fit.last)
    usable = made & (estimates.ratio > 0) & (estimates.ratio < 1)
    ratio = np.where(usable, estimates.ratio, np.nan)
    years_before = while_receding(estimates.years_before, made & estimates.datable)
    index = _common_index(ratio, estimates, standard)
    if l2 is None:
        link = _no_link(ratio)
    else:
        link = _link(ratio, estimates, standard, in_fit, fit, column(l2)[:, 0], checks)

    _warn_of_reports(estimates, in_fit, checks)
    n, indexed = Each(estimates.n), ~np.isnan(index["alpha"])
    checks.warn(RATIO_OUT_OF_RANGE, made & ~usable, n=n)
    checks.warn(INDEX_UNDEFINED, usable & ~indexed, n=n)
    checks.warn(DATE_UNDEFINED, in_fit & np.isnan(years_before), n=n)
    checks.warn(NO_MEAN_INDEX, ~(in_fit & indexed).any(axis=-1), **fit._asdict())
    return Analysis(estimates, standard, fit, in_fit, years_before, index, link)


def _common_index(ratio: Floats, estimates: Estimates, standard: Standard) -> dict[str, Floats]:
    alpha = level_of(ratio, ys_base=standard.at(estimates.base_age), ys=standard.at(estimates.age))
    return {"alpha": alpha} | {
        f"q15_{end}": probability_of_dying(alpha, ys_start=standard.at(15), ys_end=standard.at(end))
        for end in (60, 50)
    }


def _link(
    ratio: Floats,
    estimates: Estimates,
    standard: Standard,
    in_fit: Bools,
    fit: FitRange,
    l2: Floats,
    checks: Checks,
) -> Link:
    ys = standard.at(estimates.age)
    checks.refuse(NOT_A_SHARE, ~((l2 > 0) & (l2 < 1)), value=l2)
    checks.refuse(NOTHING_TO_LINK, ~(in_fit & ~np.isnan(ratio + ys)).any(axis=-1), **fit._asdict())
    ys_base = standard.at(estimates.base_age)[:, 0]
    link = link_to_childhood(ratio, in_fit, l2=l2, ys_2=standard.at_age(2), ys_base=ys_base, ys=ys)
    checks.refuse(NO_CONVERGENCE, ~link.settled, rounds=MOST_ROUNDS)
    warn_of_implausible_slope(link.line.beta, checks)
    return link


def _no_link(ratio: Floats) -> Link:
    cells = np.full_like(ratio, np.nan)
    each, rounds = cells[:, 0], dict.fromkeys(("alpha", "beta", "l_base"), cells[:, :1])
    return Link(Line(each, each), each, cells, cells, rounds, np.zeros(len(ratio), dtype=bool))


def _warn_of_reports(estimates: Estimates, in_fit: Bools, checks: Checks) -> None:
    reports, groups = estimates.reports, Each(estimates.reports.groups.labels)
    used = np.where(estimates.drawing_on(estimates.made), reports.proportion, np.nan)
    checks.warn(PROPORTION_RISES, used > preceding(used), groups=groups)
    few = estimates.drawing_on(in_fit) & (reports.dead < FEW)
    checks.warn(FEW_DEATHS, few, ages=groups)
