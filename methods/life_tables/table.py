"""A life table is its survivors l and its person-years L. Every other column follows."""

from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np

from methods.core.ages import Ages
from methods.core.arrays import Floats, Ints, following, from_here_on, ratio, running


@dataclass(frozen=True, eq=False)
class LifeTable:
    """Contiguous age groups, the last of them open. Columns are (populations, ages)."""

    ages: Ages
    lx: Floats
    Lx: Floats

    @classmethod
    def from_probabilities(
        cls, ages: Ages, qx: Floats, ax: Floats, *, open_ex: Floats, radix: float
    ) -> Self:
        """From q and a of the closed groups, and the life expectancy in the open one."""
        lx = radix * running(np.multiply, np.insert(1 - qx, 0, 1.0, axis=-1))
        closed = ages.widths[:-1] * lx[..., 1:] + ax * qx * lx[..., :-1]
        return cls(ages, lx, np.concatenate([closed, lx[..., -1:] * open_ex[..., None]], axis=-1))

    @cached_property
    def dx(self) -> Floats:
        return self.lx - following(self.lx)

    @cached_property
    def qx(self) -> Floats:
        return self.dx / self.lx

    @property
    def mx(self) -> Floats:
        return ratio(self.dx, self.Lx)

    @cached_property
    def ax(self) -> Floats:
        """Years lived in the group by those who die in it; half its width if nobody does."""
        n = self.ages.n
        closed = ratio(self.Lx - n * following(self.lx), self.dx, n / 2)
        return np.where(self.ages.closed, np.clip(closed, 0, n), self.ex)

    @cached_property
    def Tx(self) -> Floats:
        return from_here_on(self.Lx)

    @cached_property
    def ex(self) -> Floats:
        return self.Tx / self.lx

    def opened_at(self, age: int) -> "LifeTable":
        """The table with its groups from `age` upwards, the start of one of them, merged."""
        if age == self.ages.lower[-1]:
            return self
        kept = self.ages.lower <= age
        Lx = np.where(self.ages.lower == age, self.Tx, self.Lx)
        return LifeTable(Ages.starting_at(self.ages.lower[kept]), self.lx[..., kept], Lx[..., kept])

    def regroup(self, starts: Ints) -> "LifeTable":
        """The table with groups that begin at these exact ages, none of them below its first.

        Where a closed group is cut, l falls linearly within it. Where the open group is
        cut, the hazard in it is constant. At the table's own ages l and T do not change.
        """
        rows = self.ages.holding(starts)
        years = starts - self.ages.lower[rows]
        share = years / self.ages.widths[rows]
        first, last = self.lx[..., rows], following(self.lx)[..., rows]
        Lx, Tx, ex = self.Lx[..., rows], self.Tx[..., rows], self.ex[..., rows]

        closed = self.ages.closed[rows]
        lx = np.where(closed, first - share * (first - last), first * np.exp(-years / ex))
        Tx = np.where(closed, Tx - Lx * share * (first + lx) / (first + last), ex * lx)
        return LifeTable(Ages.starting_at(starts), lx, Tx - following(Tx))
