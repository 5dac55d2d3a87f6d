"""From births by the parent's age to the mean age at childbearing."""

from dataclasses import dataclass
from typing import Annotated

import numpy as np

from methods.core.ages import Ages
from methods.core.arrays import Floats, ratio
from methods.core.batch import GROUPS_POOLED, Batch, Inputs
from methods.core.checks import Checks
from methods.core.common import EMPTY_POPULATION, CountOptions
from methods.core.language import N_
from methods.core.options import Option
from methods.core.outputs import Output, Rows
from methods.core.problems import Problem

YEARS_SINCE_BIRTH = {"birth": 0.0, "survey": 0.5}
"""How much older the parent is, on average, when the age is recorded."""
LARGE_OPEN_SHARE = 0.02
YOUNGEST_PARENT = 10

NO_BIRTHS = Problem(
    "no_births_to_average",
    N_("There are no births of known age, so there is no mean age. Check the column."),
)
OPEN_GROUP_LARGE = Problem(
    "open_group_large",
    N_(
        "The open group {label} has {share:.1%} of the births, so the result depends on the "
        "width given to it. Split the group, or check open_width."
    ),
    beside_headline=True,
    shares=("share",),
)
PARENTS_TOO_YOUNG = Problem(
    "parents_group_starts_in_childhood",
    N_(
        "The births of the group {label} are placed at age {midpoint}, which lowers the mean. "
        "Write the ages at which they occur, such as 10-14."
    ),
)


@dataclass(frozen=True, kw_only=True)
class ChildbearingOptions(CountOptions):
    births_age: Annotated[
        str,
        Option(
            N_("The parent's age was recorded"),
            N_("A census or survey asks about the births of the last 12 months."),
            choices={"birth": N_("At the birth (registration)"), "survey": N_("At the interview")},
            advanced=False,
        ),
    ] = "birth"
    open_width: Annotated[
        float,
        Option(
            N_("Width given to an open last group"),
            N_("With 5, the group 60+ ends at age 65."),
            above=0,
            at_most=50,
        ),
    ] = 5.0


def weighted_mean_age(midpoints: Floats, weights: Floats) -> Floats:
    """Σ m·w / Σ w. The weights are births, or rates times the widths of their groups."""
    return ratio(weights @ midpoints, weights.sum(axis=-1))


def mean_age_childbearing(inputs: Inputs, options: ChildbearingOptions, checks: Checks) -> Output:
    data = inputs["data"]
    ages, counts = _pooled_over_years(data, options)
    births = counts["births"]
    total = births.sum(axis=-1)
    data.refuse_whole(NO_BIRTHS, total == 0)

    widths = np.where(ages.closed, ages.widths, options.open_width)
    midpoints = ages.lower + widths / 2 - YEARS_SINCE_BIRTH[options.births_age]
    rates = births / counts.get("population", np.nan)

    share = births / total[:, None]
    too_young = (ages.lower < YOUNGEST_PARENT) & (births > 0)
    large = ~ages.closed & (share > LARGE_OPEN_SHARE)
    data.warn(OPEN_GROUP_LARGE, large, label=ages.labels, share=share)
    data.warn(PARENTS_TOO_YOUNG, too_young, label=ages.labels, midpoint=midpoints)
    return Output(
        {
            "births": total,
            "mean_age": weighted_mean_age(midpoints, births),
            "mean_age_schedule": weighted_mean_age(midpoints, widths * rates),
        },
        {"working": Rows.by_age(ages, midpoint=midpoints, births=births, rate=rates)},
    )


def _pooled_over_years(data: Batch, options: CountOptions) -> tuple[Ages, dict[str, Floats]]:
    """The distinct age groups, and the counts of each. Every year must be without gaps itself."""
    years = data.key_values("year") if "year" in data.keys else []
    for year in years:
        data[data.key("year") == year].require_contiguous()
    data.warn(GROUPS_POOLED, len(years) > 1, columns=[data.heading("year")])

    counts = {name: data.values(name) for name in ("births", "population") if name in data}
    if "population" in counts:
        data.refuse(EMPTY_POPULATION, "population", counts["population"] == 0)
    counts = data.allot_unknown_ages(counts, options.unknown_age)
    _, starts = np.unique(data.ages.lower, return_index=True)
    pooled = {name: np.add.reduceat(values, starts, axis=-1) for name, values in counts.items()}
    return data.ages[starts], pooled
