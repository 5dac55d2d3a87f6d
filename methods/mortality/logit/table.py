"""The whole life table that a line and a standard define."""

from dataclasses import dataclass

import numpy as np

from methods.core.ages import Ages
from methods.core.arrays import Floats, following, ratio
from methods.core.checks import Checks
from methods.core.language import N_
from methods.core.outputs import Rows
from methods.core.problems import Problem
from methods.life_tables.logits import survivors
from methods.life_tables.model.coale_demeny import expectancy_at_80
from methods.life_tables.outputs import rows_of, summary_of
from methods.life_tables.table import LifeTable
from methods.mortality.logit.formulas import Line
from methods.mortality.logit.standards import Standard

AGES = Ages.starting_at(np.array([0, 1, 2, 3, 4, *range(5, 90, 5)]))
PANAMA_F0 = 0.234
LEAST_E85 = 3.0
HIGH_L85 = 0.3

SLOPE_NOT_POSITIVE = Problem(
    "logit_slope_not_positive",
    N_("The slope β comes to {beta:.3f}, so survivors would not fall with age. Check the points."),
)
DIES_OUT = Problem(
    "logit_table_dies_out",
    N_("With α = {alpha:.3g} and β = {beta:.3g} nobody reaches the last age. Check both."),
)
NEEDS_OPEN_EX = Problem(
    "logit_table_needs_open_ex",
    N_(
        "The standard stops at age {age:.0f}, where no rule closes the table. Give the life "
        "expectancy at that age (open_ex), or extend the standard to age 80."
    ),
)
OPEN_EX_FLOOR = Problem(
    "open_ex_floor",
    N_(
        "So few reach age 85 that the rule for closing the table fails. Life expectancy at 85 "
        "was set to {years} years. If you know it, give it (open_ex, an option of "
        "logit-life-table)."
    ),
)
OPEN_EX_UNDERSTATED = Problem(
    "open_ex_understated",
    N_(
        "{share:.0%} reach age 85, and the rule for closing the table never gives them more than "
        "6.22 years, so life expectancy is understated. Give its value at 85 (open_ex, an option "
        "of logit-life-table)."
    ),
    beside_headline=True,
)


@dataclass(frozen=True, eq=False)
class LogitTable:
    table: LifeTable
    """To age 85, and empty above a population's open age."""
    open_age: Floats
    open_ex: Floats

    def rows(self) -> Rows:
        is_open = AGES.lower == self.open_age[:, None]
        opened = {
            "n": np.where(is_open, np.nan, AGES.n),
            "ax": np.where(is_open, self.table.ex, self.table.ax),
        }
        return Rows({**rows_of(self.table).columns, **opened}, AGES.lower <= self.open_age[:, None])

    def summary(self) -> dict[str, Floats]:
        summary = summary_of(self.table)
        return {**summary, "q_ratio": ratio(summary["q1_5"], summary["q0_1"])}


def closing_expectancy(open_age: Floats, lx: Floats) -> Floats:
    """e(85) by CELADE's rule, or e(80) by Coale and Demeny's, from l there on a radix of 1."""
    at_85 = np.maximum(6.22 - 0.1167 / lx, LEAST_E85)
    return np.select([open_age == 85, open_age == 80], [at_85, expectancy_at_80(lx)], np.nan)


def logit_life_table(
    line: Line,
    standard: Standard,
    checks: Checks,
    *,
    f0: float = PANAMA_F0,
    open_ex: float | None = None,
    radix: float = 100_000.0,
) -> LogitTable:
    """The table l(x) = l(alpha + beta · Ys(x)), open at the last age that the standard reaches."""
    standard.require_ages(1, 60, checks)
    checks.refuse(SLOPE_NOT_POSITIVE, ~(line.beta > 0), beta=line.beta)
    lx = np.insert(survivors(line.at(standard.at(AGES.lower[1:]))), 0, 1.0, axis=-1)
    open_age = np.where(np.isnan(lx), 0.0, AGES.lower).max(axis=-1)
    last = np.fmin.reduce(lx, axis=-1)
    checks.refuse(DIES_OUT, last == 0, alpha=line.alpha, beta=line.beta)

    if open_ex is None:
        closing = closing_expectancy(open_age, last)
        checks.refuse(NEEDS_OPEN_EX, open_age < 80, age=open_age)
        checks.warn(OPEN_EX_FLOOR, closing == LEAST_E85, years=LEAST_E85)
        checks.warn(OPEN_EX_UNDERSTATED, (open_age == 85) & (last > HIGH_L85), share=last)
    else:
        closing = np.full_like(last, open_ex)

    lx = np.nan_to_num(lx)
    n = np.nan_to_num(AGES.n)
    ax = np.where(AGES.lower == 0, f0, n / 2)
    closed = n * following(lx) + ax * (lx - following(lx))
    Lx = np.where(AGES.lower == open_age[:, None], lx * closing[:, None], closed)
    return LogitTable(LifeTable(AGES, radix * lx, radix * Lx), open_age, closing)
