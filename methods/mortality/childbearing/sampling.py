"""The chance variation of births."""

from typing import Any

import numpy as np

from methods.core.language import N_
from methods.core.resampling.declaration import Drawn, Sampling
from methods.core.resampling.sample import Sample


def _draw(sample: Sample, options: Any) -> Drawn:
    births = sample["births"]
    base = np.where(sample["population"] > 0, sample["population"], births)
    return {"births": sample.poisson(births, base / sample.size(base, births))}


BIRTHS_DRAWN = Sampling(
    _draw,
    N_(
        "The births at each age are drawn from a Poisson distribution. Beside a population, "
        "sample_size is the number of persons interviewed; without one, of births."
    ),
)
