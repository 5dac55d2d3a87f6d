"""The values of l(x) that a line is fitted to."""

from dataclasses import dataclass

import numpy as np

from methods.core.arrays import Floats, Ints
from methods.core.batch import Batch
from methods.core.inputs import Input
from methods.core.language import N_
from methods.core.problems import Problem
from methods.life_tables.given import SURVIVORS
from methods.life_tables.logits import logit
from methods.mortality.logit.formulas import slopes_from
from methods.mortality.logit.standards import Standard, require_distinct_ages

NOT_A_SHARE = Problem(
    "survivorship_not_a_share",
    N_("Survivorship is {value}, but must be above 0 and below 1. Give it per child born."),
)
MOTHERS_AGES = Problem(
    "logit_ages_are_mothers",
    N_(
        "Beside this column, “age” is the mothers' age, not the age survived to. Give the summary "
        "of child mortality as the estimate of child mortality, or put the children's ages in "
        "“age” and remove this column."
    ),
)

POINTS = Input(
    N_("Survivorship from birth"),
    N_("The share surviving to some exact ages, between 0 and 1. Not needed if α is given."),
    columns=(SURVIVORS,),
    needs=(("lx",),),
    contiguous=False,
    single_ages=True,
    required=False,
    template_rows=tuple(map(str, (2, *range(20, 65, 5)))),
)


@dataclass(frozen=True, eq=False)
class Points:
    ages: Ints
    lx: Floats
    """As (populations, ages) on a radix of 1; NaN where a population has no point."""

    @classmethod
    def none(cls, size: int) -> "Points":
        return cls(np.empty(0, dtype=int), np.empty((size, 0)))

    @classmethod
    def read(cls, data: Batch) -> "Points":
        if "child_age" in data.measures or data.label("child_age") is not None:
            data.stop(MOTHERS_AGES, "child_age")
        data = data[data.ages.lower > 0]
        require_distinct_ages(data)
        lx = data.values("lx", blank=True)
        data.refuse(NOT_A_SHARE, "lx", (lx == 0) | (lx >= 1), value=lx)
        return cls(data.ages.lower, lx)

    def with_point(self, age: int, lx: Floats | float) -> "Points":
        """The points with one added, or put in the place of that of the same age."""
        others = self.ages != age
        place = np.count_nonzero(self.ages < age)
        return Points(
            np.insert(self.ages[others], place, age),
            np.insert(self.lx[:, others], place, lx, axis=-1),
        )

    def logit_at(self, age: int) -> Floats:
        """Each population's logit at one age; NaN if it has no point there."""
        return logit(np.fmax.reduce(self.lx[:, self.ages == age], axis=-1, initial=np.nan))

    def slopes(self, standard: Standard, anchor_age: int) -> Floats:
        """B(x) of the points above the anchor."""
        anchor = standard.at_age(anchor_age), self.logit_at(anchor_age)
        slopes = slopes_from(*anchor, standard.at(self.ages), logit(self.lx))
        return np.where(self.ages > anchor_age, slopes, np.nan)
