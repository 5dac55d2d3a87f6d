"""Causes of death: as an input beside a life table, and in the tables that split years by cause."""

from typing import NamedTuple

import numpy as np

from methods.core.ages import Ages
from methods.core.arrays import Floats, ratio
from methods.core.batch import Batch
from methods.core.inputs import PERCENT, Input, OtherColumns
from methods.core.language import N_
from methods.core.outputs import Kind, Quantity, Rows
from methods.core.problems import Problem
from methods.life_tables.cause_columns import cause_columns, restates_another, warn_of_total
from methods.life_tables.shares import share_of
from methods.life_tables.table import LifeTable

NO_CAUSES = Problem(
    "no_causes", N_("The table has no column of numbers. Add one for each cause of death.")
)
NOT_A_CAUSE = Problem(
    "not_a_cause",
    N_("This column would be counted as one more cause of death. Remove it, and keep the causes."),
)
MIXED_UNITS = Problem(
    "causes_in_mixed_units",
    N_("This cause is in percent, but “{other}” is not. Give every cause in the same unit."),
)
CAUSE_AGE_MISSING = Problem(
    "cause_age_missing",
    N_(
        "The life table has the age group {group}, and this table does not. Give both the "
        "same groups; the method abridge merges those of a life table."
    ),
)
CAUSE_AGE_EXTRA = Problem(
    "cause_age_extra",
    N_("The life table has no age group {group}. Remove the row, or add it to the life table."),
)
DEATHS_WITHOUT_CAUSE = Problem(
    "deaths_without_cause",
    N_(
        "Every cause is 0 at ages {group}, where the life table has deaths. "
        "Fill in the row, with a column for unknown causes if need be."
    ),
)

CAUSES = Input(
    N_("Causes of death"),
    N_(
        "Deaths, rates or proportions in the age groups of the life table, with a column for "
        "each cause. The causes must cover all deaths, with no total."
    ),
    others=OtherColumns(N_("Cause of death"), "other_causes", cause_columns),
    required=False,
)
CAUSE = Quantity(N_("Cause of death"), kind=Kind.COLUMN)

NO_LIMITS_BY_CAUSE = N_(
    "The split by cause has no limits, because its table may hold rates or proportions. "
    "Two populations that are compared are drawn independently."
)
ALL_DEATHS = "deaths"


class Causes(NamedTuple):
    names: list[str]
    shares: Floats
    """Of each age group's deaths, as (populations, causes, ages). They add up to 1."""


def read_causes(data: Batch, table: LifeTable, unknown_age: str) -> Causes:
    names = _cause_names(data)
    _require_groups(data, table.ages)

    columns = data.allot_unknown_ages({name: data.values(name) for name in names}, unknown_age)
    deaths = np.stack(list(columns.values()), axis=1)
    total = deaths.sum(axis=1, keepdims=True)
    unexplained = (total[:, 0] == 0) & (table.dx > 0)
    data.refuse(DEATHS_WITHOUT_CAUSE, "", unexplained, group=data.ages.labels)
    warn_of_total(data, columns)
    # A group without deaths has only the life table's rounding to share out.
    return Causes(names, ratio(deaths, total, 1 / len(names)))


def _cause_names(data: Batch) -> list[str]:
    """A cause's own percentage is passed over. Any other column that is no cause is refused."""
    given = data.undeclared
    if not given:
        data.stop(NO_CAUSES)
    names = cause_columns(given)
    for name in given:
        if name.endswith(PERCENT) and restates_another(name, given):
            continue
        if name not in names or name.lower().removesuffix(PERCENT) == ALL_DEATHS:
            data.stop(NOT_A_CAUSE, name)
    plain = [name for name in names if not name.endswith(PERCENT)]
    for name in names:
        if plain and name not in plain:
            data.stop(MIXED_UNITS, name, other=data.heading(plain[0]))
    return names


def _require_groups(data: Batch, ages: Ages) -> None:
    for group in ages.labels:
        if group not in data.ages.labels:
            data.stop(CAUSE_AGE_MISSING, "age", group=group)
    for row, group in enumerate(data.ages.labels):
        if group not in ages.labels:
            data.stop(CAUSE_AGE_EXTRA, "age", row, group=group)


def tables_by_cause(ages: Ages, names: list[str], key: str, years: Floats) -> dict[str, Rows]:
    """`by_age_cause` and `by_cause`, from years as (populations, causes, ages)."""
    by_cause = years.sum(axis=-1)
    each_age = ages[np.repeat(np.arange(len(ages)), len(names))]
    cells = years.swapaxes(1, 2).reshape(len(years), -1)
    share = share_of(by_cause, by_cause.sum(axis=-1, keepdims=True))
    return {
        "by_age_cause": Rows.by_age(each_age, cause=names * len(ages), **{key: cells}),
        "by_cause": Rows({"cause": names, key: by_cause, "share": share}),
    }
