"""The curve of Coale and McNeil (1972), and the probabilities that it gives to observed cells.

Parameters are rows of (μ, σ, c). A *jet* is a quantity stacked on its derivatives by those
three, as (4, populations, cells), so that a sum or a difference carries its gradient along.
"""

import math

import numpy as np
import scipy

from methods.core.ages import Ages
from methods.core.arrays import Array, Floats, Ints

SHAPE, RATE, SHIFT = 0.604, 1.896, 0.805
CERTAINTY = np.array([1.0, 0, 0, 0])[:, None, None]
"""The jet of the constant 1."""


def ever_married(ages: Array, parameters: Floats) -> Floats:
    """The jet of F(a) = c · Q(0.604, exp(−1.896 · ((a − μ)/σ + 0.805))) at exact ages."""
    mean, deviation, c = parameters.T[..., None]
    z = (ages - mean) / deviation
    log_w = -RATE * (z + SHIFT)
    w = np.exp(log_w)
    share = _upper_gamma(w)
    density = c * RATE * np.exp(SHAPE * log_w - w) / (math.gamma(SHAPE) * deviation)
    return np.stack([c * share, -density, -density * z, share])


def _upper_gamma(w: Floats) -> Floats:
    """Q(a, w). SciPy is slow just above w = 1, so below 1.5, where Q is above 0.1, it is

    1 − P(a + 1, w) − wᵃ · exp(−w) / Γ(a + 1)
    """
    small, share = w < 1.5, np.empty_like(w)
    step = w[small] ** SHAPE * np.exp(-w[small]) / math.gamma(SHAPE + 1)
    share[small] = 1 - scipy.special.gammainc(SHAPE + 1, w[small]) - step
    share[~small] = scipy.special.gammaincc(SHAPE, w[~small])
    return share


def by_status(groups: Ages, parameters: Floats) -> Floats:
    """The jet of being ever married in each of some contiguous groups, then of being single."""
    ages = np.arange(groups.lower[0], groups.upper[-1])
    at_midyear = ever_married(ages + 0.5, parameters)
    married = np.add.reduceat(at_midyear, groups.lower - groups.lower[0], axis=-1) / groups.widths
    return np.concatenate([married, CERTAINTY - married], axis=-1)


def by_age_at_marriage(interview: Ints, marriage: Ints, parameters: Floats) -> Floats:
    """The jet of marrying at a completed age; or, where that is the age at interview, not yet."""
    curve = ever_married(np.arange(interview.max() + 2), parameters)
    by_end = np.where(marriage < interview, curve[..., marriage + 1], CERTAINTY)
    jet: Floats = by_end - curve[..., marriage]
    return jet


def among_the_married(interview: Ints, marriage: Ints, parameters: Floats) -> Floats:
    """The jet of marrying at a completed age, given marriage before the age at interview."""
    curve = ever_married(np.arange(interview.max() + 1), parameters)
    part, whole = np.diff(curve)[..., marriage], curve[..., interview]
    p = part[:1] / whole[:1]
    return np.concatenate([p, (part[1:] - p * whole[1:]) / whole[:1]])
