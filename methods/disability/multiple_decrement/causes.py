"""The table of exits: a column for each cause."""

from collections.abc import Callable, Sequence

import numpy as np

from methods.core.arrays import Floats
from methods.core.batch import Batch
from methods.core.checks import Each
from methods.core.common import EMPTY_POPULATION, SMALL_SAMPLE
from methods.core.inputs import FIVE_YEAR_AGES, SURVEY_COLUMNS, Column, Input, OtherColumns
from methods.core.language import N_
from methods.core.populations import SEVERAL_POPULATIONS
from methods.core.problems import Problem
from methods.disability.multiple_decrement.onset import DEATH, ONSET_COLUMNS, ONSET_FORM
from methods.disability.multiple_decrement.stayers import without_stayers
from methods.disability.multistate.passage import ROUNDING, PassageOptions
from methods.disability.multistate.transitions import (
    SMALLEST_SAMPLE,
    refuse_percentages,
    warn_of_unread,
)
from methods.life_tables.cause_columns import cause_columns, is_exposure, is_total, warn_of_total

NO_CAUSES = Problem(
    "no_exit_causes", N_("The table has no column for a cause of exit. Add one beside the ages.")
)
NEEDS_POPULATION = Problem(
    "exits_need_population",
    N_(
        "Counts need a column “population”, with the persons at the first wave. "
        "For events beside person-years (“exposure”), set kind to rates."
    ),
)
MORE_EXITS_THAN_PERSONS = Problem(
    "exits_exceed_population",
    N_("{value} persons left, out of only {base}. Correct the population or the exits."),
    counts=("value", "base"),
)
CAUSES_MISS_TOTAL = Problem(
    "exits_miss_total",
    N_(
        "The total is {total}, but the causes add up to {parts}. Correct them, or add a column "
        "for all other causes. If this column is itself a cause, rename it."
    ),
    counts=("total", "parts"),
)
POPULATION_NOT_USED = Problem(
    "exit_rates_as_given",
    N_(
        "“{name}” was not used: the causes were read as rates. If they are events and it holds "
        "their person-years, name it “exposure”."
    ),
    beside_headline=True,
)


EXITS = Input(
    N_("Exits by age and cause"),
    N_(
        "One column for each cause, such as disability and death. Or a table of rates of onset "
        "from “disability-incidence”, together with a life table."
    ),
    columns=(
        Column("population", N_("Population"), count=True),
        Column("exposure", N_("Person-years at risk"), count=True),
        *ONSET_COLUMNS,
        *SURVEY_COLUMNS,
    ),
    needs=((), ONSET_FORM),
    others=OtherColumns(N_("Cause of exit"), "disability", cause_columns, unless=ONSET_FORM),
    optional_keys=("state",),
    contiguous=False,
    template_rows=FIVE_YEAR_AGES,
    template_columns=("disability", DEATH),
)


def read_exits(data: Batch, options: PassageOptions) -> dict[str, Floats]:
    """Each column's exits: as rates, as probabilities or, under `shares`, as counts."""
    if "state" in data.keys and len(data.key_values("state")) > 1:
        data.stop(SEVERAL_POPULATIONS, columns=["state"], flags="--by state")
    data.require_contiguous()
    base = _base_column(data, options.kind)
    at_risk: Floats = np.ones(data.shape)
    if base is not None:
        at_risk = data.values(base)
        data.refuse(EMPTY_POPULATION, base, at_risk == 0)
    everyone = at_risk if options.kind in ("counts", "probabilities") else None
    exits = _read_causes(data, base, everyone)
    if options.kind == "shares":
        return data.allot_unknown_ages(exits, options.unknown_age)
    if base is None:
        return exits

    if options.kind == "counts":
        left = np.sum(list(exits.values()), axis=0)
        too_many = left > at_risk * (1 + ROUNDING)
        data.refuse(MORE_EXITS_THAN_PERSONS, base, too_many, value=left, base=at_risk)
        data.warn(
            SMALL_SAMPLE,
            at_risk < SMALLEST_SAMPLE,
            limit=SMALLEST_SAMPLE,
            ages=Each(data.ages.labels),
        )
    allotted = data.allot_unknown_ages({base: at_risk, **exits}, options.unknown_age)
    return {column: allotted[column] / allotted[base] for column in exits}


def cause_name(data: Batch, column: str) -> str:
    """A file's heading `death` is read as `deaths`, but names the same cause by every door."""
    as_written = data.heading(column).lower() == DEATH and DEATH not in data.undeclared
    return DEATH if as_written else column


def _read_causes(data: Batch, base: str | None, everyone: Floats | None) -> dict[str, Floats]:
    columns = cause_columns(data.undeclared)
    if not columns:
        data.stop(NO_CAUSES)
    refuse_percentages(data, columns)
    exits = without_stayers(data, {column: data.values(column) for column in columns}, everyone)
    totals = [name for name in data.undeclared if is_total(name) and name not in columns]
    warn_of_unread(data, [name for name in data.undeclared if name not in (*exits, *totals, base)])
    warn_of_total(data, exits)
    parts = np.sum(list(exits.values()), axis=0)
    for column in filter(data.__contains__, totals):
        total = data.values(column, blank=True)
        off = np.abs(total - parts) > 0.01 * total
        data.refuse(CAUSES_MISS_TOTAL, column, off, total=total, parts=parts)
    return exits


def exposure_column(measures: Sequence[str], heading: Callable[[str], str]) -> str | None:
    """The column of person-years, if there is one."""
    return _bases(measures, heading).get("exposure") or next(filter(is_exposure, measures), None)


def _bases(measures: Sequence[str], heading: Callable[[str], str]) -> dict[str, str]:
    """A file's heading `exposure` is read as `population`, so only the heading tells them apart."""
    return {
        "exposure" if "exposure" in heading(column).lower() else column: column
        for column in ("population", "exposure")
        if column in measures
    }


def _base_column(data: Batch, kind: str) -> str | None:
    """The column by which the causes are divided, if there is one."""
    given = _bases(data.measures, data.heading)
    if kind == "counts":
        return given.get("population") or data.stop(NEEDS_POPULATION)
    if kind == "rates":
        exposure = exposure_column(data.measures, data.heading)
        unused = "population" in given and exposure is None
        data.warn(POPULATION_NOT_USED, unused, name=data.heading("population"))
        return exposure
    return None
