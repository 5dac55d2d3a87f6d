"""The declaration of `health-decomposition`."""

from methods.core.charts import Chart, Mark, Series
from methods.core.declaration import Example, Headline, Method, Step
from methods.core.language import N_
from methods.core.outputs import AGE, BY_AGE, YEARS, Kind, Quantity, Table
from methods.core.resampling.declaration import Intervals
from methods.disability import FAMILY
from methods.disability.decomposition.compute import DecompositionOptions, health_decomposition
from methods.disability.outputs import STATE
from methods.disability.prevalence import PREVALENCE
from methods.disability.sullivan import method as sullivan
from methods.life_tables.given import LIFE_TABLE

KEYS = {
    "state": STATE,
    "measure": Quantity(
        N_("Measure"),
        kind=Kind.TEXT,
        words={"dfle": N_("Years free of disability"), "dle": N_("Years with disability")},
    ),
}
EFFECTS = {
    "mortality_effect": Quantity(N_("Mortality effect"), YEARS, 3),
    "disability_effect": Quantity(N_("Disability effect"), YEARS, 3),
}
TOTALS = {
    **KEYS,
    "age": AGE,
    "value_1": Quantity(N_("Expectancy of the first population"), YEARS, 3),
    "value_2": Quantity(N_("Expectancy of the second population"), YEARS, 3),
    "difference": Quantity(N_("Difference"), YEARS, 3),
    **EFFECTS,
}
CONTRIBUTIONS = {
    **KEYS,
    **BY_AGE,
    **EFFECTS,
    "contribution": Quantity(N_("Both effects"), YEARS, 3),
    "mortality_effect_lived": Quantity(N_("Mortality effect, where it is lived"), YEARS, 3),
}
SIGNS = N_("A positive figure means more years in the second population.")

CHARTS = (
    Chart(
        N_("Effects by age"),
        "by_age",
        tuple(Series(effect, mark=Mark.BARS) for effect in EFFECTS),
        N_("Years, second less first"),
        stacked=True,
        panels="measure",
        first="state",
    ),
)

MORTALITY_STEP = N_(
    "Mortality changes the years P lived in a group by each person who enters it, and adds K. "
    "Over all ages, its effect is {mortality_effect:.3f} years."
)
DISABILITY_STEP = N_(
    "Disability changes the share w of the years that count. "
    "Over all ages, its effect is {disability_effect:.3f} years."
)
STEPS = (
    Step(
        N_(
            "Set both populations on the same age groups, with one survivor at age {age}. "
            "Population 1 is “{compared_1}”, 2 is “{compared_2}”, and Δ is 2 less 1."
        ),
        "P = L(x) / l(x), p = l(x+n) / l(x)",
    ),
    Step(
        N_(
            "Find each one's health expectancy h. The share w of the years that count is 1 − π "
            "for the years free of disability, and π for those with it. Free of “{state}”, "
            "h is {value_1:.3f} and {value_2:.3f} years."
        ),
        "h(x) = Σ w(y) · L(y) / l(x), y ≥ x",
    ),
    Step(
        N_("Find the years K that the extra survivors of each group go on to live at older ages."),
        "K = ½ [l₂ · h₁(x+n) + l₁ · h₂(x+n)] · Δp",
    ),
    Step(MORTALITY_STEP, "½ (l₂ · w₁ + l₁ · w₂) · ΔP + K", when={"variant": "nusselder"}),
    Step(MORTALITY_STEP, "¼ (l₁ + l₂) · (w₁ + w₂) · ΔP + K", when={"variant": "andreev"}),
    Step(DISABILITY_STEP, "½ (L₁ + L₂) · Δw", when={"variant": "nusselder"}),
    Step(DISABILITY_STEP, "¼ (l₁ + l₂) · (P₁ + P₂) · Δw", when={"variant": "andreev"}),
    Step(
        N_(
            "The mortality effect belongs to the age at which the death rates differ. The last "
            "column shows instead the age at which the years gained or lost are lived. Its "
            "total is the mortality effect of Nusselder and Looman."
        ),
        "½ (w₁ + w₂) · ΔL",
    ),
)

METHOD = Method(
    id="health-decomposition",
    family=FAMILY,
    title=N_("Decomposition of a difference in health expectancy"),
    question=N_(
        "How much of a gap in health expectancy is due to mortality, and how much to disability?"
    ),
    citations=(
        "Nusselder, W. J. and C. W. N. Looman (2004). Decomposition of differences in health "
        "expectancy by cause. Demography 41(2), 315-334.",
        "Andreev, E. M., V. M. Shkolnikov and A. Z. Begun (2002). Algorithm for decomposition of "
        "differences between aggregate demographic measures and its application to life "
        "expectancies, healthy life expectancies, parity-progression ratios and total fertility "
        "rates. Demographic Research 7(14), 499-522.",
    ),
    assumptions=(
        *sullivan.METHOD.assumptions,
        N_(
            "The split is an account, not a finding of causes: prevalence itself depends on "
            "past onset, recovery and mortality."
        ),
    ),
    departures=(
        N_(
            "The effects are split by age, not by cause of death or of disability. The formulas "
            "are checked against stepwise replacement, not against the tables of the two papers."
        ),
    ),
    inputs={"data": PREVALENCE, "life_table": LIFE_TABLE},
    options=DecompositionOptions,
    compute=health_decomposition,
    summary=TOTALS,
    tables={
        "totals": Table(N_("The difference and its two parts"), TOTALS, SIGNS),
        "by_age": Table(N_("Effects of mortality and disability by age"), CONTRIBUTIONS, SIGNS),
    },
    headlines=(
        Headline(
            ("difference", "mortality_effect", "disability_effect"),
            N_(
                "At age {age}, the years to be lived free of “{state}” are {value_1:.3f} for "
                "“{compared_1}” and {value_2:.3f} for “{compared_2}”. Of the difference, "
                "{mortality_effect:+z.3f} comes from mortality and {disability_effect:+z.3f} "
                "from disability."
            ),
        ),
    ),
    steps=STEPS,
    charts=CHARTS,
    intervals=Intervals(
        ("value_1", "value_2", "difference", "mortality_effect", "disability_effect"),
        {
            "totals": ("difference", "mortality_effect", "disability_effect"),
            "by_age": ("contribution",),
        },
        N_("Two populations that are compared are drawn independently."),
    ),
    example=Example(
        N_("United States, women, 1970 and 1990"),
        N_(
            "The example of van Raalte, A. A. and M. R. Nepomuceno (2020), with life tables made "
            "from its death rates."
        ),
        {
            "data": "united-states-1970-1990-women/prevalence.csv",
            "life_table": "united-states-1970-1990-women/life_table.csv",
        },
        {"compare": "year"},
    ),
)
