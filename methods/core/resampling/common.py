"""Designs and warnings that several families of methods share."""

import numpy as np

from methods.core.arrays import Floats
from methods.core.batch import Batch
from methods.core.common import ResamplingOptions
from methods.core.inputs import DESIGN_EFFECT, SAMPLE_SIZE
from methods.core.language import N_
from methods.core.problems import Problem
from methods.core.resampling.declaration import Sampling

DESIGN_NOT_USED = Problem(
    "design_not_used",
    N_(
        "Standard errors, tests and any limits that are not resampled take the counts as a "
        "simple random sample of that size, and do not use {names}. For limits that do, set the "
        "option replicates."
    ),
    beside_headline=True,
)
SAME_SIZE = 0.05


EACH_CELL = Sampling(
    lambda sample, _: sample.independent_cells(*sample.form),
    N_(
        "Each count is drawn from a Poisson distribution, which for shares of the table is the "
        "same as a multinomial."
    ),
)


def warn_of_design_not_used(
    data: Batch, options: ResamplingOptions, counted: Floats, sample_size: str = SAMPLE_SIZE
) -> None:
    """For analytic errors that rest on `counted`, one number for each population."""
    if sample_size in data:
        size = np.nansum(data.values(sample_size, blank=True), axis=1)
        weighted = np.abs(size - counted) > SAME_SIZE * counted
        data.warn(DESIGN_NOT_USED, weighted, names=data.heading(sample_size))
    clustered = DESIGN_EFFECT in data or options.design_effect != 1
    data.warn(DESIGN_NOT_USED, clustered, names=DESIGN_EFFECT)
