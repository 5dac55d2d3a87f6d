"""The regional model life tables of Coale and Demeny (1966; with Vaughan, 1983)."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from methods.core.ages import Ages
from methods.core.arrays import Floats
from methods.core.coefficients import coefficients
from methods.life_tables import separation
from methods.life_tables.model.system import Model, ModelTables
from methods.life_tables.table import LifeTable

LEVELS = np.arange(1.0, 26.0)
AGES = Ages.starting_at(np.array([0, 1, *range(5, 85, 5)]))
CHILD_AGES = (2, 3, 4)

ADULT_AX = {1966: [2.5] * 15, 1983: [2.25, *[2.6] * 13, 2.5]}
"""Of the groups 5-9 to 75-79, by edition."""
HAZARD_AT_105 = {"female": 0.613, "male": 0.551}
"""The intercept of its regression on 5q75."""


@dataclass(frozen=True)
class CoaleDemeny(Model):
    """Between whole levels l and L are interpolated, so every index is linear in the level."""

    family: str
    sex: str
    edition: int = 1966

    parameter = "level"

    def tables(self, parameter: Floats) -> ModelTables:
        level = np.where((parameter >= LEVELS[0]) & (parameter <= LEVELS[-1]), parameter, np.nan)
        weights = np.maximum(1 - np.abs(level[:, None] - LEVELS), 0)
        whole = self.whole_levels
        table = LifeTable(whole.table.ages, weights @ whole.table.lx, weights @ whole.table.Lx)
        # The first l is the radix, whatever the weights' rounding.
        table.lx[:, 0] = np.where(np.isnan(level), np.nan, 1)
        return ModelTables(table, whole.ages, weights @ whole.survivors)

    @cached_property
    def whole_levels(self) -> ModelTables:
        """The 25 published tables. For `both`, the sexes are weighted by their births."""
        sexes = ["male", "female"] if self.sex == "both" else [self.sex]
        tables = {sex: _life_tables(self.family, sex, self.edition) for sex in sexes}
        ages = tables[sexes[0]].ages
        lx = separation.for_sex(self.sex, lambda sex: tables[sex].lx)
        Lx = separation.for_sex(self.sex, lambda sex: tables[sex].Lx)
        children = separation.for_sex(
            self.sex, lambda sex: child_survivors(tables[sex], self.family, sex)
        )
        return ModelTables(
            LifeTable(ages, lx, Lx),
            np.concatenate([[1], CHILD_AGES, ages.lower[2:]]),
            np.hstack([lx[:, 1:2], children, lx[:, 2:]]),
        )

    def _by_level(self, index: str) -> Floats:
        return LEVELS if index == "level" else self.whole_levels.index(index)

    def _extremes(self, index: str) -> Floats:
        return np.sort(self._by_level(index)[[0, -1]])

    def _solve(self, index: str, values: Floats) -> Floats:
        known = self._by_level(index)
        rising = np.argsort(known)
        return np.asarray(np.interp(values, known[rising], LEVELS[rising]))


def probabilities(entry: Floats, family: str, sex: str) -> Floats:
    """q of the groups 0 to 75-79 for each entry value E, from two regressions on it.

    The straight line and the exponential cross twice. The line holds on the side of high
    mortality, the exponential on that of low mortality, and their mean in between.
    """
    table = coefficients("methods.life_tables", "coale_demeny_regression")
    rows = table[(table["family"] == family) & (table["sex"] == sex)]
    linear_a, linear_b, log_a, log_b = rows[["linear_a", "linear_b", "log_a", "log_b"]].to_numpy().T
    line = linear_a + linear_b * entry[:, None]
    curve = 10 ** (log_a + log_b * entry[:, None]) / 10_000
    curve_is_steeper = np.log(10) * log_b * curve < linear_b
    qx: Floats = np.select([line > curve, curve_is_steeper], [(line + curve) / 2, line], curve)
    return qx


def child_survivors(table: LifeTable, family: str, sex: str) -> Floats:
    """l(2), l(3) and l(4): w·l(1) + (1 − w)·l(5), with w rising as 1q0 falls below 0.1."""
    row = separation.childhood_coefficients(family, sex)
    base, slope = (np.array([row[f"w{x}{part}"] for x in CHILD_AGES]) for part in ("", "_slope"))
    weight = base + slope * np.maximum(0.1 - table.qx[:, :1], 0)
    return np.asarray(weight * table.lx[:, 1:2] + (1 - weight) * table.lx[:, 2:3])


def expectancy_at_80(survivors: Floats) -> Floats:
    """e(80) = 3.725 + 6.25·l(80), with l on a radix of 1."""
    return 3.725 + 6.25 * survivors


def _life_tables(family: str, sex: str, edition: int) -> LifeTable:
    levels = coefficients("methods.life_tables", "coale_demeny_levels")
    own = (levels["edition"] == edition) & (levels["family"] == family) & (levels["sex"] == sex)
    qx = probabilities(levels.loc[own, "entry"].to_numpy(), family, sex)
    childhood = [separation.coale_demeny(a, qx[:, 0], sex, family) for a in ("a0", "a1")]
    ax = np.column_stack([*childhood, np.tile(ADULT_AX[edition], (len(qx), 1))])
    e80 = expectancy_at_80(np.prod(1 - qx, axis=-1))
    table = LifeTable.from_probabilities(AGES, qx, ax, open_ex=e80, radix=1)
    return table if edition == 1966 else _extended_to_100(table, sex)


def _extended_to_100(table: LifeTable, sex: str) -> LifeTable:
    """The open group replaced as in 1983, by a Gompertz hazard from age 77.5 to age 105.

    L comes from the trapezoid rule in steps of 0.2 years, up to age 120.
    """
    rate, at_105 = table.mx[:, -2:-1], HAZARD_AT_105[sex] + 1.75 * table.qx[:, -2:-1]
    k = np.log(at_105 / rate) / 27.5
    years = np.linspace(0, 40, 201)
    alive = table.lx[:, -1:] * np.exp(-rate * np.exp(2.5 * k) * np.expm1(k * years) / k)
    lived = 0.2 * (alive[:, :-1] + alive[:, 1:]) / 2
    starts = np.arange(80, 105, 5)
    steps = 5 * (starts - 80)
    return LifeTable(
        Ages.starting_at(np.concatenate([AGES.lower[:-1], starts])),
        np.hstack([table.lx[:, :-1], alive[:, steps]]),
        np.hstack([table.Lx[:, :-1], np.add.reduceat(lived, steps, axis=-1)]),
    )
