"""The input of `life-table`, in any of its four forms."""

from typing import NamedTuple

import numpy as np

from methods.core.arrays import Floats, following
from methods.core.batch import Batch
from methods.core.common import EMPTY_POPULATION, OPTION_IGNORED, SMALL_POPULATION
from methods.core.inputs import SAMPLE_SIZE, SURVEY_COLUMNS, Column, Input
from methods.core.language import N_
from methods.core.outputs import PERSON_YEARS
from methods.core.problems import Problem
from methods.core.resampling.common import warn_of_design_not_used
from methods.life_tables.given import SURVIVORS, read_survivors
from methods.life_tables.period.options import MOST_COMPLETE, LifeTableOptions
from methods.life_tables.period.sampling import DEATHS, DEATHS_OBSERVED

DEATHS_UNADJUSTED = Problem(
    "deaths_unadjusted",
    N_(
        "The deaths are taken as complete. If some go unregistered, life expectancy is "
        "overstated, often by years: give the completeness of registration."
    ),
    beside_headline=True,
)
BAD_COMPLETENESS = Problem(
    "completeness_out_of_range",
    N_("Completeness is {value}. Write a share above 0 and at most 1.5: 0.9 for 90%."),
)
AX_TOO_HIGH = Problem(
    "ax_out_of_range",
    N_("{value} years do not fit in a group {n} years wide. Correct the cell, or empty it."),
)

MORTALITY = Input(
    N_("Mortality by age"),
    N_(
        "Deaths and population by age; or death rates, probabilities of dying, or survivors. "
        "The last age group must be open, such as 85+."
    ),
    columns=(
        Column("deaths", N_("Deaths"), count=True),
        Column("population", N_("Population"), count=True),
        Column("mx", N_("Death rate")),
        Column("qx", N_("Probability of dying")),
        SURVIVORS,
        Column("ax", N_("Years lived by those who die")),
        Column("completeness", N_("Completeness of death registration")),
        *SURVEY_COLUMNS,
    ),
    needs=(("deaths", "population"), ("mx",), ("qx",), ("lx",)),
    sampling=DEATHS,
)


class Observed(NamedTuple):
    """What the data give for every age group; NaN where they give nothing."""

    mx: Floats
    qx: Floats
    ax: Floats
    deaths: Floats | None
    """As registered, which is what their chance variation depends on."""


def read_mortality(data: Batch, options: LifeTableOptions) -> Observed:
    data.require_open()
    mx, qx, ax = np.full((3, *data.shape), np.nan)
    closed = data[:-1]
    deaths = None
    match data.form[0]:
        case "deaths":
            deaths, mx = _registered_deaths_and_rates(data, options)
        case "mx":
            mx = data.values("mx", blank=~data.ages.closed)
        case "qx":
            qx[:, :-1] = closed.values("qx")
        case _:
            lx = read_survivors(data)
            qx = 1 - following(lx) / lx
    if deaths is None:
        data.warn(OPTION_IGNORED, options.period_years != 1, option="period_years", needs="deaths")
        adjusted = options.completeness is not None or "completeness" in data
        data.warn(OPTION_IGNORED, adjusted, option="completeness", needs="deaths")
    if "ax" in data:
        given, n = closed.values("ax", blank=True), closed.ages.widths
        closed.refuse(AX_TOO_HIGH, "ax", given > n, value=given, n=n)
        ax[:, :-1] = given
    return Observed(mx, qx, ax, deaths)


def _registered_deaths_and_rates(data: Batch, options: LifeTableOptions) -> tuple[Floats, Floats]:
    counts = {name: data.values(name, blank=~data.ages.closed) for name in data.form}
    data.refuse(EMPTY_POPULATION, "population", counts["population"] == 0)
    counts = data.allot_unknown_ages(counts, options.unknown_age)
    exposure = counts["population"] * options.period_years
    if options.replicates is None:
        weighted = "deaths" if DEATHS_OBSERVED in data else "population"
        size = DEATHS_OBSERVED if DEATHS_OBSERVED in data else SAMPLE_SIZE
        warn_of_design_not_used(data, options, np.nansum(counts[weighted], axis=1), size)
    years = np.nansum(exposure, axis=1)
    data.warn(SMALL_POPULATION, years < 5000, size=years, unit=PERSON_YEARS, least=5000)
    return counts["deaths"], counts["deaths"] / (exposure * _completeness(data, options))


def _completeness(data: Batch, options: LifeTableOptions) -> Floats | float:
    if "completeness" not in data:
        data.warn(DEATHS_UNADJUSTED, options.completeness is None)
        return options.completeness or 1.0
    share = data.values("completeness", blank=options.completeness is not None)
    data.refuse(
        BAD_COMPLETENESS, "completeness", (share == 0) | (share > MOST_COMPLETE), value=share
    )
    return np.nan_to_num(share, nan=options.completeness or np.nan)
