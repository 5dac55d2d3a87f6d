"""The declaration of `logit-life-table`."""

from methods.citations import CELADE, MANUAL_X
from methods.core.charts import Chart, Mark, Series
from methods.core.declaration import Example, Headline, Method, Step
from methods.core.language import N_
from methods.core.outputs import AGE, Kind, Quantity, Table
from methods.core.resampling.declaration import NoIntervals
from methods.life_tables.outputs import COLUMNS, SUMMARY, USES
from methods.mortality import FAMILY
from methods.mortality.earlier_results import CHILD_MORTALITY
from methods.mortality.logit.compute import fit_life_table
from methods.mortality.logit.options import LogitOptions
from methods.mortality.logit.outputs import (
    LINE,
    POINT,
    Q_RATIO,
    SPREAD,
    STANDARDS_DEPARTURE,
    line_charts,
)
from methods.mortality.logit.points import POINTS
from methods.mortality.logit.standards import NAMES, STANDARD

STEPS = (
    Step(
        N_("Work with the logits of survivorship. The standard, Ys, is: {standard_name!t}."),
        "Y(x) = ½ ln[(1 − l(x)) / l(x)]",
    ),
    Step(N_("Take the line as given: α = {alpha:.4f} and β = {beta:.4f}."), when={"rule": "alpha"}),
    Step(
        N_(
            "Draw the line of the given slope, {beta:.4f}, through the point at age "
            "{anchor_age}. Its level is {alpha:.4f}."
        ),
        "α = Y(a) − β · Ys(a)",
        {"rule": "beta"},
    ),
    Step(
        N_(
            "Average the slopes from the point at age {anchor_age} to those in the fit, of which "
            "there are {points_fitted}. That gives β = {beta:.4f}, and so α = {alpha:.4f}."
        ),
        "B(x) = (Y(x) − Y(a)) / (Ys(x) − Ys(a));  α = Y(a) − β · Ys(a)",
        {"rule": "anchored"},
    ),
    Step(
        N_(
            "Regress the logits of the {points_fitted} points in the fit on the standard's: "
            "α = {alpha:.4f} and β = {beta:.4f}."
        ),
        "Y(x) = α + β · Ys(x)",
        {"rule": "least-squares"},
    ),
    Step(
        N_(
            "Join the means of the younger and the older half of the {points_fitted} points in "
            "the fit: α = {alpha:.4f} and β = {beta:.4f}."
        ),
        "β = (Ȳ₂ − Ȳ₁) / (Ȳs₂ − Ȳs₁)",
        {"rule": "group-means"},
    ),
    Step(
        N_(
            "Read the survivors at every age off the line. Infants who die live {f0} of a year, "
            "and others who die live half of their age group."
        ),
        "l(x) = 1 / (1 + exp[2 (α + β · Ys(x))]);  L(x) = n · l(x + n) + a(x) · d(x)",
    ),
    Step(
        N_("Estimate life expectancy in the open group from the share who reach it."),
        "e(85) = max(6.22 − 0.1167 / l(85), 3)",
        {"closed_at": 85},
    ),
    Step(
        N_("Estimate life expectancy in the open group from the share who reach it."),
        "e(80) = 3.725 + 6.25 · l(80)",
        {"closed_at": 80},
    ),
    Step(
        N_(
            "With {closing_ex:.2f} years left at age {open_age:.0f}, life expectancy at birth "
            "is {e0:.2f} years."
        ),
        "e(0) = Σ L(x) / l(0)",
    ),
)

METHOD = Method(
    id="logit-life-table",
    family=FAMILY,
    title=N_("Logit life table"),
    question=N_("Given survivorship to a few ages, what is the whole life table?"),
    citations=(
        f"{CELADE}, chapters II.1.1, II.3 and III, and annex III, after Brass.",
        f"{MANUAL_X}.",
    ),
    assumptions=(
        N_(
            "The standard has the right age pattern. For Panama, the choice of standard moves "
            "life expectancy at birth by up to 4.4 years."
        ),
        N_("All the points describe one period."),
    ),
    departures=(
        N_(
            "CELADE's rule for life expectancy at 85 is illegible in the copy used. It was "
            "recovered from the printed tables, of which 17 of 18 follow it. The floor of 3 "
            "years is not CELADE's."
        ),
        N_(
            "CELADE's chosen table for men has 43,910 for 41,410 years lived at ages 40-44, so "
            "its life expectancy is 63.99 and not 64.24. Its West tables are closed with a rule "
            "meant for another radix, which takes up to 0.2 years off."
        ),
        STANDARDS_DEPARTURE,
    ),
    inputs={"data": POINTS, "child_mortality": CHILD_MORTALITY, "standard": STANDARD},
    options=LogitOptions,
    labels=("sex",),
    compute=fit_life_table,
    summary={
        **LINE,
        "r_squared": Quantity(N_("R² of the line"), decimals=4),
        **SUMMARY,
        "q_ratio": Q_RATIO,
        **SPREAD,
    },
    tables={
        "life_table": Table(N_("Life table"), COLUMNS),
        "points": Table(
            N_("Points and the line"),
            {"age": AGE, **POINT, "fitted_lx": Quantity(N_("Fitted share surviving"), decimals=4)},
        ),
        "standards": Table(
            N_("The standards compared"),
            {
                "standard": Quantity(N_("Standard life table"), kind=Kind.TEXT, words=NAMES),
                "q0_1": SUMMARY["q0_1"],
                "q1_5": SUMMARY["q1_5"],
                "q_ratio": Q_RATIO,
                "beta": Quantity(N_("Mean slope"), decimals=4),
                **SPREAD,
            },
            N_(
                "The probabilities are the standard's own. Prefer a standard whose ratio is near "
                "the country's, known from other sources, and whose slopes are near 1 and "
                "vary least."
            ),
        ),
    },
    headlines=(
        Headline(
            ("e0", "alpha", "beta"),
            N_(
                "In this table a newborn would live {e0:.2f} years on average. The standard is: "
                "{standard_name!t}."
            ),
        ),
    ),
    steps=STEPS,
    charts=(
        *line_charts("points"),
        Chart(N_("Survivors by age"), "life_table", (Series("lx"),), N_("Survivors")),
        Chart(
            N_("Probability of dying in each age group"),
            "life_table",
            (Series("qx", mark=Mark.STEPS),),
            N_("Probability (log scale)"),
            log_y=True,
        ),
    ),
    uses=USES,
    intervals=NoIntervals(
        N_(
            "Its points of survivorship are themselves estimates, and their errors depend on "
            "one another. Ask for replicates in the method that made them, or in "
            "survey-life-tables, which goes from the counts to the life table."
        )
    ),
    example=Example(
        N_("Women in Panama, 1976"),
        f"{CELADE}, cuadros 7 and 15.",
        {"data": "panama-1976-adults/survivorship_women.csv"},
        {"standard": "mexico-1950"},
    ),
)
