"""Percentile limits of replicates, and whether they can be trusted."""

from enum import IntEnum, auto
from typing import NamedTuple

import numpy as np

from methods.core.arrays import Floats, Ints

ALIKE = 1e-11
"""Replicates that differ by less than this share of their size differ only by rounding."""
TOLERATED_BIAS = 0.1
"""How far from a half the share of replicates below the estimate may be. At 0.1, 95% limits
still cover the truth about 92 times in 100."""


class Verdict(IntEnum):
    SOUND = 0
    SOME_FAILED = auto()
    FEW_EVENTS = auto()
    BIASED = auto()
    # From here on, the limits are withheld.
    CONSTANT = auto()
    OFF_CENTRE = auto()
    TOO_MANY_FAILED = auto()


class Limits(NamedTuple):
    lower: Floats
    upper: Floats
    verdict: Ints


def percentile_limits(estimate: Floats, replicates: Floats, confidence: float) -> Limits:
    """The limits of each estimate, from replicates along the last axis; NaN where one failed.

    The limit at p is the (R + 1)·p-th smallest of R replicates (Davison and Hinkley 1997).
    Failed replicates are often the extreme ones. Once they outnumber a tail, the limit itself
    may be among them.
    """
    tail, drawn = (1 - confidence) / 2, replicates.shape[-1]
    ordered = np.sort(replicates, axis=-1)
    count = drawn - np.count_nonzero(np.isnan(ordered), axis=-1)
    last = np.maximum(count - 1, 0)

    def at(position: Ints) -> Floats:
        within = np.clip(position, 0, last)[..., None]
        return np.take_along_axis(ordered, within, axis=-1)[..., 0]

    def percentile(share: float) -> Floats:
        position = (count + 1) * share - 1
        below = np.floor(position).astype(int)
        return np.asarray(at(below) + (position - below) * (at(below + 1) - at(below)))

    lower, upper = percentile(tail), percentile(1 - tail)
    least, most = ordered[..., 0], at(last)
    slack = ALIKE * np.maximum(np.maximum(np.abs(least), np.abs(most)), 1e-3)
    in_tail = np.maximum(np.ceil(count * tail).astype(int), 1)
    # Three standard errors of a share, so that few replicates do not raise a false alarm.
    aside = TOLERATED_BIAS + 1.5 / np.sqrt(drawn)
    verdict = np.select(
        [
            np.isnan(estimate),
            drawn - count > tail * drawn + 1e-9,
            upper - lower <= slack,
            (estimate < lower - slack) | (estimate > upper + slack),
            (at(in_tail) - least <= slack) | (most - at(last - in_tail) <= slack),
            (estimate < percentile(0.5 - aside) - slack)
            | (estimate > percentile(0.5 + aside) + slack),
            count < drawn,
        ],
        [
            Verdict.SOUND,
            Verdict.TOO_MANY_FAILED,
            Verdict.CONSTANT,
            Verdict.OFF_CENTRE,
            Verdict.FEW_EVENTS,
            Verdict.BIASED,
            Verdict.SOME_FAILED,
        ],
        Verdict.SOUND,
    )
    withheld = np.isnan(estimate) | (verdict >= Verdict.CONSTANT)
    return Limits(np.where(withheld, np.nan, lower), np.where(withheld, np.nan, upper), verdict)
