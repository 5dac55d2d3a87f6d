"""From a marital-status table to the mean age at marriage, at one date or between two."""

from dataclasses import dataclass
from typing import Annotated

import numpy as np

from methods.core.arrays import Bools, Floats
from methods.core.batch import Batch, Inputs
from methods.core.checks import Checks, Each
from methods.core.common import TwoDatesOptions
from methods.core.comparison import NEEDS_YEARS_BETWEEN, compared_details
from methods.core.language import N_
from methods.core.options import Option
from methods.core.outputs import Output, Rows
from methods.core.problems import Problem
from methods.nuptiality.marital_status import MaritalOptions, Single, read_single
from methods.nuptiality.smam import formulas

LATEST_START = 20

START_INSIDE_ROW = Problem(
    "start_age_inside_group",
    N_("The first age, {age}, lies inside the group {label}. Set start_age to where one begins."),
)
STARTS_TOO_LATE = Problem(
    "starts_too_late",
    N_(
        "No closed age group begins between ages {age} and 20, so the early marriages are "
        "unknown. Add the younger ages, or lower start_age."
    ),
)
UPPER_NOT_AN_END = Problem(
    "upper_age_not_a_bound",
    N_("No closed age group ends at the upper age, {age}. Set upper_age to one of: {ends}."),
)
NOBODY_MARRIES = Problem(
    "nobody_marries",
    N_("Everyone is single at age {age}, so there is no mean age at marriage. Check the figures."),
)
ROWS_DIFFER = Problem(
    "age_groups_differ",
    N_("The two dates have different age groups below age {age}. Group the ages alike."),
)
YEARS_NOT_A_MULTIPLE = Problem(
    "years_between_not_a_multiple",
    N_(
        "A cohort cannot be followed over {years} years in groups {width} years wide. "
        "Set years_between to a multiple of the width, or use single ages."
    ),
)
NOBODY_WAS_SINGLE = Problem(
    "nobody_was_single",
    N_(
        "Of those aged {label} at the second date, nobody was single at the first, so their "
        "rate of marriage is unknown. Lower upper_age, or pool areas."
    ),
)
EARLY_MARRIAGE_IGNORED = Problem(
    "early_marriage_ignored",
    N_("Over 1% have married at ages {ages}, which are left out. Lower start_age to count them."),
)
LATE_FIRST_AGE = Problem(
    "late_first_age",
    N_("The table begins at age {age}, and everyone younger is taken to be single."),
    beside_headline=True,
)
FINAL_FROM_LAST_GROUP = Problem(
    "final_from_last_group",
    N_(
        "The closed age groups stop before age {end}, so the proportion who never marry is "
        "taken from the five years before {age} alone."
    ),
)
LOW_UPPER_AGE = Problem(
    "low_upper_age",
    N_("Marriages after age {age} are left out, so this figure cannot be set beside usual ones."),
)
OUT_OF_RANGE = Problem(
    "smam_out_of_range",
    N_(
        "The result lies outside the ages used, {first} to {last}, because the proportion "
        "single does not fall with age. It cannot be read as an age at marriage."
    ),
    beside_headline=True,
)
COHORT_ABOVE_ONE = Problem(
    "cohort_single_rises",
    N_(
        "More are single at the second date than were in the same cohort at the first, at "
        "these ages: {ages}. Migration or a change in reporting may be the cause."
    ),
)


@dataclass(frozen=True, kw_only=True)
class SmamOptions(MaritalOptions, TwoDatesOptions):
    start_age: Annotated[
        int,
        Option(
            N_("First age"),
            N_("Everyone younger is taken to be single. Usually 10, 12 or 15."),
            at_least=0,
            at_most=LATEST_START,
            advanced=False,
        ),
    ] = 15
    upper_age: Annotated[
        int,
        Option(
            N_("Upper age"),
            N_("Marriages from this age on are left out."),
            at_least=1,
            at_most=120,
            advanced=False,
        ),
    ] = 50
    final_single: Annotated[
        float | None,
        Option(
            N_("Given proportion single at the upper age"),
            at_least=0,
            at_most=1,
            unset=N_("From the table"),
        ),
    ] = None


def smam(inputs: Inputs, options: SmamOptions, checks: Checks) -> Output:
    upper = options.upper_age
    dates = [_proportions(each["data"], options) for each in inputs.pair or [inputs]]
    ages, single = dates[0].ages, dates[0].proportion
    if inputs.pair:
        single = _cohort(dates[0], dates[1], options, checks)

    years = formulas.years_single(single, ages, upper)
    final = formulas.final_single(single, ages, upper)
    if options.final_single is not None:
        final = np.full_like(final, options.final_single)
    checks.refuse(NOBODY_MARRIES, final >= 1, age=upper)
    mean_age = formulas.singulate_mean_age(years, final, upper)

    stops_short = ages.upper[-1] < upper + 5 and (options.final_single is None or bool(inputs.pair))
    outside = (mean_age < ages.lower[0] - 1e-9) | (mean_age > upper + 1e-9)
    checks.warn(FINAL_FROM_LAST_GROUP, stops_short, age=upper, end=upper + 5)
    checks.warn(LOW_UPPER_AGE, upper < 45, age=upper)
    checks.warn(OUT_OF_RANGE, outside, first=ages.lower[0], last=upper)

    summary = {
        "smam": mean_age,
        "years_single": years,
        "final_single": final,
        "final_ever_married": 1 - final,
        "years_never_marrying": upper * final,
        "start_age": ages.lower[0],
    }
    working = {"proportion_single": single, "years_single": single * ages.years_within(0, upper)}
    if inputs.pair:
        first, second = (formulas.from_proportions(d.proportion, d.ages, upper) for d in dates)
        summary |= {"smam_1": first, "smam_2": second, "difference": second - first}
        working |= {f"proportion_single_{i}": date.proportion for i, date in enumerate(dates, 1)}
    details = compared_details(inputs.compared)
    return Output(summary, {"working": Rows.by_age(ages, **working)}, details)


def _proportions(table: Batch, options: SmamOptions) -> Single:
    """The proportions single from the first age to five years past the upper age."""
    data = table[table.ages.closed]
    used = _rows_used(data, options)
    single = read_single(data, used, options)
    early = (data.ages.lower < options.start_age) & (single.proportion < 0.99)
    data.warn(EARLY_MARRIAGE_IGNORED, early, ages=Each(data.ages.labels))
    first = data.ages.lower[used][0]
    data.warn(LATE_FIRST_AGE, first > max(options.start_age, 15), age=first)
    return single.rows(used)


def _rows_used(data: Batch, options: SmamOptions) -> Bools:
    ages, start, end = data.ages, options.start_age, options.upper_age + 5
    for row in np.flatnonzero((ages.lower < start) & (start < ages.upper)):
        data.stop(START_INSIDE_ROW, "age", int(row), age=start, label=ages.labels[row])
    kept = ages.lower >= start
    if not (ages.lower[kept] <= LATEST_START).any():
        data.stop(STARTS_TOO_LATE, age=start)
    used = kept & (ages.lower < end)
    # If the rows used stop short of the end but others follow, the gap is in the ages used.
    checked = used.sum() + int(ages.upper[used].max(initial=0) < end)
    data[kept][:checked].require_contiguous()
    if options.upper_age not in ages.upper[used]:
        ends = ages.upper[kept].astype(int).tolist()
        data.stop(UPPER_NOT_AN_END, age=options.upper_age, ends=ends[-12:])
    return used


def _cohort(first: Single, second: Single, options: SmamOptions, checks: Checks) -> Floats:
    ages, years = first.ages, options.years_between
    if years is None:
        checks.stop(NEEDS_YEARS_BETWEEN)
    if not np.array_equal(ages.labels, second.ages.labels):
        checks.stop(ROWS_DIFFER, age=options.upper_age + 5)
    for width in ages.widths[years % ages.widths != 0]:
        checks.stop(YEARS_NOT_A_MULTIPLE, years=years, width=width)
    before = formulas.single_before(first.proportion, ages, years)
    checks.refuse(NOBODY_WAS_SINGLE, before < 1e-12, label=ages.labels)
    checks.warn(COHORT_ABOVE_ONE, second.proportion > before + 0.01, ages=Each(ages.labels))
    return formulas.hypothetical_cohort(first.proportion, second.proportion, ages, years)
