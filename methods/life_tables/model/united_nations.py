"""The model life tables for developing countries of the United Nations (1982)."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from methods.core.ages import Ages
from methods.core.arrays import Floats
from methods.core.coefficients import coefficients
from methods.life_tables.closed_groups import Rules, solve
from methods.life_tables.model.system import Model, ModelTables
from methods.life_tables.table import LifeTable

AGES = Ages.starting_at(np.array([0, 1, *range(5, 90, 5)]))
EXTENDED_AGES = Ages.starting_at(np.array([0, 1, *range(5, 135, 5)]))

PUBLISHED_E0 = (35, 75)
OFFERED_E0 = (20, 80)
LOADINGS = np.linspace(-8, 5, 261)
"""The range searched. Tables at these values give each search a narrow start."""

# The groups that Makeham's curve is fitted to, and those that it adds, in years from age 80.
FITTED, ADDED = np.arange(-25.0, 5, 5), np.arange(5.0, 50, 5)
GROWTH = (0.01, 0.3)
"""For every family and loading, the sum of squares has a single minimum between these."""


@dataclass(frozen=True)
class UnitedNations(Model):
    """Half the log-odds of dying is the family's pattern, plus a loading times one component."""

    family: str
    sex: str

    parameter = "loading"

    def tables(self, parameter: Floats) -> ModelTables:
        pattern, component = self._pattern_and_component
        odds = np.exp(2 * (pattern + parameter[:, None] * component))
        extended = np.hstack([odds, makeham_extension(odds[:, -len(FITTED) :])])
        to_130 = self._life_table(EXTENDED_AGES, extended, open_ex=np.zeros(len(odds)))
        table = self._life_table(AGES, odds, open_ex=to_130.ex[:, len(AGES) - 1])
        return ModelTables(table, AGES.lower[1:], table.lx[:, 1:])

    def _life_table(self, ages: Ages, odds: Floats, open_ex: Floats) -> LifeTable:
        rules, unknown = Rules(sex=self.sex, f0_rule="coale-demeny"), np.full_like(odds, np.nan)
        closed = solve(ages[:-1], rules, mx=unknown, qx=odds / (1 + odds), ax=unknown)
        return LifeTable.from_probabilities(ages, closed.qx, closed.ax, open_ex=open_ex, radix=1)

    @cached_property
    def _pattern_and_component(self) -> tuple[Floats, Floats]:
        def column(file: str, name: str) -> Floats:
            table = coefficients("methods.life_tables", file)
            return table.loc[table["sex"] == self.sex, name].to_numpy(float)

        return column("un_model_patterns", self.family), column("un_model_components", "u1")

    @cached_property
    def _grid(self) -> ModelTables:
        return self.tables(LOADINGS)

    @cached_property
    def _ends(self) -> ModelTables:
        return self.tables(self._solve("e0", np.array(OFFERED_E0, dtype=float)))

    def _extremes(self, index: str) -> Floats:
        return np.sort(self._ends.index(index))

    def _solve(self, index: str, values: Floats) -> Floats:
        def excess(loading: Floats, wanted: Floats) -> Floats:
            return self.tables(loading).index(index) - wanted

        nearest = np.abs(self._grid.index(index) - values[:, None]).argmin(axis=1)
        bracket = LOADINGS[nearest - 1], LOADINGS[nearest + 1]
        return _root(excess, bracket, args=(values,), tolerances={"xatol": 1e-11})


def makeham_extension(odds: Floats) -> Floats:
    """The odds of dying in the groups 85-89 to 125-129, from those in 55-59 to 80-84.

    Fits odds = A + B·exp(g·(x − 80)) by least squares. Given g, A and B are linear; g is
    where the sum of squares is level, which can be found to more digits than where it is least.
    """

    def slope_of_squares(growth: Floats, *columns: Floats) -> Floats:
        observed, curve = np.stack(columns, axis=-1), np.exp(growth[:, None] * FITTED)
        a, b = _straight_line(curve, observed)
        return np.asarray(((a + b * curve - observed) * b * FITTED * curve).sum(axis=-1))

    growth = _root(slope_of_squares, GROWTH, args=tuple(odds.T))[:, None]
    a, b = _straight_line(np.exp(growth * FITTED), odds)
    return np.asarray(a + b * np.exp(growth * ADDED))


def _straight_line(x: Floats, y: Floats) -> tuple[Floats, Floats]:
    """The intercept and slope of each row's least-squares line, as columns."""
    mean_x, mean_y = x.mean(axis=-1, keepdims=True), y.mean(axis=-1, keepdims=True)
    spread = x - mean_x
    slope = (spread * y).sum(axis=-1, keepdims=True) / (spread**2).sum(axis=-1, keepdims=True)
    return mean_y - slope * mean_x, slope


def _root(function: Callable[..., Floats], bracket: Any, **settings: Any) -> Floats:
    # SciPy's optimisers take longer to import than most runs do.
    from scipy.optimize.elementwise import find_root

    return np.asarray(find_root(function, bracket, **settings).x)
