"""The declaration of `separation-factor`."""

from methods.citations import CELADE
from methods.core.charts import Chart, Mark, Series
from methods.core.common import ResamplingOptions
from methods.core.declaration import Example, Headline, Method, Step
from methods.core.disclosure import Linked, ShownCount
from methods.core.inputs import SURVEY_COLUMNS, Column, Input
from methods.core.language import N_
from methods.core.outputs import YEARS, Kind, Quantity, Table
from methods.core.resampling.common import EACH_CELL
from methods.core.resampling.declaration import Intervals
from methods.mortality import FAMILY
from methods.mortality.separation_factor.compute import KEY, separation_factor

PANAMA = f"{CELADE}, annex I, cuadro 5A."
DEATHS = Quantity(N_("Deaths"), decimals=0)
BY_AGE_AT_DEATH = N_("Infant deaths by age")

INFANT_DEATHS = Input(
    BY_AGE_AT_DEATH,
    N_(
        "Deaths under age 1 by completed days (0d, 1-6d), weeks (2w) or months (1m, 6-11m). "
        "Write “28 days to under 2 months” as 1m."
    ),
    columns=(Column("deaths", DEATHS.label, count=True), *SURVEY_COLUMNS),
    needs=(("deaths",),),
    keys=(KEY,),
    pooled=True,
    template_rows=(
        *(f"{day}d" for day in range(7)),
        *(f"{week}w" for week in range(1, 4)),
        *(f"{month}m" for month in range(1, 12)),
    ),
    sampling=EACH_CELL,
)

METHOD = Method(
    id="separation-factor",
    family=FAMILY,
    title=N_("Separation factor of infant deaths"),
    question=N_(
        "What part of their first year do the infants who die live? A life table needs this "
        "figure at age 0."
    ),
    citations=(PANAMA,),
    assumptions=(
        N_("Births are spread evenly over time."),
        N_("Deaths are spread evenly within each group of ages at death."),
    ),
    departures=(
        N_(
            "For Panama, CELADE adopts 0.234, the mean of 1972 to 1974. Only 1974 (printed 0.2214, "
            "here 0.2215) has been reproduced: in the copy consulted, the other years do not add "
            "up to their totals."
        ),
    ),
    inputs={"data": INFANT_DEATHS},
    options=ResamplingOptions,
    compute=separation_factor,
    summary={
        "deaths": DEATHS,
        "f0": Quantity(N_("Separation factor at age 0"), decimals=4, symbol="f0"),
    },
    tables={
        "working": Table(
            BY_AGE_AT_DEATH,
            {
                KEY: Quantity(N_("Age at death"), kind=Kind.TEXT),
                "weight": Quantity(N_("Part of the year lived"), YEARS, 5, symbol="w"),
                "deaths": DEATHS,
            },
            N_("d: days; w: weeks; m: months."),
        )
    },
    headlines=(
        Headline(
            ("f0",),
            N_(
                "Infants who die live {f0:.4f} of a year on average, so {f0:.1%} of a year's "
                "infant deaths are of children born the year before."
            ),
        ),
    ),
    steps=(
        Step(
            N_(
                "Take the midpoint of each group, from a to b completed units, in years. "
                "The unit u is 1/365 for days, 7/365 for weeks and 1/12 for months."
            ),
            "w = u · (a + b + 1) / 2",
        ),
        Step(
            N_("Average the midpoints over the {deaths:,.0f} deaths. That gives {f0:.4f}."),
            "f0 = Σ w · D / Σ D",
        ),
        Step(
            N_("In a life table, the factor gives the years lived before age 1."),
            "L(0) = f0 · l(0) + (1 − f0) · l(1)",
        ),
    ),
    charts=(
        Chart(BY_AGE_AT_DEATH, "working", (Series("deaths", mark=Mark.BARS),), DEATHS.label, x=KEY),
    ),
    shown_counts=(ShownCount("working", "deaths", linked=(Linked("summary", ("deaths",)),)),),
    intervals=Intervals(("f0",)),
    example=Example(N_("Panama, 1974"), PANAMA, {"data": "panama-1974-infant-deaths/deaths.csv"}),
)
