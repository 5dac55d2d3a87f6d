"""The chance variation of a marital-status table."""

from typing import Any

import numpy as np

from methods.core.inputs import SAMPLE_SIZE
from methods.core.language import N_
from methods.core.resampling.declaration import Drawn, Sampling
from methods.core.resampling.sample import SHARES_NOT_COUNTS, Sample

EVER_MARRIED = ("married", "consensual_union", "separated", "divorced", "widowed")


def draw_statuses(sample: Sample, options: Any) -> Drawn:
    if "proportion_single" in sample:
        return _draw_proportions(sample)
    parts = {n: sample[n] for n in ("single", "not_stated", *EVER_MARRIED) if n in sample}
    named = [name for name in EVER_MARRIED if name in parts]
    if "ever_married" in sample:
        # Beside its parts it is their total, and only the rest of it is a status of its own.
        rest = sample["ever_married"] - np.nansum([parts[name] for name in named], axis=0)
        parts["ever_married"] = np.maximum(rest, 0)
    everyone = np.nansum(list(parts.values()), axis=0)
    base = np.fmax(sample["total"], everyone)
    drawn = sample.multinomial(parts, base, sample.size(base, parts["single"]))
    if "ever_married" in drawn:
        drawn["ever_married"] += np.nansum([drawn[name] for name in named], axis=0)
    return drawn


def _draw_proportions(sample: Sample) -> Drawn:
    if "total" not in sample and SAMPLE_SIZE not in sample:
        sample.needs("total + single", "proportion_single + sample_size")
    single = sample["proportion_single"]
    ones = np.where(np.isnan(single), np.nan, 1)
    if SAMPLE_SIZE in sample:
        size = sample.size(ones)
    else:
        sample.require_positive("total", sample.known & (ones > 0) & ~(sample["total"] > 0))
        if not (sample["total"] > 1).any():
            sample.refuse(SHARES_NOT_COUNTS)
        size = sample.size(ones * sample["total"])
    return sample.multinomial({"proportion_single": single}, ones, size)


STATUSES = Sampling(
    draw_statuses,
    N_(
        "The statuses of each age group are drawn from a multinomial distribution, keeping its "
        "total. A proportion single needs a column total or sample_size."
    ),
)
