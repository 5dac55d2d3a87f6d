"""The declaration of `disability-onset`."""

from methods.citations import HAJNAL, INE
from methods.core.charts import Chart, Mark, Series
from methods.core.declaration import Example, Headline, Method, Step
from methods.core.language import N_
from methods.core.outputs import BY_AGE, YEARS, Kind, Quantity, Table
from methods.core.resampling.declaration import Intervals
from methods.disability import FAMILY
from methods.disability.onset.compute import OnsetOptions, disability_onset
from methods.disability.outputs import STATE
from methods.disability.prevalence import PREVALENCE

ONSET = {
    "state": STATE,
    "start_age": Quantity(N_("First age"), decimals=0, kind=Kind.WHOLE),
    "upper_age": Quantity(N_("Upper age"), decimals=0, kind=Kind.WHOLE),
    "years_free": Quantity(N_("Years lived free before the upper age"), YEARS, 3, symbol="A"),
    "final_free": Quantity(N_("Proportion free at the upper age"), decimals=4, symbol="B"),
    "final_disabled": Quantity(N_("Prevalence at the upper age"), decimals=4, symbol="C"),
    "years_never_disabled": Quantity(N_("Years lived by those still free"), YEARS, 3, symbol="D"),
    "onset_age": Quantity(N_("Mean age at onset"), YEARS),
}
WORKING = {
    "state": STATE,
    **BY_AGE,
    "proportion_free": Quantity(N_("Proportion free"), decimals=4, symbol="S(x)"),
    "years_free": Quantity(N_("Years lived free in the group"), YEARS, 3, symbol="n · S(x)"),
}

STEPS = (
    Step(
        N_(
            "Add up the years lived free of “{state}” before age {upper_age}: the first age, "
            "{start_age}, and then each group's width times its proportion free. "
            "That gives {years_free:.3f}."
        ),
        "A = x₀ + Σ n · S(x), S(x) = 1 − π(x)",
    ),
    Step(
        N_(
            "Interpolate between the midpoints of the two groups that meet at age {upper_age}. "
            "The proportion still free there is {final_free:.4f}, and these people account for "
            "{years_never_disabled:.3f} of those years."
        ),
        "B = 1 − π(u), D = u · B",
    ),
    Step(
        N_(
            "Take their years away, and divide by the proportion who become disabled, "
            "{final_disabled:.4f}. The result is {onset_age:.2f} years."
        ),
        "EMD = (A − D) / C, C = 1 − B",
        when={"already_disabled": "include"},
    ),
    Step(
        N_(
            "Take away their years and those of the persons already disabled at age {start_age}, "
            "and divide by the proportion who become disabled between the two ages. "
            "The result is {onset_age:.2f} years."
        ),
        "EMD = [A − x₀ · (1 − S₀) − D] / (S₀ − B), S₀ = 1 − π(x₀)",
        when={"already_disabled": "exclude"},
    ),
)

METHOD = Method(
    id="disability-onset",
    family=FAMILY,
    title=N_("Mean age at onset of disability"),
    question=N_("At what age, on average, do those who become disabled do so?"),
    citations=(
        "Adaptación de los SMAM para la estimación de la edad promedio en que se adquiere la "
        "discapacidad (EMD). Annex, cuadro A.1.",
        f"{HAJNAL}.",
    ),
    assumptions=(
        N_("Nobody recovers."),
        N_("Mortality and migration are the same with and without disability."),
        N_("Onset has not changed between cohorts, so the ages stand for one cohort."),
        N_("The mean rises with the upper age. Compare only results for the same range of ages."),
    ),
    departures=(
        N_(
            "The source has five-year groups from 0 to 80. Here the groups may have any width, "
            "so the proportion free at the upper age is interpolated rather than averaged."
        ),
        N_(
            "The source puts the onset of those already disabled at the first age. Leaving them "
            "out is an addition, for ranges that begin in adult life."
        ),
        N_("The source has no worked example, so there is no printed result to check against."),
    ),
    inputs={"data": PREVALENCE},
    options=OnsetOptions,
    compute=disability_onset,
    summary=ONSET,
    tables={
        "onset": Table(N_("Mean age at onset"), ONSET),
        "working": Table(N_("Proportions free and years lived free"), WORKING),
    },
    headlines=(
        Headline(
            ("onset_age", "final_disabled"),
            N_(
                "Counting from age {start_age} to age {upper_age}, “{state}” begins at "
                "{onset_age:.2f} on average."
            ),
        ),
        Headline(
            ("final_disabled",),
            N_("From age {start_age} to age {upper_age}, “{state}” has no mean age at onset."),
        ),
    ),
    steps=STEPS,
    charts=(
        Chart(
            N_("Proportion free of disability by age"),
            "working",
            (Series("proportion_free", mark=Mark.STEPS),),
            N_("Proportion of the age group"),
            split="state",
            from_zero=False,
        ),
    ),
    intervals=Intervals(
        ("onset_age", "final_disabled"), {"onset": ("onset_age", "final_disabled")}
    ),
    example=Example(N_("Spain, men, 1999"), f"{INE}.", {"data": "spain-1999-men/prevalence.csv"}),
)
