"""Running sums for each population and age group."""

from collections.abc import Hashable, Sequence

import numpy as np

from methods.core.arrays import Array, Floats, Ints, combine, examples_of
from methods.core.language import N_
from methods.core.problems import Problem, Refusal

TOO_MANY_FIGURES = Problem(
    "too_many_figures",
    N_(
        "The table would have more than {most:,} figures, or more than {populations:,} "
        "populations. Use fewer groups or wider ages, and check that no group is a column that "
        "identifies persons or households."
    ),
)
MOST_FIGURES = 12_000_000
MOST_POPULATIONS = 100_000


class Tally:
    def __init__(self, ages: int, columns: int) -> None:
        self.ages, self._columns = ages, columns
        self.populations: dict[tuple[int, ...], int] = {}
        """The place of each combination of labels that has been met."""
        self.sums: dict[Hashable, Floats] = {}
        """Flat arrays of populations by ages."""

    def cells(self, groups: Sequence[Ints], ages: Ints) -> Ints:
        """The place of each person in the sums, which grow to hold any new population."""
        combined = combine(groups, len(ages))
        member = examples_of(combined)
        keys = zip(*(labels[member].tolist() for labels in groups), strict=True) if groups else [()]
        places = np.array([self.populations.setdefault(key, len(self.populations)) for key in keys])
        self._grow()
        cells: Ints = (places * self.ages)[combined] + ages
        return cells

    def add(self, name: Hashable, cells: Ints, amounts: Array | None) -> None:
        """Without amounts, each person adds one."""
        size = len(self.populations) * self.ages
        if name not in self.sums:
            self.sums[name] = np.zeros(size)
        self.sums[name] += np.bincount(cells, amounts, minlength=size)

    def _grow(self) -> None:
        size = len(self.populations) * self.ages
        if size * self._columns > MOST_FIGURES or len(self.populations) > MOST_POPULATIONS:
            raise Refusal(TOO_MANY_FIGURES(most=MOST_FIGURES, populations=MOST_POPULATIONS))
        for name, sums in self.sums.items():
            if len(sums) < size:
                self.sums[name] = np.pad(sums, (0, size - len(sums)))
