"""From a life table and the ages to keep, to the table in wider groups."""

from dataclasses import dataclass
from typing import Annotated

import numpy as np

from methods.core.ages import OLDEST_AGE
from methods.core.batch import Batch, Inputs
from methods.core.checks import Checks
from methods.core.common import ResamplingOptions
from methods.core.language import N_
from methods.core.options import Option
from methods.core.outputs import Output
from methods.core.problems import Problem, Refusal
from methods.life_tables.breaks import require_rising, rows_starting_at
from methods.life_tables.given import read_life_table
from methods.life_tables.outputs import rows_of, summary_of

TWO_OPEN_AGES = Problem(
    "two_open_ages",
    N_(
        "The last of the breaks, {last}, is the open age, but {option} is {age}. Clear one of them."
    ),
)
FIRST_AGES_LEFT_OUT = Problem(
    "first_ages_left_out",
    N_("The table starts at age {first}, the result at {start}. To keep all ages, give breaks."),
)


@dataclass(frozen=True, kw_only=True)
class AbridgeOptions(ResamplingOptions):
    open_age: Annotated[
        int | None,
        Option(
            N_("Start of the open age group"),
            at_least=0,
            at_most=OLDEST_AGE,
            unset=N_("The highest multiple of 5"),
            advanced=False,
        ),
    ] = None
    breaks: Annotated[
        tuple[int, ...] | None,
        Option(
            N_("Ages at which the new groups start"),
            N_("For example 0, 15, 65. The last group is open."),
            at_least=0,
            at_most=OLDEST_AGE,
            unset=N_("0, 1, 5, 10 and so on"),
            advanced=False,
        ),
    ] = None

    def __post_init__(self) -> None:
        if self.breaks:
            require_rising(self.breaks)
            if self.open_age not in (None, last := self.breaks[-1]):
                raise Refusal(TWO_OPEN_AGES(option="open_age", age=self.open_age, last=last))


def abridge(inputs: Inputs, options: AbridgeOptions, checks: Checks) -> Output:
    data = inputs["life_table"]
    given = read_life_table(data)
    breaks = options.breaks or _usual_breaks(data, options.open_age)
    rows_starting_at(data, breaks, "breaks")
    table = given.regroup(np.array(breaks))
    details = {"open_age": breaks[-1], "groups_given": len(given.ages), "groups": len(breaks)}
    return Output(summary_of(table), {"life_table": rows_of(table)}, details)


def _usual_breaks(data: Batch, open_age: int | None) -> list[int]:
    """Those of 0, 1, 5, 10, ... that start a group, and then the open age."""
    starts: list[int] = data.ages.lower.tolist()
    if open_age is None:
        open_age = starts[-1] // 5 * 5
    rows_starting_at(data, [open_age], "open_age")
    breaks = [age for age in starts if age < open_age and (age == 1 or age % 5 == 0)] + [open_age]
    data.warn(FIRST_AGES_LEFT_OUT, breaks[0] > starts[0], first=starts[0], start=breaks[0])
    return breaks
