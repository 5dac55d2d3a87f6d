"""The figures that the adult methods need, each from its option or else from a table."""

from collections.abc import Callable, Collection, Mapping
from contextlib import suppress
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from methods.core.arrays import Floats
from methods.core.batch import Batch, Inputs
from methods.core.checks import BatchStopped, Checks
from methods.core.language import N_
from methods.core.options import declared_options
from methods.core.problems import Finding, Problem
from methods.mortality.child.compute import adjusted_l2
from methods.mortality.earlier_results import OPTION_WINS, read_l2, read_mean_age, rows_of_sex
from methods.mortality.survey.findings import warn_with
from methods.mortality.survey.options import SurveyOptions
from methods.nuptiality.first_marriage.compute import FirstMarriageOptions, first_marriage_age
from methods.nuptiality.smam.compute import SmamOptions, smam

PARENT_OF = {"female": "mother", "male": "father"}
LABELS = {name: option.label for name, option in declared_options(SurveyOptions).items()}

FIGURE_LACKING = Problem(
    "survey_figure_lacking",
    N_("“{label!t}” is not known. Give it ({name}), or add the table that it comes from."),
)
EARLIER_RESULT_WINS = Problem(
    "earlier_result_replaces_table",
    N_("{name} was taken from the estimate of child mortality, and not from this table."),
)
FIGURE_NOT_DERIVED = Problem(
    "survey_figure_not_derived", N_("This figure could not be taken from its table. {cause}")
)

Derivation = Callable[[Batch, Checks], ArrayLike]


class Figure(NamedTuple):
    values: Floats
    """One for each population; NaN where it has an error."""
    errors: Mapping[int, Finding]


def figures_of(
    sex: str, inputs: Inputs, options: SurveyOptions, checks: Checks
) -> dict[str, Figure]:
    """One sex's figures, by the names of their options."""
    unknown_age, parent = options.unknown_age, PARENT_OF[sex]

    def l2(data: Batch, own: Checks) -> ArrayLike:
        return adjusted_l2(rows_of_sex(data, sex), own, unknown_age)

    def singulate_age(data: Batch, own: Checks) -> ArrayLike:
        rows = Inputs({"data": rows_of_sex(data, sex)})
        return smam(rows, SmamOptions(unknown_age=unknown_age), own).summary["smam"]

    def marriage_age(data: Batch, own: Checks) -> ArrayLike:
        rows = Inputs({"data": rows_of_sex(data, sex)})
        output = first_marriage_age(rows, FirstMarriageOptions(unknown_age=unknown_age), own)
        return output.summary["marriage_age"]

    sources: dict[str, dict[str, Derivation]] = {
        f"l2_{sex}": {"child_mortality": lambda data, _: read_l2(data, sex), "children": l2},
        f"smam_{sex}": {"marital": singulate_age},
        f"marriage_age_{sex}": {"marital": marriage_age},
        f"mean_age_{parent}": {
            f"childbearing_{parent}": lambda data, _: read_mean_age(data, parent)
        },
    }
    return {
        name: _figure(name, getattr(options, name), ways, inputs, checks)
        for name, ways in sources.items()
    }


def warn_of_untold_errors(
    figures: Mapping[str, Figure], tried: Collection[Checks], checks: Checks
) -> None:
    """Report the faults of a figure's table that no skipped candidate gives as its reason."""
    for name, figure in figures.items():
        for population, error in figure.errors.items():
            told = any(own.errors.get(population) == error for own in tried)
            if not told and error.code != FIGURE_LACKING.code:
                warning = FIGURE_NOT_DERIVED(cause=error._asdict())
                warn_with(warning.about(LABELS[name]), population, checks)


def _figure(
    name: str, option: float | None, ways: Mapping[str, Derivation], inputs: Inputs, checks: Checks
) -> Figure:
    """The option, or else what the first of the roles that is present gives."""
    roles = [role for role in ways if role in inputs]
    if option is not None:
        for role in roles:
            inputs[role].warn(OPTION_WINS, name=name, value=option)
        return Figure(np.full(checks.size, option), {})
    for role in roles[1:]:
        inputs[role].warn(EARLIER_RESULT_WINS, name=name)

    own, values = checks.apart(), np.full(checks.size, np.nan)
    if roles:
        with suppress(BatchStopped):
            values[:] = ways[roles[0]](inputs[roles[0]].reporting_to(own), own)
    own.refuse(FIGURE_LACKING, ~np.isfinite(values), name=name, label=LABELS[name])
    for population, warnings in own.warnings.items():
        for warning in warnings:
            warn_with(warning.about(LABELS[name]), population, checks)
    return Figure(np.where(own.failed, np.nan, values), own.errors)
