"""The chance variation of reports on the survival of relatives."""

from typing import Any

import numpy as np

from methods.core.inputs import SAMPLE_SIZE
from methods.core.language import N_
from methods.core.resampling.declaration import Drawn, Sampling
from methods.core.resampling.sample import Sample


def _draw(sample: Sample, options: Any) -> Drawn:
    if "alive" in sample and "dead" in sample:
        parts = {name: sample[name] for name in ("alive", "dead")}
        base = parts["alive"] + parts["dead"]
        size = sample.size(base, *parts.values())
    elif SAMPLE_SIZE in sample:
        parts = {"proportion_alive": sample["proportion_alive"]}
        base = np.where(np.isnan(parts["proportion_alive"]), np.nan, 1)
        size = sample.size(base)
    else:
        sample.needs("alive + dead", "proportion_alive + sample_size")
    alive = next(iter(parts.values()))
    sample.warn_of_zeros((base > 0) & ((alive == 0) | (alive == base)))
    return sample.multinomial(parts, base, size)


ALIVE_OR_DEAD = Sampling(
    _draw,
    N_(
        "The relatives alive in each group are drawn from a binomial distribution. A proportion "
        "alive needs a column sample_size. Where several respondents report on the same "
        "relative, as brothers and sisters do, give a design effect above 1."
    ),
)
