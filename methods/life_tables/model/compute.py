"""From a family, a sex and an index of mortality to a model life table for each population."""

import numpy as np

from methods.core.arrays import Floats
from methods.core.batch import Batch, Inputs
from methods.core.checks import Checks
from methods.core.common import SEXES
from methods.core.inputs import Column, Input
from methods.core.language import N_
from methods.core.outputs import Output, Rows
from methods.core.problems import Problem
from methods.life_tables.logits import logit
from methods.life_tables.model.families import FAMILIES, UNITED_NATIONS, model_of
from methods.life_tables.model.options import (
    INDICES,
    NO_BOTH_SEXES,
    NO_LEVELS,
    SEVERAL_INDICES,
    ModelOptions,
)
from methods.life_tables.model.system import Model
from methods.life_tables.model.united_nations import PUBLISHED_E0
from methods.life_tables.outputs import rows_of, summary_of
from methods.life_tables.table import LifeTable

NO_SEX = Problem(
    "model_needs_sex",
    N_("Model life tables differ by sex. Set the option sex, or give the table a column “sex”."),
)
OTHER_SEX = Problem(
    "model_of_other_sex",
    N_("The row is labelled “{label}”, but the model table is that of “{sex}”, as asked."),
    beside_headline=True,
)
NO_INDEX = Problem(
    "no_model_index",
    N_("Nothing says how high mortality is. Give one of e0, level, q0_1 and q0_5, or a table."),
)
BEYOND_MODEL = Problem(
    "index_beyond_model",
    N_(
        "{index} is {value}, but for this sex the family only covers {low} to {high}. "
        "Check the figure and its unit, or choose another family."
    ),
)
OUTSIDE_PUBLISHED_RANGE = Problem(
    "outside_published_range",
    N_(
        "Life expectancy at birth is {e0:.2f}, and the United Nations published these tables "
        "only from 35 to 75. This one is an extrapolation."
    ),
    beside_headline=True,
)
EDITION_IGNORED = Problem(
    "edition_ignored", N_("The option edition was not used: it is for the Coale-Demeny families.")
)

INDEX = Input(
    N_("Mortality of each population"),
    N_(
        "For many tables at once: a row for each population, with its labels and one of "
        "e0, level, q0_1 and q0_5. For a single table, the options are enough."
    ),
    columns=tuple(Column(name, label) for name, label in INDICES.items()),
    needs=tuple((name,) for name in INDICES),
    keys=(),
    required=False,
)


def model_life_table(inputs: Inputs, options: ModelOptions, checks: Checks) -> Output:
    data = inputs.get("data")
    sex = _choose_sex(inputs.labels.get("sex"), options, checks)
    index = _choose_index(data, options, checks)
    model = model_of(options.family, sex, options.edition)
    parameter = _find_parameter(model, index, data, options, checks)
    found = model.tables(parameter)
    table = LifeTable(
        found.table.ages, options.radix * found.table.lx, options.radix * found.table.Lx
    )

    summary = summary_of(table) | {model.parameter: parameter}
    details = {"sex": sex, "index": index, "family_name": FAMILIES[options.family]}
    if options.family in UNITED_NATIONS:
        e0 = summary["e0"].round(6)  # an e0 of 35 is found as 34.999999999999
        low, high = PUBLISHED_E0
        checks.warn(OUTSIDE_PUBLISHED_RANGE, (e0 < low) | (e0 > high), e0=e0)
        checks.warn(EDITION_IGNORED, options.edition != ModelOptions.edition)
    alive = found.survivors
    survivorship = Rows({"age": found.ages, "lx": alive, "logit": logit(alive)})
    return Output(
        summary,
        {"life_table": rows_of(table), "survivorship": survivorship},
        details | {"parameter": model.parameter},
    )


def _choose_sex(label: str | None, options: ModelOptions, checks: Checks) -> str:
    sex = options.sex or label
    if sex is None or sex not in SEXES:
        checks.stop(NO_SEX)
    if sex == "both" and options.family in UNITED_NATIONS:
        checks.stop(NO_BOTH_SEXES)
    checks.warn(OTHER_SEX, label in SEXES and label != sex, label=label, sex=sex)
    return sex


def _choose_index(data: Batch | None, options: ModelOptions, checks: Checks) -> str:
    if data is None:
        return options.indices[0] if options.indices else checks.stop(NO_INDEX)
    columns = [name for name in INDICES if name in data]
    if len(given := [*map(data.heading, columns), *options.indices]) > 1:
        data.stop(SEVERAL_INDICES, row=0, given=given)
    if columns == ["level"] and options.family in UNITED_NATIONS:
        data.stop(NO_LEVELS, "level", 0)
    return columns[0]


def _find_parameter(
    model: Model, index: str, data: Batch | None, options: ModelOptions, checks: Checks
) -> Floats:
    values = np.array([[getattr(options, index)]]) if data is None else data.values(index)
    parameter = model.find(index, values[:, 0])
    beyond, (low, high) = np.isnan(parameter[:, None]), model.span(index)
    about = {"index": index, "value": values, "low": low, "high": high}
    if data is None:
        checks.refuse(BEYOND_MODEL, beyond, **about)
    else:
        data.refuse(BEYOND_MODEL, index, beyond, **about)
    return parameter
