"""q and a of the closed age groups. Each depends on the other, so they are found in passes."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from methods.core.ages import Ages
from methods.core.arrays import Bools, Floats
from methods.life_tables import separation

MOST_PASSES = 50
SETTLED = 1e-12
CHILDHOOD = 2
"""The groups, 0 and 1-4, whose a may depend on the probability of dying in the first."""


@dataclass(frozen=True, kw_only=True)
class Rules:
    """How a is chosen. The fields are the options of `life-table` of the same names."""

    sex: str
    f0_rule: str = "andreev-kingkade"
    f0: float | None = None
    a1_rule: str = "coale-demeny"
    family: str = "west"
    ax_rule: str = "greville"

    def ax(self, ages: Ages, rates: Floats, qx: Floats) -> Floats:
        if self.ax_rule == "greville":
            ax = separation.greville(rates, ages)
        else:
            ax = np.zeros_like(rates) + ages.widths / 2
        labels = ages.labels[:2].tolist()
        if labels[:1] == ["0"]:
            ax[..., 0] = self._infants(qx[..., 0])
        if labels == ["0", "1-4"] and self.a1_rule == "coale-demeny":
            ax[..., 1] = separation.coale_demeny("a1", qx[..., 0], self.sex, self.family)
        return ax

    def _infants(self, q0: Floats) -> Floats | float:
        if self.f0 is not None:
            return self.f0
        if self.f0_rule == "coale-demeny":
            return separation.coale_demeny("a0", q0, self.sex, self.family)
        return separation.andreev_kingkade(q0, self.sex)


class ClosedGroups(NamedTuple):
    mx: Floats
    qx: Floats
    ax: Floats
    constant_hazard: Bools
    """Where the rule's a would have made q reach 1, and gave way to that of a constant hazard."""


def solve(ages: Ages, rules: Rules, *, mx: Floats, qx: Floats, ax: Floats) -> ClosedGroups:
    """Complete m, q and a, which are tied by q = n·m/(1 + (n − a)·m).

    The arguments hold what is given, and NaN elsewhere. A given q wins over a given m,
    and a given a over the rules.
    """
    # With each age's populations side by side, NumPy loops over thousands rather than a few ages.
    mx, qx, ax = map(np.asfortranarray, (mx, qx, ax))
    if ages.labels[:1].tolist() != ["0"] or not np.isnan(qx[..., 1:]).all():
        return _in_passes(ages, rules, mx, qx, ax, MOST_PASSES)
    # From given rates, only childhood's a depends on q. One pass settles all the other groups.
    whole = _in_passes(ages, rules, mx, qx, ax, 1)
    mx, qx, ax = (each[..., :CHILDHOOD] for each in (mx, qx, ax))
    childhood = _in_passes(ages[:CHILDHOOD], rules, mx, qx, ax, MOST_PASSES)
    for column, settled in zip(whole, childhood, strict=True):
        column[..., :CHILDHOOD] = settled
    return whole


def _in_passes(
    ages: Ages, rules: Rules, mx: Floats, qx: Floats, ax: Floats, passes: int
) -> ClosedGroups:
    n = ages.widths
    from_rate, ruled_by = np.isnan(qx), np.isnan(ax)
    only_rates = from_rate.all()

    def tie(a: Floats) -> tuple[Floats, Floats]:
        q_of_rates = n * mx / (1 + (n - a) * mx)
        if only_rates:
            return mx, q_of_rates
        return np.where(from_rate, mx, qx / (n - (n - a) * qx)), np.where(from_rate, q_of_rates, qx)

    a = np.zeros_like(qx) + n / 2
    for _ in range(passes):
        previous, a = a, np.where(ruled_by, rules.ax(ages, *tie(a)), ax)
        too_high = from_rate & (a * mx >= 1)
        if too_high.any():
            a[too_high] = separation.constant_hazard(
                mx[too_high], np.broadcast_to(n, a.shape)[too_high]
            )
        if not (np.abs(a - previous) >= SETTLED).any():
            break
    rates, probabilities = tie(a)
    return ClosedGroups(rates.copy(order="K"), probabilities, a, too_high)
