"""From two populations' prevalences and life tables to the effects of mortality and disability."""

from dataclasses import dataclass, field
from typing import Annotated

from methods.core.arrays import Floats
from methods.core.batch import Batch, Inputs
from methods.core.checks import Checks
from methods.core.common import REQUIRED_COMPARE, CompareOptions
from methods.core.comparison import compared_details
from methods.core.language import N_
from methods.core.options import Option
from methods.core.outputs import Output, Rows
from methods.disability.decomposition import formulas
from methods.disability.decomposition.formulas import Population
from methods.disability.grid import Grid, GridOptions
from methods.disability.prevalence import StateOptions, read_prevalences
from methods.disability.sampling import InstitutionOptions, add_institutions

VARIANTS = {"nusselder": formulas.nusselder, "andreev": formulas.andreev}


@dataclass(frozen=True, kw_only=True)
class DecompositionOptions(StateOptions, CompareOptions, GridOptions, InstitutionOptions):
    # A bare annotation would inherit the default.
    compare: Annotated[str, REQUIRED_COMPARE] = field()
    variant: Annotated[
        str,
        Option(
            N_("Formula for the effects"),
            N_("Both add up to the same difference, and share it out almost alike."),
            choices={
                "nusselder": N_("Nusselder and Looman"),
                "andreev": N_("Andreev, Shkolnikov and Begun"),
            },
        ),
    ] = "nusselder"


def health_decomposition(inputs: Inputs, options: DecompositionOptions, checks: Checks) -> Output:
    grids = Grid.shared_by(inputs.pair, options)
    first, second = (
        _measures(each["data"], grid, options)
        for each, grid in zip(inputs.pair, grids, strict=True)
    )
    ages = grids[0].ages
    totals, by_age = [], []
    for (state, measure), one in first.items():
        two = second[state, measure]
        mortality, disability = VARIANTS[options.variant](one, two)
        effects = {"mortality_effect": mortality, "disability_effect": disability}
        rows = Rows.by_age(
            ages,
            **effects,
            contribution=mortality + disability,
            mortality_effect_lived=formulas.mortality_where_lived(one, two),
        )
        by_age.append(rows.labelled(state=state, measure=measure))
        total = _total(ages.lower[0], one, two, effects)
        totals.append(total.labelled(state=state, measure=measure))

    tables = {"totals": Rows.stack(totals), "by_age": Rows.stack(by_age)}
    compared = compared_details(inputs.compared)
    return Output(tables["totals"].first(), tables, {"start_age": ages.lower[0], **compared})


def _measures(
    data: Batch, grid: Grid, options: DecompositionOptions
) -> dict[tuple[str, str], Population]:
    """One population, by state and measure."""
    prevalences, _ = add_institutions(
        data, read_prevalences(data, options), options.institutional_prevalence
    )
    measures = {}
    for state, by_group in prevalences.items():
        prevalence = grid.prevalence(state, by_group)
        measures[state, "dfle"] = Population.of(grid.table, 1 - prevalence)
        measures[state, "dle"] = Population.of(grid.table, prevalence)
    return measures


def _total(age: int, one: Population, two: Population, effects: dict[str, Floats]) -> Rows:
    value_1, value_2 = one.h[:, :1], two.h[:, :1]
    return Rows(
        {
            "age": age,
            "value_1": value_1,
            "value_2": value_2,
            "difference": value_2 - value_1,
            **{name: by_age.sum(axis=1, keepdims=True) for name, by_age in effects.items()},
        }
    )
