"""The options of `survey-life-tables`."""

from dataclasses import dataclass
from typing import Annotated

from methods.core.common import CountOptions
from methods.core.language import N_
from methods.core.options import Option
from methods.core.problems import Problem, Refusal
from methods.life_tables.options import RADIX
from methods.mortality.adult.options import SURVEY_DATE
from methods.mortality.logit.options import F0, L2_FEMALE, L2_MALE
from methods.mortality.logit.standards import PUBLISHED
from methods.mortality.logit.table import PANAMA_F0
from methods.mortality.widowhood.compute import MarriageAgeOptions

BOTH_SEXES = ("female", "male")
METHODS = {
    "widowhood-hill": N_("Widowhood, Hill"),
    "widowhood-hill-trussell": N_("Widowhood, Hill-Trussell"),
    "widowhood-hill-trussell-duration": N_("Widowhood by duration"),
    "widowhood-manual-x": N_("Widowhood, Manual X"),
    "orphanhood-brass": N_("Orphanhood, Brass"),
    "orphanhood-timaeus": N_("Orphanhood, Timæus"),
    "orphanhood-hill-trussell": N_("Orphanhood, Hill-Trussell"),
}

REASON_ALONE = Problem(
    "reason_without_selection",
    N_("A reason is given ({option}), but no table is selected for it. Select one, or remove it."),
)

AS_NAMED = N_("As method/standard. It is easier to choose from the page of the result.")
FROM_ITS_RUN = N_("From the table")


def _mean_age(label: str) -> Option:
    return Option(label, unset=FROM_ITS_RUN, above=0, below=80, advanced=False)


@dataclass(frozen=True, kw_only=True)
class SurveyOptions(MarriageAgeOptions, CountOptions):
    survey_date: Annotated[float | None, SURVEY_DATE] = None
    l2_female: Annotated[float | None, L2_FEMALE] = None
    l2_male: Annotated[float | None, L2_MALE] = None
    mean_age_mother: Annotated[float | None, _mean_age(N_("Mothers' mean age at a birth"))] = None
    mean_age_father: Annotated[float | None, _mean_age(N_("Fathers' mean age at a birth"))] = None
    methods: Annotated[
        tuple[str, ...],
        Option(N_("Methods to compare"), N_("Separate them with commas."), choices=METHODS),
    ] = tuple(METHODS)
    standards: Annotated[
        tuple[str, ...],
        Option(
            N_("Standards to compare"),
            N_("Separate them with commas. Charts by age and over time show the first."),
            choices=PUBLISHED,
        ),
    ] = ("mexico-1950", "brass-general-modified", "west-19")
    select_female: Annotated[str | None, Option(N_("Table selected for women"), AS_NAMED)] = None
    reason_female: Annotated[str | None, Option(N_("Why this table for women"))] = None
    select_male: Annotated[str | None, Option(N_("Table selected for men"), AS_NAMED)] = None
    reason_male: Annotated[str | None, Option(N_("Why this table for men"))] = None
    f0: Annotated[float, F0] = PANAMA_F0
    radix: Annotated[float, RADIX] = 100_000.0

    def __post_init__(self) -> None:
        for sex in BOTH_SEXES:
            if getattr(self, f"reason_{sex}") and not self.selection(sex):
                raise Refusal(REASON_ALONE(option=f"reason_{sex}"))

    def selection(self, sex: str) -> str | None:
        return self.select_female if sex == "female" else self.select_male
