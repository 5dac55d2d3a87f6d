"""The chance variation of the persons counted by each indicator."""

from typing import Any

from methods.core.language import N_
from methods.core.resampling.declaration import Drawn, Sampling
from methods.core.resampling.sample import Sample
from methods.disability.indicators.definitions import INDICATORS

WORK = ("employed", "unemployed")
SETS = (WORK, *((each.numerator,) for each in INDICATORS.values() if each.numerator not in WORK))


def _draw(sample: Sample, options: Any) -> Drawn:
    base = sample["population"]
    drawn: Drawn = {}
    for columns in SETS:
        if parts := {name: sample[name] for name in columns if name in sample}:
            size = sample.size(base, *parts.values())
            drawn |= sample.apart(columns[0]).multinomial(parts, base, size)
            for part in parts.values():
                sample.warn_of_zeros((part == 0) & (base > 0))
    return drawn


BY_INDICATOR = Sampling(
    _draw,
    N_(
        "In each row, the persons counted by an indicator are drawn from a binomial "
        "distribution, and the employed and unemployed together from a multinomial."
    ),
)
