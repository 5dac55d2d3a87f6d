"""The chance variation of a finished life table, from the deaths behind it."""

from typing import Any

import numpy as np

from methods.core.arrays import Floats, following, from_here_on, ratio
from methods.core.language import N_
from methods.core.resampling.declaration import Drawn, Sampling
from methods.core.resampling.sample import Sample


def _draw(sample: Sample) -> Drawn:
    """q is binomial among the D/q who entered the group (Chiang 1968); the open rate is Poisson.

    Those who die in a closed group live as long in it as in the given table.
    """
    known, column = sample.known, next(name for name in ("Lx", "Tx", "ex") if name in sample)
    lx, years = sample["lx"][known], sample[column][known]
    if column != "Lx":
        years = years * lx if column == "ex" else years
        years = years - following(years)
    deaths = sample["deaths"]
    size = sample.size(deaths)[known]
    sample.warn_of_zeros(~(deaths > 0))

    dx, n = (lx - following(lx))[:-1], np.diff(sample.lower[known])
    qx, ax = dx / lx[:-1], ratio(years[:-1] - n * lx[1:], dx, n / 2)
    drawn = sample.multinomial({"qx": qx}, np.ones(len(qx)), ratio(size[:-1], qx, 0))["qx"]
    rate = sample.poisson(lx[-1:] / years[-1:], lx[-1:] / years[-1:] / size[-1:])

    lx = lx[0] * np.cumprod(np.insert(1 - drawn, 0, 1.0, axis=1), axis=1)
    years = np.hstack([n * lx[:, 1:] + ax * drawn * lx[:, :-1], ratio(lx[:, -1:], rate)])
    if column != "Lx":
        years = from_here_on(years) / (lx if column == "ex" else 1)

    def in_all_rows(name: str, values: Floats) -> Floats:
        cells = np.tile(sample[name], (sample.replicates, 1))
        cells[:, known] = values
        return cells

    return {"lx": in_all_rows("lx", lx), column: in_all_rows(column, years)}


def _required(sample: Sample, options: Any) -> Drawn:
    return _draw(sample) if "deaths" in sample else sample.needs("deaths")


def _if_given(sample: Sample, options: Any) -> Drawn:
    return _draw(sample.outside_survey()) if "deaths" in sample else {}


def _if_asked(sample: Sample, options: Any) -> Drawn:
    return _draw(sample.outside_survey()) if options.variance == "total" else {}


FROM_DEATHS = Sampling(
    _required,
    N_(
        "It needs a column “deaths”, with the deaths behind each row. Each probability of dying "
        "is drawn from a binomial distribution, and the deaths of the open group from a Poisson."
    ),
)
FROM_DEATHS_IF_GIVEN = Sampling(
    _if_given,
    N_(
        "With a column “deaths”, each probability of dying is drawn from a binomial "
        "distribution. Without it the table is taken as exact."
    ),
)
FROM_DEATHS_IF_ASKED = Sampling(
    _if_asked,
    N_(
        "If the option variance is total, each probability of dying is drawn from a binomial "
        "distribution, using the column “deaths”. Otherwise the table is taken as exact."
    ),
)
