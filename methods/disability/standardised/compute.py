"""From prevalences by age to their crude and standardised means."""

from dataclasses import dataclass
from typing import Annotated

import numpy as np

from methods.core.ages import OLDEST_AGE, age_label
from methods.core.arrays import Bools, Floats
from methods.core.batch import Batch, Inputs
from methods.core.checks import Checks
from methods.core.language import N_
from methods.core.options import Option
from methods.core.outputs import Output, Rows
from methods.core.problems import Problem
from methods.disability.age_range import START_AGE, require_rising
from methods.disability.chosen import state_heading
from methods.disability.prevalence import StateOptions, read_prevalences_and_persons
from methods.disability.sampling import sampling_variance
from methods.disability.standardised import formulas
from methods.disability.standardised.standard import STANDARD_EMPTY, StandardOptions, read_standard

NO_GROUP_IN_RANGE = Problem(
    "no_group_in_prevalence_range",
    N_(
        "No age group lies wholly within the ages asked for. Set start_age and upper_age to "
        "where groups begin: {starts}."
    ),
)
NOT_MEASURED_IN_RANGE = Problem(
    "state_unmeasured_in_range",
    N_("“{name}” is not measured at the ages asked for. Raise upper_age, or leave the state out."),
)
GROUPS_CUT = Problem(
    "prevalence_groups_left_out",
    N_("These age groups lie only partly within the ages asked for, and were left out: {ages}."),
    beside_headline=True,
)


@dataclass(frozen=True, kw_only=True)
class PrevalenceOptions(StateOptions, StandardOptions):
    start_age: Annotated[int | None, START_AGE] = None
    upper_age: Annotated[
        int | None,
        Option(
            N_("Upper age"),
            N_("Persons of this age and older are left out."),
            at_least=1,
            at_most=OLDEST_AGE,
            unset=N_("No upper age"),
            advanced=False,
        ),
    ] = None

    def __post_init__(self) -> None:
        require_rising(self.start_age, self.upper_age)


def disability_prevalence(inputs: Inputs, options: PrevalenceOptions, checks: Checks) -> Output:
    data = inputs["data"]
    prevalences, persons = read_prevalences_and_persons(data, options)
    inside = _groups_inside(data, options.start_age or 0, options.upper_age or np.inf)
    counted_by_state = {state: inside & ~np.isnan(each) for state, each in prevalences.items()}
    standard = read_standard(inputs, options)
    standard_persons = standard.regroup(
        data,
        persons.answered if persons else None,
        counted=np.logical_or.reduce(list(counted_by_state.values())),
    )
    unknown = np.full(data.shape, np.nan)

    totals, by_age = [], []
    for state, counted in counted_by_state.items():
        name = state_heading(data, state)
        prevalence = np.where(counted, prevalences[state], np.nan)
        weights = formulas.shares(standard_persons, counted)
        data.refuse_whole(NOT_MEASURED_IN_RANGE, ~counted.any(axis=1), name=name)
        checks.refuse(STANDARD_EMPTY, np.isnan(weights), name=name)
        variance = sampling_variance(data, state, prevalence, options)
        variance = unknown if variance is None else variance

        cases = persons.cases[state] if persons else unknown
        own_weights = formulas.shares(persons.answered, counted) if persons else unknown
        crude = formulas.weighted_prevalence(prevalence, variance, own_weights)
        standardised = formulas.weighted_prevalence(prevalence, variance, weights)
        total = {
            "start_age": data.ages.lower[counted.argmax(axis=1, keepdims=True)],
            "cases": np.sum(cases, axis=1, where=counted, keepdims=True),
            **_estimate("crude", *crude, options.z),
            **_estimate("standardised", *standardised, options.z),
        }
        specific = _estimate("prevalence", prevalence, np.sqrt(variance), options.z)
        columns = Rows.by_age(data.ages, **specific, weight=weights).columns
        totals.append(Rows(total).labelled(state=state))
        by_age.append(Rows(columns, keep=counted).labelled(state=state))

    summary = totals[0].first()
    end = data.ages.upper[inside][-1]
    details = {
        "ages": [age_label(start, end - start) for start in summary["start_age"].tolist()],
        "standard_title": standard.title,
    }
    return Output(
        summary,
        {"totals": Rows.stack(totals), "by_age": Rows.stack(by_age)},
        details | ({"standard": standard.published} if standard.published else {}),
    )


def _groups_inside(data: Batch, start: int, upper: float) -> Bools:
    ages = data.ages
    inside = (ages.lower >= start) & (ages.upper <= upper)
    if not inside.any():
        data.stop(NO_GROUP_IN_RANGE, starts=ages.lower.tolist())
    cut = ~inside & (ages.years_within(start, upper) > 0)
    data.warn(GROUPS_CUT, cut.any(), ages=ages.labels[cut].tolist())
    return inside


def _estimate(key: str, value: Floats, standard_error: Floats, z: float) -> dict[str, Floats]:
    lower, upper = formulas.limits(value, standard_error, z)
    return {key: value, f"{key}_se": standard_error, f"{key}_lower": lower, f"{key}_upper": upper}
