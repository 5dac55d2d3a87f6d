"""Rates of onset from `disability-incidence` and a life table, as the rates of two causes."""

from typing import NamedTuple

import numpy as np

from methods.core.ages import Ages
from methods.core.arrays import Bools, Floats
from methods.core.batch import Batch
from methods.core.checks import Each
from methods.core.inputs import Column
from methods.core.language import N_
from methods.core.problems import Problem
from methods.core.tidy import MISSING_COLUMN
from methods.disability.chosen import UNKNOWN_STATE
from methods.disability.incidence.formulas import death_rate_between, mortality_correction
from methods.disability.multiple_decrement import formulas
from methods.disability.multiple_decrement.all_exits import STARTS_LATE, life_table_at
from methods.disability.multistate.formulas import Passage
from methods.disability.sampling import NOT_A_SHARE
from methods.life_tables.given import read_life_table

DEATH = "death"
ONSET_FORM = ("start_age", "upper_age", "rate")
ONSET_COLUMNS = (
    Column("start_age", N_("Age from which the rate of onset holds")),
    Column("upper_age", N_("Age up to which the rate of onset holds")),
    Column("prevalence_1", N_("Prevalence at the start of the span")),
    Column("prevalence_2", N_("Prevalence at the end of the span")),
    Column("difference", N_("Rise in prevalence")),
    Column("mortality_correction", N_("Correction of the rate of onset for mortality")),
    Column("rate", N_("Rate of onset")),
    Column("probability", N_("Probability of onset")),
)

INCOMPLETE = Problem(
    "onset_table_incomplete",
    N_(
        "“{name}” belongs to a table of rates of onset, which also needs {lacking}. "
        "Add what is missing or, if the column is a cause of exit, rename it."
    ),
)
SPANS_OUT_OF_ORDER = Problem(
    "onset_spans_out_of_order",
    N_(
        "Each span must end after it starts, and start and end later than the one before. "
        "Correct start_age or upper_age."
    ),
)
STATE_CHOSEN = Problem(
    "onset_state_chosen",
    N_(
        "The table has several states, and the first, “{name}”, was used. "
        "The option state chooses another: {others}."
    ),
    beside_headline=True,
)
NET_ONSET = Problem(
    "onset_net_of_recovery",
    N_(
        "The rates of onset come from prevalences and are net of recovery, so they understate "
        "first onsets. The result is for persons free of “{name}” at age {age}."
    ),
    beside_headline=True,
)
SPANS_SHARED = Problem(
    "onset_spans_shared",
    N_(
        "The rates belong to spans that are not the table's age groups. Each holds up to halfway "
        "through its overlap or gap with the next, and the first holds from age {age}."
    ),
    beside_headline=True,
)
LAST_RATE_HELD = Problem(
    "onset_last_rate_held",
    N_(
        "The last rate of onset, {rate:.4f}, was held for all ages from {age:g} up. If onset "
        "goes on rising with age, the years before the first exit are overstated."
    ),
    beside_headline=True,
)
NEGATIVE_AS_ZERO = Problem(
    "onset_negative_as_zero",
    N_(
        "The rates of onset at ages {ages} are negative, and were taken as 0. If that is only "
        "noise, onset is now overstated: smooth the prevalences first."
    ),
    beside_headline=True,
)
GENERAL_MORTALITY = Problem(
    "onset_general_mortality",
    N_(
        "Persons free of “{name}” were given the death rates of the whole population. If theirs "
        "are lower, their years are understated: give mortality_ratio, as for the rates of onset."
    ),
    beside_headline=True,
)
LOWERED_MORTALITY = Problem(
    "onset_lowered_mortality",
    N_(
        "The life table's death rates were lowered or raised for persons free of “{name}”, taking "
        "the others to die at {ratio:g} times their rate. The last prevalence holds at older ages."
    ),
    beside_headline=True,
)
RATIO_DIFFERS = Problem(
    "onset_ratio_differs",
    N_(
        "The rates of onset were made with another ratio of death rates than the {ratio:g} used "
        "here, or with another life table. Give the same mortality_ratio and table in both runs."
    ),
    beside_headline=True,
)


class Onset(NamedTuple):
    state: str
    ages: Ages
    rates: dict[str, Floats]
    """Per person-year free of the state: of its onset, then of death."""
    passage: Passage


def is_onset_table(data: Batch) -> bool:
    """A table with only some of the columns is refused, lest they be taken for causes."""
    found = [column.name for column in ONSET_COLUMNS if column.name in data.measures]
    lacking = [name for name in ONSET_FORM if name not in found]
    if found and lacking:
        data.stop(INCOMPLETE, name=data.heading(found[0]), lacking=lacking)
    return bool(found)


def read_onset(data: Batch, life_table: Batch, state: str | None, mortality_ratio: float) -> Onset:
    """The rates in groups that begin at every bound of either table."""
    state, data = _one_state(data, state)
    data.require_contiguous()
    bounds = _bounds(data, life_table)
    table = life_table_at(life_table, bounds)
    first_age = table.ages.lower[0]

    start, end = _read_spans(data)
    weights = formulas.span_weights(start, end, table.ages)
    rate = data.values("rate", signed=True)
    onset = formulas.by_age_group(np.maximum(rate, 0), weights)
    data.warn(NET_ONSET, name=state, age=first_age)
    moved = (start != data.ages.lower) | (end != data.ages.upper)
    data.warn(SPANS_SHARED, moved, age=first_age)
    held_from = np.minimum(end[:, -1], table.ages.lower[-1])
    data.warn(LAST_RATE_HELD, rate=onset[:, -1], age=held_from)
    data.warn(NEGATIVE_AS_ZERO, rate < 0, ages=Each(data.ages.labels))

    if "mortality_correction" in data:
        differs = _made_otherwise(data, life_table, mortality_ratio)
        data.warn(RATIO_DIFFERS, differs, ratio=mortality_ratio)
    death = table.mx
    if mortality_ratio == 1:
        data.warn(GENERAL_MORTALITY, name=state)
    else:
        prevalence = formulas.by_age_group(_mean_prevalence(data), weights)
        death = formulas.death_rate_of_the_free(death, prevalence, mortality_ratio)
        data.warn(LOWERED_MORTALITY, name=state, ratio=mortality_ratio)
    rates = {"onset" if state == DEATH else state: onset, DEATH: death}
    return Onset(state, table.ages, rates, formulas.passage_of_the_free(table, onset, death))


def _one_state(data: Batch, chosen: str | None) -> tuple[str, Batch]:
    if "state" not in data.keys:
        return chosen or "disability", data
    first, *others = states = data.key_values("state")
    if chosen is None:
        data.warn(STATE_CHOSEN, bool(others), name=first, others=others)
    elif chosen not in states:
        data.stop(UNKNOWN_STATE, name=chosen, known=states)
    return chosen or first, data[data.key("state") == (chosen or first)]


def _bounds(data: Batch, life_table: Batch) -> Floats:
    first = max(data.ages.lower[0], life_table.ages.lower[0])
    if first >= data.ages.upper[-1]:
        life_table.stop(STARTS_LATE, first=first, age=data.ages.lower[0])
    bounds = np.unique([*data.ages.lower, *data.ages.upper, *life_table.ages.lower, np.inf])
    return np.asarray(bounds[bounds >= first])


def _read_spans(data: Batch) -> tuple[Floats, Floats]:
    start, end = data.values("start_age"), data.values("upper_age")
    data.refuse(SPANS_OUT_OF_ORDER, "start_age", np.diff(start, prepend=-1) <= 0)
    data.refuse(SPANS_OUT_OF_ORDER, "upper_age", (np.diff(end, prepend=-1) <= 0) | (end <= start))
    return start, end


def _made_otherwise(data: Batch, life_table: Batch, mortality_ratio: float) -> Bools:
    """Whether the table's corrections for mortality are not those that this ratio gives."""
    given = data.values("mortality_correction", signed=True)
    # The correction has the sign of the ratio less 1.
    other_sign = np.sign(given.sum(axis=1)) != np.sign(mortality_ratio - 1)
    if mortality_ratio == 1:
        return np.asarray(other_sign)
    death = _death_rates_in(*_read_spans(data), life_table)
    expected = mortality_correction(_mean_prevalence(data), death, mortality_ratio)
    # A file may hold the corrections as they are shown, to six decimals.
    gap = np.nansum(np.maximum(np.abs(given - expected) - 5e-7, 0), axis=1)
    return np.asarray(other_sign | (gap > 0.02 * np.nansum(np.abs(expected), axis=1)))


def _death_rates_in(start: Floats, end: Floats, life_table: Batch) -> Floats:
    """The life table's death rate in each span; NaN in one that it does not cover."""
    first = life_table.ages.lower[0]
    covered = (start >= first) & (end > start)
    ends = np.where(covered, start, first).ravel(), np.where(covered, end, first + 1).ravel()
    spans, which = np.unique(np.stack(ends), axis=1, return_inverse=True)
    rates = death_rate_between(read_life_table(life_table), spans[0], spans[1])
    return np.where(covered, np.take_along_axis(rates, which.reshape(start.shape), axis=1), np.nan)


def _mean_prevalence(data: Batch) -> Floats:
    ends = []
    for column in ("prevalence_1", "prevalence_2"):
        if column not in data:
            data.stop(MISSING_COLUMN, name=column, found=data.columns)
        ends.append(values := data.values(column))
        data.refuse(NOT_A_SHARE, column, values > 1, value=values)
    return np.asarray(np.mean(ends, axis=0))
