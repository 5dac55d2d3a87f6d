"""From points of survivorship, or a given line, to a life table."""

import numpy as np

from methods.core.arrays import Bools, Floats
from methods.core.batch import Inputs
from methods.core.checks import Checks, Each
from methods.core.language import N_
from methods.core.outputs import Output, Rows
from methods.core.problems import Problem
from methods.life_tables.logits import logit, survivors
from methods.mortality.arrays import column, mean_of, preceding
from methods.mortality.earlier_results import given_l2
from methods.mortality.labels import holds_both, sex_of, warn_of_one_for_both
from methods.mortality.logit.formulas import Line, group_means, least_squares, spread_of
from methods.mortality.logit.options import LogitOptions
from methods.mortality.logit.points import Points
from methods.mortality.logit.standards import (
    NAMES,
    OWN,
    PUBLISHED,
    Standard,
    chosen_standard,
    published_standard,
    warn_of_implausible_slope,
)
from methods.mortality.logit.table import logit_life_table

WIDE_SLOPE_RANGE = 0.3

NOTHING_TO_FIT = Problem(
    "logit_needs_points_or_alpha",
    N_("There is nothing to build a table from. Give survivorship at some ages, or α (alpha)."),
)
NO_ANCHOR = Problem(
    "logit_anchor_missing",
    N_(
        "The line must pass through a point at age {age}, which the data or the standard lacks. "
        "Give it (l2, for age 2), change anchor_age, or fit by least squares."
    ),
)
TOO_FEW_POINTS = Problem(
    "logit_too_few_points",
    N_("Points in the fit: {found}. It needs {needed}. Add some, or change fit_from and fit_to."),
)
L2_NEEDS_SEX = Problem(
    "l2_by_sex_not_used",
    N_("Neither l2_female nor l2_male was used for this table. Set its sex, or give l2."),
    beside_headline=True,
)
SLOPES_VARY = Problem(
    "slopes_vary",
    N_(
        "The slopes of the points in the fit run from {beta_min:.2f} to {beta_max:.2f}, so no one "
        "line suits them. Try another standard, or leave out the doubtful ages."
    ),
)
SURVIVORSHIP_RISES = Problem(
    "survivorship_rises",
    N_("Survivorship rises at these ages, which no life table allows: {ages}. Check the points."),
)
POINTS_IGNORED = Problem(
    "points_ignored", N_("The standard does not reach these ages, so they are not fitted: {ages}.")
)


def fit_life_table(inputs: Inputs, options: LogitOptions, checks: Checks) -> Output:
    sex = sex_of(inputs["data"], options.sex) if "data" in inputs else options.sex
    standard = chosen_standard(inputs, options, sex)
    standard.require_ages(1, 60, checks)
    points = _points(inputs, options, sex, checks)

    given, ys = ~np.isnan(points.lx), standard.at(points.ages)
    in_fit = given & ~np.isnan(ys) & _in_range(points, options)
    slopes = points.slopes(standard, options.anchor_age)
    line, r_squared = _line(points, standard, in_fit, options, checks)
    fitted = logit_life_table(
        line, standard, checks, f0=options.f0, open_ex=options.open_ex, radix=options.radix
    )

    spread, ages = spread_of(slopes, in_fit), Each(points.ages)
    warn_of_implausible_slope(line.beta, checks)
    checks.warn(SLOPES_VARY, spread["beta_range"] > WIDE_SLOPE_RANGE, **spread)
    checks.warn(SURVIVORSHIP_RISES, points.lx > preceding(points.lx), ages=ages)
    checks.warn(POINTS_IGNORED, given & np.isnan(ys), ages=ages)

    standards = [published_standard(name, sex) for name in PUBLISHED]
    standards += [standard] if standard.name == OWN else []
    return Output(
        summary={**line._asdict(), "r_squared": r_squared, **fitted.summary(), **spread},
        tables={
            "life_table": fitted.rows(),
            "points": Rows(
                {
                    "age": points.ages,
                    "lx": points.lx,
                    "logit": logit(points.lx),
                    "standard_logit": ys,
                    "beta": slopes,
                    "in_fit": in_fit,
                    "fitted_logit": line.at(ys),
                    "fitted_lx": survivors(line.at(ys)),
                },
                keep=given,
            ),
            "standards": Rows.stack(
                _appraisal(each, points.slopes(each, options.anchor_age), in_fit)
                for each in standards
            ),
        },
        details={
            "rule": options.rule,
            "standard_name": NAMES[standard.name],
            "points_fitted": in_fit.sum(axis=-1),
            "open_age": fitted.open_age,
            "closing_ex": fitted.open_ex,
            "closed_at": fitted.open_age if options.open_ex is None else None,
        },
    )


def _points(inputs: Inputs, options: LogitOptions, sex: str | None, checks: Checks) -> Points:
    both_sexes = options.sex is None and "data" in inputs and holds_both(inputs["data"], "sex")
    warn_of_one_for_both(checks, both_sexes, l2=options.l2)
    points = Points.read(inputs["data"]) if "data" in inputs else Points.none(checks.size)
    if (l2 := given_l2(inputs, options.l2_of(sex, checks), sex)) is not None:
        return points.with_point(2, l2)
    checks.warn(L2_NEEDS_SEX, bool(options.l2_female or options.l2_male))
    return points


def _in_range(points: Points, options: LogitOptions) -> Bools:
    first = options.first_fitted_age
    if options.fit == "anchored":
        first = max(first, options.anchor_age + 1)
    last = np.inf if options.fit_to is None else options.fit_to
    return (points.ages >= first) & (points.ages <= last)


def _line(
    points: Points, standard: Standard, in_fit: Bools, options: LogitOptions, checks: Checks
) -> tuple[Line, Floats | float]:
    """The line by the first rule that applies, and its R² if it is a regression."""
    if options.alpha is not None:
        given = options.alpha, options.beta or 1.0
        return Line(*(np.full(checks.size, value) for value in given)), np.nan
    checks.refuse(NOTHING_TO_FIT, np.isnan(points.lx).all(axis=-1))
    found = in_fit.sum(axis=-1)

    if options.rule in ("least-squares", "group-means"):
        checks.refuse(TOO_FEW_POINTS, found < 2, found=found, needed=2)
        fitted = standard.at(points.ages), logit(points.lx), in_fit
        if options.rule == "least-squares":
            return least_squares(*fitted)
        return group_means(*fitted), np.nan

    anchor = standard.at_age(options.anchor_age), points.logit_at(options.anchor_age)
    checks.refuse(NO_ANCHOR, np.isnan(anchor[0] + anchor[1]), age=options.anchor_age)
    if options.beta is not None:
        return Line.through(*anchor, beta=np.full(checks.size, options.beta)), np.nan
    checks.refuse(TOO_FEW_POINTS, found < 1, found=found, needed=1)
    beta = mean_of(points.slopes(standard, options.anchor_age), in_fit)
    return Line.through(*anchor, beta=beta), np.nan


def _appraisal(standard: Standard, slopes: Floats, in_fit: Bools) -> Rows:
    """One row: a standard's own childhood mortality, and the slopes of the points on it."""
    l1, l5 = survivors(standard.at([1, 5])).T
    q0_1, q1_5 = 1 - l1, 1 - l5 / l1
    figures = {
        "q0_1": q0_1,
        "q1_5": q1_5,
        "q_ratio": q1_5 / q0_1,
        "beta": mean_of(slopes, in_fit),
        **spread_of(slopes, in_fit),
    }
    columns = {name: column(values) for name, values in figures.items()}
    return Rows(columns).labelled(standard=standard.name)
