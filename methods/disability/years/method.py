"""The declaration of `disability-years`."""

from dataclasses import replace

from methods.citations import ARRIAGA_CENSUS_DATA, INEGI
from methods.core.charts import Chart, Mark, Series
from methods.core.declaration import Example, Headline, Method, Step
from methods.core.language import N_, Qualified
from methods.core.outputs import AGE, PERCENT, YEARS, Kind, Quantity, Table
from methods.core.resampling.declaration import Intervals
from methods.disability import FAMILY
from methods.disability.prevalence import PREVALENCE
from methods.disability.resampling import BY_TYPE
from methods.disability.sullivan import method as sullivan
from methods.disability.years.compute import YearsOptions, disability_years
from methods.life_tables.given import LIFE_TABLE

SHARES_OF_LIFE = {
    "dfle_percent": sullivan.EXPECTANCY["dfle_percent"],
    "dle_percent": Quantity(N_("Share of life with disability"), PERCENT, 1),
}
EXPECTANCY = {
    "age": AGE,
    **{key: sullivan.EXPECTANCY[key] for key in ("ex", "dfle", "dle")},
    **SHARES_OF_LIFE,
}
INTERVAL = {
    "age": Quantity(N_("From exact age"), decimals=0, kind=Kind.WHOLE),
    "upper_age": Quantity(N_("To exact age"), decimals=0, kind=Kind.WHOLE),
}
INTERVALS = {
    **INTERVAL,
    "years_possible": Quantity(N_("Years possible"), YEARS, 0, Kind.WHOLE),
    "years_lost": Quantity(N_("Years of life lost"), YEARS),
    "temporary_ex": Quantity(N_("Temporary life expectancy"), YEARS),
    "temporary_dfle": Quantity(N_("Years free of disability"), YEARS),
    "temporary_dle": Quantity(N_("Years with disability"), YEARS),
    **SHARES_OF_LIFE,
}
TYPE = Quantity(N_("Type of disability"), kind=Kind.COLUMN)
YEARS_WITH_TYPE = Quantity(N_("Years with this type"), YEARS)
SHARES_OF_TYPE = {
    "dle_percent": Quantity(N_("Share of life with this type"), PERCENT, 1),
    "share_percent": Quantity(N_("Share of the years with disability"), PERCENT, 1),
}
TYPES_OVERLAP = N_("Where a person can have several types, their shares add up to more than 100%.")

TABLES = {
    "expectancy": Table(N_("Years with and without disability, from each age on"), EXPECTANCY),
    "expectancy_by_state": Table(
        N_("Years with each type, from each age on"),
        {"age": AGE, "state": TYPE, "dle": YEARS_WITH_TYPE, **SHARES_OF_TYPE},
        TYPES_OVERLAP,
    ),
    "intervals": Table(
        N_("Years with and without disability, between ages"),
        INTERVALS,
        N_("Each interval refers to those alive at its start, so the intervals do not add up."),
    ),
    "intervals_by_state": Table(
        N_("Years with each type, between ages"),
        {**INTERVAL, "state": TYPE, "temporary_dle": YEARS_WITH_TYPE, **SHARES_OF_TYPE},
        TYPES_OVERLAP,
    ),
}

CHARTS = (
    Chart(
        N_("Years with each type, stacked (a year with two types counts under both)"),
        "expectancy_by_state",
        (Series("dle", mark=Mark.AREA),),
        N_("Years left to live"),
        split="state",
    ),
    Chart(
        N_("Life expectancy, with and without disability"),
        "expectancy",
        (
            Series("dfle", N_("Free of disability"), Mark.AREA),
            Series("dle", N_("With disability"), Mark.AREA),
        ),
        N_("Years left to live"),
    ),
)

STEPS = (
    sullivan.STEPS[0],
    Step(
        N_("Add up the prevalences of the types, for the share of persons with any."),
        "π(x) = Σ πⱼ(x)",
        when={"summed": True},
    ),
    Step(
        N_(
            "Multiply the years lived in each group by the prevalence of “{counted}”, add them "
            "up and divide by the survivors. From age {age}, that gives {dle:.2f} years with "
            "disability. Do the same for each type."
        ),
        "Σ π(y) · L(y) / l(x), y ≥ x",
    ),
    Step(
        N_("Take them from the {ex:.2f} years of life: {dfle:.2f} are free of disability."),
        "e(x) − Σ π(y) · L(y) / l(x)",
    ),
    Step(
        N_(
            "Between ages a and b, stop the sums at b. The years lost are those that would be "
            "added if nobody died between the two ages."
        ),
        "(b − a) − Σ L(y) / l(a), a ≤ y < b",
        when={"has_intervals": True},
    ),
)

METHOD = Method(
    id="disability-years",
    family=FAMILY,
    title=N_("Years lived with each type of disability (Arriaga)"),
    question=N_("How many years will people live with each type of disability, and at what ages?"),
    citations=(f"{ARRIAGA_CENSUS_DATA}.",),
    assumptions=(
        N_(
            "The years are averages over the whole population. They are not the life "
            "expectancy of persons with a disability."
        ),
        *sullivan.METHOD.assumptions,
        N_("Without a column “any”, each person is counted under one type only."),
        N_(
            "Within the open group of the life table the death rate is constant. Life "
            "expectancy at any higher age is then that at its start, which overstates the years."
        ),
    ),
    departures=(
        N_(
            "Arriaga adds up the types. Many censuses let a person report several, so a column "
            "“any”, where there is one, takes the place of the sum."
        ),
        N_(
            "Arriaga prints 7.67 for the years that women lose from 5 to 85, where 80 − 72.24 is "
            "7.76. His ages “59 a 65” and “65 y más” mean 50 to 65 and 65 to 85."
        ),
        N_(
            "The copy of the paper that was consulted lacks its tables, so its results for the "
            "United States in 2000 could not be reproduced."
        ),
    ),
    inputs={"data": replace(PREVALENCE, sampling=BY_TYPE), "life_table": LIFE_TABLE},
    options=YearsOptions,
    compute=disability_years,
    summary=EXPECTANCY,
    tables=TABLES,
    headlines=(
        Headline(
            ("ex", "dfle", "dle"),
            N_(
                "At age {age}, a person can expect to live {ex:.2f} years, {dle:.2f} of them "
                "({dle_percent:.1f}%) with disability (“{counted}”)."
            ),
        ),
    ),
    steps=STEPS,
    charts=CHARTS,
    intervals=Intervals(
        ("ex", "dfle", "dle", "dfle_percent", "dle_percent"),
        {
            "expectancy": ("dfle", "dle", "dle_percent"),
            "expectancy_by_state": ("dle", "dle_percent"),
            "intervals": ("temporary_dfle", "temporary_dle", "dle_percent"),
            "intervals_by_state": ("temporary_dle", "dle_percent"),
        },
        N_(
            "A type's share of the years with disability has no limits, because the table does "
            "not say how the types overlap."
        ),
    ),
    example=Example(
        N_("Mexico, 2020, by type of disability"),
        Qualified(
            N_(
                "{figure}. Life table for 2015: United Nations, World Population Prospects 2022, "
                "abridged by di Lego, Nepomuceno and Turra (2023)."
            ),
            INEGI,
        ),
        {
            "data": "mexico-2020-disability/census.csv",
            "life_table": "mexico-2020-disability/life_table.csv",
        },
        {"start_age": 5},
        by=("sex",),
    ),
)
