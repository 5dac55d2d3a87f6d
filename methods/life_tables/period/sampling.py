"""The chance variation of deaths."""

import numpy as np

from methods.core.language import N_
from methods.core.resampling.declaration import Drawn, Sampling
from methods.core.resampling.sample import Sample
from methods.life_tables.period.options import LifeTableOptions

DEATHS_OBSERVED = "deaths_sample_size"
"""The unweighted deaths, which a tabulation of weighted records gives."""


def _draw(sample: Sample, options: LifeTableOptions) -> Drawn:
    if not ("deaths" in sample and "population" in sample):
        sample.needs("deaths + population")
    deaths = sample["deaths"]
    if DEATHS_OBSERVED in sample:
        weight = deaths / sample.size(deaths, column=DEATHS_OBSERVED)
    else:
        # Deaths of unknown age often have no population beside them.
        base = np.where(sample["population"] > 0, sample["population"], deaths)
        weight = base / sample.size(base, deaths)
    drawn = sample.poisson(deaths, weight)
    sample.warn_of_zeros(deaths == 0)
    return {"deaths": np.where(sample.closed | options.open_variance, drawn, deaths)}


DEATHS = Sampling(
    _draw,
    N_(
        "The deaths at each age are drawn from a Poisson distribution. The population is taken "
        "as exact. Rates, probabilities or survivors alone cannot be resampled."
    ),
)
