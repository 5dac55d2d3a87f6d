"""The declaration of `nuptiality-projection`."""

from dataclasses import replace

from methods.citations import COALE_1971, MINA
from methods.core.charts import Chart, Mark, Series
from methods.core.declaration import Example, Headline, Method, Step
from methods.core.language import N_
from methods.core.outputs import BY_AGE, YEARS, Kind, Quantity, Table
from methods.core.resampling.declaration import NoIntervals
from methods.nuptiality import FAMILY, schedule
from methods.nuptiality.projection.compute import ProjectionOptions, project
from methods.nuptiality.projection.data import SERIES

YEAR = Quantity(N_("Year"), kind=Kind.TEXT)
BASIS = Quantity(
    N_("Basis"), kind=Kind.TEXT, words={"given": N_("Given"), "projected": N_("Projected")}
)
FIGURES = {
    "a0": schedule.A0,
    "k": schedule.K,
    "c": schedule.C,
    "marriage_age": schedule.MARRIAGE_AGE,
    "smam": Quantity(N_("Singulate mean age at marriage"), YEARS),
}


def _over_time(key: str, y_label: str) -> Chart:
    series = (Series(key, mark=Mark.POINTS),)
    return Chart(
        FIGURES[key].label, "series", series, y_label, x="date", split="basis", from_zero=False
    )


STEPS = (
    Step(
        N_(
            "Fit a straight line through the years {years} to each of a0, ln k and logit c. "
            "Each year a0 changes by {a0_slope:.4f}, and ln k by {log_k_slope:.5f}."
        ),
        "y = a0,  ln k,  ln(c / (1 − c));  c ≤ 0.999",
        when={"trend": "linear"},
    ),
    Step(
        N_("Move along each slope from the latest year, T, and transform back."),
        "y(t) = y(T) + β · (t − T)",
        when={"trend": "linear", "anchor": "last"},
    ),
    Step(
        N_("Read each fitted line at the years asked for, and transform back."),
        "y(t) = α + β · t",
        when={"trend": "linear", "anchor": "fit"},
    ),
    Step(N_("Keep the parameters of the latest year as they are."), when={"trend": "constant"}),
    Step(
        N_("Read each year's nuptiality table from the standard proportions ever married, G."),
        "F(a) = c · G((a − a0) / k),  μ = a0 + 11.36 · k",
    ),
    Step(
        N_(
            "Average the schedule over the groups 10-14 to 50-54 for the proportions single, and "
            "take from them the singulate mean age at marriage, to age 50."
        ),
        "S(a) = 1 − c · k · [Z((a + 5 − a0) / k) − Z((a − a0) / k)] / 5",
    ),
)

METHOD = Method(
    id="nuptiality-projection",
    family=FAMILY,
    title=N_("Nuptiality projection"),
    question=N_("How would people marry in future, if the trend in Coale's parameters went on?"),
    citations=(f"{COALE_1971}.", f"{MINA}."),
    assumptions=(
        N_("The result is a scenario, not a forecast, and has no error bounds."),
        N_("The rows are comparable: all for dates or all for cohorts, with one idea of marriage."),
        schedule.STANDARD_SHAPE,
        schedule.NO_SELECTION,
    ),
    departures=(
        N_(
            "Mina proposes projecting the three parameters, but gives no procedure and no "
            "figures. The steps are this application's own."
        ),
    ),
    inputs={"data": SERIES},
    options=ProjectionOptions,
    compute=project,
    summary={
        "a0_slope": Quantity(N_("Yearly change in a0"), YEARS, 4),
        "log_k_slope": Quantity(N_("Yearly change in ln k"), decimals=5),
        "logit_c_slope": Quantity(N_("Yearly change in logit c"), decimals=5),
    },
    tables={
        "parameters": Table(N_("Projected parameters"), {"year": YEAR, **FIGURES}),
        "proportions_single": Table(
            N_("Projected proportions single"),
            {
                "year": YEAR,
                **BY_AGE,
                "proportion_single": Quantity(N_("Proportion single"), decimals=4),
            },
        ),
        "nuptiality_table": replace(
            schedule.NUPTIALITY_TABLE, columns={"year": YEAR, **schedule.NUPTIALITY_TABLE.columns}
        ),
        # `date` is the year as a number, so that charts space the years truly.
        "series": Table(
            N_("The projection beside the past"), {"basis": BASIS, "date": YEAR, **FIGURES}
        ),
    },
    headlines=(
        Headline(
            ("marriage_age", "c"),
            N_(
                "In this scenario for {year}, {c:.1%} ever marry, at {marriage_age:.2f} on "
                "average. It is not a forecast."
            ),
            table="parameters",
        ),
        Headline(
            ("marriage_age",),
            N_(
                "In this scenario for {year}, those who marry do so at {marriage_age:.2f} on "
                "average. It is not a forecast."
            ),
            table="parameters",
        ),
    ),
    steps=STEPS,
    charts=(
        _over_time("marriage_age", N_("Age")),
        _over_time("c", N_("Proportion")),
        _over_time("a0", N_("Age")),
        _over_time("k", "k"),
        *schedule.table_charts(split="year"),
    ),
    intervals=NoIntervals(
        N_(
            "It extends fitted parameters, not counts, and the doubt about a projection lies in "
            "its trend rather than in sampling. Compare several trends instead."
        )
    ),
    example=Example(
        N_("A synthetic series, 1970 to 2000"),
        N_("Synthetic figures, which describe no real population."),
        {"data": "synthetic-nuptiality/parameters.csv"},
        options={"target_years": [2010, 2020]},
    ),
)
