"""From prevalences by age to the mean age at onset of each state."""

from dataclasses import dataclass
from typing import Annotated

import numpy as np

from methods.core.ages import OLDEST_AGE, Ages
from methods.core.arrays import Bools, Floats, Ints, following
from methods.core.batch import Batch, Inputs
from methods.core.checks import Checks, Each
from methods.core.language import N_
from methods.core.options import Option
from methods.core.outputs import Output, Rows
from methods.core.problems import Problem
from methods.disability.age_range import START_AGE, require_rising
from methods.disability.chosen import state_heading
from methods.disability.exact_age import prevalence_at
from methods.disability.onset.formulas import ROUNDING, mean_onset_age
from methods.disability.prevalence import StateOptions, read_prevalences

NOT_A_BOUND = Problem(
    "onset_age_not_a_bound",
    N_("No age group begins at {age}. Set {option} to one of: {starts}."),
)
TOO_FEW_GROUPS = Problem(
    "onset_needs_two_groups",
    N_("A mean age at onset needs at least two age groups. Give the prevalence by age."),
)
START_NOT_MEASURED = Problem(
    "onset_start_unmeasured",
    N_(
        "“{name}” is measured only from age {first}, not from {age}. Raise start_age, or clear "
        "it so that each state starts at its own first age."
    ),
)
MEASURED_TOO_LATE = Problem(
    "onset_measured_too_late",
    N_(
        "“{name}” is not measured below the upper age, {age}. Raise upper_age, or leave the "
        "state out."
    ),
)
NO_ONSET = Problem(
    "no_onset",
    N_("The prevalence of “{name}” shows no onset before age {age}, so there is no mean age."),
    beside_headline=True,
)
PREVALENCE_FALLS = Problem(
    "prevalence_falls",
    N_(
        "The prevalence of “{name}” falls after these age groups: {ages}. The method reads a "
        "fall as negative onset; recovery, excess mortality or sampling error may be the cause."
    ),
)
OUT_OF_RANGE = Problem(
    "onset_out_of_range",
    N_(
        "The result for “{name}” lies outside the ages used, {first} to {last}, because "
        "prevalence does not rise steadily. It cannot be read as an age at onset."
    ),
    beside_headline=True,
)
OPEN_GROUP_USED = Problem(
    "open_group_used",
    N_(
        "The prevalence at age {age} rests on the open group, taken to be as wide as the one "
        "before it. Its members are older than that, so the mean age tends to be too high. "
        "Lower upper_age, or split the group."
    ),
)


@dataclass(frozen=True, kw_only=True)
class OnsetOptions(StateOptions):
    start_age: Annotated[int | None, START_AGE] = None
    upper_age: Annotated[
        int,
        Option(
            N_("Upper age"),
            N_("Onsets from this age on are left out. An age group must begin at it."),
            at_least=1,
            at_most=OLDEST_AGE,
            advanced=False,
        ),
    ] = 80
    already_disabled: Annotated[
        str,
        Option(
            N_("Persons already disabled at the first age"),
            choices={
                "include": N_("Count them, with their onset at that age"),
                "exclude": N_("Leave them out"),
            },
        ),
    ] = "include"

    def __post_init__(self) -> None:
        require_rising(self.start_age, self.upper_age)


def disability_onset(inputs: Inputs, options: OnsetOptions, checks: Checks) -> Output:
    data = inputs["data"]
    prevalences = read_prevalences(data, options)
    _check_bounds(data, options)
    onset, working = zip(
        *(_onset(data, state, values, options) for state, values in prevalences.items()),
        strict=True,
    )
    return Output(onset[0].first(), {"onset": Rows.stack(onset), "working": Rows.stack(working)})


def _check_bounds(data: Batch, options: OnsetOptions) -> None:
    if len(data.ages) < 2:
        data.stop(TOO_FEW_GROUPS)
    starts = data.ages.lower.tolist()
    for option, age, allowed in (
        ("start_age", options.start_age, starts[:-1]),
        ("upper_age", options.upper_age, starts[1:]),
    ):
        if age is not None and age not in starts:
            data.stop(NOT_A_BOUND, option=option, age=age, starts=allowed)
    open_used = starts[-1] == options.upper_age and not data.ages.closed[-1]
    data.warn(OPEN_GROUP_USED, open_used, age=options.upper_age)


def _onset(data: Batch, state: str, prevalence: Floats, options: OnsetOptions) -> tuple[Rows, Rows]:
    """One state's row of `onset`, and its rows of `working`."""
    ages, upper, name = data.ages, options.upper_age, state_heading(data, state)
    start = _start_age(data, name, prevalence, options)
    summed = (ages.lower >= start) & (ages.lower < upper)
    used = summed | (ages.lower == upper)

    at_bounds = _prevalence_at_lower_bounds(ages, prevalence)
    final = at_bounds[:, ages.lower == upper]
    initial = np.zeros_like(final)
    if options.already_disabled == "exclude":
        initial = np.take_along_axis(at_bounds, ages.holding(start), axis=1)
        used |= ages.upper == start
    onset_age = mean_onset_age(
        prevalence,
        years=np.where(summed, ages.widths, 0),
        initial=initial,
        final=final,
        upper_age=upper,
    )

    data.warn(NO_ONSET, np.isnan(onset_age), name=name, age=upper)
    outside = (onset_age < start - 1e-9) | (onset_age > upper + 1e-9)
    data.warn(OUT_OF_RANGE, outside, name=name, first=start, last=upper)
    data.warn(PREVALENCE_FALLS, _falls(prevalence, used), name=name, ages=Each(ages.labels))

    years_free = ages.n * (1 - prevalence)
    onset = {
        "start_age": start,
        "upper_age": upper,
        "years_free": start + np.sum(years_free, axis=1, where=summed, keepdims=True),
        "final_free": 1 - final,
        "final_disabled": final,
        "years_never_disabled": upper * (1 - final),
        "onset_age": onset_age,
    }
    working = Rows.by_age(ages, proportion_free=1 - prevalence, years_free=years_free).columns
    return Rows(onset).labelled(state=state), Rows(working, keep=summed).labelled(state=state)


def _start_age(data: Batch, name: str, prevalence: Floats, options: OnsetOptions) -> Ints:
    """Each population's x₀, as a column."""
    first: Ints = data.ages.lower[np.argmax(~np.isnan(prevalence), axis=1, keepdims=True)]
    upper, start = options.upper_age, options.start_age
    data.refuse_whole(MEASURED_TOO_LATE, first >= upper, name=name, age=upper)
    if start is None:
        return first
    data.refuse_whole(START_NOT_MEASURED, first > start, name=name, first=first, age=start)
    return np.full_like(first, start)


def _prevalence_at_lower_bounds(ages: Ages, prevalence: Floats) -> Floats:
    """π where each group begins. The first measured group takes its own value.

    An open group counts as being as wide as the one before it.
    """
    midpoints = ages.lower + np.where(ages.closed, ages.widths, ages.widths[-2]) / 2
    between = prevalence_at(ages.lower, midpoints=midpoints, prevalence=prevalence)
    return np.where(np.isnan(between), prevalence, between)


def _falls(prevalence: Floats, used: Bools) -> Bools:
    """The used groups that are followed by a used one of lower prevalence."""
    values = np.where(used, prevalence, np.nan)
    return following(values, last=np.nan) < values - ROUNDING
