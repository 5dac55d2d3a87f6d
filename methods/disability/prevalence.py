"""The prevalence table: for each state, the share of every age group that is in it."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Annotated, NamedTuple

import numpy as np

from methods.core.arrays import Bools, Floats
from methods.core.batch import BLANK_CELL, Batch
from methods.core.checks import Each
from methods.core.common import EMPTY_POPULATION, NOT_STATED_HIGH, CountOptions
from methods.core.inputs import FIVE_YEAR_AGES, PERCENT, SURVEY_COLUMNS, Column, Input, OtherColumns
from methods.core.language import N_
from methods.core.options import Names, Option
from methods.core.problems import Problem
from methods.disability.chosen import (
    chosen_states,
    state_column,  # noqa: F401 (here in the first release)
    state_heading,  # noqa: F401 (here in the first release)
    warn_of_unused_levels,
)
from methods.disability.plausible import (
    warn_if_proportions,
)
from methods.disability.resampling import BY_STATE
from methods.disability.states import negated_state, state_names

NOT_A_PROPORTION = Problem(
    "prevalence_out_of_range",
    N_(
        "{value} is not a proportion from 0 to 1. For counts, add a column “population”; "
        "for percentages, end the column's name in “_percent”."
    ),
)
NOT_A_PERCENTAGE = Problem(
    "percentage_out_of_range", N_("{value} is more than 100%. Correct the figure.")
)
MORE_THAN_PEOPLE = Problem(
    "count_exceeds_population",
    N_("{value} persons are more than the {base} who answered. Correct one of the two figures."),
    counts=("value", "base"),
)
NOT_STATED_EXCEEDS = Problem(
    "not_stated_exceeds_population",
    N_("{value} persons gave no answer, out of only {base}. Correct one of the two figures."),
    counts=("value", "base"),
)
TOTALS_DISAGREE = Problem(
    "totals_disagree",
    N_("“{name}” and “{other}” do not add up to the whole population at these ages: {ages}."),
)

PREVALENCE = Input(
    N_("Prevalence by age"),
    N_(
        "One column for each disability or health problem: proportions, percentages (end the "
        "name in _percent), or numbers of persons beside a column “population”."
    ),
    columns=(
        Column("population", N_("Population"), count=True),
        Column("not_stated", N_("Not stated"), count=True),
        *SURVEY_COLUMNS,
        Column("institutional", N_("Share living in institutions")),
    ),
    others=OtherColumns(N_("Disability or health problem"), "disability", state_names),
    template_rows=FIVE_YEAR_AGES,
    more=N_(
        "For the Washington Group's questions, give each domain a column for each level of "
        "difficulty, as in seeing_some, seeing_a_lot and seeing_cannot. Without the last, a lot "
        "is taken to include it. The domain “overall” classes each person by their worst answer, "
        "and overall_some_multiple is the part of overall_some with some difficulty in two or "
        "more domains.\n\n"
        "The levels are replaced by cut-offs. seeing_wg3, the one for international comparison, "
        "is a lot of difficulty or cannot do at all; seeing_wg1 is at least some difficulty; "
        "overall_wg2 is some difficulty in two or more domains, or worse in any; seeing_wg4 is "
        "cannot do at all.\n\n"
        "For a survey, a state's name followed by _se, as in disability_se or seeing_wg3_se, "
        "gives the standard error of its prevalence, as a proportion from 0 to 1. It takes the "
        "place of sample_size and design_effect."
    ),
    sampling=BY_STATE,
)


@dataclass(frozen=True, kw_only=True)
class StateOptions(CountOptions):
    states: Annotated[
        tuple[str, ...] | None,
        Option(
            N_("States"),
            N_("The first is the one in the headline."),
            unset=N_("All, in the order of the columns"),
            names=Names.OTHER_COLUMNS,
            advanced=False,
        ),
    ] = None


class Persons(NamedTuple):
    """The numbers behind the prevalences."""

    answered: Floats
    """The population, less those who gave no answer."""
    cases: dict[str, Floats]


def read_prevalences(data: Batch, options: StateOptions) -> dict[str, Floats]:
    """The prevalence of each chosen state. It is NaN at the young ages where it is not measured."""
    return _read_table(data, options, with_persons=False)[0]


def read_prevalences_and_persons(
    data: Batch, options: StateOptions
) -> tuple[dict[str, Floats], Persons | None]:
    """The prevalences and, if the table has a population, the persons behind them."""
    return _read_table(data, options, with_persons="population" in data)


def _read_table(
    data: Batch, options: StateOptions, *, with_persons: bool
) -> tuple[dict[str, Floats], Persons | None]:
    states = chosen_states(data, options.states)
    warn_of_unused_levels(data)
    values: dict[str, Floats] = {}
    for columns in states.values():
        values |= _read_state(data, columns)
    measured: Bools = np.logical_or.reduce(~np.isnan(list(values.values())))

    counted = [name for name in values if "population" in data and not name.endswith(PERCENT)]
    counts = _read_population(data, measured) if counted or with_persons else {}
    shares = _shares(values, counted, counts)
    for state, columns in states.items():
        share = sum(shares[column] for column in columns)
        _refuse_above_one(
            data, columns[0], np.asarray(share), counts if columns[0] in counted else {}
        )
        _check_complement(data, state, np.asarray(share), counts, alone=len(states) == 1)
    warn_if_proportions(data, values, counted)

    if counts:
        raw = counts | {name: values[name] for name in counted}
        # Those who gave no answer are out of the base anyway: leaving them out needs no warning.
        idle = ("not_stated",) if options.unknown_age == "exclude" else ()
        affected = {name: own for name, own in raw.items() if name not in idle}
        counts = raw | data.allot_unknown_ages(affected, options.unknown_age)
        shares = _shares(values | counts, counted, counts)
    # Sharing out the unknown ages, or rounding in a sum of levels, can carry a share just past 1.
    prevalences = _add_levels(shares, states, at_most=1)
    if not with_persons:
        return prevalences, None
    answered = _answered(counts)
    cases = {name: counts.get(name, share * answered) for name, share in shares.items()}
    return prevalences, Persons(answered, _add_levels(cases, states, at_most=answered))


def _add_levels(
    values: dict[str, Floats], states: dict[str, tuple[str, ...]], *, at_most: Floats | float
) -> dict[str, Floats]:
    return {
        state: np.minimum(np.sum([values[column] for column in columns], axis=0), at_most)
        for state, columns in states.items()
    }


def _read_state(data: Batch, columns: Sequence[str]) -> dict[str, Floats]:
    """The columns of one state, which may be empty only before its first value."""
    values = {column: data.values(column, blank=True) for column in columns}
    begun = np.logical_or.accumulate(~np.isnan(list(values.values())).all(axis=0), axis=1)
    begun[:, -1] = True
    for column in columns:
        data.refuse(BLANK_CELL, column, begun & np.isnan(values[column]))
    return values


def _read_population(data: Batch, measured: Bools) -> dict[str, Floats]:
    counts = {"population": data.values("population", blank=~measured)}
    population = counts["population"]
    if "not_stated" in data:
        silent = counts["not_stated"] = data.values("not_stated", blank=~measured)
        data.refuse(
            NOT_STATED_EXCEEDS, "not_stated", silent > population, value=silent, base=population
        )
        data.warn(
            NOT_STATED_HIGH, measured & (silent > 0.05 * population), ages=Each(data.ages.labels)
        )
    data.refuse(EMPTY_POPULATION, "population", measured & (_answered(counts) == 0))
    return counts


def _answered(counts: dict[str, Floats]) -> Floats:
    return counts["population"] - counts.get("not_stated", 0)


def _shares(
    values: dict[str, Floats], counted: Sequence[str], counts: dict[str, Floats]
) -> dict[str, Floats]:
    return {
        name: cells
        / (_answered(counts) if name in counted else 100 if name.endswith(PERCENT) else 1)
        for name, cells in values.items()
    }


def _refuse_above_one(data: Batch, column: str, share: Floats, counts: dict[str, Floats]) -> None:
    above = share > 1 + 1e-12
    if counts:
        base = _answered(counts)
        data.refuse(MORE_THAN_PEOPLE, column, above, value=share * base, base=base)
    elif column.endswith(PERCENT):
        data.refuse(NOT_A_PERCENTAGE, column, above, value=100 * share)
    else:
        data.refuse(NOT_A_PROPORTION, column, above, value=share)


def _check_complement(
    data: Batch, state: str, share: Floats, counts: dict[str, Floats], *, alone: bool
) -> None:
    """Warn if the persons without a state, where they are given, leave some unaccounted for."""
    for column in data.undeclared:
        negated = negated_state(column, data.undeclared)
        if negated == state or (negated == "" and (alone or state == "any")):
            counted = [column] if counts and not column.endswith(PERCENT) else []
            rest = _shares({column: data.values(column, blank=True)}, counted, counts)[column]
            data.warn(
                TOTALS_DISAGREE,
                np.abs(share + rest - 1) > 0.005,
                name=data.heading(state),
                other=data.heading(column),
                ages=Each(data.ages.labels),
            )
