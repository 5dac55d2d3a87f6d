"""From prevalences and a life table to health expectancies, for one population or two."""

from dataclasses import dataclass
from typing import Annotated, Any, NamedTuple

import numpy as np

from methods.core.arrays import Array, Floats, from_here_on
from methods.core.batch import Inputs
from methods.core.checks import Checks
from methods.core.common import CompareOptions
from methods.core.comparison import compared_details
from methods.core.language import N_
from methods.core.options import Option
from methods.core.outputs import Output, Rows
from methods.core.problems import Problem
from methods.disability.grid import Grid, GridOptions, Spread
from methods.disability.prevalence import StateOptions, read_prevalences
from methods.disability.sampling import (
    InstitutionOptions,
    add_institutions,
    sampling_variance,
)
from methods.disability.sullivan import formulas
from methods.life_tables.table import LifeTable
from methods.life_tables.variance import chiang_variance

NEEDS_DEATHS = Problem(
    "variance_needs_deaths",
    N_(
        "The total variance needs the observed deaths, in a column “deaths”. "
        "Add it, or set variance to prevalence."
    ),
)
NO_COMMON_AGE = Problem(
    "no_common_age",
    N_("No age group begins at the same age in the two populations. Give start_age."),
)
NO_SAMPLING_VARIANCE = Problem(
    "no_sampling_variance",
    N_(
        "“{name}” has no sample size or standard error, so the confidence limits take its "
        "prevalences as exact."
    ),
)


@dataclass(frozen=True, kw_only=True)
class SullivanOptions(
    StateOptions,
    CompareOptions,
    GridOptions,
    InstitutionOptions,
):
    variance: Annotated[
        str | None,
        Option(
            N_("Confidence limits"),
            choices={
                "none": N_("None"),
                "prevalence": N_("From the sampling of prevalences"),
                "total": N_("From prevalences and deaths"),
            },
            unset=N_("From prevalences, if they have a sample size or standard errors"),
        ),
    ] = None


class State(NamedTuple):
    """One state of one population: its columns of `expectancy`, and the variance that they use."""

    columns: dict[str, Array]
    variance: str


def sullivan(inputs: Inputs, options: SullivanOptions, checks: Checks) -> Output:
    populations = [_expectancies(each, options) for each in inputs.pair or [inputs]]
    parts = [
        [Rows(state.columns).labelled(state=name) for name, state in states.items()]
        for states in populations
    ]
    if inputs.pair:
        labelled = zip(inputs.compared, parts, strict=True)
        parts = [[rows.labelled(compared=label) for rows in own] for label, own in labelled]
    tables = {"expectancy": Rows.stack(rows for own in parts for rows in own)}
    if len(parts[0]) > 1:
        tables["states"] = Rows.stack(_at_first_age(rows) for own in parts for rows in own)
    first_row = tables["expectancy"].first()
    details: dict[str, Any] = {
        "start_age": first_row["age"],
        **{f"first_{key}": first_row[key] for key in ("lx", "Tx_free", "ex", "dfle", "dle")},
    }
    if len(variances := {state.variance for own in populations for state in own.values()}) == 1:
        details["variance"] = variances.pop()

    if inputs.pair:
        first, second = populations
        tables["difference"] = Rows.stack(
            _difference(first[name].columns, second[name].columns, checks).labelled(state=name)
            for name in first
        )
        first_row = tables["difference"].first()
        details |= compared_details(inputs.compared)
        del details["start_age"]
    return Output({key: v for key, v in first_row.items() if key != "n"}, tables, details)


def _expectancies(inputs: Inputs, options: SullivanOptions) -> dict[str, State]:
    data = inputs["data"]
    prevalences, surveyed = add_institutions(
        data, read_prevalences(data, options), options.institutional_prevalence
    )
    grid = Grid(data, inputs["life_table"], options)
    deaths = None
    if options.variance == "total":
        if "deaths" not in inputs["life_table"]:
            inputs["life_table"].stop(NEEDS_DEATHS)
        deaths = grid.observed_deaths()

    states = {}
    for name, by_group in prevalences.items():
        spread = grid.spread(name, by_group)
        prevalence = spread.prevalence(by_group)
        sampling = sampling_variance(data, name, by_group, options)
        kind = options.variance or ("none" if sampling is None else "prevalence")
        data.warn(
            NO_SAMPLING_VARIANCE, sampling is None and kind != "none", name=data.heading(name)
        )
        variance = np.zeros_like(by_group) if sampling is None else sampling * surveyed**2
        limits = _limits(grid.table, prevalence, spread, variance, deaths, options.z)
        if kind == "none":
            limits = {key: np.full_like(prevalence, np.nan) for key in limits}
        states[name] = State(_estimates(grid.table, prevalence) | limits, kind)
    return states


def _at_first_age(rows: Rows) -> Rows:
    shown = (
        "compared",
        "state",
        "age",
        "ex",
        "dfle",
        "dle",
        "dfle_percent",
        "dfle_lower",
        "dfle_upper",
    )
    return Rows({key: cells[:, None] for key, cells in rows.first().items() if key in shown})


def _estimates(table: LifeTable, prevalence: Floats) -> dict[str, Array]:
    years_free = (1 - prevalence) * table.Lx
    dfle = formulas.expectancy(table, 1 - prevalence)
    return {
        "age": table.ages.lower,
        "n": table.ages.n,
        "lx": table.lx,
        "Lx": table.Lx,
        "prevalence": prevalence,
        "Lx_free": years_free,
        "Tx_free": from_here_on(years_free),
        "ex": table.ex,
        "dfle": dfle,
        "dle": formulas.expectancy(table, prevalence),
        "dfle_percent": 100 * dfle / table.ex,
    }


def _limits(
    table: LifeTable,
    prevalence: Floats,
    spread: Spread,
    variance: Floats,
    deaths: Floats | None,
    z: float,
) -> dict[str, Array]:
    sampling = formulas.prevalence_variance(
        table.lx, spread.weight * table.Lx, spread.take(variance), spread.group
    )
    free, ill, life = (
        np.zeros_like(sampling) if deaths is None else chiang_variance(table, deaths, weights)
        for weights in (1 - prevalence, prevalence, np.ones_like(prevalence))
    )
    dfle, dle = formulas.expectancy(table, 1 - prevalence), formulas.expectancy(table, prevalence)
    se = np.sqrt(sampling + free)
    share_se = formulas.share_standard_error(
        dfle, dle, var_free=sampling + free, var_ill=sampling + ill, var_life=life
    )
    return {
        "var_prevalence": sampling,
        "var_mortality": free,
        "dfle_se": se,
        "dfle_lower": dfle - z * se,
        "dfle_upper": dfle + z * se,
        "dle_se": np.sqrt(sampling + ill),
        "dfle_se_percent": 100 * share_se,
    }


def _difference(first: dict[str, Array], second: dict[str, Array], checks: Checks) -> Rows:
    """The second population less the first, at the ages that both have."""
    ages, rows_1, rows_2 = np.intersect1d(first["age"], second["age"], return_indices=True)
    if not len(ages):
        checks.stop(NO_COMMON_AGE)
    dfle_1, dfle_2 = first["dfle"][:, rows_1], second["dfle"][:, rows_2]
    se_1, se_2 = first["dfle_se"][:, rows_1], second["dfle_se"][:, rows_2]
    difference, se = dfle_2 - dfle_1, np.hypot(se_1, se_2)
    z, p_value = formulas.normal_test(difference, se)
    z_conservative, p_conservative = formulas.normal_test(difference, se_1 + se_2)
    return Rows(
        {
            "age": ages,
            "dfle_1": dfle_1,
            "dfle_2": dfle_2,
            "difference": difference,
            "difference_se": se,
            "z": z,
            "p_value": p_value,
            "z_conservative": z_conservative,
            "p_conservative": p_conservative,
        }
    )
