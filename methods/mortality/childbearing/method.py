"""The declaration of `mean-age-childbearing`."""

from methods.citations import CELADE
from methods.core.charts import Chart, Mark, Series
from methods.core.declaration import Example, Headline, Method, Step, Use
from methods.core.disclosure import Linked, ShownCount
from methods.core.inputs import FIVE_YEAR_AGES, SURVEY_COLUMNS, Column, Input
from methods.core.language import N_
from methods.core.outputs import BY_AGE, YEARS, Quantity, Table
from methods.core.resampling.declaration import Intervals
from methods.mortality import FAMILY
from methods.mortality.childbearing.compute import ChildbearingOptions, mean_age_childbearing
from methods.mortality.childbearing.sampling import BIRTHS_DRAWN

BIRTHS = Quantity(N_("Births"), decimals=0)

BIRTHS_BY_AGE = Input(
    N_("Births by age of parent"),
    N_(
        "Births by the age of the mother, or of the father, in groups of any width. Add the "
        "women or men of each age for the mean of the fertility schedule."
    ),
    columns=(
        Column("births", BIRTHS.label, count=True),
        Column("population", N_("Population"), count=True),
        *SURVEY_COLUMNS,
    ),
    needs=(("births",),),
    optional_keys=("year",),
    template_rows=FIVE_YEAR_AGES[3:10],
    template_columns=("births", "population"),
    sampling=BIRTHS_DRAWN,
)

METHOD = Method(
    id="mean-age-childbearing",
    family=FAMILY,
    title=N_("Mean age at childbearing"),
    question=N_(
        "How old are mothers, or fathers, when their children are born? The orphanhood and "
        "child mortality methods need this age."
    ),
    citations=(f"{CELADE}, annex I, cuadros 3A and 4A.",),
    assumptions=(
        N_("Births are spread evenly within each age group."),
        N_("Births are reported equally well at all ages of the parent."),
    ),
    departures=(
        N_(
            "For fathers in Panama in 1972-74, CELADE prints 31.6 years, because its sum for 1974 "
            "counts the last row twice. The births give 31.46."
        ),
    ),
    inputs={"data": BIRTHS_BY_AGE},
    options=ChildbearingOptions,
    compute=mean_age_childbearing,
    summary={
        "births": BIRTHS,
        "mean_age": Quantity(N_("Mean age at childbearing"), YEARS),
        "mean_age_schedule": Quantity(N_("Mean age of the fertility schedule"), YEARS),
    },
    tables={
        "working": Table(
            N_("Births by age of parent"),
            {
                **BY_AGE,
                "midpoint": Quantity(N_("Age at the birth"), YEARS, 1, symbol="m"),
                "births": BIRTHS,
                "rate": Quantity(N_("Fertility rate"), decimals=4, symbol="f"),
            },
        )
    },
    headlines=(
        Headline(
            ("mean_age", "mean_age_schedule"),
            N_(
                "Parents are {mean_age:.2f} years old on average at a birth, or "
                "{mean_age_schedule:.2f} free of the age structure. Say which of the two you use."
            ),
        ),
        Headline(("mean_age",), N_("Parents are {mean_age:.2f} years old on average at a birth.")),
    ),
    steps=(
        Step(
            N_("Place the births of each age group at its midpoint."),
            "m = x + n / 2",
            when={"births_age": "birth"},
        ),
        Step(
            N_(
                "Place the births of each age group half a year before its midpoint, since they "
                "occurred in the 12 months before the interview."
            ),
            "m = x + n / 2 − 0.5",
            when={"births_age": "survey"},
        ),
        Step(
            N_(
                "Weight these ages by the births, B. The mean, {mean_age:.2f}, is the one for "
                "the orphanhood methods."
            ),
            "M = Σ m · B / Σ B",
        ),
        Step(
            N_(
                "Weight them instead by the fertility rates. That mean, {mean_age_schedule:.2f}, "
                "is the one for Brass's table of child mortality, and the one that Hill (2013) "
                "gives to the Palloni-Heligman variant."
            ),
            "Σ m · n · f / Σ n · f",
        ),
    ),
    charts=(
        Chart(
            N_("Births by age of parent"),
            "working",
            (Series("births", mark=Mark.BARS),),
            BIRTHS.label,
        ),
        Chart(
            N_("Fertility rates by age"),
            "working",
            (Series("rate", mark=Mark.STEPS),),
            N_("Fertility rate"),
        ),
    ),
    uses={"summary": (Use("childbearing"), Use("childbearing_mother"), Use("childbearing_father"))},
    shown_counts=(ShownCount("working", "births", ("rate",), (Linked("summary", ("births",)),)),),
    intervals=Intervals(("mean_age", "mean_age_schedule"), {"working": ("rate",)}),
    example=Example(
        N_("Mothers in Panama, 1976"),
        f"{CELADE}, annex I, cuadro 3A.",
        {"data": "panama-1976-births/mothers.csv"},
        {"births_age": "survey"},
    ),
)
