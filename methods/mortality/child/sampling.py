"""The chance variation of women's reports of their children."""

from typing import Any

import numpy as np

from methods.core.arrays import Floats, combine, ratio
from methods.core.language import N_
from methods.core.resampling.declaration import Drawn, Sampling
from methods.core.resampling.sample import Sample, can_draw

BORN, BOTH_SEXES = "children_born", "children_born_both_sexes"


def _draw(sample: Sample, options: Any) -> Drawn:
    women, born, dead = sample["women"], sample[BORN], _dead(sample)
    size = sample.size(women, born)
    weight = women / size
    sound = can_draw(born / weight) & (dead >= 0) & (dead <= born)
    births = sample.events(born / weight)
    deaths = sample.random.binomial(births, np.where(sound, dead / born, 0))
    sample.warn_of_zeros((dead == 0) & (born > 0))

    born_again = np.where(sound, weight * births, born)
    dead_again = np.where(sound, weight * deaths, dead)
    drawn = {
        BORN: born_again,
        "children_dead": dead_again,
        "children_surviving": born_again - dead_again,
        "proportion_dead": ratio(dead_again, born_again, 0),
        **_of_women(sample, size, born_again),
    }
    return {name: cells for name, cells in drawn.items() if name in sample}


def _dead(sample: Sample) -> Floats:
    if "children_dead" in sample:
        return sample["children_dead"]
    if "children_surviving" in sample:
        return sample[BORN] - sample["children_surviving"]
    return np.nan_to_num(sample["proportion_dead"]) * sample[BORN]


def _of_women(sample: Sample, size: Floats, born: Floats) -> Drawn:
    """The columns that the rows of boys and of girls repeat. They are drawn once for both."""
    women = sample["women"]
    same_women = combine([sample.lower, sample.labels("sex") == "both"], len(women))
    first = np.unique(same_women, return_index=True)[1][same_women]
    parts = {name: sample[name] for name in ("parity_not_stated", "childless") if name in sample}
    drawn = sample.multinomial(parts, women, size) if parts else {}
    if BOTH_SEXES in sample:
        together = same_women[:, None] == same_women
        others = np.maximum(sample[BOTH_SEXES] - np.nan_to_num(sample[BORN]) @ together, 0)
        drawn[BOTH_SEXES] = np.nan_to_num(born) @ together + sample.poisson(others, women / size)
    return {name: cells[:, first] for name, cells in drawn.items()}


BIRTHS_AND_DEATHS = Sampling(
    _draw,
    N_(
        "The children born to each age group of women are drawn from a Poisson distribution, "
        "and the dead among them from a binomial. sample_size is the number of women "
        "interviewed. Where deaths cluster in some families, give a design effect above 1."
    ),
)
