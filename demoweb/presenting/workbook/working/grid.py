"""A given life table as formulas, on the age groups that it shares with the prevalences."""

from dataclasses import dataclass

from demoweb.presenting.workbook.layout import Column, Table
from demoweb.presenting.workbook.terms import EXP, IF, MAX, MIN, SUM, Term
from demoweb.presenting.workbook.working.desk import Desk, Given, Population, titled
from methods.core.ages import Ages
from methods.core.language import N_
from methods.life_tables.outputs import COLUMNS


@dataclass(frozen=True)
class Chance:
    """What Chiang's variance needs of each closed group."""

    ax: Column
    variance: Column


@dataclass(frozen=True)
class Grid:
    ages: Ages
    n: Column
    lx: Column
    Lx: Column
    ex: Column
    chance: Chance | None


def regroup(desk: Desk, population: Population, ages: Ages) -> Grid:
    data, with_deaths = population.inputs["life_table"], desk.options.variance == "total"
    given = desk.given(
        "life_table",
        data,
        [*data.form, *(["deaths"] if with_deaths else [])],
        counts=["deaths"],
        about=population.title,
        labels=population.in_inputs,
    )
    total = _years_from_each_age(desk, given)
    title = desk.say(N_("Life table on the common age groups"))
    table = desk.by_age(titled(title, population.title), ages)
    n = desk.widths(table, ages)
    lx, Tx, Lx, ex = (_column(desk, table, key) for key in ("lx", "Tx", "Lx", "ex"))
    holding = given.ages.holding(ages.lower).tolist()
    for row, own in enumerate(holding):
        years, first = float(ages.lower[row] - given.ages.lower[own]), given["lx"][own]
        if not years:
            lx[row], Tx[row] = first, total[own]
        elif given.ages.closed[own]:
            last, width = given["lx"][own + 1], float(given.ages.widths[own])
            lx[row] = first - (first - last) * years / width
            share = (first + lx[row]) / (first + last) * years / width
            Tx[row] = total[own] - (total[own] - total[own + 1]) * share
        else:
            lx[row] = first * EXP(-years * first / total[own])
            Tx[row] = lx[row] * total[own] / first
    Lx.fill([*(Tx[row] - Tx[row + 1] for row in range(len(ages) - 1)), Tx[-1]])
    ex.fill(Tx[row] / lx[row] for row in range(len(ages)))
    if not with_deaths:
        return Grid(ages, n, lx, Lx, ex, None)

    dx, ax = (_column(desk, table, key) for key in ("dx", "ax"))
    deaths = desk.step(table, "D", N_("Deaths"), 1)
    variance = desk.step(table, "V(q)", N_("Variance of the probability of dying"), 10)
    for row, own in enumerate(holding[:-1]):
        dx[row] = lx[row] - lx[row + 1]
        lived = (Lx[row] - n[row] * lx[row + 1]) / dx[row]
        ax[row] = IF(dx[row] > 0, MIN(n[row], MAX(0, lived)), n[row] / 2)
        dying = given["lx"][own]
        dying = dying - given["lx"][own + 1] if given.ages.closed[own] else dying
        deaths[row] = IF(dying > 0, given["deaths"][own] * dx[row] / dying, 0)
        qx = dx[row] / lx[row]
        variance[row] = IF(deaths[row] > 0, qx**2 * (1 - qx) / deaths[row], 0)
    return Grid(ages, n, lx, Lx, ex, Chance(ax, variance))


def _years_from_each_age(desk: Desk, given: Given) -> Column:
    if "Tx" in given:
        return given["Tx"]

    def total(row: int) -> Term:
        return SUM(given["Lx"].span(row)) if "Lx" in given else given["lx"][row] * given["ex"][row]

    return _column(desk, given.table, "Tx").fill(map(total, range(len(given.ages))))


def _column(desk: Desk, table: Table, key: str) -> Column:
    return table.column(key, desk.wording.translated(COLUMNS[key]))
