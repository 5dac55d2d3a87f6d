"""The declaration of `temporary-life-expectancy`."""

from dataclasses import replace

from methods.citations import ARRIAGA_1984, ARRIAGA_CENSUS_DATA
from methods.core.charts import Chart, Mark, Series
from methods.core.declaration import Headline, Method, Step
from methods.core.language import N_
from methods.core.outputs import BY_AGE, COMPARED, PERCENT, YEARS, Kind, Quantity, Table
from methods.core.resampling.declaration import Intervals
from methods.life_tables import FAMILY
from methods.life_tables.causes import CAUSE, CAUSES, NO_LIMITS_BY_CAUSE
from methods.life_tables.examples import INDIA_AND_CHINA
from methods.life_tables.given import STUDIED_LIFE_TABLE
from methods.life_tables.shares import SHARE
from methods.life_tables.temporary.compute import TemporaryOptions, temporary_life_expectancy

YEARS_LOST = Quantity(N_("Years of life lost"), YEARS, 3)
INTERVAL = {
    "years_possible": Quantity(N_("Years possible"), YEARS, 0, Kind.WHOLE),
    "temporary_ex": Quantity(N_("Temporary life expectancy"), YEARS, 3),
    "years_lost": YEARS_LOST,
    "temporary_ex_1": Quantity(N_("Temporary life expectancy, first population"), YEARS, 3),
    "temporary_ex_2": Quantity(N_("Temporary life expectancy, second population"), YEARS, 3),
    "years_lost_1": Quantity(N_("Years of life lost, first population"), YEARS, 3),
    "years_lost_2": Quantity(N_("Years of life lost, second population"), YEARS, 3),
    "difference": Quantity(N_("Difference"), YEARS, 3),
    "relative_change": Quantity(N_("Share of the possible gain achieved"), decimals=3),
    "annual_difference": Quantity(N_("Difference per year"), YEARS, 4),
    "annual_relative_change_percent": Quantity(N_("Relative change per year"), PERCENT),
}
# One interval may lose a few thousandths of a year, but the whole range is read to hundredths.
SUMMARY = {
    key: replace(quantity, decimals=2)
    if (quantity.unit, quantity.decimals) == (YEARS, 3)
    else quantity
    for key, quantity in INTERVAL.items()
}

TABLES = {
    "intervals": Table(
        N_("Years lived and lost in each interval"),
        {
            "age": Quantity(N_("From exact age"), decimals=0, kind=Kind.WHOLE),
            "upper_age": Quantity(N_("To exact age"), decimals=0, kind=Kind.WHOLE),
            **INTERVAL,
        },
        N_("The rows do not add up to the whole range: each counts from its own survivors."),
    ),
    "by_age": Table(
        N_("Years lost by age at death"),
        {"compared": COMPARED, **BY_AGE, "years_lost": YEARS_LOST},
    ),
    "by_age_cause": Table(
        N_("Years lost by age and cause"),
        {"compared": COMPARED, **BY_AGE, "cause": CAUSE, "years_lost": YEARS_LOST},
    ),
    "by_cause": Table(
        N_("Years lost by cause"),
        {"compared": COMPARED, "cause": CAUSE, "years_lost": YEARS_LOST, "share": SHARE},
        N_("The years lost to a cause are not the gain from removing it."),
    ),
}

BARS = (Series("years_lost", mark=Mark.BARS),)
CHARTS = (
    Chart(TABLES["by_age"].title, "by_age", BARS, YEARS_LOST.label, split="compared"),
    Chart(
        TABLES["by_age_cause"].title,
        "by_age_cause",
        BARS,
        YEARS_LOST.label,
        stacked=True,
        split="cause",
        panels="compared",
    ),
    Chart(TABLES["by_cause"].title, "by_cause", BARS, YEARS_LOST.label, "cause", split="compared"),
)

STEPS = (
    Step(
        N_(
            "Divide the years lived between ages u = {start_age} and v = {upper_age} by the "
            "survivors at u. What is lacking from the {years_possible} years possible is lost."
        ),
        "e(u, v) = [T(u) − T(v)] / l(u)",
    ),
    Step(
        N_("Those who die in a group lose the rest of it, and all the years from its end to v."),
        "Y(x) = [n · l(x) − L(x) + (v − x − n) · d(x)] / l(u)",
    ),
    Step(
        N_("Give each cause its share R of the deaths in the group."),
        "Y(x, i) = Y(x) · R(x, i)",
        when={"has_causes": True},
    ),
    Step(
        N_(
            "Divide the difference by the years that “{compared_1}” loses, which is the most "
            "that it could gain. The relative change is {relative_change:.3f}."
        ),
        "RC = (e₂ − e₁) / (v − u − e₁)",
    ),
    Step(
        N_(
            "Over t = {years_between} years, that is a steady "
            "{annual_relative_change_percent:.2f}% a year."
        ),
        "100 · [1 − (1 − RC)^(1/t)]",
    ),
)

METHOD = Method(
    id="temporary-life-expectancy",
    family=FAMILY,
    title=N_("Temporary life expectancy and years of life lost"),
    question=N_("How many years are lived between two ages, and how many are lost to death?"),
    citations=(
        f"{ARRIAGA_1984}.",
        "Arriaga, E. E. (1996). Los años de vida perdidos: su utilización para medir el nivel y "
        "cambio de la mortalidad. Notas de Población 63.",
        f"{ARRIAGA_CENSUS_DATA}.",
    ),
    assumptions=(
        N_("The years lost are those that would be added if nobody died between the two ages."),
        N_(
            "The causes have the same shares in the life table as in the data, and the same "
            "mean age at death within a group."
        ),
        TABLES["by_cause"].note,
    ),
    departures=(
        N_(
            "For women in the United States in 2000, Arriaga prints 7.67 years lost between ages "
            "5 and 85. His 72.24 years lived leave 7.76, which is the figure given here."
        ),
        N_(
            "The two indices of relative change have not been checked against Arriaga's text of "
            "1984, nor the split by age and cause against a printed example."
        ),
    ),
    inputs={"life_table": STUDIED_LIFE_TABLE, "causes": CAUSES},
    options=TemporaryOptions,
    compute=temporary_life_expectancy,
    summary=SUMMARY,
    tables=TABLES,
    headlines=(
        Headline(
            ("temporary_ex_1", "temporary_ex_2", "difference"),
            N_(
                "Of the {years_possible} years between ages {start_age} and {upper_age}, "
                "{years_lost_1:.2f} are lost to death for “{compared_1}” and {years_lost_2:.2f} "
                "for “{compared_2}”."
            ),
        ),
        Headline(
            ("temporary_ex", "years_lost"),
            N_(
                "Of the {years_possible} years between ages {start_age} and {upper_age}, "
                "{temporary_ex:.2f} are lived on average and {years_lost:.2f} are lost to death."
            ),
        ),
    ),
    steps=STEPS,
    charts=CHARTS,
    intervals=Intervals(
        (
            "temporary_ex",
            "years_lost",
            "temporary_ex_1",
            "temporary_ex_2",
            "years_lost_1",
            "years_lost_2",
            "difference",
            "relative_change",
            "annual_difference",
            "annual_relative_change_percent",
        ),
        {"intervals": ("temporary_ex", "years_lost", "difference")},
        NO_LIMITS_BY_CAUSE,
    ),
    example=INDIA_AND_CHINA,
)
