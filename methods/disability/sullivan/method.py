"""The declaration of `sullivan`."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from methods.citations import INE, JAGGER
from methods.core.arrays import Array, Floats
from methods.core.charts import Chart, Mark, Series
from methods.core.common import LOWER_LIMIT, STANDARD_ERROR, UPPER_LIMIT
from methods.core.declaration import Example, Headline, Method, Step
from methods.core.language import N_
from methods.core.outputs import (
    AGE,
    BY_AGE,
    COMPARED,
    PERCENT,
    PERSON_YEARS,
    YEARS,
    Quantity,
    Table,
)
from methods.core.resampling.declaration import Intervals
from methods.disability import FAMILY
from methods.disability.outputs import SHARE_IN_STATE, STATE
from methods.disability.prevalence import PREVALENCE
from methods.disability.sullivan.compute import SullivanOptions, sullivan
from methods.life_tables.given import LIFE_TABLE
from methods.life_tables.outputs import COLUMNS
from methods.life_tables.sampling import FROM_DEATHS_IF_ASKED

EXPECTANCY = {
    "state": STATE,
    **BY_AGE,
    "lx": COLUMNS["lx"],
    "Lx": COLUMNS["Lx"],
    "prevalence": SHARE_IN_STATE,
    "Lx_free": Quantity(N_("Years lived free in the group"), PERSON_YEARS, 0),
    "Tx_free": Quantity(N_("Years lived free from this age on"), PERSON_YEARS, 0),
    "ex": COLUMNS["ex"],
    "dfle": Quantity(N_("Disability-free life expectancy"), YEARS),
    "dle": Quantity(N_("Life expectancy with disability"), YEARS),
    "dfle_percent": Quantity(N_("Share of life free of disability"), PERCENT, 1),
    "var_prevalence": Quantity(N_("Variance from prevalence"), decimals=5),
    "var_mortality": Quantity(N_("Variance from mortality"), decimals=5),
    "dfle_se": Quantity(N_("Standard error of the years free"), YEARS, 3),
    "dfle_lower": LOWER_LIMIT,
    "dfle_upper": UPPER_LIMIT,
    "dle_se": Quantity(N_("Standard error of the years with disability"), YEARS, 3),
    "dfle_se_percent": Quantity(N_("Standard error of the share"), PERCENT),
}
DIFFERENCE = {
    "state": STATE,
    "age": AGE,
    "dfle_1": Quantity(N_("Years free of disability, first population"), YEARS),
    "dfle_2": Quantity(N_("Years free of disability, second population"), YEARS),
    "difference": Quantity(N_("Difference"), YEARS),
    "difference_se": STANDARD_ERROR,
    "z": Quantity(N_("z score")),
    "p_value": Quantity(N_("p-value"), decimals=4),
    "z_conservative": Quantity(N_("Conservative z score")),
    "p_conservative": Quantity(N_("Conservative p-value"), decimals=4),
}


def _alive_and_free(table: Mapping[str, Array]) -> Floats:
    return np.asarray(100 * table["lx"] * (1 - table["prevalence"]) / table["lx"][0])


def _alive_and_disabled(table: Mapping[str, Array]) -> Floats:
    return np.asarray(100 * table["lx"] * table["prevalence"] / table["lx"][0])


CHARTS = (
    Chart(
        N_("Years free of each state and with it"),
        "states",
        (Series("dfle", mark=Mark.BARS), Series("dle", mark=Mark.BARS)),
        N_("Years"),
        x="state",
        stacked=True,
        panels="compared",
    ),
    Chart(
        N_("Survivors with and without disability"),
        "expectancy",
        (
            Series(_alive_and_free, N_("Free of disability"), Mark.AREA),
            Series(_alive_and_disabled, N_("With disability"), Mark.AREA),
        ),
        N_("Alive, as % of those at the first age"),
        panels="compared",
        first="state",
    ),
    Chart(
        N_("Life expectancy, in all and free of disability"),
        "expectancy",
        (Series("ex"), Series("dfle", limits=("dfle_lower", "dfle_upper"))),
        N_("Years"),
        split="compared",
        first="state",
    ),
    Chart(
        N_("Prevalence by age"),
        "expectancy",
        (Series("prevalence", mark=Mark.STEPS),),
        N_("Proportion of the age group"),
        split="state",
        panels="compared",
    ),
)

STEPS = (
    Step(
        N_(
            "Set the two tables on the same age groups. Each takes its years lived L from the "
            "life table, and its prevalence π from the group of the data in which it lies."
        )
    ),
    Step(
        N_(
            "Take from the years lived in each group the share that is lived with disability. "
            "For “{state}”, {first_Tx_free:,.0f} person-years are left in all."
        ),
        "Σ [1 − π(x)] · L(x)",
    ),
    Step(
        N_(
            "Divide by the {first_lx:,.0f} survivors at the first age, for {first_dfle:.2f} "
            "years free of disability. The rest of the {first_ex:.2f} years of life, "
            "{first_dle:.2f}, are lived with it."
        ),
        "Σ [1 − π(y)] · L(y) / l(x), y ≥ x",
    ),
    Step(
        N_("The variance adds up that of each sampled prevalence, weighted by its years lived."),
        "Σ Var π(y) · L(y)² / l(x)²",
        when={"variance": "prevalence"},
    ),
    Step(
        N_("The variance adds that of the probabilities of dying to that of the prevalences."),
        "Σ Var π(y) · L(y)² / l(x)² + Σ l(y)² · [(n − a) · (1 − π) + h(y+n)]² · Var q(y) / l(x)²",
        when={"variance": "total"},
    ),
    Step(
        N_(
            "The figures above are for “{compared_1}”. Do the same for “{compared_2}”, and "
            "subtract. The test takes the two samples as independent."
        ),
        "z = (h₂ − h₁) / √(se₁² + se₂²)",
    ),
)

METHOD = Method(
    id="sullivan",
    family=FAMILY,
    title=N_("Health expectancy (Sullivan's method)"),
    question=N_("How many years will people live free of disability, and how many with it?"),
    citations=(
        "Sullivan, D. F. (1971). A single index of mortality and morbidity. "
        "HSMHA Health Reports 86(4), 347-354.",
        f"{JAGGER}.",
        f"{INE}.",
    ),
    assumptions=(
        N_(
            "The prevalence observed today holds in the population of the life table. "
            "That is close to true when onset, recovery and mortality change slowly."
        ),
        N_(
            "Results compare only under the same definition of disability, survey design, "
            "coverage and open age group."
        ),
    ),
    departures=(
        N_(
            "For the standard error of the share, example 7 of Jagger and others uses the "
            "variance of q where that of life expectancy belongs. This gives up to 0.003 less."
        ),
        N_(
            "With institutions, the variance is computed from the adjusted prevalence, as in "
            "Jagger and others, though strictly it belongs to the survey's own."
        ),
    ),
    inputs={"data": PREVALENCE, "life_table": replace(LIFE_TABLE, sampling=FROM_DEATHS_IF_ASKED)},
    options=SullivanOptions,
    compute=sullivan,
    summary={key: quantity for key, quantity in (EXPECTANCY | DIFFERENCE).items() if key != "n"},
    tables={
        "states": Table(N_("Each state at the first age"), {"compared": COMPARED, **EXPECTANCY}),
        "expectancy": Table(N_("Health expectancy by age"), {"compared": COMPARED, **EXPECTANCY}),
        "difference": Table(N_("Difference between the two populations"), DIFFERENCE),
    },
    headlines=(
        Headline(
            ("dfle_1", "dfle_2", "difference"),
            N_(
                "At age {age}, the years to be lived free of “{state}” are {dfle_1:.2f} for "
                "“{compared_1}” and {dfle_2:.2f} for “{compared_2}”."
            ),
        ),
        Headline(
            ("ex", "dfle", "dle"),
            N_(
                "At age {age}, a person can expect to live {ex:.2f} years, {dfle:.2f} of them "
                "({dfle_percent:.1f}%) free of “{state}”."
            ),
        ),
    ),
    steps=STEPS,
    charts=CHARTS,
    intervals=Intervals(
        ("ex", "dfle", "dle", "dfle_percent", "dfle_1", "dfle_2", "difference"),
        {
            "states": ("dfle", "dle", "dfle_percent"),
            "expectancy": ("dfle", "dle", "dfle_percent"),
            "difference": ("difference",),
        },
        N_("Two populations that are compared are drawn independently."),
    ),
    example=Example(
        N_("Spain, men, 1999"),
        f"{INE}.",
        {
            "data": "spain-1999-men/prevalence.csv",
            "life_table": "spain-1999-men/life_table.csv",
        },
    ),
)
