"""Dating, the common index and the link to childhood. Estimates are (populations, n)."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from methods.core.arrays import Bools, Floats
from methods.core.coefficients import coefficients
from methods.life_tables.logits import logit, survivors
from methods.mortality.arrays import column, mean_of
from methods.mortality.logit.formulas import Line, slopes_from

MOST_ROUNDS = 200
TOLERANCE = 1e-9


def interpolated_weights(weights: pd.DataFrame, by: str, values: Floats) -> Floats:
    """For each population's value, the `weight` of every n, linear in the column `by`."""
    grid = weights.pivot(index=by, columns="n", values="weight")
    return np.column_stack([np.interp(values.ravel(), grid.index, grid[n]) for n in grid])


def time_location(
    proportion: Floats, *, exposure: Floats, age_reached: Floats, age_at_start: Floats
) -> Floats:
    """Years before the survey at which a period had the cohort's survivorship.

        T = E (1 − u) / 2,   u = ln(P) / 3 + Z(age reached) + 0.0037 (27 − age at start)

    After Brass and Bamgboye (1981). Z is flat below age 26, and undefined above 75.
    """
    table = coefficients("methods.mortality", "orphanhood_time_z")
    z = np.interp(age_reached, table["age"], table["z"], right=np.nan)
    u = np.log(proportion) / 3 + z + 0.0037 * (27 - age_at_start)
    return np.asarray(exposure * (1 - u) / 2)


def while_receding(years_before: Floats, among: Bools) -> Floats:
    """The times among some estimates, until one is undefined or no earlier than the last."""
    times = np.where(among, years_before, 0)
    latest = np.maximum.accumulate(np.insert(times, 0, 0, axis=-1), axis=-1)[..., :-1]
    broken = among & ~(np.isfinite(times) & (times > latest))
    return np.where(among & ~np.logical_or.accumulate(broken, axis=-1), times, np.nan)


def level_of(ratio: Floats, *, ys_base: Floats, ys: Floats) -> Floats:
    """The alpha of the table of slope 1 in which l(x) / l(b) is `ratio`; NaN if there is none.

    alpha = ½ ln[(1 − p) / (p · exp(2 Ys(x)) − exp(2 Ys(b)))]
    """
    divisor = ratio * np.exp(2 * ys) - np.exp(2 * ys_base)
    return np.log((1 - ratio) / np.where((ratio < 1) & (divisor > 0), divisor, np.nan)) / 2


def probability_of_dying(alpha: Floats, *, ys_start: Floats, ys_end: Floats) -> Floats:
    """Between two ages, in the table of slope 1 and level `alpha`."""
    return 1 - survivors(alpha + ys_end) / survivors(alpha + ys_start)


class Link(NamedTuple):
    """Adult survivorship joined to that of childhood."""

    line: Line
    l_base: Floats
    lx: Floats
    slopes: Floats
    rounds: dict[str, Floats]
    """The `alpha`, `beta` and `l_base` that each round began with; NaN once a line has settled."""
    settled: Bools


def link_to_childhood(
    ratio: Floats, in_fit: Bools, *, l2: Floats, ys_2: Floats, ys_base: Floats, ys: Floats
) -> Link:
    """The line through l(2) whose slope is the mean of those that it gives the estimates.

    A slope fixes l(b), which turns each ratio l(x) / l(b) into an l(x) with a slope of its own.
    """
    anchor = ys_2, logit(l2)
    beta, moving = np.ones(len(ratio)), np.ones(len(ratio), dtype=bool)
    history = []
    for _ in range(MOST_ROUNDS):
        line = Line.through(*anchor, beta=beta)
        l_base = survivors(line.alpha + line.beta * ys_base)
        lx = ratio * column(l_base)
        slopes = slopes_from(*anchor, ys, logit(lx))
        history.append(np.where(moving, [*line, l_base], np.nan))

        mean_slope = mean_of(slopes, in_fit)
        moving = np.abs(mean_slope - beta) >= TOLERANCE
        if not moving.any():
            break
        beta = np.where(moving, mean_slope, beta)
    rounds = dict(zip(("alpha", "beta", "l_base"), np.stack(history, axis=-1), strict=True))
    return Link(line, l_base, lx, slopes, rounds, ~moving & np.isfinite(mean_slope))
