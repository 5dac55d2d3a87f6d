"""The declaration of `life-table`."""

from methods.citations import PRESTON, UNITED_NATIONS_1982
from methods.core.common import LOWER_LIMIT, STANDARD_ERROR, UPPER_LIMIT
from methods.core.declaration import Example, Headline, Method, Step
from methods.core.language import N_
from methods.core.outputs import YEARS, Quantity, Table
from methods.life_tables import FAMILY, outputs
from methods.life_tables.outputs import INTERVALS
from methods.life_tables.period.compute import life_table
from methods.life_tables.period.data import MORTALITY
from methods.life_tables.period.options import LifeTableOptions

STEPS = (
    Step(
        N_("Divide the deaths D by the population P, the years t and the completeness c."),
        "m(x) = D(x) / [P(x) · t · c]",
        when={"given": "deaths"},
    ),
    Step(
        N_("Turn the survivors into probabilities of dying."),
        "q(x) = 1 − l(x+n) / l(x)",
        when={"given": "lx"},
    ),
    Step(N_("Infants who die live {a0:.3f} years on average: the separation factor at age 0.")),
    Step(
        N_(
            "In five-year groups from age 15, the separation factor comes from Greville's "
            "formula. In other groups from age 5 it is half the width. A cell of ax replaces it."
        ),
        "a(x) = 2.5 − (25/12) · [m(x) − ln(m(x+5) / m(x−5)) / 10]",
        when={"ax_rule": "greville"},
    ),
    Step(
        N_("From age 5, the separation factor is half the width. A cell of ax replaces it."),
        "a(x) = n / 2",
        when={"ax_rule": "midpoint"},
    ),
    Step(
        N_("The separation factor ties each rate to its probability of dying."),
        "q(x) = n · m(x) / [1 + (n − a(x)) · m(x)]",
    ),
    Step(
        N_("Follow {radix:,.12g} persons from the first age, and count the years that they live."),
        "l(x+n) = l(x) · [1 − q(x)];  L(x) = n · l(x+n) + a(x) · d(x)",
    ),
    Step(
        N_("The open group's own rate gives it {last_ex:.2f} more years from age {last_age}."),
        "L(ω) = l(ω) / m(ω)",
        when={"closed_by": "rate"},
    ),
    Step(
        N_("The open group is given {last_ex:.2f} more years from age {last_age}."),
        "L(ω) = l(ω) · e(ω)",
        when={"closed_by": "given"},
    ),
    Step(
        N_(
            "Kannisto's model, fitted from age {fit_from} (α = {alpha:.3f}; β = {beta:.4f}) "
            "and carried to age 130, gives {last_ex:.2f} more years from age {last_age}."
        ),
        "ln[m / (1 − m)] = α + β · (x + n/2)",
        when={"closed_by": "kannisto"},
    ),
    Step(
        N_("Add up the years lived from each age on, and divide by the survivors."),
        "T(x) = Σ L(y), y ≥ x;  e(x) = T(x) / l(x)",
    ),
    Step(
        N_("The confidence limits come from Chiang's variance of each q."),
        "Var q(x) = q(x)² · [1 − q(x)] / D(x)",
        when={"given": "deaths", "replicates": None},
    ),
)

METHOD = Method(
    id="life-table",
    family=FAMILY,
    title=N_("Life table"),
    question=N_("How long do people live, at today's death rates?"),
    citations=(
        f"{PRESTON}, ch. 3.",
        f"{UNITED_NATIONS_1982}, p. 31.",
        "Chiang, C. L. (1968). Introduction to Stochastic Processes in Biostatistics. "
        "New York: Wiley.",
        "Silcocks, P. B. S., D. A. Jenner and R. Reza (2001). Life expectancy as a summary of "
        "mortality in a population. Journal of Epidemiology and Community Health 55, 38-43.",
        "Andreev, E. M. and W. W. Kingkade (2015). Average age at death in infancy and infant "
        "mortality level. Demographic Research 33, 363-390.",
    ),
    assumptions=(
        N_("The death rates of the period hold throughout a lifetime. The table is no forecast."),
        N_("Deaths and population cover the same people, and ages are stated correctly."),
        N_("Confidence limits measure chance variation in deaths, not errors of coverage or age."),
    ),
    departures=(
        N_(
            "To match MortPak, set f0_rule to coale-demeny; to match PAS, also set ax_rule to "
            "midpoint. To match Public Health England, set f0 to 0.1 and both a1_rule and "
            "ax_rule to midpoint."
        ),
        N_(
            "DemoTools always replaces the open group with an extrapolation, so it differs at "
            "the oldest ages. Here that happens only when closure is kannisto."
        ),
    ),
    inputs={"data": MORTALITY},
    options=LifeTableOptions,
    labels=("sex",),
    compute=life_table,
    summary={
        **outputs.SUMMARY,
        "e0_se": Quantity(N_("Standard error of life expectancy at birth"), YEARS, 3),
        "e0_lower": Quantity(N_("Lower limit of life expectancy at birth"), YEARS),
        "e0_upper": Quantity(N_("Upper limit of life expectancy at birth"), YEARS),
    },
    tables={
        "life_table": Table(
            N_("Life table"),
            {
                **outputs.COLUMNS,
                "ex_se": STANDARD_ERROR,
                "ex_lower": LOWER_LIMIT,
                "ex_upper": UPPER_LIMIT,
            },
        )
    },
    headlines=(
        Headline(
            ("e0",), N_("At these death rates, a newborn would live {e0:.2f} years on average.")
        ),
        Headline(
            ("ex",),
            N_("At these death rates, those aged {age} would live {ex:.2f} more years on average."),
            table="life_table",
        ),
    ),
    steps=STEPS,
    charts=outputs.CHARTS,
    uses=outputs.USES,
    intervals=INTERVALS,
    example=Example(
        N_("Austria, men, 1992"),
        f"{PRESTON}, box 3.1.",
        {"data": "austria-1992-men/deaths.csv"},
        {"sex": "male"},
    ),
)
