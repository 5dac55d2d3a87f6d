"""The declaration of `smam`."""

from methods.citations import HAJNAL, MANUAL_X
from methods.core.charts import Chart, Mark, Series
from methods.core.declaration import Headline, Method, Step
from methods.core.language import N_
from methods.core.outputs import BY_AGE, YEARS, Kind, Quantity, Table
from methods.core.resampling.declaration import Intervals
from methods.nuptiality import FAMILY
from methods.nuptiality.examples import PANAMA_1976
from methods.nuptiality.marital_status import MARITAL_STATUS
from methods.nuptiality.smam.compute import SmamOptions, smam

STEPS = (
    Step(
        N_(
            "Follow a hypothetical cohort that marries at the rates of the {years_between} "
            "years from {compared_1} to {compared_2}. Its proportions single stand for S below."
        ),
        "H(x) = S₂(x) · H(x − t) / S₁(x − t)",
    ),
    Step(
        N_(
            "Add up the years lived single before age {upper_age}: all of the first "
            "{start_age}, and then each group's width times its proportion single. "
            "That gives {years_single:.3f}."
        ),
        "A = a + Σ n · S(x)",
    ),
    Step(
        N_(
            "The proportion still single at age {upper_age} is {final_single:.4f}. These people "
            "account for {years_never_marrying:.3f} of those years."
        ),
        "U · B",
    ),
    Step(
        N_(
            "Take their years away, and divide by the proportion who marry, "
            "{final_ever_married:.4f}. The result is {smam:.2f} years."
        ),
        "SMAM = (A − U · B) / (1 − B)",
    ),
)

METHOD = Method(
    id="smam",
    family=FAMILY,
    title=N_("Singulate mean age at marriage (SMAM)"),
    question=N_(
        "At what age do people first marry? This is the mean age that offices publish and compare."
    ),
    citations=(
        f"{HAJNAL}.",
        f"{MANUAL_X}, annex I.",
    ),
    assumptions=(
        N_("Death and migration do not depend on marital status."),
        N_("With one date, nuptiality has not been changing, so the ages stand for one cohort."),
    ),
    departures=(
        N_(
            "For Panama in 1976, CELADE prints 25.8 years for men (to age 55) and 22.0 for women, "
            "from proportions that it smoothed by hand. Its counts give 25.46 and 21.83."
        ),
        N_("The cohort between two dates has not been checked against the example in Manual X."),
    ),
    inputs={"data": MARITAL_STATUS},
    options=SmamOptions,
    compute=smam,
    summary={
        "smam": Quantity(N_("Singulate mean age at marriage"), YEARS),
        "years_single": Quantity(N_("Years lived single"), YEARS, 3),
        "final_single": Quantity(N_("Proportion single at the upper age"), decimals=4),
        "final_ever_married": Quantity(N_("Proportion ever married at the upper age"), decimals=4),
        "years_never_marrying": Quantity(N_("Years lived by those who do not marry"), YEARS, 3),
        "start_age": Quantity(N_("First age"), decimals=0, kind=Kind.WHOLE),
        "smam_1": Quantity(N_("Mean age at the first date"), YEARS),
        "smam_2": Quantity(N_("Mean age at the second date"), YEARS),
        "difference": Quantity(N_("Difference"), YEARS),
    },
    tables={
        "working": Table(
            N_("Proportions single and years lived single"),
            {
                **BY_AGE,
                "proportion_single": Quantity(N_("Proportion single"), decimals=4, symbol="S(x)"),
                "years_single": Quantity(N_("Years lived single"), YEARS, 3, symbol="n · S(x)"),
                "proportion_single_1": Quantity(N_("Single at the first date"), decimals=4),
                "proportion_single_2": Quantity(N_("Single at the second date"), decimals=4),
            },
        )
    },
    headlines=(
        Headline(
            ("smam", "smam_1", "smam_2"),
            N_(
                "At the rates between {compared_1} and {compared_2}, those who marry before age "
                "{upper_age} would first marry at {smam:.2f} on average."
            ),
        ),
        Headline(
            ("smam",),
            N_("Those who marry before age {upper_age} first marry at {smam:.2f} on average."),
        ),
    ),
    steps=STEPS,
    charts=(
        Chart(
            N_("Proportion single by age"),
            "working",
            tuple(Series(f"proportion_single{date}", mark=Mark.STEPS) for date in ("", "_1", "_2")),
            N_("Proportion of the age group"),
        ),
    ),
    intervals=Intervals(
        ("smam", "final_single", "final_ever_married", "smam_1", "smam_2", "difference"),
        {"working": ("proportion_single",)},
        N_("Two populations that are compared are drawn independently."),
    ),
    example=PANAMA_1976,
)
