"""The declaration of `household-indicators`."""

from methods.citations import INE
from methods.core.charts import Chart, Mark, Series
from methods.core.common import ResamplingOptions
from methods.core.declaration import Example, Headline, Method, Step
from methods.core.language import N_
from methods.core.outputs import PERCENT, Kind, Quantity, Table
from methods.core.resampling.declaration import Intervals
from methods.disability import FAMILY
from methods.disability.households.compute import TOTAL, household_indicators
from methods.disability.households.disclosure import SHOWN_COUNTS
from methods.disability.households.members import HOUSEHOLDS

SCOPE = Quantity(
    N_("Scope"),
    kind=Kind.TEXT,
    words={
        "all": N_("All households"),
        "older": N_("With members aged 65+ (only their disability)"),
    },
)
SIZE = Quantity(N_("Members of the household"), kind=Kind.TEXT, words={TOTAL: N_("Total")})
COUNT = Quantity(N_("Households"), decimals=0)
WITH_DISABLED = Quantity(N_("Households with a member with disability"), PERCENT, 1)
OLDER_NOTE = N_(
    "In households with a member aged 65 or over, only such members count as having a "
    "disability. The size counts members of all ages."
)

TABLES = {
    "households": Table(
        N_("Households by size and members with disability"),
        {
            "scope": SCOPE,
            "size": SIZE,
            "disabled": Quantity(N_("Members with disability"), kind=Kind.TEXT, words=SIZE.words),
            "households": COUNT,
            "within_size_percent": Quantity(N_("Of the households of this size"), PERCENT, 1),
            "within_disabled_percent": Quantity(
                N_("Of the households with this many members with disability"), PERCENT, 1
            ),
        },
        OLDER_NOTE,
    ),
    "by_size": Table(
        N_("Households with and without disability, by size"),
        {
            "scope": SCOPE,
            "size": SIZE,
            "without_disabled": Quantity(N_("No member with disability"), decimals=0),
            "with_disabled": Quantity(N_("At least one member with disability"), decimals=0),
            "with_disabled_percent": WITH_DISABLED,
        },
        OLDER_NOTE,
    ),
}

CHARTS = (
    Chart(
        N_("Households by size"),
        "by_size",
        (Series("without_disabled", mark=Mark.BARS), Series("with_disabled", mark=Mark.BARS)),
        N_("Households"),
        x="size",
        stacked=True,
        panels="scope",
    ),
    Chart(
        N_("Households with a member with disability"),
        "by_size",
        (Series("with_disabled_percent", mark=Mark.BARS),),
        N_("Percent"),
        x="size",
        panels="scope",
    ),
)

STEPS = (
    Step(
        N_("Add up the households H of each size s with each number d of members with disability.")
    ),
    Step(
        N_("Give each cell as a percentage of the households of its size (INE's indicator 6.1)."),
        "100 · H(s, d) / H(s)",
    ),
    Step(
        N_("Give it as a percentage of those with as many members with disability (6.2)."),
        "100 · H(s, d) / H(d)",
    ),
    Step(
        N_(
            "Do the same for the {older_households:,.0f} households with a member aged 65 or "
            "over, counting in d only the members of that age (6.3 and 6.4)."
        )
    ),
)

METHOD = Method(
    id="household-indicators",
    family=FAMILY,
    title=N_("Households with disability"),
    question=N_("How many households have a member with disability, and how large are they?"),
    citations=(f"{INE}.",),
    assumptions=(
        N_(
            "Each household is counted in one row. Rows that fall in the same cell are added, "
            "also across any grouping by which the run is not split."
        ),
        N_(
            "Rows marked as aggregates are never added to their parts. Where there are rows for "
            "both sexes, those for each sex are left out."
        ),
    ),
    departures=(
        N_(
            "Under indicator 6.3, INE's list of terms names all members with disability (NDIS) "
            "where it means those aged 65 or over (NDIS65). The latter are used."
        ),
    ),
    inputs={"data": HOUSEHOLDS},
    options=ResamplingOptions,
    compute=household_indicators,
    summary={
        "households": COUNT,
        "with_disabled_percent": WITH_DISABLED,
        "older_households": Quantity(N_("Households with a member aged 65 or over"), decimals=0),
        "older_with_disabled_percent": Quantity(
            N_("Households with older members in which one has a disability"), PERCENT, 1
        ),
    },
    tables=TABLES,
    headlines=(
        Headline(
            ("households", "with_disabled_percent", "older_with_disabled_percent"),
            N_(
                "{with_disabled_percent:.1f}% of households have a member with disability. Of all "
                "households with a member aged 65 or over, {older_with_disabled_percent:.1f}% "
                "have one of that age with disability."
            ),
        ),
        Headline(
            ("households", "with_disabled_percent"),
            N_("{with_disabled_percent:.1f}% of households have a member with disability."),
        ),
    ),
    steps=STEPS,
    charts=CHARTS,
    shown_counts=SHOWN_COUNTS,
    intervals=Intervals(
        ("with_disabled_percent", "older_with_disabled_percent"),
        {"households": ("within_size_percent",), "by_size": ("with_disabled_percent",)},
        N_(
            "The numbers of households have no limits: they are what the census counted or the "
            "weights add up to."
        ),
    ),
    example=Example(
        N_("Spain, 2020, thousands of households"),
        "Instituto Nacional de Estadística (Spain). Encuesta de Discapacidad, Autonomía Personal "
        "y Situaciones de Dependencia (EDAD) 2020.",
        {"data": "spain-2020-households/households.csv"},
    ),
)
