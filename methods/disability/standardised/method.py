"""The declaration of `disability-prevalence`."""

from collections.abc import Mapping

from methods.citations import PRESTON
from methods.core.arrays import Array, Floats, ratio
from methods.core.charts import Chart, Mark, Series
from methods.core.declaration import Headline, Method, Step
from methods.core.disclosure import Linked, ShownCount
from methods.core.language import N_
from methods.core.outputs import BY_AGE, Kind, Quantity, Table
from methods.core.resampling.declaration import Intervals
from methods.disability import FAMILY
from methods.disability.examples import MEXICO_2020
from methods.disability.outputs import SHARE_IN_STATE, STATE
from methods.disability.prevalence import PREVALENCE
from methods.disability.standardised.compute import PrevalenceOptions, disability_prevalence
from methods.disability.standardised.standard import STANDARD

TOTALS = {
    "state": STATE,
    "start_age": Quantity(N_("First age"), decimals=0, kind=Kind.WHOLE),
    "cases": Quantity(N_("Persons affected"), decimals=0),
    "crude": Quantity(N_("Crude prevalence"), decimals=4, percent=True),
    "crude_se": Quantity(N_("Standard error, crude"), decimals=5, percent=True),
    "crude_lower": Quantity(N_("Lower limit, crude"), decimals=4, percent=True),
    "crude_upper": Quantity(N_("Upper limit, crude"), decimals=4, percent=True),
    "standardised": Quantity(N_("Standardised prevalence"), decimals=4, percent=True),
    "standardised_se": Quantity(N_("Standard error, standardised"), decimals=5, percent=True),
    "standardised_lower": Quantity(N_("Lower limit, standardised"), decimals=4, percent=True),
    "standardised_upper": Quantity(N_("Upper limit, standardised"), decimals=4, percent=True),
}
SPECIFIC = {
    "state": STATE,
    **BY_AGE,
    "prevalence": SHARE_IN_STATE,
    "prevalence_se": Quantity(N_("Standard error"), decimals=5),
    "prevalence_lower": Quantity(N_("Lower limit"), decimals=4),
    "prevalence_upper": Quantity(N_("Upper limit"), decimals=4),
    "weight": Quantity(N_("Weight in the standard"), decimals=4, symbol="w(x)"),
}


def _with_limits(key: str, mark: Mark) -> Series:
    return Series(key, mark=mark, limits=(f"{key}_lower", f"{key}_upper"))


CHARTS = (
    Chart(
        N_("Prevalence by age"),
        "by_age",
        (_with_limits("prevalence", Mark.STEPS),),
        N_("Proportion of the age group"),
        split="state",
    ),
    Chart(
        N_("Prevalence at all the ages counted"),
        "totals",
        (_with_limits("crude", Mark.BARS), _with_limits("standardised", Mark.BARS)),
        N_("Proportion of the population"),
        x="state",
    ),
)

STEPS = (
    Step(
        N_(
            "Take the prevalence of “{state}” in each age group of {ages}. Persons who gave no "
            "answer are left out of its base."
        ),
        "π(x) = D(x) / N(x)",
    ),
    Step(
        N_(
            "Weight each group by its own share of those who answered. The crude prevalence is "
            "{crude:.2%}, or {cases:,.0f} persons."
        ),
        "Σ N(x) · π(x) / Σ N(x)",
    ),
    Step(
        N_(
            "Set the standard ({standard_title!t}) on the age groups of the data: share its closed "
            "groups by years of overlap, and its open group by population. Rescale to a sum of 1."
        ),
        "w(x) = Nˢ(x) / Σ Nˢ(x)",
    ),
    Step(
        N_("With these weights, the standardised prevalence is {standardised:.2%}."),
        "Σ w(x) · π(x)",
    ),
    Step(
        N_(
            "The sampling variances of the age groups give it a standard error of "
            "{standardised_se:.3%}. The limits are kept between 0 and 100%."
        ),
        "se = √[Σ w(x)² · Var π(x)]",
    ),
)

OF_CASES = ("cases", "crude", "standardised")


def _unaffected(totals: Mapping[str, Array]) -> Floats:
    return ratio(totals["cases"] * (1 - totals["crude"]), totals["crude"])


METHOD = Method(
    id="disability-prevalence",
    family=FAMILY,
    title=N_("Prevalence of disability, crude and standardised"),
    question=N_(
        "What share of people have a disability, and what would it be with a standard age "
        "structure?"
    ),
    citations=(
        f"{PRESTON}, chapter 2.",
        "Ahmad, O. B., and others (2001). Age Standardization of Rates: A New WHO Standard. "
        "GPE Discussion Paper 31. Geneva: World Health Organization.",
        "Eurostat (2013). Revision of the European Standard Population. Luxembourg.",
    ),
    assumptions=(
        N_(
            "Standardised figures compare only under the same standard, age range, age groups "
            "and definition of disability."
        ),
        N_("Persons who gave no answer are like those of their age who did."),
        N_(
            "The figures are for the population that the table covers. Nothing is added for "
            "persons in institutions."
        ),
        N_(
            "The limits take the age groups as independent samples and the weights as exact. "
            "They are too narrow where a group has very few cases."
        ),
    ),
    departures=(
        N_(
            "The crude prevalence leaves out of its base those who gave no answer, so it can be "
            "slightly above a published figure that divides by the whole population."
        ),
        N_(
            "The WHO standard is printed with a total of 100,035, and is rescaled. Its groups "
            "95-99 and 100+ are merged, to end where the European standard does."
        ),
    ),
    inputs={"data": PREVALENCE, "standard": STANDARD},
    options=PrevalenceOptions,
    compute=disability_prevalence,
    summary=TOTALS,
    tables={
        "totals": Table(
            N_("Prevalence at all the ages counted"),
            TOTALS,
            N_("States whose first ages differ cannot be compared: set start_age to the highest."),
        ),
        "by_age": Table(N_("Prevalence by age"), SPECIFIC),
    },
    headlines=(
        Headline(
            ("crude", "standardised", "cases"),
            N_(
                "At ages {ages}, the prevalence of “{state}” is {crude:.2%}. Standardised by age "
                "({standard_title!t}), it is {standardised:.2%}."
            ),
        ),
        Headline(
            ("standardised",),
            N_(
                "At ages {ages}, the prevalence of “{state}”, standardised by age "
                "({standard_title!t}), is {standardised:.2%}."
            ),
        ),
    ),
    steps=STEPS,
    charts=CHARTS,
    shown_counts=tuple(
        ShownCount(
            "totals",
            count,
            OF_CASES,
            (
                Linked("summary", OF_CASES, same=("state",)),
                Linked("by_age", ("prevalence",), same=("state",)),
            ),
        )
        for count in ("cases", _unaffected)
    ),
    intervals=Intervals(
        ("cases", "crude", "standardised"),
        {"totals": ("cases", "crude", "standardised"), "by_age": ("prevalence",)},
    ),
    example=MEXICO_2020,
)
