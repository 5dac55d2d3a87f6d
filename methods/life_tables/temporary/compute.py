"""From life tables and breaks to the years lived and lost, for one population or two."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Annotated, Any, NamedTuple

import numpy as np

from methods.core.ages import OLDEST_AGE
from methods.core.arrays import Floats
from methods.core.batch import Batch, Inputs
from methods.core.checks import Checks, Each
from methods.core.common import CountOptions, TwoDatesOptions
from methods.core.comparison import compared_details
from methods.core.language import N_
from methods.core.options import Option
from methods.core.outputs import Output, Rows
from methods.core.problems import Problem, Refusal
from methods.life_tables.breaks import require_rising, rows_starting_at
from methods.life_tables.causes import read_causes, tables_by_cause
from methods.life_tables.given import read_life_table
from methods.life_tables.shares import share_of, without_noise
from methods.life_tables.temporary import formulas

TOO_FEW_BREAKS = Problem(
    "too_few_breaks",
    N_(
        "An interval needs two exact ages, and there is only {age}. "
        "In {option}, give at least two ages at which groups of the life table start."
    ),
)
NEGATIVE_YEARS_LOST = Problem(
    "negative_years_lost",
    N_(
        "The years lost come out below 0 at these ages: {ages}. The life table is mistyped, or "
        "too coarsely rounded for so few deaths: give its column Lx, or more decimals."
    ),
)

USUAL_BREAKS, USUAL_END = (15, 50, 65), 85


@dataclass(frozen=True, kw_only=True)
class TemporaryOptions(TwoDatesOptions, CountOptions):
    breaks: Annotated[
        tuple[int, ...] | None,
        Option(
            N_("Exact ages that bound the intervals"),
            N_("For example 15, 50, 65. The first and the last bound the whole range."),
            at_least=0,
            at_most=OLDEST_AGE,
            unset=N_("The first age, 15, 50, 65 and 85"),
            advanced=False,
        ),
    ] = None

    def __post_init__(self) -> None:
        if self.breaks:
            require_rising(self.breaks)
            if len(self.breaks) < 2:
                raise Refusal(TOO_FEW_BREAKS(option="breaks", age=self.breaks[0]))


class Population(NamedTuple):
    """The years are (populations, intervals): first the whole range, then each of its parts."""

    lived: Floats
    lost: Floats
    tables: dict[str, Rows]


def temporary_life_expectancy(inputs: Inputs, options: TemporaryOptions, checks: Checks) -> Output:
    sides = inputs.pair or [inputs]
    breaks = options.breaks or _usual_breaks(sides[0]["life_table"])
    start, end = np.array([breaks[0], *breaks[:-1]]), np.array([breaks[-1], *breaks[1:]])
    populations = [_population(each, start.tolist(), end.tolist(), options) for each in sides]
    details: dict[str, Any] = {"start_age": breaks[0], "upper_age": breaks[-1]}

    if inputs.pair:
        first, second = populations
        figures = _changes(first, second, years=options.years_between)
        tables = {
            name: Rows.stack(
                each.tables[name].labelled(compared=label)
                for each, label in zip(populations, inputs.compared, strict=True)
            )
            for name in populations[0].tables
        }
        details |= compared_details(inputs.compared)
    else:
        [(lived, lost, tables)] = populations
        figures = {"temporary_ex": lived, "years_lost": lost}
    figures = {"years_possible": (end - start)[None, :], **figures}
    parts = {key: values[:, 1:] for key, values in figures.items()}
    return Output(
        {key: values[:, 0] for key, values in figures.items()},
        {"intervals": Rows({"age": start[1:], "upper_age": end[1:], **parts}), **tables},
        details | {"has_causes": "by_cause" in tables},
    )


def _usual_breaks(data: Batch) -> list[int]:
    first, *others = data.ages.lower.tolist()
    last = max((age for age in others if age <= USUAL_END), default=None)
    if last is None:
        data.stop(TOO_FEW_BREAKS, option="breaks", age=first)
    return [first, *(age for age in others if age in USUAL_BREAKS and age < last), last]


def _population(
    inputs: Inputs, start: Sequence[int], end: Sequence[int], options: TemporaryOptions
) -> Population:
    data = inputs["life_table"]
    table = read_life_table(data)
    first, last = (rows_starting_at(data, ages, "breaks") for ages in (start, end))
    lived = formulas.temporary_expectancy(table, first, last)
    lost = without_noise(np.subtract(end, start) - lived)

    whole = slice(first[0], last[0])
    ages = table.ages[whole]
    by_age = without_noise(formulas.years_lost_by_age(table, whole.start, whole.stop))
    data.warn(NEGATIVE_YEARS_LOST, by_age < 0, ages=Each(ages.labels))
    tables = {"by_age": Rows.by_age(ages, years_lost=by_age)}
    if "causes" in inputs:
        names, shares = read_causes(inputs["causes"], table, options.unknown_age)
        tables |= tables_by_cause(ages, names, "years_lost", by_age[:, None] * shares[..., whole])
    return Population(lived, lost, tables)


def _changes(first: Population, second: Population, *, years: float | None) -> dict[str, Floats]:
    # Taken from the years lost, so that losing none at all is a relative change of exactly 1.
    difference = first.lost - second.lost
    relative = share_of(difference, first.lost)
    changes = {
        "temporary_ex_1": first.lived,
        "temporary_ex_2": second.lived,
        "years_lost_1": first.lost,
        "years_lost_2": second.lost,
        "difference": difference,
        "relative_change": relative,
    }
    if years is not None:
        changes["annual_difference"] = difference / years
        changes["annual_relative_change_percent"] = formulas.annual_relative_change(relative, years)
    return changes
