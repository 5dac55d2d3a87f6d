"""Kannisto's model as formulas: the fit, and the ages that it adds to a life table."""

from typing import NamedTuple

from demoweb.presenting.workbook.layout import Column
from demoweb.presenting.workbook.terms import AND, EXP, IF, LN, SUM, SUMPRODUCT, Term
from demoweb.presenting.workbook.working.desk import Desk
from demoweb.presenting.workbook.working.separation import constant_hazard
from methods.core.ages import Ages
from methods.core.language import N_
from methods.life_tables.kannisto import added_ages

MIDPOINT = N_("Middle of the group")


class Extension(NamedTuple):
    """Its first row starts at the open age of the data."""

    qx: Column
    ax: Column
    ex: Column


def extend(desk: Desk, ages: Ages, mx: Column) -> Extension:
    alpha, beta = _fit(desk, ages, mx)
    added, width = Ages.starting_at(added_ages(ages)), float(ages.widths[-2])
    rows, closed = range(len(added)), range(len(added) - 1)
    table = desk.by_age(desk.say(N_("Kannisto's model at the oldest ages")), added)
    middle = desk.step(table, "x+n/2", MIDPOINT, 1).hold(added.lower + width / 2)
    rate, qx, ax, ex = (
        table.column(key, desk.wording.quantity("life_table", key))
        for key in ("mx", "qx", "ax", "ex")
    )
    rate.fill(1 / (1 + EXP(-(alpha + beta * middle[row]))) for row in rows)
    qx.fill(1 - EXP(-width * rate[row]) for row in closed)
    ax.fill(constant_hazard(rate[row], width) for row in closed)
    ex[-1] = 1 / rate[-1]
    for row in reversed(closed):
        ex[row] = qx[row] * ax[row] + (1 - qx[row]) * (width + ex[row + 1])
    return Extension(qx, ax, ex)


def _fit(desk: Desk, ages: Ages, mx: Column) -> tuple[Term, Term]:
    """Least squares over the groups whose rates lie between 0 and 1."""
    start = desk.options.fit_from
    start = int(ages.lower[-1]) - 20 if start is None else start
    fitted = ages[ages.closed & (ages.lower >= start)]
    rates = [mx[row] for row in range(len(ages) - 1 - len(fitted), len(ages) - 1)]
    table = desk.by_age(desk.say(N_("Fit of Kannisto's model")), fitted)
    x = desk.step(table, "x+n/2", MIDPOINT, 1).hold(fitted.midpoints).span()
    used = desk.step(table, "w", N_("1 if the group is in the fit"), 0)
    used.fill(IF(AND(rate > 0, rate < 1), 1, 0) for rate in rates)
    logit = desk.step(table, "y", N_("Logit"), 4)
    logit.fill(IF(used[row] > 0, LN(rate / (1 - rate)), 0) for row, rate in enumerate(rates))

    w, y = used.span(), logit.span()
    sum_x, sum_y = SUMPRODUCT(w, x), SUMPRODUCT(w, y)
    rise = SUM(w) * SUMPRODUCT(w, x, y) - sum_x * sum_y
    beta = desk.step(table, "beta", N_("Slope"), 5)
    beta[0] = rise / (SUM(w) * SUMPRODUCT(w, x, x) - sum_x**2)
    alpha = desk.step(table, "alpha", N_("Intercept"), 4)
    alpha[0] = (sum_y - beta[0] * sum_x) / SUM(w)
    return alpha[0], beta[0]
