"""The input of `coale-mcneil`: which form it has, and the cells of a table of marital status."""

from dataclasses import replace
from functools import partial

import numpy as np

from methods.core.arrays import Floats
from methods.core.batch import Batch
from methods.core.common import OPTION_IGNORED
from methods.core.inputs import Column
from methods.core.language import N_
from methods.core.outputs import Rows
from methods.core.problems import Problem
from methods.core.resampling.common import warn_of_design_not_used
from methods.core.resampling.declaration import Drawn, Sampling
from methods.core.resampling.sample import Sample as Counts
from methods.core.tidy import MISSING_COLUMN
from methods.nuptiality.marital_status import MARITAL_STATUS, read_single
from methods.nuptiality.mcneil import formulas
from methods.nuptiality.mcneil.ages_at_marriage import AGE_AT_MARRIAGE, from_ages_at_marriage
from methods.nuptiality.mcneil.likelihood import Cells
from methods.nuptiality.mcneil.observed import Sample
from methods.nuptiality.mcneil.options import McNeilOptions
from methods.nuptiality.refusals import NO_MARRIAGES
from methods.nuptiality.sampling import draw_statuses

NO_COUNTS = Problem(
    "likelihood_needs_counts",
    N_("The fit needs the number of persons at each age. Give it in a column “total”."),
)
NO_ROWS_IN_RANGE = Problem(
    "no_rows_in_fit_range",
    N_("No closed age group lies within ages {first} to {last}. Change min_age or max_age."),
)


def _draw(sample: Counts, options: McNeilOptions) -> Drawn:
    if (sample.labels(AGE_AT_MARRIAGE) != "").any():
        return sample.independent_cells("count")
    return draw_statuses(sample, options)


STATUS_OR_AGES = replace(
    MARITAL_STATUS,
    title=N_("Marital status, or ages at marriage"),
    help=N_(
        "Counts by age and marital status; or a “count” for each single “age” at interview and "
        "“age_at_marriage”, which is empty for the never married."
    ),
    columns=(*MARITAL_STATUS.columns, Column("count", N_("Persons"), count=True)),
    needs=(*MARITAL_STATUS.needs, ("count",)),
    optional_keys=(AGE_AT_MARRIAGE,),
    sampling=Sampling(
        _draw,
        N_(
            "The statuses of each age group are drawn from a multinomial distribution, keeping "
            "its total. Counts by age at marriage are Poisson."
        ),
    ),
)


def read_sample(data: Batch, options: McNeilOptions) -> Sample:
    if AGE_AT_MARRIAGE in data.keys:
        idle = ("min_age", "max_age", "consensual_union", "not_stated")
        _warn_of_idle_options(data, options, idle, needs="single")
        return from_ages_at_marriage(data, options)
    if data.form == ("count",):
        data.stop(MISSING_COLUMN, name=AGE_AT_MARRIAGE, found=["age", *data.columns])
    _warn_of_idle_options(data, options, ("sample",), needs=AGE_AT_MARRIAGE)
    return _from_status(data, options)


def _from_status(table: Batch, options: McNeilOptions) -> Sample:
    data = table[(table.ages.lower >= options.min_age) & (table.ages.upper <= options.max_age + 1)]
    if not len(data.ages):
        data.stop(NO_ROWS_IN_RANGE, first=options.min_age, last=options.max_age)
    data.require_contiguous()
    ages, single, base = read_single(data, np.ones(len(data.ages), dtype=bool), options)
    data.refuse(NO_COUNTS, "total", np.isnan(base) & ("total" in data))
    data.refuse_whole(NO_COUNTS, np.isnan(base))
    data.refuse_whole(NO_MARRIAGES, (single == 1).all(axis=1))
    warn_of_design_not_used(data, options, base.sum(axis=1))

    def fit_table(expected: Floats) -> Rows:
        observed, fitted = 1 - single, expected[:, : len(ages)] / base
        return Rows.by_age(ages, observed=observed, fitted=fitted, residual=observed - fitted)

    cells = Cells(
        observed=np.hstack([base * (1 - single), base * single]),
        size=np.hstack([base, base]),
        sets=np.full(len(base), len(ages)),
        probabilities=partial(formulas.by_status, ages),
    )
    return Sample("status", cells, ages.upper[-1:] - 1, fit_table)


def _warn_of_idle_options(
    data: Batch, options: McNeilOptions, names: tuple[str, ...], needs: str
) -> None:
    for name in names:
        changed = getattr(options, name) != getattr(McNeilOptions(), name)
        data.warn(OPTION_IGNORED, changed, option=name, needs=needs)
