"""The parts of a declaration that orphanhood, widowhood and siblings share."""

from dataclasses import replace

import numpy as np

from methods.core.charts import Chart, Mark, Series
from methods.core.common import SEXES
from methods.core.declaration import Headline, Step
from methods.core.language import N_
from methods.core.outputs import BY_AGE, YEARS, Kind, Quantity, Table
from methods.core.resampling.declaration import Intervals
from methods.life_tables.outputs import SUMMARY as LIFE_TABLE_SUMMARY
from methods.mortality.logit.outputs import LINE, POINT, line_charts

BY_RESPONDENTS = {"sex": N_("{label} (respondents)")}

RELATIVES_SEX = Quantity(N_("Sex of the relatives"), kind=Kind.TEXT, words=SEXES)
BASE_AGE = Quantity(N_("Base age"), decimals=1, symbol="b")
PROPORTION = Quantity(N_("Proportion alive"), decimals=4)
INDEX = {
    name: Quantity(LIFE_TABLE_SUMMARY[name].label, decimals=4) for name in ("q15_60", "q15_50")
}

SUMMARY = {
    "relatives_sex": RELATIVES_SEX,
    **INDEX,
    **LINE,
    "l_base": Quantity(N_("Share surviving to the base age"), decimals=4),
}

TABLES = {
    "working": Table(
        N_("Relatives alive, by group of respondents"),
        {
            **BY_AGE,
            "duration": Quantity(
                N_("Years since the first union, from"), decimals=0, kind=Kind.WHOLE
            ),
            "reports": Quantity(N_("Relatives reported"), decimals=0),
            "proportion_alive": PROPORTION,
        },
    ),
    "survivorship": Table(
        N_("Survivorship of the relatives"),
        {
            "sex": RELATIVES_SEX,
            "age": Quantity(N_("Age of the relatives"), decimals=0, kind=Kind.WHOLE, symbol="x"),
            "estimate_n": Quantity(N_("Estimate"), decimals=0, kind=Kind.WHOLE, symbol="n"),
            "base_age": BASE_AGE,
            "years_exposed": Quantity(N_("Years of exposure"), YEARS, 1, symbol="E"),
            "proportion_alive": PROPORTION,
            "weight": Quantity(N_("Weight of the younger group"), decimals=4, symbol="W"),
            "ratio": Quantity(N_("Survivorship ratio"), decimals=4, symbol="l(x) / l(b)"),
            "years_before": Quantity(N_("Years before the survey"), decimals=1, symbol="T"),
            "reference_date": Quantity(N_("Calendar year"), decimals=1, thousands=False),
            "alpha": Quantity(N_("Level at a slope of 1"), decimals=4, symbol="α"),
            **INDEX,
            **POINT,
        },
    ),
}

_MEANS = (
    Headline(
        ("q15_60", "q15_50"),
        N_(
            "By the reports on {relatives!t}, {q15_60:.1%} of those aged 15 would die before 60. "
            "The estimates that can be dated refer to {fewest_years:.1f} to {most_years:.1f} "
            "years before the survey."
        ),
    ),
    Headline(
        ("q15_60", "q15_50"),
        N_("By the reports on {relatives!t}, {q15_60:.1%} of those aged 15 would die before 60."),
    ),
)
# A group's own label may be the respondents' sex, so the relatives' stands beside the figures.
HEADLINES = (
    *(replace(each, figures=(*each.figures, "relatives_sex")) for each in _MEANS),
    *_MEANS,
    Headline(
        ("ratio",),
        N_("There is no mean. The first estimate is of survival from age {base_age} to age {age}."),
        table="survivorship",
    ),
)

INTERVALS = Intervals(
    ("q15_60", "q15_50", "alpha", "beta"),
    {"survivorship": ("ratio", "q15_60", "lx")},
    N_("Survivorship to age 2 and ages that are given as figures are taken as exact."),
)

PROPORTION_STEP = Step(
    N_("Find the proportion of {relatives!t} alive in each five-year group, from x to x + 4."),
    "S(x) = alive / (alive + dead)",
)
STEPS = (
    Step(
        N_(
            "Turn each ratio p into a level of the standard, and so into a probability of dying "
            "between ages 15 and 60. The standard, Ys, is: {standard_name!t}."
        ),
        "α = ½ ln[(1 − p) / (p · exp(2 Ys(x)) − exp(2 Ys(b)))]",
    ),
    Step(N_("The probabilities for n from {fit_from_n} to {fit_to_n} average {q15_60:.4f}.")),
    Step(
        N_(
            "Draw a line through the survivorship to age 2, read l(b) off it, and give it the "
            "mean slope of the points p · l(b). Repeat until it settles: α = {alpha:.4f}, "
            "β = {beta:.4f} and l(b) = {l_base:.4f}."
        ),
        "B(x) = (Y(x) − Y(2)) / (Ys(x) − Ys(2));  α = Y(2) − β · Ys(2)",
    ),
)
DATING = N_(
    "Date each estimate, in years before the survey. Dates stop where they no longer go "
    "further back."
)

ASSUMPTIONS = (
    N_("Mortality has changed smoothly, and the standard has the right age pattern among adults."),
    N_(
        "For the link to childhood, survivorship to age 2 and the adult data describe one "
        "period, although the adult data are usually older."
    ),
    N_("There is no generalised HIV epidemic. No correction is made for one."),
)

_INDEX_SERIES = (
    Series(
        lambda rows: np.where(rows["in_fit"], 1000 * rows["q15_60"], np.nan),
        N_("In the fit"),
        Mark.POINTS,
    ),
    Series(
        lambda rows: np.where(rows["in_fit"], np.nan, 1000 * rows["q15_60"]),
        N_("Outside the fit"),
        Mark.POINTS,
    ),
)
_PER_THOUSAND = N_("Deaths before 60 per 1,000 aged 15")

CHARTS = (
    Chart(
        N_("Adult mortality over time"),
        "survivorship",
        _INDEX_SERIES,
        _PER_THOUSAND,
        x="reference_date",
    ),
    Chart(
        N_("Adult mortality before the survey"),
        "survivorship",
        _INDEX_SERIES,
        _PER_THOUSAND,
        x="years_before",
    ),
    *line_charts("survivorship"),
)
