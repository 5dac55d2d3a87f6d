"""Brass's logit of survivorship, and its inverse."""

import numpy as np
from numpy.typing import ArrayLike

from methods.core.arrays import Floats


def logit(lx: ArrayLike) -> Floats:
    """Y = ½ ln[(1 − l) / l], for survivors on a radix of 1."""
    lx = np.asarray(lx, dtype=float)
    return np.asarray(np.log((1 - lx) / lx) / 2)


def survivors(logits: Floats) -> Floats:
    """The inverse of `logit`: l = 1 / (1 + e^2Y)."""
    return np.asarray(1 / (1 + np.exp(2 * logits)))
