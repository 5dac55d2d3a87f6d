"""The declaration of `coale-period`."""

from dataclasses import replace

from methods.citations import COALE_1971, MINA
from methods.core.charts import Chart, Mark, Series
from methods.core.declaration import Example, Headline, Method, Step, Use
from methods.core.language import N_
from methods.core.outputs import BY_AGE, Kind, Quantity, Table
from methods.core.resampling.declaration import Intervals
from methods.nuptiality import FAMILY, schedule
from methods.nuptiality.marital_status import MARITAL_STATUS
from methods.nuptiality.period.compute import GROUPS, PAIRS, PeriodOptions, coale_period

STEPS = (
    Step(
        N_(
            "From age {origin}, divide each five-year group's proportion ever married, E, by "
            "that of the next group. The last two ratios are {r2:.4f} and {r3:.4f}."
        ),
        "r1 = E(o) / E(o + 5),  r2 = E(o + 5) / E(o + 10),  r3 = E(o + 10) / E(o + 15)",
    ),
    Step(
        N_(
            "Take two ratios: here {pair}. Coale's rule is to take r1 and r2 if r1 exceeds "
            "1 − r3, and otherwise r2 and r3."
        )
    ),
    Step(
        N_("Interpolate in Coale's table of these ratios: a0 is {a0:.4f} and k is {k:.4f}."),
        when={"solved": False},
    ),
    Step(
        N_(
            "The pair is outside Coale's table, so solve for the schedule that has these two "
            "ratios: a0 is {a0:.4f} and k is {k:.4f}."
        ),
        when={"solved": True},
    ),
    Step(
        N_(
            "Divide the fourth group's proportion ever married by the standard's, P. That "
            "estimates c at {c_estimated:.4f}; the value used is {c:.4f}."
        ),
        "c = E(o + 15) / P(o + 15),  P(a) = k · [Z((a + 5 − a0) / k) − Z((a − a0) / k)] / 5",
    ),
    Step(
        N_(
            "Read the nuptiality table from the standard proportions ever married, G. The mean "
            "age at first marriage is {marriage_age:.2f}."
        ),
        "F(a) = c · G((a − a0) / k),  μ = a0 + 11.36 · k",
    ),
)

METHOD = Method(
    id="coale-period",
    family=FAMILY,
    title=N_("Period nuptiality table (Coale)"),
    question=N_("From one census: when do marriages begin, at what pace, and how many ever marry?"),
    citations=(f"{COALE_1971}.", f"{MINA}."),
    assumptions=(
        schedule.NO_SELECTION,
        N_("With one date, nuptiality has not been changing, so the ages stand for one cohort."),
        schedule.STANDARD_SHAPE,
    ),
    departures=(
        N_(
            "For Sinaloa, Mina prints c = 0.9738, from a slip in subtracting two values of Z. "
            "The same steps give 0.9766. Set c to 0.9738 to obtain the printed table."
        ),
        N_(
            "Mina prints r1 as 0.3528, which is r2; it is 0.0367. The 369 marriages printed at "
            "20-24 should be 327, which changes the later rows of cuadro 7."
        ),
        N_(
            "Mina's example takes c from ages 20-24 and the formula from 25-29, as is done here. "
            "With r2 and r3 the two agree."
        ),
        N_("Outside Coale's table, Mina extrapolates. Here the two ratios are solved exactly."),
    ),
    inputs={"data": replace(MARITAL_STATUS, template_rows=tuple(GROUPS.labels))},
    options=PeriodOptions,
    compute=coale_period,
    summary={
        "a0": schedule.A0,
        "k": schedule.K,
        "c": schedule.C,
        "c_estimated": Quantity(N_("Estimate of c, before any limit"), decimals=4),
        "marriage_age": schedule.MARRIAGE_AGE,
        "origin": Quantity(N_("Origin"), decimals=0, kind=Kind.WHOLE),
        "pair": Quantity(N_("Pair of ratios"), kind=Kind.TEXT, words=PAIRS),
        "r1": Quantity(N_("First ratio (r1)"), decimals=4),
        "r2": Quantity(N_("Second ratio (r2)"), decimals=4),
        "r3": Quantity(N_("Third ratio (r3)"), decimals=4),
    },
    tables={
        "fit": Table(
            schedule.FIT_TITLE,
            {
                **BY_AGE,
                "observed": schedule.OBSERVED,
                "fitted": schedule.FITTED,
                "residual": schedule.RESIDUAL,
            },
        ),
        "nuptiality_table": replace(
            schedule.NUPTIALITY_TABLE,
            columns={**schedule.NUPTIALITY_TABLE.columns, "standard_age": schedule.STANDARD_AGE},
        ),
    },
    headlines=(
        Headline(
            ("marriage_age", "a0", "k", "c"),
            N_(
                "In the fitted schedule, marriages begin at age {a0:.1f} and {c:.1%} ever marry, "
                "at {marriage_age:.2f} on average."
            ),
        ),
    ),
    steps=STEPS,
    charts=(
        Chart(
            schedule.FIT_TITLE,
            "fit",
            (Series("observed", mark=Mark.STEPS), Series("fitted", mark=Mark.STEPS)),
            schedule.PROPORTION_EVER_MARRIED,
        ),
        schedule.RESIDUALS_CHART,
        *schedule.table_charts(),
    ),
    uses={"summary": (Use("data", ("nuptiality-projection",)),)},
    intervals=Intervals(("marriage_age", "a0", "k", "c"), {"nuptiality_table": ("ever_married",)}),
    example=Example(
        N_("Women of Sinaloa, 1970"),
        f"{MINA}. Cuadro 5.",
        {"data": "sinaloa-1970-women/marital_status.csv"},
    ),
)
