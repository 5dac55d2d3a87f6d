"""The declaration of `child-mortality`."""

from methods.citations import CELADE, MANUAL_X
from methods.core.charts import Chart, Mark, Series
from methods.core.declaration import Example, Headline, Method, Use
from methods.core.language import N_, Qualified
from methods.core.outputs import BY_AGE, YEARS, Kind, Quantity, Table
from methods.core.resampling.declaration import Intervals
from methods.life_tables.outputs import SUMMARY
from methods.mortality import FAMILY
from methods.mortality.child.compute import child_mortality
from methods.mortality.child.options import ENTRIES, ChildOptions
from methods.mortality.child.reports import CHILDREN
from methods.mortality.child.steps import STEPS

MOTHERS = {**BY_AGE, "age": Quantity(N_("Age of mother"), decimals=0, kind=Kind.WHOLE)}
TIMES = {
    "years_before": Quantity(N_("Years before the survey"), YEARS, 1, symbol="t"),
    "reference_date": Quantity(N_("Reference date"), decimals=1, thousands=False),
}
INDICES = {
    **TIMES,
    "level": Quantity(N_("Model level")),
    "alpha": Quantity(N_("Logit level"), decimals=4, symbol="α"),
    "e0": Quantity(N_("Life expectancy in the model"), YEARS, 1),
    **{name: SUMMARY[name] for name in ("q0_1", "q1_5", "q0_5")},
    "l2": Quantity(N_("Proportion surviving to age 2"), decimals=4, symbol="l(2)"),
}
TREND = Table(
    N_("Mortality over time"),
    {
        **MOTHERS,
        "mothers": Quantity(
            N_("Group of mothers"),
            kind=Kind.TEXT,
            words={"teenage": N_("Teenage mothers (runs high)"), "adult": N_("Mothers aged 20+")},
        ),
        **INDICES,
    },
)
TREND_TITLES = {
    "q0_5": N_("Under-five mortality over time"),
    "q0_1": N_("Infant mortality over time"),
}
FIGURES = ("q0_1", "q0_5", "l2")

METHOD = Method(
    id="child-mortality",
    family=FAMILY,
    title=N_("Child mortality from children ever born and surviving"),
    question=N_(
        "How many children die before ages 1 and 5, where deaths are poorly registered but "
        "women were asked about their children?"
    ),
    citations=(
        "Brass, W. and others (1968). The Demography of Tropical Africa. Princeton University "
        "Press.",
        "Sullivan, J. M. (1972). Models for the estimation of the probability of dying between "
        "birth and exact ages of early childhood. Population Studies 26(1), 79-97.",
        f"{MANUAL_X}, chapter III.",
        "United Nations (1990). Step-by-Step Guide to the Estimation of Child Mortality. New York.",
        "Hill, K. (2013). Indirect estimation of child mortality. In Moultrie and others, Tools "
        "for Demographic Estimation. Paris: IUSSP.",
        "El-Badry, M. A. (1961). Failure of enumerators to make entries of zero. Journal of the "
        "American Statistical Association 56(296), 909-924.",
        f"{CELADE}, chapter I.",
    ),
    assumptions=(
        N_("Fertility has been constant."),
        N_(
            "Child mortality has been constant or changing steadily, with the age pattern of "
            "the chosen family."
        ),
        N_(
            "A child's risk depends neither on the mother's age nor on her survival. HIV breaks "
            "this, and makes the estimates too low."
        ),
        N_("Dead children are reported as fully as living ones."),
        N_("The life expectancy is only what the model implies. Adult mortality is not measured."),
    ),
    departures=(
        N_(
            "For boys in Panama, CELADE prints q(3) = 0.0711 where its own factors give 0.0701. "
            "Its adjusted l(2) of 0.9367 is therefore 0.9370 here."
        ),
        N_(
            "CELADE's reprint of Brass's table ends its P2/P3 with 0.421, 0.344 and 0.271. His "
            "fertility polynomial gives 0.387, 0.330 and 0.268, which are used here. This matters "
            "only below 0.441. The multipliers for ages 15-19 are only roughly confirmed."
        ),
        N_(
            "Sullivan's North, South and East regressions and Trussell's by duration of marriage "
            "are not offered, because their coefficients are unconfirmed. Use Trussell's by age "
            "of mother."
        ),
        N_(
            "The regressions for the East, Chilean, South Asian, Far Eastern and General families "
            "agree between other programs, but have not been checked against a worked example."
        ),
        N_(
            "The United Nations families come from their extension to single years of age. "
            "For life expectancies of 35 to 75, its probabilities differ by up to 0.002 from "
            "those of the method model-life-table."
        ),
    ),
    inputs={"data": CHILDREN},
    options=ChildOptions,
    compute=child_mortality,
    summary={
        "p1_p2": Quantity(ENTRIES["p1_p2"], decimals=4),
        "p2_p3": Quantity(ENTRIES["p2_p3"], decimals=4),
        "el_badry_beta": Quantity(N_("Share of women who truly gave no answer"), decimals=4),
        **INDICES,
    },
    tables={
        "estimates": Table(
            N_("Estimates by age of mother"),
            {
                **MOTHERS,
                "mean_parity": Quantity(N_("Mean parity"), decimals=3, symbol="P"),
                "proportion_dead": Quantity(
                    N_("Proportion of children dead"), decimals=4, symbol="D"
                ),
                "multiplier": Quantity(N_("Multiplier"), decimals=4, symbol="k"),
                "child_age": Quantity(N_("Age of child"), decimals=0, kind=Kind.WHOLE, symbol="x"),
                "q0_x": Quantity(N_("Probability of dying by age x"), decimals=4, symbol="q(x)"),
                "lx": Quantity(N_("Proportion surviving to age x"), decimals=4, symbol="l(x)"),
                **INDICES,
            },
            N_("Children of teenage mothers die more than others, so their estimate runs high."),
        ),
        **{f"by_{time}": TREND for time in TIMES},
    },
    headlines=(
        Headline(
            FIGURES,
            N_(
                "At the mortality of about {reference_date:.1f}, {q0_1:.1%} of children die before "
                "age 1 and {q0_5:.1%} before age 5."
            ),
        ),
        Headline(
            FIGURES,
            N_(
                "At the mortality of about {years_before:.1f} years before the survey, {q0_1:.1%} "
                "of children die before age 1 and {q0_5:.1%} before age 5."
            ),
        ),
        Headline(
            FIGURES,
            N_(
                "{q0_1:.1%} of children die before age 1 and {q0_5:.1%} before age 5. Without "
                "women aged 15-19 the estimate cannot be dated."
            ),
        ),
        Headline(
            ("p2_p3",),
            N_("No group in the summary gives a usable estimate of mortality. See the warnings."),
        ),
    ),
    steps=STEPS,
    charts=(
        *(
            Chart(
                title,
                f"by_{time}",
                (Series(index, mark=Mark.POINTS),),
                SUMMARY[index].label,
                x=time,
                split="mothers",
            )
            for time in TIMES
            for index, title in TREND_TITLES.items()
        ),
        Chart(
            N_("Children dead by age of mother"),
            "estimates",
            (Series("proportion_dead", mark=Mark.BARS),),
            N_("Proportion of children dead"),
        ),
    ),
    uses={"summary": (Use("child_mortality"),)},
    intervals=Intervals(
        ("level", "alpha", "e0", "q0_1", "q1_5", "q0_5", "l2", "p1_p2", "p2_p3"),
        {
            "estimates": ("q0_x", "q0_1", "q0_5"),
            "by_years_before": ("q0_1", "q0_5"),
            "by_reference_date": ("q0_1", "q0_5"),
        },
    ),
    example=Example(
        N_("Panama, 1976"),
        Qualified(N_("{figure}, table 49: Panama retrospective survey of 1976."), MANUAL_X),
        {"data": "panama-1976-children/children.csv"},
        {"survey_date": 1976.7},
        by=("sex",),
    ),
)
