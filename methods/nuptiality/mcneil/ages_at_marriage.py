"""A table by age at interview and age at marriage, as the cells of a likelihood."""

from functools import partial

import numpy as np
import pandas as pd

from methods.core.ages import OLDEST_AGE
from methods.core.arrays import Floats, Ints, ratio
from methods.core.batch import Batch
from methods.core.language import N_
from methods.core.outputs import Rows
from methods.core.problems import Problem
from methods.core.resampling.common import warn_of_design_not_used
from methods.core.tidy import MISSING_COLUMN
from methods.nuptiality.mcneil import formulas
from methods.nuptiality.mcneil.likelihood import Cells
from methods.nuptiality.mcneil.observed import Sample
from methods.nuptiality.mcneil.options import McNeilOptions
from methods.nuptiality.refusals import GROUPED_AGES, NO_MARRIAGES

AGE_AT_MARRIAGE = "age_at_marriage"

NOT_AN_AGE_AT_MARRIAGE = Problem(
    "not_an_age_at_marriage",
    N_(
        "“{value}” is not an age at marriage. Write completed years, such as 19, or leave the "
        "cell empty for the never married."
    ),
)
MARRIED_AFTER_INTERVIEW = Problem(
    "married_after_interview",
    N_(
        "Some ages at marriage, such as {value}, are above the age at interview. These persons "
        "count as not yet married. If it is a code for no answer, remove those rows."
    ),
    beside_headline=True,
)
MARRIED_VERY_YOUNG = Problem(
    "age_at_marriage_very_low",
    N_(
        "Some ages at marriage, such as {value}, are below 8. Even one can move the fit far: "
        "check that they are not slips or codes."
    ),
    beside_headline=True,
)
READ_AS_SINGLE_AGES = Problem(
    "interview_ages_read_as_single",
    N_(
        "The ages at interview look like the starts of groups, but each was read as a single "
        "year. If they are groups, give single ages instead."
    ),
    beside_headline=True,
)
NO_NEVER_MARRIED = Problem(
    "no_never_married_in_sample",
    N_(
        "The table has nobody who never married. If only the ever married were interviewed, "
        "set sample to ever_married."
    ),
    beside_headline=True,
)


def from_ages_at_marriage(data: Batch, options: McNeilOptions) -> Sample:
    interviews, counts = _cross_table(data, options)
    ages = np.arange(counts.shape[2])
    married = ages < interviews[:, None]
    any_marriages = (counts * married).sum(axis=1) > 0
    data.refuse_whole(NO_MARRIAGES, ~any_marriages.any(axis=1))
    if not married.any():
        data.stop(NO_MARRIAGES)

    everyone = options.sample == "all"
    exists = (ages <= interviews[:, None]) if everyone else married
    youngest = any_marriages.argmax(axis=1)[:, None, None]
    counted = exists & (ages >= youngest) & (interviews[:, None] > youngest)
    counts = np.where(counted, counts, 0)
    sizes = counts.sum(axis=2)
    in_set, age = np.nonzero(exists)

    def fit_table(expected: Floats) -> Rows:
        fitted = np.zeros_like(counts)
        fitted[:, in_set, age] = expected
        return _marriages_table(counts * married, fitted * married, sizes[..., None] * married)

    model = formulas.by_age_at_marriage if everyone else formulas.among_the_married
    cells = Cells(
        observed=counts[:, in_set, age],
        size=np.where(counted, sizes[..., None], 0)[:, in_set, age],
        sets=(sizes > 0).sum(axis=1),
        probabilities=partial(model, interviews[in_set], age),
    )
    return Sample(options.sample, cells, np.where(sizes > 0, interviews, 0).max(axis=1), fit_table)


def _cross_table(data: Batch, options: McNeilOptions) -> tuple[Ints, Floats]:
    """The ages at interview, and counts as (populations, those ages, ages at marriage from 0).

    The not yet married stand at their age at interview.
    """
    if "count" not in data:
        data.stop(MISSING_COLUMN, name="count", found=[*data.keys, *data.columns])
    grouped = data.ages.widths != 1
    for row in np.flatnonzero(grouped & ~np.array([a.isdigit() for a in data.key("age")])):
        data.stop(GROUPED_AGES, "age", int(row), label=data.ages.labels[row])
    data.warn(READ_AS_SINGLE_AGES, grouped.any())

    interview, marriage = data.ages.lower, _ages_at_marriage(data)
    count = data.allot_unknown_ages({"count": data.values("count")}, options.unknown_age)["count"]
    warn_of_design_not_used(data, options, count.sum(axis=1))
    data.warn(MARRIED_AFTER_INTERVIEW, (marriage > interview) & (count > 0), value=marriage)
    data.warn(MARRIED_VERY_YOUNG, (marriage < 8) & (count > 0), value=marriage)
    if options.sample == "all":
        data.warn(NO_NEVER_MARRIED, count[:, ~(marriage <= interview)].sum(axis=1) == 0)

    interviews, in_set = np.unique(interview, return_inverse=True)
    counts = np.zeros((len(count), len(interviews), interviews[-1] + 1))
    cell = np.arange(len(count))[:, None], in_set, np.fmin(marriage, interview).astype(int)
    np.add.at(counts, cell, count)
    return interviews, counts


def _ages_at_marriage(data: Batch) -> Floats:
    """Each row's age at marriage; NaN for the never married."""
    labels = data.key(AGE_AT_MARRIAGE)
    ages = np.asarray(pd.to_numeric(labels, errors="coerce"), dtype=float)
    for row in np.flatnonzero((labels != "") & ~np.isin(ages, np.arange(OLDEST_AGE + 1))):
        data.stop(NOT_AN_AGE_AT_MARRIAGE, AGE_AT_MARRIAGE, int(row), value=labels[row])
    return ages


def _marriages_table(observed: Floats, fitted: Floats, seen: Floats) -> Rows:
    """Marriages by age, added over the sets. `seen` counts those interviewed after each age."""
    persons = seen.sum(axis=1)
    observed_share, fitted_share = (
        ratio((marriages.cumsum(axis=2) * (seen > 0)).sum(axis=1), persons)
        for marriages in (observed, fitted)
    )
    columns = {
        "age": np.arange(persons.shape[1]),
        "n": np.ones(persons.shape[1]),
        "observed": observed.sum(axis=1),
        "fitted": fitted.sum(axis=1),
        "observed_ever_married": observed_share,
        "fitted_ever_married": fitted_share,
        "residual": observed_share - fitted_share,
    }
    return Rows(columns, keep=(persons > 0) & (observed.sum(axis=1).cumsum(axis=1) > 0))
