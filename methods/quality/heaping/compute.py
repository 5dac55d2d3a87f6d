"""From a population by single age to the indices of Whipple, Myers and Bachi."""

import numpy as np

from methods.core.ages import OLDEST_AGE
from methods.core.arrays import Bools, Floats, ratio
from methods.core.batch import Batch, Inputs
from methods.core.checks import Checks
from methods.core.common import SMALL_POPULATION
from methods.core.inputs import SURVEY_COLUMNS, Input
from methods.core.language import N_
from methods.core.outputs import Output, Rows
from methods.core.problems import Problem
from methods.core.resampling.common import EACH_CELL
from methods.quality.common import PERSONS, SHORT_RANGE
from methods.quality.counts import (
    COLUMNS,
    TWO_SEXES,
    UNEVEN_POOL,
    UNNAMED,
    Counts,
    add_up,
    refuse_double_counting,
    rows_at_each_age,
    runs_of,
)
from methods.quality.heaping import formulas
from methods.quality.heaping.options import HeapingOptions

FEWEST_PERSONS = 5000
AGES = np.arange(OLDEST_AGE + 1)

BY_SINGLE_AGE = Input(
    N_("Population by single age"),
    N_("The population at each single year of age. Open and grouped rows are not used."),
    columns=(*COLUMNS, *SURVEY_COLUMNS),
    needs=(("population",), ("total",), TWO_SEXES, (UNNAMED,)),
    pooled=True,
    contiguous=False,
    single_ages=True,
    template_rows=(*map(str, range(90)), "90+"),
    sampling=EACH_CELL,
)

SINGLE_AGES_MISSING = Problem(
    "single_ages_missing",
    N_(
        "The indices need a row for each single year of age, and these are missing: {ages}. "
        "Add them, or change the ranges of ages."
    ),
)
NOBODY_IN_RANGE = Problem(
    "nobody_in_heaping_range",
    N_("There is nobody at the ages that {index}'s index needs. Check the figures, or pool areas."),
)
SEXES_ADDED = Problem(
    "sex_columns_added",
    N_(
        "The columns of men and women were added up. For a result for each, put one below the "
        "other, with a column that gives the sex."
    ),
    beside_headline=True,
)
AGE_HEAPING = Problem(
    "age_heaping",
    N_(
        "Ages are heaped on the digits 0 and 5 (Whipple's index is {whipple:.1f}). Group or "
        "smooth them before you use them in another method."
    ),
)


def age_heaping(inputs: Inputs, options: HeapingOptions, checks: Checks) -> Output:
    data = inputs["data"]
    ends = options.last_ages(int(data.ages.lower[data.ages.widths == 1].max(initial=0)))
    whipple_range = options.whipple_min_age, options.whipple_max_age
    myers_range = options.myers_min_age, ends["myers_max_age"]
    bachi_range = formulas.BACHI_MIN_AGE, ends["bachi_max_age"]
    needed = _between(*whipple_range) | _between(*myers_range) | _between(*bachi_range)
    population = _single_ages(data, needed, options.unknown_age)

    whipple = formulas.whipple(population, *whipple_range)
    grade = formulas.whipple_grade(whipple)
    taper = options.myers_variant == "blended"
    blended = formulas.myers_blended(population, *myers_range, taper=taper)
    myers = ratio(100 * blended, blended.sum(axis=1, keepdims=True))
    bachi = formulas.bachi_percent(population, ends["bachi_max_age"])

    for name, figures in {"Whipple": whipple, "Myers": myers, "Bachi": bachi}.items():
        checks.refuse(NOBODY_IN_RANGE, np.isnan(figures), index=name)
    checks.warn(AGE_HEAPING, np.isin(grade, ["rough", "very_rough"]), whipple=whipple)
    for name, usual in options.last_ages(OLDEST_AGE).items():
        checks.warn(SHORT_RANGE, ends[name] < usual, option=name, usual=usual, age=ends[name])
    size = population[:, _between(*whipple_range)].sum(axis=1)
    checks.warn(
        SMALL_POPULATION, size < FEWEST_PERSONS, size=size, unit=PERSONS, least=FEWEST_PERSONS
    )

    summary = {
        "whipple": whipple,
        "whipple_quality": grade,
        "myers": formulas.departure(myers) / 2,
        "myers_sum": formulas.departure(myers),
        "bachi": formulas.departure(bachi) / 2,
    }
    digits = Rows(
        {
            "digit": formulas.DIGITS,
            "myers_blended": blended,
            "myers_percent": myers,
            "bachi_percent": bachi,
        }
    )
    return Output({**summary, **ends}, {"digits": digits}, ends)


def _between(first: int, last: int) -> Bools:
    return np.isin(AGES, np.arange(first, last + 1))


def _single_ages(data: Batch, needed: Bools, unknown_age: str) -> Floats:
    """The persons at each of the `needed` ages, in an array of all single ages from 0."""
    single = data.ages.widths == 1
    rows = rows_at_each_age(data.ages[single])
    # An age that only some of the pooled populations give may be hidden in the others' groups.
    short = needed & (rows < rows[needed].max())
    hidden = short & (rows_at_each_age(data.ages[~single]) > 0)
    if (missing := hidden | (needed & (rows == 0))).any():
        data.stop(SINGLE_AGES_MISSING, ages=runs_of(missing))
    used = single & needed[data.ages.lower]
    refuse_double_counting(data[used])
    data.warn(UNEVEN_POOL, short.any(), ages=runs_of(short))
    data.warn(SEXES_ADDED, data.form == TWO_SEXES)

    persons = np.sum([Counts(data, name).read(unknown_age, blank=~used) for name in data.form], 0)
    return add_up(persons[:, used], data.ages.lower[used], len(AGES))
