"""A finished life table as the input of another method."""

from dataclasses import replace

import numpy as np

from methods.core.arrays import Floats, following
from methods.core.batch import Batch
from methods.core.checks import Each
from methods.core.inputs import Column, Input
from methods.core.language import N_
from methods.core.problems import Problem
from methods.life_tables.sampling import FROM_DEATHS, FROM_DEATHS_IF_GIVEN
from methods.life_tables.table import LifeTable

LIFE_TABLE_SHARED = Problem(
    "life_table_shared",
    N_(
        "One life table serves several populations, because it has no column “{columns}”. "
        "Differences among them owe nothing to mortality."
    ),
    beside_headline=True,
)
NO_SURVIVORS = Problem(
    "no_survivors",
    N_("Nobody is alive at this age. End the table with an open group at a younger age."),
)
SURVIVORS_RISE = Problem(
    "survivors_rise",
    N_("Survivors rise from {before} to {value}, but can only fall with age. Correct the figure."),
)
NEGATIVE_YEARS = Problem(
    "negative_person_years",
    N_("The years lived in this age group come to {value:,.1f}. Correct this row or the next."),
)
INCONSISTENT = Problem(
    "inconsistent_life_table",
    N_(
        "The years lived do not fit the survivors at these ages: {ages}. "
        "Check for a mistyped figure, or columns on different radixes."
    ),
    beside_headline=True,
)

IMPLAUSIBLE_EXPECTANCY = Problem(
    "implausible_life_expectancy",
    N_(
        "Life expectancy at age {age} comes to {years:,.1f} years, more than in any known "
        "population. Check the units, the decimal mark and the open age group."
    ),
    beside_headline=True,
)

SURVIVORS = Column("lx", N_("Survivors at the start of the age group"), count=True)

LIFE_TABLE = Input(
    N_("Life table"),
    N_("Survivors by age, with the years lived or the life expectancy. Any radix will do."),
    columns=(
        SURVIVORS,
        Column("Lx", N_("Years lived in the age group"), count=True),
        Column("Tx", N_("Years lived from this age on"), count=True),
        Column("ex", N_("Life expectancy")),
        Column("deaths", N_("Deaths"), count=True),
    ),
    needs=(("lx", "Lx"), ("lx", "Tx"), ("lx", "ex")),
    shared=LIFE_TABLE_SHARED,
    made_by="model-life-table",
    sampling=FROM_DEATHS_IF_GIVEN,
)
STUDIED_LIFE_TABLE = replace(LIFE_TABLE, leads=True, made_by="", sampling=FROM_DEATHS)
"""For a method about the life table itself, which must account for every population in it."""


def read_survivors(data: Batch) -> Floats:
    lx = data.values("lx")
    before = np.concatenate([lx[:, :1], lx[:, :-1]], axis=1)
    data.refuse(NO_SURVIVORS, "lx", lx == 0)
    data.refuse(SURVIVORS_RISE, "lx", lx > before, before=before, value=lx)
    return lx


def read_life_table(data: Batch) -> LifeTable:
    data.require_open()
    lx, column = read_survivors(data), data.form[1]
    Lx = data.values(column)
    if column != "Lx":
        Tx = Lx * lx if column == "ex" else Lx
        Lx = Tx - following(Tx)
    data.refuse(NEGATIVE_YEARS, column, (Lx < 0) | ((Lx == 0) & ~data.ages.closed), value=Lx)

    n = data.ages.n
    outside = (Lx > 1.01 * n * lx) | (Lx < 0.99 * n * following(lx))
    data.warn(INCONSISTENT, outside, ages=Each(data.ages.labels))
    table = LifeTable(data.ages, lx, Lx)
    warn_if_too_long_lived(data, table)
    return table


def warn_if_too_long_lived(data: Batch, table: LifeTable) -> None:
    """No population lives to 105 on average, or for 8 more years once it is near that age."""
    beyond = table.ex > np.maximum(105 - table.ages.lower, 8)
    data.warn(IMPLAUSIBLE_EXPECTANCY, beyond, age=table.ages.lower, years=table.ex)
