"""The arithmetic of the Brass method. The last axis is the mother's age group."""

from typing import NamedTuple

import numpy as np

from methods.core.arrays import Bools, Floats, ratio


class ElBadryFit(NamedTuple):
    intercept: Floats
    r_squared: Floats


def el_badry(not_stated: Floats, childless: Floats) -> ElBadryFit:
    """The least-squares line U = β + γZ of El-Badry (1961).

    U and Z are the shares of women whose parity is not stated, and who are childless. β is
    the share who truly gave no answer. It is NaN where Z is the same at every age.
    """
    u, z = (x - x.mean(axis=-1, keepdims=True) for x in (not_stated, childless))
    covariation = (u * z).sum(axis=-1)
    slope = np.where(_varies(childless), ratio(covariation, (z**2).sum(axis=-1)), np.nan)
    explained = ratio(slope * covariation, (u**2).sum(axis=-1))
    return ElBadryFit(
        intercept=not_stated.mean(axis=-1) - slope * childless.mean(axis=-1),
        r_squared=np.where(_varies(not_stated), explained, 1),
    )


def probability_of_dying(multiplier: Floats, proportion_dead: Floats) -> Floats:
    """q(x) = k·D, or NaN where that is no probability."""
    q = multiplier * proportion_dead
    return np.where((multiplier > 0) & (q >= 0) & (q < 1), q, np.nan)


def logit(q: Floats) -> Floats:
    """Brass's Y = ½·ln(q/(1 − q)), or NaN where q is 0."""
    return np.asarray(np.log(np.where(q > 0, q / (1 - q), np.nan)) / 2)


def from_logit(y: Floats) -> Floats:
    return np.asarray(1 / (1 + np.exp(-2 * y)))


def _varies(shares: Floats) -> Bools:
    return np.asarray(np.ptp(shares, axis=-1) > 1e-12)
