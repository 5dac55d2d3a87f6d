"""From women's reports of their children to dated probabilities of dying."""

from collections.abc import Mapping
from functools import partial

import numpy as np

from methods.core.ages import Ages
from methods.core.arrays import Bools, Floats, ratio
from methods.core.batch import Batch, Inputs
from methods.core.checks import Checks, Each
from methods.core.common import SEXES
from methods.core.language import N_
from methods.core.outputs import Output, Rows
from methods.core.problems import Problem
from methods.life_tables.model.families import FAMILIES
from methods.mortality.arrays import mean_of
from methods.mortality.child import formulas, multipliers
from methods.mortality.child.levels import ModelLevels, model_levels
from methods.mortality.child.options import (
    END_OF_CHILDBEARING,
    ENTRIES,
    NOT_A_SUMMARY_AGE,
    ChildOptions,
)
from methods.mortality.child.parity import Parities, mean_parities
from methods.mortality.child.reports import ROUNDING, Reports, read_reports
from methods.mortality.problems import FEW_DEATHS

TEENAGERS, OLDER_MOTHERS = 15, 35
ENOUGH_DEATHS = 30

YOUNG_MOTHERS = Problem(
    "young_mothers",
    N_(
        "The summary includes mothers aged 15-19. Their children die more than others, so it "
        "runs high. Take 15 out of summary_ages."
    ),
    beside_headline=True,
)
ENTRY_OUT_OF_RANGE = Problem(
    "entry_out_of_range",
    N_(
        "“{label!t}” is {value:.3f}, beyond Brass's table, so the multipliers are those of its "
        "nearest end. Compare them with Trussell's."
    ),
)
ENTRY_SUBSTITUTED = Problem(
    "entry_substituted",
    N_(
        "For mothers of 35 and over Brass's table is meant to be entered by the mean or median "
        "age at childbearing. A parity ratio was used instead: give mean_age or median_age."
    ),
)
FIRST_MULTIPLIER_UNCONFIRMED = Problem(
    "brass_teenage_multiplier_unconfirmed",
    N_(
        "Brass's multiplier for mothers aged 15-19 comes from a reprint of his table, and is "
        "only roughly confirmed. Do not rely on that estimate."
    ),
)
NO_ESTIMATE = Problem(
    "no_estimate",
    N_(
        "There is no estimate for mothers aged {ages}: they have no children, or the multiplier "
        "gives no probability between 0 and 1. Check the parities."
    ),
)
OUTSIDE_MODEL = Problem(
    "outside_model",
    N_(
        "The estimates for mothers aged {ages} lie beyond the model life tables, and have no "
        "level. Conversion by logits reaches further, if any child has died."
    ),
)
SUMMARY_INCOMPLETE = Problem(
    "child_summary_incomplete",
    N_(
        "Mothers aged {ages} give no usable estimate and are left out of the summary, which "
        "may bias it."
    ),
    beside_headline=True,
)
DATE_AFTER_SURVEY = Problem(
    "child_estimate_dated_after_survey",
    N_(
        "The estimates for mothers aged {ages} are dated after the survey, which cannot be. "
        "The parity ratios are too unusual for the method: check them."
    ),
    beside_headline=True,
)
OTHER_SEX = Problem(
    "child_model_of_other_sex",
    N_(
        "The children counted are “{counted!t}”, but the model life table is for “{model!t}”. "
        "Clear the option sex, or split the run by sex."
    ),
    beside_headline=True,
)
OPTIONS_UNUSED = Problem(
    "child_options_unused", N_("The variant {variant} makes no use of: {options}.")
)


def child_mortality(inputs: Inputs, options: ChildOptions, checks: Checks) -> Output:
    return estimate(inputs["data"], options, checks)


def adjusted_l2(data: Batch, checks: Checks, unknown_age: str = "exclude") -> Floats:
    """CELADE's adjusted l(2), by Sullivan's variant; NaN where no estimate has a level.

    `data` is a batch of `reports.CHILDREN`. For one sex, pass `data[data.key("sex") == sex]`.
    """
    options = ChildOptions(variant="sullivan", unknown_age=unknown_age)
    return np.asarray(estimate(data, options, checks).summary["l2"])


def estimate(data: Batch, options: ChildOptions, checks: Checks) -> Output:
    reports = read_reports(data, options)
    parities = mean_parities(reports, options.not_stated)
    covered = np.isin(reports.ages.lower, options.mothers)
    ages = reports.ages[covered]
    chosen = _summary_groups(reports, options, checks)[covered]
    family, sex = options.model_family, options.sex or reports.sex
    model = model_levels(family, sex)

    dead = ratio(reports.counts["children_dead"], reports.counts["children_born"])[:, covered]
    multiplier = _multipliers(parities, ages, options, checks)
    q = formulas.probability_of_dying(multiplier, dead)
    child_age = np.array([multipliers.CHILD_AGE[age] for age in ages.lower])
    years = multipliers.years_before(
        options.variant, family, ages.lower, p1_p2=parities.p1_p2, p2_p3=parities.p2_p3
    )
    placed = {
        "years_before": years,
        "reference_date": (options.survey_date or np.nan) - years,
        "level": model.level_of(q, child_age),
        "alpha": model.alpha_of(q, child_age),
    }
    usable = ~np.isnan(placed["level" if options.conversion == "level" else "alpha"])
    means = {name: mean_of(cells, chosen & usable) for name, cells in placed.items()}

    each = Each(ages.labels)
    beyond = ~np.isnan(q) & np.isnan(placed["level"]) & (ages.lower < END_OF_CHILDBEARING)
    checks.warn(NO_ESTIMATE, np.isnan(q), ages=each)
    checks.warn(OUTSIDE_MODEL, beyond, ages=each)
    checks.warn(SUMMARY_INCOMPLETE, chosen & ~usable, ages=each)
    checks.warn(DATE_AFTER_SURVEY, years < 0, ages=each)
    checks.warn(OTHER_SEX, sex != reports.sex, counted=SEXES[reports.sex], model=SEXES[sex])
    checks.warn(
        OPTIONS_UNUSED, bool(options.unused), variant=options.variant, options=options.unused
    )

    estimates = {
        "mean_parity": parities.mean[:, covered],
        "proportion_dead": dead,
        "multiplier": multiplier,
        "child_age": child_age,
        "q0_x": q,
        "lx": 1 - q,
        **placed,
        **_indices(model, placed, options.conversion),
    }
    summary = {
        "p1_p2": parities.p1_p2,
        "p2_p3": parities.p2_p3,
        "el_badry_beta": parities.el_badry_beta,
        **means,
        **_indices(model, means, options.conversion),
    }
    details = {
        "family": family,
        "family_label": FAMILIES[family],
        "sex": sex,
        "sex_label": SEXES[sex],
        "entry_label": ENTRIES[options.entry],
        "older_entry_label": ENTRIES[options.older_entry],
        "el_badry_r_squared": parities.el_badry_r_squared,
    }
    tables = {"estimates": Rows.by_age(ages, **estimates), **_trend(ages, estimates, options)}
    return Output(summary, tables, details)


def _summary_groups(reports: Reports, options: ChildOptions, checks: Checks) -> Bools:
    ages, counts = reports.ages, reports.counts
    offered = [a for a in ages.lower.tolist() if a in options.mothers and a < END_OF_CHILDBEARING]
    for age in options.summary_ages:
        if age not in offered:
            reports.rows.stop(NOT_A_SUMMARY_AGE, age=age, ages=offered)
    chosen = np.isin(ages.lower, options.summary_ages)
    few = (counts["children_dead"] < ENOUGH_DEATHS - ROUNDING) & (counts["women"] != 1)
    checks.warn(YOUNG_MOTHERS, TEENAGERS in options.summary_ages)
    checks.warn(FEW_DEATHS, chosen & few, ages=Each(ages.labels))
    return chosen


def _multipliers(parities: Parities, ages: Ages, options: ChildOptions, checks: Checks) -> Floats:
    if options.variant == "brass":
        return _brass(parities, ages, options, checks)
    if options.variant == "sullivan":
        return multipliers.sullivan(parities.p2_p3, ages.lower)
    return multipliers.regression(
        options.variant,
        options.model_family,
        ages.lower,
        p1_p2=parities.p1_p2,
        p2_p3=parities.p2_p3,
        mean_age=options.mean_age or 0,
    )


def _brass(parities: Parities, ages: Ages, options: ChildOptions, checks: Checks) -> Floats:
    ratios = {"p1_p2": parities.p1_p2, "p2_p3": parities.p2_p3}

    def entered_by(entry: str, mothers: Ages) -> Floats:
        index = ratios[entry] if entry in ratios else np.full(checks.size, getattr(options, entry))
        beyond = multipliers.beyond_brass(entry, index)
        checks.warn(ENTRY_OUT_OF_RANGE, beyond, label=ENTRIES[entry], value=index)
        return multipliers.brass(entry, index, mothers.lower)

    older = ages.lower >= OLDER_MOTHERS
    checks.warn(FIRST_MULTIPLIER_UNCONFIRMED, TEENAGERS in ages.lower)
    checks.warn(ENTRY_SUBSTITUTED, older.any() and options.older_entry in ratios)
    parts = [(options.entry, ages[~older]), (options.older_entry, ages[older])]
    return np.hstack([entered_by(entry, mothers) for entry, mothers in parts if len(mothers)])


def _indices(
    model: ModelLevels, placed: Mapping[str, Floats], conversion: str
) -> dict[str, Floats]:
    """What a level, or an alpha, implies at the ages by which estimates are compared."""
    q = (
        partial(model.q_at_level, placed["level"])
        if conversion == "level"
        else partial(model.q_at_alpha, placed["alpha"])
    )
    return {
        "e0": model.e0_at(placed["level"]),
        "q0_1": q(1),
        "q1_5": 1 - (1 - q(5)) / (1 - q(1)),
        "q0_5": q(5),
        "l2": 1 - q(2),
    }


def _trend(ages: Ages, estimates: Mapping[str, Floats], options: ChildOptions) -> dict[str, Rows]:
    """The estimates that can be drawn against time: by date if the survey has one."""
    time = "years_before" if options.survey_date is None else "reference_date"
    rows = Rows.by_age(
        ages,
        mothers=np.where(ages.lower == TEENAGERS, "teenage", "adult"),
        **{name: estimates[name] for name in (time, "q0_1", "q0_5")},
    )
    return {f"by_{time}": Rows(rows.columns, ~np.isnan(estimates[time] + estimates["q0_5"]))}
