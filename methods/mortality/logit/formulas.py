"""Brass's logit system: Y(x) = alpha + beta · Ys(x). Points are (populations, ages)."""

from typing import NamedTuple

import numpy as np

from methods.core.arrays import Bools, Floats, ratio
from methods.life_tables.logits import logit, survivors  # noqa: F401 (here in the first release)
from methods.mortality.arrays import column, mean_of


class Line(NamedTuple):
    """The level and slope of each population's logits against the standard's."""

    alpha: Floats
    beta: Floats

    @classmethod
    def through(cls, standard_logit: Floats, own_logit: Floats, *, beta: Floats) -> "Line":
        """The line of a given slope through one point of each population."""
        return cls(own_logit - beta * standard_logit, beta)

    def at(self, standard_logits: Floats) -> Floats:
        return column(self.alpha) + column(self.beta) * standard_logits


def slopes_from(ys_anchor: Floats, y_anchor: Floats, ys: Floats, y: Floats) -> Floats:
    """B(x) = (Y(x) − Y(a)) / (Ys(x) − Ys(a)), from each population's anchor a to its points."""
    return ratio(y - column(y_anchor), ys - column(ys_anchor))


def spread_of(slopes: Floats, in_fit: Bools) -> dict[str, Floats]:
    """The least and the greatest of the slopes in the fit, and their difference."""
    fitted = np.where(in_fit, slopes, np.nan)
    least = np.fmin.reduce(fitted, axis=-1, initial=np.nan)
    greatest = np.fmax.reduce(fitted, axis=-1, initial=np.nan)
    return {"beta_min": least, "beta_max": greatest, "beta_range": greatest - least}


def least_squares(ys: Floats, y: Floats, in_fit: Bools) -> tuple[Line, Floats]:
    """The unweighted regression of Y on Ys, and its R²."""
    centre = mean_of(ys, in_fit), mean_of(y, in_fit)
    across, up = ys - column(centre[0]), y - column(centre[1])
    covariance = mean_of(across * up, in_fit)
    beta = covariance / mean_of(across**2, in_fit)
    return Line.through(*centre, beta=beta), beta * covariance / mean_of(up**2, in_fit)


def group_means(ys: Floats, y: Floats, in_fit: Bools) -> Line:
    """The line through the means of the youngest ⌊k/2⌋ of k points, and of the others."""
    young = in_fit & (in_fit.cumsum(axis=-1) <= in_fit.sum(axis=-1, keepdims=True) // 2)
    old = in_fit & ~young
    start = mean_of(ys, young), mean_of(y, young)
    beta = (mean_of(y, old) - start[1]) / (mean_of(ys, old) - start[0])
    return Line.through(*start, beta=beta)
