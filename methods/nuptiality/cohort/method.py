"""The declaration of `coale-cohort`."""

from methods.citations import COALE_1971, MINA
from methods.core.charts import Chart, Mark, Series
from methods.core.declaration import Example, Headline, Method, Step, Use
from methods.core.inputs import SURVEY_COLUMNS, Column, Input
from methods.core.language import N_
from methods.core.outputs import AGE, YEARS, Quantity, Table
from methods.core.resampling.common import EACH_CELL
from methods.core.resampling.declaration import Intervals
from methods.nuptiality import FAMILY, schedule
from methods.nuptiality.cohort.compute import CohortOptions, coale_cohort

MARRIAGES = Input(
    N_("First marriages by age"),
    N_("The ever married of one birth cohort, by completed years of age at their first union."),
    columns=(Column("marriages", N_("First marriages"), count=True), *SURVEY_COLUMNS),
    needs=(("marriages",),),
    contiguous=False,
    template_rows=tuple(map(str, range(10, 50))),
    sampling=EACH_CELL,
)

COMPLETENESS = Quantity(N_("Share of eventual marriages in the data"), decimals=3, symbol="C")
LINE = {
    "completeness": COMPLETENESS,
    "intercept": Quantity(N_("Intercept"), decimals=4),
    "slope": Quantity(N_("Slope"), decimals=4),
    "r_squared": Quantity(N_("R squared"), decimals=4),
    "a0_plotted": Quantity(N_("a0 as plotted, one year too low"), YEARS),
    "k": schedule.K,
    "rmse": Quantity(N_("Root mean square error"), decimals=5),
}

STEPS = (
    Step(
        N_(
            "For each value of completeness, C, cumulate the marriages to each age from "
            "{min_age} to {max_age}, as a share of all that the cohort will make."
        ),
        "O(a) = C · Σ m(≤ a) / Σ m",
    ),
    Step(
        N_(
            "Find the age at which Coale's standard reaches each of those shares, and fit a "
            "straight line to these standard ages by least squares."
        ),
        "G(x) = O(a),  x ≈ α + β · a",
    ),
    Step(
        N_(
            "Keep the line whose shares come closest to the observed ones: that for "
            "C = {completeness}, with an error of {rmse:.4f}. Its k is {k:.3f}."
        ),
        "RMSE = √ mean (G(α + β · a) − O(a))²,  k = 1 / β",
    ),
    Step(
        N_(
            "The line crosses zero at {a0_plotted:.2f}. It plots at age a the marriages made up "
            "to the end of that age, so marriages begin one year later, at {a0:.2f}."
        ),
        "a0 = −α / β + 1",
    ),
    Step(
        N_(
            "Build the nuptiality table from the line, for those who ever marry. Up to age "
            "{upper_age} its mean age is {marriage_age:.2f}; that of the reported ages is "
            "{observed_marriage_age:.2f}."
        ),
        "F(a) = G(α + β · (a − 1))",
    ),
)

METHOD = Method(
    id="coale-cohort",
    family=FAMILY,
    title=N_("Cohort nuptiality table by regression (Coale)"),
    question=N_(
        "At what ages did one birth cohort first marry, once its reported ages are smoothed? "
        "The maximum likelihood fit is the sounder one for the same data."
    ),
    citations=(f"{COALE_1971}.", f"{MINA}."),
    assumptions=(
        schedule.NO_SELECTION,
        schedule.STANDARD_SHAPE,
        N_(
            "Completeness, which Mina calls C, is the share of the cohort's eventual marriages "
            "that the data hold. It is not the proportion who ever marry, the c of the other "
            "methods: data on the ever married cannot show that."
        ),
        N_(
            "As in Mina, marriages up to the end of an age are plotted at its start, so the "
            "plotted a0 is one year too low. Use a0, which adds that year, to compare with other "
            "methods or to project."
        ),
    ),
    departures=(
        N_(
            "Mina chooses among the lines by eye. Here the least root mean square error chooses, "
            "and it picks the same line for the Mexican cohort of 1936."
        ),
        N_(
            "Mina's standard ages hold rounding and slips, so the printed slopes are 1.4900, "
            "1.1786 and 1.0109 where exact work gives 1.4826, 1.1794 and 1.0161."
        ),
        N_(
            "As in Mina, the age below the first marriage is a point at standard age 0, which "
            "pulls a0 slightly down. Set min_age to the first age with marriages to leave it out."
        ),
        N_(
            "Mina prints a mean age of 19.08, but the printed table gives 18.82. So does this "
            "method with an upper age of 29; carried to 50, it gives 19.83."
        ),
    ),
    inputs={"data": MARRIAGES},
    options=CohortOptions,
    compute=coale_cohort,
    summary={
        **LINE,
        "a0": schedule.A0,
        "marriage_age": schedule.MARRIAGE_AGE,
        "observed_marriage_age": Quantity(N_("Mean of the reported ages"), YEARS),
    },
    tables={
        "candidates": Table(N_("The line for each value of completeness"), LINE),
        "working": Table(
            N_("The points of each line"),
            {
                "completeness": COMPLETENESS,
                "age": AGE,
                "observed": schedule.OBSERVED,
                "standard_age": schedule.STANDARD_AGE,
                "fitted_standard_age": Quantity(N_("Standard age, fitted"), symbol="α + β · a"),
                "fitted": schedule.FITTED,
                "residual": schedule.RESIDUAL,
            },
            N_("Proportions are of those who ever marry, at the end of each year of age."),
        ),
        "nuptiality_table": Table(
            N_("Nuptiality table of those who ever marry"),
            schedule.NUPTIALITY_TABLE.columns,
            N_(
                "For 1,000 persons who all marry in the end, so the probability reaches 1 where "
                "the standard runs out. The ever married and the single are counted at exact ages."
            ),
        ),
    },
    headlines=(
        Headline(
            ("marriage_age", "a0", "k"),
            N_(
                "Those who marry before age {upper_age} first marry at {marriage_age:.2f} on "
                "average. The best fit takes the data to hold {completeness:.1%} of the cohort's "
                "eventual marriages, which is not the proportion who ever marry. Marriages begin "
                "at {a0:.2f}, one year above the plotted {a0_plotted:.2f}."
            ),
        ),
    ),
    steps=STEPS,
    charts=(
        Chart(
            N_("Observed and fitted proportions ever married, for each value of completeness"),
            "working",
            (Series("fitted", N_("Fitted")), Series("observed", N_("Observed"), Mark.POINTS)),
            schedule.PROPORTION_EVER_MARRIED,
            split="completeness",
        ),
        Chart(
            N_("Residuals, for each value of completeness"),
            "working",
            (Series("residual"),),
            schedule.OBSERVED_LESS_FITTED,
            split="completeness",
        ),
        *schedule.table_charts(),
    ),
    uses={"summary": (Use("data", ("nuptiality-projection",)),)},
    intervals=Intervals(
        ("marriage_age", "a0", "k", "observed_marriage_age"),
        {"nuptiality_table": ("ever_married",)},
    ),
    example=Example(
        N_("Mexican women born in 1936"),
        f"{MINA}. Cuadro 8.",
        {"data": "mexico-1936-cohort/first_unions.csv"},
    ),
)
