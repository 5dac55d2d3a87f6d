"""Operations along age on arrays in which NaN marks a point that a population lacks."""

import numpy as np
from numpy.typing import ArrayLike

from methods.core.arrays import Bools, Floats, ratio


def column(values: ArrayLike) -> Floats:
    """One value for all populations or one for each, ready to broadcast along age."""
    return np.asarray(values, dtype=float).reshape(-1, 1)


def mean_of(values: Floats, among: Bools) -> Floats:
    """The mean of the known values among some points; NaN if there are none."""
    counted = among & ~np.isnan(values)
    return ratio(np.where(counted, values, 0).sum(axis=-1), counted.sum(axis=-1))


def preceding(values: Floats) -> Floats:
    """For each point, the last known value before it; NaN if there is none."""
    padded = np.insert(values, 0, np.nan, axis=-1)
    known = np.where(np.isnan(padded), 0, np.arange(padded.shape[-1]))
    return np.take_along_axis(padded, np.maximum.accumulate(known, axis=-1), axis=-1)[..., :-1]
