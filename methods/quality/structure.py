"""The age structure of one population, checked and ready to be drawn as a pyramid.

It is run like a method, but gives no index and is not in the catalogue.
"""

from dataclasses import replace

import numpy as np

from methods.core.batch import Inputs
from methods.core.charts import Chart, Mark, Series
from methods.core.checks import Checks, Each
from methods.core.common import SEXES, CountOptions
from methods.core.declaration import Example, Method
from methods.core.language import N_
from methods.core.outputs import BY_AGE, Output, Quantity, Rows, Table
from methods.core.problems import Problem
from methods.core.resampling.declaration import Intervals
from methods.quality import FAMILY
from methods.quality.counts import (
    BY_AGE_AND_SEX,
    UNKNOWN_SEX,
    refuse_double_counting,
    rows_at_each_age,
    runs_of,
    split_by_sex,
)

AGES_NOT_DRAWN = Problem(
    "pyramid_ages_missing", N_("The pyramid has gaps, since these ages have no figure: {ages}.")
)

PERSONS_BY_SEX = {
    **{sex: Quantity(label, decimals=0) for sex, label in SEXES.items()},
    UNKNOWN_SEX: Quantity(N_("Population"), decimals=0),
}
PYRAMID = Chart(
    N_("Population pyramid"),
    "structure",
    (Series("male", mark=Mark.LEFT_BARS), Series("female", mark=Mark.RIGHT_BARS)),
    N_("Persons"),
)
AGESEX = Example(
    N_("The example of the US Census Bureau's workbook AGESEX"),
    "US Census Bureau, Population Analysis System (PAS), workbook AGESEX.",
    {"data": "pas-agesex/population.csv"},
)


def age_structure(inputs: Inputs, options: CountOptions, checks: Checks) -> Output:
    sexes = split_by_sex(inputs["data"])
    parts = []
    for sex, counts in sexes.items():
        ages = counts.rows.ages
        refuse_double_counting(counts.rows)
        gaps = rows_at_each_age(ages)[: ages.lower[-1]] == 0
        gaps[: ages.lower[0]] = False
        checks.warn(AGES_NOT_DRAWN, gaps.any(), ages=runs_of(gaps))
        persons = counts.read(options.unknown_age, blank=True)
        checks.warn(AGES_NOT_DRAWN, np.isnan(persons), ages=Each(ages.labels))
        parts.append(Rows.by_age(ages, **{s: persons if s == sex else np.nan for s in sexes}))
    return Output({}, {"structure": Rows.stack(parts)})


AGE_STRUCTURE = Method(
    id="age-structure",
    family=FAMILY,
    title=PYRAMID.title,
    question="",
    citations=(),
    assumptions=(),
    inputs={"data": BY_AGE_AND_SEX},
    options=CountOptions,
    compute=age_structure,
    summary={},
    tables={"structure": Table(BY_AGE_AND_SEX.title, {**BY_AGE, **PERSONS_BY_SEX})},
    headlines=(),
    steps=(),
    charts=(
        replace(
            PYRAMID,
            series=(
                *PYRAMID.series,
                *(Series(sex, mark=Mark.RIGHT_BARS) for sex in ("both", UNKNOWN_SEX)),
            ),
        ),
    ),
    intervals=Intervals(()),
    example=AGESEX,
)
