"""The declaration of `life-expectancy-decomposition`."""

from methods.citations import ARRIAGA_1984, PRESTON
from methods.core.charts import Chart, Mark, Series
from methods.core.declaration import Headline, Method, Step
from methods.core.language import N_
from methods.core.outputs import BY_AGE, YEARS, Quantity, Table
from methods.core.resampling.declaration import Intervals
from methods.life_tables import FAMILY
from methods.life_tables.causes import CAUSE, CAUSES, NO_LIMITS_BY_CAUSE
from methods.life_tables.decomposition.compute import DecompositionOptions, decomposition
from methods.life_tables.examples import INDIA_AND_CHINA
from methods.life_tables.given import STUDIED_LIFE_TABLE
from methods.life_tables.shares import SHARE

CONTRIBUTION = Quantity(N_("Contribution"), YEARS, 3)
SIGNS = N_("A positive contribution favours the second population, a negative one the first.")

TABLES = {
    "by_age": Table(
        N_("Contributions by age"),
        {
            **BY_AGE,
            "direct": Quantity(N_("Direct effect"), YEARS, 3),
            "indirect": Quantity(N_("Indirect effect"), YEARS, 3),
            "interaction": Quantity(N_("Interaction"), YEARS, 3),
            "contribution": CONTRIBUTION,
            "share": SHARE,
        },
        SIGNS,
    ),
    "by_age_cause": Table(
        N_("Contributions by age and cause"),
        {**BY_AGE, "cause": CAUSE, "contribution": CONTRIBUTION},
    ),
    "by_cause": Table(
        N_("Contributions by cause"),
        {"cause": CAUSE, "contribution": CONTRIBUTION, "share": SHARE},
    ),
}

BARS = (Series("contribution", mark=Mark.BARS),)
AXIS = N_("Years, second population less first")
CHARTS = (
    Chart(TABLES["by_age"].title, "by_age", BARS, AXIS),
    Chart(TABLES["by_age_cause"].title, "by_age_cause", BARS, AXIS, stacked=True, split="cause"),
    Chart(TABLES["by_cause"].title, "by_cause", BARS, AXIS, x="cause"),
)

STEPS = (
    Step(N_("Population 1 is “{compared_1}” and 2 is “{compared_2}”. Start at u = {start_age}.")),
    Step(N_("Count only the years lived before age {upper_age}, in every life expectancy below.")),
    Step(
        N_("The direct effect is the change in the years lived within the age group itself."),
        "l₁(x) / l₁(u) · [L₂(x) / l₂(x) − L₁(x) / l₁(x)]",
    ),
    Step(
        N_("The change also adds survivors S at the end of the group, or takes them away."),
        "S = [l₁(x) · l₂(x+n) / l₂(x) − l₁(x+n)] / l₁(u)",
    ),
    Step(
        N_(
            "The indirect effect is the years that they would live at the first population's "
            "mortality. The interaction is what the second's adds to those years."
        ),
        "S · e₁(x+n);  S · [e₂(x+n) − e₁(x+n)]",
    ),
    Step(
        N_(
            "The three effects make the group's contribution Δ, and the contributions add up to "
            "the difference of {difference:.3f} years. The largest is {largest:.3f}, at ages "
            "{largest_group}."
        )
    ),
    Step(
        N_("Split each contribution by the change in each cause's rate. R is its share of deaths."),
        "Δ(x, i) = Δ(x) · (R₂ · m₂ − R₁ · m₁) / (m₂ − m₁)",
        when={"has_causes": True},
    ),
    Step(
        N_("Where the two rates are within 1% of each other, use a linear approximation instead."),
        "Δ(x, i) = s · (R₂ · m₂ − R₁ · m₁) + [Δ(x) − s · (m₂ − m₁)] · (R₁ + R₂) / 2;  "
        "s = −L₁(x) / l₁(u) · [e₂(x) + e₂(x+n)] / 2",
        when={"has_causes": True},
    ),
    Step(
        N_("Repeat with the two populations exchanged. Every figure shown is the mean of the two."),
        "(Δ₁₂ − Δ₂₁) / 2",
        when={"symmetric": True},
    ),
)

METHOD = Method(
    id="life-expectancy-decomposition",
    family=FAMILY,
    title=N_("Decomposition of a difference in life expectancy"),
    question=N_("Which ages and causes of death explain the gap between two life expectancies?"),
    citations=(
        f"{ARRIAGA_1984}.",
        f"{PRESTON}, boxes 3.4 and 4.3.",
        "Ponnapalli, K. M. (2005). A comparison of different methods for decomposition of changes "
        "in expectation of life at birth and differentials in life expectancy at birth. "
        "Demographic Research 12, 141-172.",
    ),
    assumptions=(
        N_("Unless symmetric is set, the contributions depend on which population comes first."),
        N_(
            "Causes are classified alike in both populations. Within an age group, each "
            "contributes in proportion to the change in its death rate."
        ),
    ),
    departures=(
        N_(
            "Arriaga's split by cause divides by the difference between two death rates. Where "
            "they are within 1% of each other, a linear approximation replaces it. That rule is "
            "this application's own, and the causes still add up to the group's contribution."
        ),
        N_("Preston and others report the indirect effect and the interaction as one figure."),
    ),
    inputs={"life_table": STUDIED_LIFE_TABLE, "causes": CAUSES},
    options=DecompositionOptions,
    compute=decomposition,
    summary={
        "ex_1": Quantity(N_("Years to be lived, first population"), YEARS),
        "ex_2": Quantity(N_("Years to be lived, second population"), YEARS),
        "difference": Quantity(N_("Difference"), YEARS),
    },
    tables=TABLES,
    headlines=(
        Headline(
            ("ex_1", "ex_2", "difference"),
            N_(
                "Between ages {start_age} and {upper_age}, the years lived are {ex_1:.2f} for "
                "“{compared_1}” and {ex_2:.2f} for “{compared_2}”. The largest contribution, "
                "{largest:.2f} years, is that of ages {largest_group}."
            ),
        ),
        Headline(
            ("ex_1", "ex_2", "difference"),
            N_(
                "Life expectancy at age {start_age} is {ex_1:.2f} years for “{compared_1}” and "
                "{ex_2:.2f} for “{compared_2}”. The largest contribution, {largest:.2f} years, "
                "is that of ages {largest_group}."
            ),
        ),
    ),
    steps=STEPS,
    charts=CHARTS,
    intervals=Intervals(
        ("ex_1", "ex_2", "difference"),
        {"by_age": ("contribution",)},
        NO_LIMITS_BY_CAUSE,
    ),
    example=INDIA_AND_CHINA,
)
