"""The multinomial likelihood of Rodríguez and Trussell (1980): its maximum, and the fit there."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
import scipy

from methods.core.arrays import Bools, Floats, Ints, ratio
from methods.nuptiality.ascent import Summit, Terrain, climb

LOWER, UPPER = np.array([10, 0.5, 0.01]), np.array([50.0, 20, 1])
STARTS = np.array([[20, 5, 0.9], [27, 5, 0.9]])
NEGLIGIBLE = 1e-12


class Cells(NamedTuple):
    """Sets of cells, among which each set's persons are shared. Arrays are (populations, cells)."""

    observed: Floats
    size: Floats
    """The persons in the cell's set; 0 for a cell that the population does not have."""
    sets: Ints
    """How many sets each population has."""
    probabilities: Callable[[Floats], Floats]
    """From the parameters, the jet of every cell's probability."""

    @property
    def present(self) -> Bools:
        return self.size > 0


class Goodness(NamedTuple):
    expected: Floats
    deviance: Floats
    pearson: Floats


def maximise(cells: Cells, c: float | None) -> Summit:
    """The better of the maxima reached from two starts, with c held if it is given."""
    lower, upper = LOWER.copy(), UPPER.copy()
    if c is not None:
        lower[2] = upper[2] = c
    # Taken per person, the likelihood has one scale for a small survey and for a census.
    persons = cells.observed.sum(axis=1, keepdims=True)
    observed, size = cells.observed / persons, cells.size / persons

    def objective(parameters: Floats, rows: Ints) -> Terrain:
        return log_likelihood(observed[rows], size[rows], cells.probabilities(parameters))

    first, second = (
        climb(objective, np.tile(start, (len(persons), 1)), lower, upper)
        for start in STARTS.clip(lower, upper)
    )
    gain = second.value - np.nan_to_num(first.value, nan=-np.inf)
    better = np.where(np.abs(gain) < 1e-10, second.converged & ~first.converged, gain > 0)
    return Summit(
        np.where(better[:, None], second.point, first.point),
        np.where(better, second.value, first.value) * persons[:, 0],
        np.where(better, second.converged, first.converged),
    )


def log_likelihood(observed: Floats, size: Floats, jet: Floats) -> Terrain:
    """Σ O · ln p, with its gradient and the expected information Σ N · ∇p ∇pᵀ / p."""
    p = np.where(size > 0, jet[0], 1)
    gradient = np.where(size > 0, jet[1:], 0).swapaxes(0, 1)
    score = (gradient * ratio(observed, p, 0)[:, None]).sum(axis=2)
    weight = np.where(p > NEGLIGIBLE, ratio(size, p), 0)
    information = (gradient * weight[:, None]) @ gradient.swapaxes(1, 2)
    return Terrain(scipy.special.xlogy(observed, p).sum(axis=1), score, information)


def goodness(cells: Cells, p: Floats) -> Goodness:
    observed, expected = cells.observed, np.where(cells.present, cells.size * p, 0)
    deviance = 2 * scipy.special.xlogy(observed, ratio(observed, expected, 1)).sum(axis=1)
    squares = np.where(p > NEGLIGIBLE, ratio((observed - expected) ** 2, expected, 0), 0)
    # Rounding can leave the deviance of a perfect fit just below 0.
    return Goodness(expected, np.maximum(deviance, 0), squares.sum(axis=1))
