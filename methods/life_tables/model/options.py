"""The options of `model-life-table`."""

from dataclasses import dataclass
from typing import Annotated

from methods.core.common import SEXES
from methods.core.language import N_
from methods.core.options import Option, Options
from methods.core.problems import Problem, Refusal
from methods.life_tables.model.families import FAMILIES, UNITED_NATIONS
from methods.life_tables.options import RADIX
from methods.life_tables.outputs import SUMMARY

INDICES = {
    "e0": SUMMARY["e0"].label,
    "level": N_("Coale-Demeny level"),
    "q0_1": SUMMARY["q0_1"].label,
    "q0_5": SUMMARY["q0_5"].label,
}

SEVERAL_INDICES = Problem(
    "several_model_indices",
    N_("One index of mortality picks the table, but several were given: {given}. Keep one."),
)
NO_LEVELS = Problem(
    "family_has_no_levels",
    N_("The United Nations families have no levels. Give e0, q0_1 or q0_5, or change the family."),
)
NO_BOTH_SEXES = Problem(
    "family_has_no_both_sexes",
    N_(
        "The United Nations families have no table for both sexes. "
        "Give each sex its own index, or choose a Coale-Demeny family."
    ),
)

PER_PERSON = N_("Per child born: 0.05 for 50 per thousand.")


@dataclass(frozen=True, kw_only=True)
class ModelOptions(Options):
    family: Annotated[
        str,
        Option(
            N_("Family"),
            N_(
                "Life expectancy at birth covered, for women and then men: West 20–79.9 and "
                "18.1–76.5; North 20–79.6 and 17.6–76.9; East 20–79.9 and 17.5–75.2; South "
                "20–79.7 and 20–75.9. The United Nations families cover 20–80, and were "
                "published for 35–75."
            ),
            choices=FAMILIES,
            advanced=False,
        ),
    ] = "west"
    sex: Annotated[
        str | None,
        Option(
            N_("Sex"),
            N_("Only the Coale-Demeny families have tables for both sexes."),
            choices=SEXES,
            unset=N_("From the table"),
            advanced=False,
        ),
    ] = None
    e0: Annotated[
        float | None,
        Option(
            INDICES["e0"],
            N_("Give one of these four indices, or a table that holds one."),
            above=0,
            advanced=False,
        ),
    ] = None
    level: Annotated[
        float | None,
        Option(
            INDICES["level"],
            N_("From 1 to 25. It may be fractional."),
            at_least=1,
            at_most=25,
            advanced=False,
        ),
    ] = None
    q0_1: Annotated[
        float | None, Option(INDICES["q0_1"], PER_PERSON, above=0, below=1, advanced=False)
    ] = None
    q0_5: Annotated[
        float | None, Option(INDICES["q0_5"], PER_PERSON, above=0, below=1, advanced=False)
    ] = None
    edition: Annotated[
        int,
        Option(
            N_("Edition of the Coale-Demeny tables"),
            choices={1966: N_("1966, open at age 80"), 1983: N_("1983, open at age 100")},
        ),
    ] = 1966
    radix: Annotated[float, RADIX] = 100_000.0

    def __post_init__(self) -> None:
        if len(self.indices) > 1:
            raise Refusal(SEVERAL_INDICES(option=self.indices[-1], given=self.indices))
        if self.family in UNITED_NATIONS and self.level is not None:
            raise Refusal(NO_LEVELS(option="level"))
        if self.family in UNITED_NATIONS and self.sex == "both":
            raise Refusal(NO_BOTH_SEXES(option="sex"))

    @property
    def indices(self) -> list[str]:
        """The names of those that were given."""
        return [name for name in INDICES if getattr(self, name) is not None]
