"""The options of `logit-life-table`, and those that it shares with the adult methods."""

from dataclasses import dataclass
from typing import Annotated

from methods.core.checks import Checks
from methods.core.common import SEXES
from methods.core.language import N_
from methods.core.options import Option, Options
from methods.core.problems import Problem, Refusal
from methods.life_tables.options import RADIX
from methods.mortality.logit.standards import StandardOptions
from methods.mortality.logit.table import PANAMA_F0

FITS = {
    "anchored": N_("Mean slope from an anchor"),
    "least-squares": N_("Least squares"),
    "group-means": N_("Means of two groups"),
}

FIT_RANGE_REVERSED = Problem(
    "logit_fit_range_reversed",
    N_("The fit would run from {first} down to {last}. Make its end no lower than its start."),
)
L2_OVERRIDES = Problem(
    "l2_overrides_l2_by_sex",
    N_("l2 ({l2}) was used in place of {name} ({value}). To use each sex's own, leave l2 empty."),
    beside_headline=True,
)

L2 = Option(
    N_("Survivorship to age 2"),
    N_("Per child born, for the sex whose mortality is estimated: 0.95, for example."),
    above=0,
    below=1,
    advanced=False,
)
F0 = Option(
    N_("Part of the first year lived by infants who die"),
    N_("The default is Panama's figure of 1976."),
    at_least=0,
    at_most=1,
)
L2_FEMALE = Option(N_("Girls' survivorship to age 2"), above=0, below=1, advanced=False)
L2_MALE = Option(N_("Boys' survivorship to age 2"), above=0, below=1, advanced=False)


@dataclass(frozen=True, kw_only=True)
class L2BySexOptions(Options):
    l2: Annotated[float | None, L2] = None
    l2_female: Annotated[float | None, L2_FEMALE] = None
    l2_male: Annotated[float | None, L2_MALE] = None

    def l2_of(self, sex: str | None, checks: Checks) -> float | None:
        own = {"female": self.l2_female, "male": self.l2_male}.get(sex or "")
        if self.l2 is not None and own not in (None, self.l2):
            checks.warn(L2_OVERRIDES, l2=self.l2, name=f"l2_{sex}", value=own)
        return self.l2 or own


@dataclass(frozen=True, kw_only=True)
class LogitOptions(StandardOptions, L2BySexOptions):
    sex: Annotated[str | None, Option(N_("Sex"), choices=SEXES, unset=N_("From the table"))] = None
    fit: Annotated[str, Option(N_("How the line is fitted"), choices=FITS, advanced=False)] = (
        "anchored"
    )
    anchor_age: Annotated[
        int,
        Option(
            N_("Age of the anchor"), N_("Slopes are measured from the point at this age."), above=0
        ),
    ] = 2
    fit_from: Annotated[
        int | None,
        Option(N_("First age in the fit"), unset=N_("20 with an anchor, else 1"), at_least=0),
    ] = None
    fit_to: Annotated[
        int | None, Option(N_("Last age in the fit"), unset=N_("The oldest point"), at_least=0)
    ] = None
    alpha: Annotated[
        float | None,
        Option(
            N_("Level α"),
            N_("Below 0, mortality is lower than the standard's."),
            unset=N_("Fitted"),
        ),
    ] = None
    beta: Annotated[
        float | None,
        Option(
            N_("Slope β"),
            N_("Above 1, mortality is relatively low in childhood and high in old age."),
            unset=N_("Fitted, or 1 if α is given"),
            above=0,
        ),
    ] = None
    f0: Annotated[float, F0] = PANAMA_F0
    open_ex: Annotated[
        float | None,
        Option(N_("Life expectancy in the open group"), unset=N_("From its survivors"), above=0),
    ] = None
    radix: Annotated[float, RADIX] = 100_000.0

    def __post_init__(self) -> None:
        require_rising_range("fit_to", self.fit_from, self.fit_to)

    @property
    def first_fitted_age(self) -> int:
        if self.fit_from is None:
            return 20 if self.fit == "anchored" else 1
        return self.fit_from

    @property
    def rule(self) -> str:
        """What settles the line: `alpha`, `beta` or the fit."""
        if self.alpha is not None:
            return "alpha"
        return self.fit if self.beta is None else "beta"


def require_rising_range(option: str, first: int | None, last: int | None) -> None:
    if first is not None and last is not None and last < first:
        raise Refusal(FIT_RANGE_REVERSED(option=option, first=first, last=last))
