"""The table `life_table` and its summary, which every method that makes one returns."""

from numpy.typing import ArrayLike

from methods.core.arrays import Floats
from methods.core.charts import Chart, Mark, Series
from methods.core.declaration import Use
from methods.core.language import N_
from methods.core.outputs import BY_AGE, PERSON_YEARS, YEARS, Quantity, Rows
from methods.core.resampling.declaration import Intervals
from methods.life_tables.table import LifeTable

COLUMNS = {
    **BY_AGE,
    "mx": Quantity(N_("Death rate"), decimals=5, symbol="m(x)"),
    "qx": Quantity(N_("Probability of dying"), decimals=5, symbol="q(x)"),
    "ax": Quantity(N_("Years lived by those who die"), YEARS, 3, symbol="a(x)"),
    "lx": Quantity(N_("Survivors"), decimals=0, symbol="l(x)"),
    "dx": Quantity(N_("Deaths in the table"), decimals=0, symbol="d(x)"),
    "Lx": Quantity(N_("Years lived in the group"), PERSON_YEARS, 0, symbol="L(x)"),
    "Tx": Quantity(N_("Years lived from this age on"), PERSON_YEARS, 0, symbol="T(x)"),
    "ex": Quantity(N_("Life expectancy"), YEARS, symbol="e(x)"),
}

SUMMARY = {
    "e0": Quantity(N_("Life expectancy at birth"), YEARS),
    "e60": Quantity(N_("Life expectancy at 60"), YEARS),
    "e65": Quantity(N_("Life expectancy at 65"), YEARS),
    "q0_1": Quantity(N_("Probability of dying before age 1"), decimals=5),
    "q1_5": Quantity(N_("Probability of dying between ages 1 and 5"), decimals=5),
    "q0_5": Quantity(N_("Probability of dying before age 5"), decimals=5),
    "q15_50": Quantity(N_("Probability of dying between ages 15 and 50"), decimals=5),
    "q15_60": Quantity(N_("Probability of dying between ages 15 and 60"), decimals=5),
}

PLAIN_CHARTS = (
    Chart(
        N_("Death rates by age"),
        "life_table",
        (Series("mx", mark=Mark.STEPS),),
        N_("Deaths per person-year (log scale)"),
        log_y=True,
    ),
    Chart(N_("Survivors by age"), "life_table", (Series("lx"),), N_("Survivors")),
)
"""For a table without confidence limits."""

INTERVALS = Intervals(tuple(SUMMARY), {"life_table": ("qx", "ex")})

USES = {"life_table": (Use("life_table"), Use("standard"))}

CHARTS = (
    *PLAIN_CHARTS,
    Chart(
        N_("Life expectancy by age"),
        "life_table",
        (Series("ex", limits=("ex_lower", "ex_upper")),),
        N_("Years"),
    ),
)


def rows_of(table: LifeTable, **more: ArrayLike) -> Rows:
    columns = {name: getattr(table, name) for name in COLUMNS if name not in BY_AGE}
    return Rows.by_age(table.ages, **columns, **more)


def summary_of(table: LifeTable) -> dict[str, Floats]:
    """The keys of `SUMMARY` whose ages the table has."""
    summary = {}
    for age in (0, 60, 65):
        if (row := table.ages.index(age)) is not None:
            summary[f"e{age}"] = table.ex[..., row]
    for start, end in ((0, 1), (1, 5), (0, 5), (15, 50), (15, 60)):
        first, last = table.ages.index(start), table.ages.index(end)
        if first is not None and last is not None:
            summary[f"q{start}_{end}"] = 1 - table.lx[..., last] / table.lx[..., first]
    return summary
