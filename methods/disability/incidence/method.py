"""The declaration of `disability-incidence`."""

from dataclasses import replace

from methods.citations import ARRIAGA_CENSUS_DATA
from methods.core.charts import Chart, Mark, Series
from methods.core.declaration import Headline, Method, Step, Use
from methods.core.language import N_
from methods.core.outputs import BY_AGE, Kind, Quantity, Table
from methods.core.resampling.declaration import Intervals
from methods.disability import FAMILY
from methods.disability.examples import MEXICO_2020
from methods.disability.incidence.compute import IncidenceOptions, disability_incidence
from methods.disability.outputs import STATE
from methods.disability.prevalence import PREVALENCE
from methods.life_tables.given import LIFE_TABLE

PERIOD_LIFE_TABLE = replace(
    LIFE_TABLE,
    help=N_(
        "Used only with a mortality ratio other than 1. With two censuses, give a single table "
        "for the whole period between them."
    ),
    required=False,
    compared=False,
)

INCIDENCE = {
    "state": STATE,
    **BY_AGE,
    "start_age": Quantity(N_("From exact age"), decimals=1, symbol="a"),
    "upper_age": Quantity(N_("To exact age"), decimals=1, symbol="b"),
    "prevalence_1": Quantity(N_("Prevalence at the start"), decimals=4, symbol="π₁"),
    "prevalence_2": Quantity(N_("Prevalence at the end"), decimals=4, symbol="π₂"),
    "difference": Quantity(N_("Difference"), decimals=4, symbol="π₂ − π₁"),
    "mortality_correction": Quantity(N_("Correction for mortality"), N_("per year"), 6),
    "rate": Quantity(N_("Rate of onset"), N_("per year"), 6),
    "probability": Quantity(N_("Probability of onset"), decimals=4),
    "negative": Quantity(N_("Negative rate"), kind=Kind.TRUTH),
}

STEPS = (
    Step(
        N_(
            "Take prevalence by age as constant in time, so that each age group shows a cohort "
            "passing from its lower bound a to its upper bound b. Interpolate the prevalence at "
            "both between the midpoints of the groups."
        ),
        "π₁ = π(a), π₂ = π(b)",
        when={"censuses": 1},
    ),
    Step(
        N_(
            "Follow each age group of {compared_1} from its midpoint a for {years_between} years. "
            "Interpolate its prevalence in {compared_2} between the midpoints of that census."
        ),
        "b = a + t, π₂ = π(b)",
    ),
    Step(
        N_(
            "Disabled persons die at {mortality_ratio} times the rate of the others, which hides "
            "some onsets. Estimate these from the life table's death rate m and the mean p of "
            "the two prevalences."
        ),
        "c = p · (R − 1) · m / [1 + p · (R − 1)], m = [l(a) − l(b)] / [T(a) − T(b)]",
        when={"corrected": True},
    ),
    Step(
        N_(
            "The rate is the yearly fall of the proportion free, on a logarithmic scale, plus "
            "any correction c for mortality."
        ),
        "i = ln[(1 − π₁) / (1 − π₂)] / (b − a) + c",
    ),
    Step(
        N_("The probability is that of onset between the two ages, were nobody to die."),
        "1 − exp[−i · (b − a)]",
    ),
)

METHOD = Method(
    id="disability-incidence",
    family=FAMILY,
    title=N_("Incidence of disability"),
    question=N_("At what rate do people of each age become disabled?"),
    citations=(
        f"{ARRIAGA_CENSUS_DATA}.",
        "Brinks, R., and S. Landwehr (2015). A new relation between prevalence and incidence of "
        "a chronic disease. Mathematical Medicine and Biology 32(4), 425-435.",
    ),
    assumptions=(
        N_("The rates are net of recovery, so they understate onset where people recover."),
        N_("With one census, prevalence by age has not been changing."),
        N_("With two censuses, both ask the same question and cover the same population."),
        N_("Migration does not depend on disability, and one mortality ratio holds at all ages."),
    ),
    departures=(
        N_(
            "Arriaga's figure is the difference between two prevalences, which is given too. The "
            "rate turns it into onsets per year among those at risk, so that spans compare."
        ),
        N_(
            "Arriaga reaches exact ages by interpolating cumulated prevalences. Here prevalence "
            "itself is interpolated, on a straight line between the midpoints of the groups."
        ),
        N_(
            "Arriaga warns that the deaths of disabled persons hide onsets. The correction for "
            "them comes from the equation of Brinks and Landwehr."
        ),
    ),
    inputs={"data": PREVALENCE, "life_table": PERIOD_LIFE_TABLE},
    options=IncidenceOptions,
    compute=disability_incidence,
    summary={
        "negative_rates": Quantity(N_("Negative rates in the table"), decimals=0, kind=Kind.WHOLE)
    },
    tables={
        "incidence": Table(
            N_("Rates of onset by age"),
            INCIDENCE,
            N_(
                "Rates are per person-year lived without disability. A group is left out where "
                "its prevalence at either age would have to be extrapolated."
            ),
        )
    },
    headlines=(
        Headline(
            ("highest_per_1000",),
            N_(
                "The rate of onset of “{first_state}” is highest between ages {highest_from} and "
                "{highest_to}: {highest_per_1000:.2f} per 1,000 person-years free of it."
            ),
            details={"highest_per_1000": Quantity(N_("Highest rate of onset"), N_("per 1,000"))},
        ),
    ),
    steps=STEPS,
    charts=(
        Chart(
            N_("Rates of onset by age"),
            "incidence",
            (Series("rate", mark=Mark.STEPS),),
            N_("Onsets per person-year"),
            x_label=N_("Age (at the first census, if there are two)"),
            split="state",
        ),
    ),
    uses={
        "incidence": (
            Use(
                "data",
                ("multiple-decrement",),
                {"kind": "rates", "mortality_ratio": "{mortality_ratio}"},
            ),
        )
    },
    intervals=Intervals(
        (),
        {"incidence": ("rate", "probability")},
        N_(
            "The highest rate has no limits of its own, because picking the highest of several "
            "uncertain rates overstates it. Read the limits of each rate in the table. Two "
            "populations that are compared are drawn independently."
        ),
    ),
    example=MEXICO_2020,
)
