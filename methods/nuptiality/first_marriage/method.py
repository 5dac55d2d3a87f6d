"""The declaration of `first-marriage-age`."""

from dataclasses import replace

from methods.citations import CELADE
from methods.core.charts import Chart, Mark, Series
from methods.core.declaration import Headline, Method, Step
from methods.core.language import N_
from methods.core.outputs import AGE, YEARS, Quantity, Table
from methods.core.resampling.declaration import Intervals
from methods.nuptiality import FAMILY
from methods.nuptiality.examples import PANAMA_1976
from methods.nuptiality.first_marriage.compute import FirstMarriageOptions, first_marriage_age
from methods.nuptiality.marital_status import MARITAL_STATUS

MARRIAGES = Quantity(N_("First marriages"), decimals=1, symbol="M(x)")

STEPS = (
    Step(
        N_(
            "Halve each five-year group with the help of its neighbours. The first and the last "
            "group use the two beside them instead."
        ),
        "Y(x) = T(x)/2 + [T(x − 5) − T(x + 5)]/16",
    ),
    Step(
        N_(
            "Join the halves into spans that run from the middle of one group to the middle of "
            "the next. The first span is the younger half of the group that begins at {start_age}."
        ),
        "P(x) = T(x − 5) − Y(x − 5) + Y(x)",
    ),
    Step(
        N_(
            "Multiply each span's population by the fall in the proportion single across it. "
            "That gives {marriages:,.1f} first marriages."
        ),
        "M(x) = [S(x − 5) − S(x)] · P(x)",
        when={"weighting": "source"},
    ),
    Step(
        N_(
            "Multiply each span's population by the yearly fall in the proportion single across "
            "it. That gives {marriages:,.1f} first marriages a year."
        ),
        "M(x) = [S(x − 5) − S(x)] · P(x) / n",
        when={"weighting": "annual"},
    ),
    Step(
        N_(
            "Average the midpoints of the spans, each weighted by its marriages. "
            "The result is {marriage_age:.2f} years."
        ),
        "Σ m(x) · M(x) / Σ M(x)",
    ),
)

METHOD = Method(
    id="first-marriage-age",
    family=FAMILY,
    title=N_("Mean age at first marriage in the population"),
    question=N_(
        "How old are those who are marrying for the first time? Unlike the singulate mean age, "
        "this depends on how many people there are at each age."
    ),
    citations=(f"{CELADE}, annex I, cuadro 2A.",),
    assumptions=(
        N_("Death and migration do not depend on marital status."),
        N_("Nuptiality has not been changing, so the ages stand for one cohort."),
    ),
    departures=(
        N_(
            "CELADE does not say how it halved the groups. The multipliers used here come within "
            "3.2% of its populations, and give its mean ages: 24.8 for men (to age 55) and 22.0 "
            "for women, from its smoothed proportions."
        ),
        N_(
            "The source gives the short first span half its due weight. That is kept as the "
            "default, since its widowhood method takes this figure. With annual weights, the "
            "21.96 years of Panama's women become 21.23."
        ),
        N_(
            "For men, the source prints 568 and 272 marriages at ages 25 and 30, where its own "
            "rates give 673 and 256, and a last rate of 0.010 for 0.015. The mean stays 24.8."
        ),
    ),
    inputs={
        "data": replace(
            MARITAL_STATUS,
            help=N_(
                "By single age or five-year group: the total and the single; or every marital "
                "status; or the total and the proportion single."
            ),
        )
    },
    options=FirstMarriageOptions,
    compute=first_marriage_age,
    summary={
        "marriage_age": Quantity(N_("Mean age at first marriage"), YEARS),
        "marriages": MARRIAGES,
    },
    tables={
        "working": Table(
            N_("First marriages by age"),
            {
                "age": AGE,
                "proportion_single": Quantity(N_("Proportion single"), decimals=4, symbol="S(x)"),
                "rate": Quantity(N_("Fall in the proportion single"), decimals=4),
                "population": Quantity(N_("Population of the span"), decimals=1, symbol="P(x)"),
                "marriages": MARRIAGES,
                "midpoint": Quantity(N_("Age at the middle of the span"), YEARS, symbol="m(x)"),
            },
            N_(
                "The proportion single is that of the five-year group that begins at the age "
                "shown. The other figures are for the span that ends in the middle of that group."
            ),
        )
    },
    headlines=(
        Headline(
            ("marriage_age",),
            N_(
                "With this population's age structure, those who marry for the first time are "
                "{marriage_age:.2f} years old on average."
            ),
        ),
    ),
    steps=STEPS,
    charts=(
        Chart(
            N_("First marriages by age"),
            "working",
            (Series("marriages", mark=Mark.BARS),),
            N_("First marriages"),
            x="midpoint",
        ),
    ),
    intervals=Intervals(("marriage_age",)),
    example=PANAMA_1976,
)
