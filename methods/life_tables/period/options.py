"""The options of `life-table`."""

from dataclasses import dataclass
from typing import Annotated

from methods.core.common import SEXES, UNKNOWN_AGE, ResamplingOptions
from methods.core.language import N_
from methods.core.options import Option
from methods.life_tables.kannisto import LAST_AGE
from methods.life_tables.options import RADIX

MOST_COMPLETE = 1.5
COALE_DEMENY = N_("Coale and Demeny")
MIDPOINT = N_("The middle of the group")


@dataclass(frozen=True, kw_only=True)
class LifeTableOptions(ResamplingOptions):
    sex: Annotated[
        str | None,
        Option(
            N_("Sex"),
            N_("Chooses the separation factors below age 5."),
            choices=SEXES,
            unset=N_("As in the table, or else both sexes"),
            advanced=False,
        ),
    ] = None
    period_years: Annotated[
        float, Option(N_("Years that the deaths cover"), above=0, advanced=False)
    ] = 1.0
    completeness: Annotated[
        float | None,
        Option(
            N_("Completeness of death registration"),
            N_("0.9 means that 90% of deaths were registered. A column of this name wins."),
            above=0,
            at_most=MOST_COMPLETE,
            unset=N_("No correction"),
            advanced=False,
        ),
    ] = None
    f0_rule: Annotated[
        str,
        Option(
            N_("Separation factor at age 0"),
            choices={"andreev-kingkade": N_("Andreev and Kingkade"), "coale-demeny": COALE_DEMENY},
        ),
    ] = "andreev-kingkade"
    f0: Annotated[
        float | None,
        Option(N_("Given separation factor at age 0"), at_least=0, at_most=1, unset=N_("By rule")),
    ] = None
    a1_rule: Annotated[
        str,
        Option(
            N_("Separation factor at ages 1-4"),
            choices={"coale-demeny": COALE_DEMENY, "midpoint": MIDPOINT},
        ),
    ] = "coale-demeny"
    family: Annotated[
        str,
        Option(
            N_("Family of the Coale-Demeny factors"),
            choices={
                "west": N_("West"),
                "north": N_("North"),
                "east": N_("East"),
                "south": N_("South"),
            },
        ),
    ] = "west"
    ax_rule: Annotated[
        str,
        Option(
            N_("Separation factors from age 15"),
            choices={"greville": N_("Greville's formula"), "midpoint": MIDPOINT},
        ),
    ] = "greville"
    q0_1: Annotated[
        float | None,
        Option(
            N_("Given probability of dying before age 1"),
            N_("For example, infant deaths over births. It replaces the data at age 0."),
            at_least=0,
            below=1,
            unset=N_("From the table"),
        ),
    ] = None
    closure: Annotated[
        str | None,
        Option(
            N_("Closing the open age group"),
            choices={"rate": N_("By its own death rate"), "kannisto": N_("By Kannisto's model")},
            unset=N_("By its rate, given deaths or rates; otherwise by the model"),
        ),
    ] = None
    open_ex: Annotated[
        float | None,
        Option(N_("Given life expectancy in the open group"), above=0, unset=N_("Computed")),
    ] = None
    fit_from: Annotated[
        int | None,
        Option(
            N_("First age of the Kannisto fit"),
            at_least=0,
            at_most=LAST_AGE,
            unset=N_("20 years below the open group"),
        ),
    ] = None
    open_age: Annotated[
        int | None,
        Option(
            N_("Extend the table to age"),
            N_("Needs Kannisto's model."),
            at_least=0,
            at_most=LAST_AGE,
            unset=N_("The open age of the data"),
        ),
    ] = None
    radix: Annotated[float, RADIX] = 100_000.0
    open_variance: Annotated[
        bool,
        Option(
            N_("Count the open group in the variance"),
            N_("Without it, the variance is Chiang's original one."),
        ),
    ] = True
    unknown_age: Annotated[str, UNKNOWN_AGE] = "prorate"
