"""From the prevalences of one census, or of two, to rates of onset."""

from dataclasses import dataclass
from typing import Annotated, Any, NamedTuple

import numpy as np

from methods.core.ages import Ages
from methods.core.arrays import Bools, Floats
from methods.core.batch import Batch, Inputs
from methods.core.checks import Checks, Each
from methods.core.common import TwoDatesOptions
from methods.core.comparison import NEEDS_YEARS_BETWEEN, compared_details
from methods.core.language import N_
from methods.core.options import Option
from methods.core.outputs import Output, Rows
from methods.core.problems import Problem
from methods.disability.chosen import state_column, state_heading
from methods.disability.exact_age import prevalence_at
from methods.disability.grid import warn_if_years_differ
from methods.disability.incidence import formulas
from methods.disability.prevalence import StateOptions, read_prevalences
from methods.life_tables.given import read_life_table

NEEDS_LIFE_TABLE = Problem(
    "mortality_ratio_needs_life_table",
    N_("A mortality ratio other than 1 needs a life table. Add one, or set mortality_ratio to 1."),
)
LIFE_TABLE_STARTS_LATE = Problem(
    "incidence_below_life_table",
    N_(
        "The table begins at age {first}, but a death rate is needed from age {age}. "
        "Add the younger ages to it, or remove them from the prevalences."
    ),
)
EVERYONE_DISABLED = Problem(
    "nobody_at_risk_of_onset",
    N_(
        "The prevalence of “{name}” is 100%, so nobody is left to become disabled. "
        "Correct the figure, or merge this age group with another."
    ),
)
NO_CLOSED_GROUP = Problem(
    "incidence_no_closed_group",
    N_(
        "The only age group is an open one, which has no rate of onset. Give the prevalence by age."
    ),
)
TOO_FEW_GROUPS = Problem(
    "incidence_too_few_groups",
    N_(
        "A rate needs “{name}” to be measured in three closed age groups in a row. "
        "Give more age groups, or leave the state out."
    ),
)
NO_COHORT = Problem(
    "incidence_no_cohort",
    N_(
        "After {years} years, no cohort lies between the midpoints of the closed age groups in "
        "which the second census measures “{name}”. Check years_between, or give more age groups."
    ),
)
NEGATIVE_INCIDENCE = Problem(
    "negative_incidence",
    N_(
        "The rate of “{name}” is negative at these ages: {ages}. Recovery, excess mortality, "
        "differences between cohorts or a changed question may be the cause."
    ),
)
EQUAL_MORTALITY = Problem(
    "equal_mortality_assumed",
    N_(
        "Disabled persons are taken to die at the same rate as others. If they die sooner, these "
        "rates understate onset, most at old ages. Give mortality_ratio and a life table."
    ),
    beside_headline=True,
)


@dataclass(frozen=True, kw_only=True)
class IncidenceOptions(StateOptions, TwoDatesOptions):
    mortality_ratio: Annotated[
        float,
        Option(
            N_("Mortality ratio"),
            N_(
                "The death rate of disabled persons over that of the others. "
                "Any value but 1 needs a life table."
            ),
            above=0,
            advanced=False,
        ),
    ] = 1.0


class Cohorts(NamedTuple):
    """Each closed age group, followed from one exact age to another."""

    ages: Ages
    start: Floats
    end: Floats

    @classmethod
    def of(cls, ages: Ages, years_between: float | None) -> "Cohorts":
        """Through its own ages with one census; with two, from its midpoint to the later date."""
        closed = ages[ages.closed]
        if years_between is None:
            return cls(closed, closed.lower.astype(float), closed.upper)
        # Dates such as 2010.4 leave an error that could carry a cohort past the last midpoint.
        return cls(closed, closed.midpoints, np.round(closed.midpoints + years_between, 9))


def disability_incidence(inputs: Inputs, options: IncidenceOptions, checks: Checks) -> Output:
    if inputs.pair and options.years_between is None:
        checks.stop(NEEDS_YEARS_BETWEEN)
    if options.mortality_ratio != 1 and "life_table" not in inputs:
        checks.stop(NEEDS_LIFE_TABLE)
    checks.warn(EQUAL_MORTALITY, options.mortality_ratio == 1)

    censuses = [each["data"] for each in inputs.pair or [inputs]]
    data = censuses[0]
    if options.mortality_ratio != 1:
        warn_if_years_differ(censuses, inputs["life_table"])
    if not data.ages.closed.any():
        data.stop(NO_CLOSED_GROUP)
    cohorts = Cohorts.of(data.ages, options.years_between)
    first = _prevalences_at(cohorts.start, data, options)
    second = _prevalences_at(cohorts.end, censuses[-1], options)

    tables = {}
    for state in first:
        name = state_heading(data, state)
        known = ~np.isnan(first[state] + second[state])
        problem = NO_COHORT if inputs.pair else TOO_FEW_GROUPS
        data.refuse_whole(problem, ~known.any(axis=1), name=name, years=options.years_between)
        correction = _correction(inputs, cohorts, (first[state] + second[state]) / 2, options)
        rows = tables[state] = _rates(cohorts, first[state], second[state], correction, known)
        data.warn(
            NEGATIVE_INCIDENCE, rows.columns["negative"], name=name, ages=Each(cohorts.ages.labels)
        )

    incidence = Rows.stack(rows.labelled(state=state) for state, rows in tables.items())
    leading = next(iter(tables))
    details = {
        "censuses": len(censuses),
        "corrected": options.mortality_ratio != 1,
        "first_state": state_heading(data, leading),
        **_highest_rate(tables[leading]),
        **compared_details(inputs.compared),
    }
    negative_rates = np.sum(incidence.columns["negative"], axis=1)
    return Output({"negative_rates": negative_rates}, {"incidence": incidence}, details)


def _prevalences_at(ages: Floats, data: Batch, options: StateOptions) -> dict[str, Floats]:
    """Each state's prevalence at exact ages; NaN outside the midpoints of its closed groups."""
    closed = data.ages.closed
    found = {}
    for state, prevalence in read_prevalences(data, options).items():
        everyone = closed & (prevalence > 1 - 1e-12)
        name = state_heading(data, state)
        data.refuse(EVERYONE_DISABLED, state_column(data, state), everyone, name=name)
        found[state] = prevalence_at(
            ages, midpoints=data.ages.midpoints[closed], prevalence=prevalence[:, closed]
        )
    return found


def _correction(
    inputs: Inputs, cohorts: Cohorts, prevalence: Floats, options: IncidenceOptions
) -> Floats:
    """The mortality correction of the cohorts whose mean `prevalence` is known."""
    if options.mortality_ratio == 1:
        return np.zeros_like(prevalence)
    source = inputs["life_table"]
    table, first_age = read_life_table(source), source.ages.lower[0]
    covered = cohorts.start >= first_age
    lacking = ~covered & ~np.isnan(prevalence)
    source.refuse_whole(LIFE_TABLE_STARTS_LATE, lacking, first=first_age, age=cohorts.start)
    death_rate = np.full_like(prevalence, np.nan)
    death_rate[:, covered] = formulas.death_rate_between(
        table, cohorts.start[covered], cohorts.end[covered]
    )
    return formulas.mortality_correction(prevalence, death_rate, options.mortality_ratio)


def _rates(
    cohorts: Cohorts, first: Floats, second: Floats, correction: Floats, known: Bools
) -> Rows:
    years = cohorts.end - cohorts.start
    rate = formulas.apparent_rate(first, second, years) + correction
    rows = Rows.by_age(
        cohorts.ages,
        start_age=cohorts.start,
        upper_age=cohorts.end,
        prevalence_1=first,
        prevalence_2=second,
        difference=second - first,
        mortality_correction=correction,
        rate=rate,
        probability=formulas.onset_probability(rate, years),
        negative=rate < 0,
    )
    return Rows(rows.columns, keep=known)


def _highest_rate(rows: Rows) -> dict[str, Any]:
    """Each population's highest rate, per 1,000, and the ages between which it holds."""
    columns = rows.spread(rows.shape[0])
    highest = np.argmax(np.nan_to_num(columns["rate"], nan=-np.inf), axis=1, keepdims=True)
    rate, start, end = (
        np.take_along_axis(columns[key], highest, axis=1)[:, 0]
        for key in ("rate", "start_age", "upper_age")
    )
    return {"highest_per_1000": 1000 * rate, "highest_from": start, "highest_to": end}
