"""The types of disability in a prevalence table, and the share of persons who have any."""

from collections.abc import Mapping
from dataclasses import replace
from itertools import combinations
from typing import NamedTuple

import numpy as np

from methods.core.arrays import Floats
from methods.core.batch import Batch
from methods.core.checks import Each
from methods.core.language import N_
from methods.core.problems import Problem
from methods.disability.grid import Grid
from methods.disability.prevalence import StateOptions, read_prevalences
from methods.disability.resampling import ANY
from methods.disability.states import find_states

ROUNDING = 1e-12

TYPES_SUMMED = Problem(
    "types_summed",
    N_(
        "The types were added up, which is right only if each person is counted under one type. "
        "If a person can have several, add a column “any” for those with at least one."
    ),
    beside_headline=True,
)
SUM_ABOVE_ONE = Problem(
    "types_sum_above_one",
    N_(
        "The types add up to {value:.2%} of the age group, so some persons are counted twice. "
        "Add a column “any” for those with at least one type."
    ),
)
NESTED_TYPES = Problem(
    "types_nested",
    N_(
        "“{name}” and “{other}” count some of the same persons, so they cannot be added up. "
        "Keep one of them in states, or add a column “any” for those with at least one type."
    ),
)
TYPE_EXCEEDS_ANY = Problem(
    "type_exceeds_any",
    N_(
        "“{name}” is more common than “{other}”, which should include it, at these ages: {ages}. "
        "Check both columns."
    ),
    beside_headline=True,
)


class Types(NamedTuple):
    """Prevalences on the grid."""

    each: dict[str, Floats]
    any_type: Floats
    counted: str
    """The headings of the columns that make up `any_type`."""
    summed: bool = False


def read_types(data: Batch, options: StateOptions, grid: Grid) -> Types:
    """The chosen types. A column `any` is read whether it is chosen or not."""
    columns = find_states(data.undeclared)
    if ANY in columns and options.states:
        options = replace(options, states=(*options.states, ANY))
    by_group = read_prevalences(data, options)
    each = {name: grid.prevalence(name, values) for name, values in by_group.items()}
    if ANY in each:
        _warn_if_above_any(data, by_group)
        any_type = each.pop(ANY)
        return Types(each, any_type, data.heading(ANY))

    for name, other in combinations(each, 2):
        if set(columns[name]) & set(columns[other]):
            data.stop(NESTED_TYPES, name=name, other=other)
    total = np.sum(list(each.values()), axis=0)
    rows_on_grid = data[np.maximum(data.ages.holding(grid.ages.lower), 0)]
    rows_on_grid.refuse(SUM_ABOVE_ONE, "", total > 1 + ROUNDING, value=total)
    summed = len(each) > 1
    data.warn(TYPES_SUMMED, summed)
    return Types(each, np.minimum(total, 1), " + ".join(map(data.heading, each)), summed)


def _warn_if_above_any(data: Batch, by_group: Mapping[str, Floats]) -> None:
    for name, values in by_group.items():
        data.warn(
            TYPE_EXCEEDS_ANY,
            values > np.nan_to_num(by_group[ANY]) + ROUNDING,
            name=data.heading(name),
            other=data.heading(ANY),
            ages=Each(data.ages.labels),
        )
