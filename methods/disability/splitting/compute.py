"""From prevalences in broad age groups to a table of five-year groups that other methods read."""

from collections.abc import Collection
from dataclasses import dataclass
from typing import Annotated, NamedTuple

import numpy as np

from methods.core.ages import OLDEST_AGE, Ages
from methods.core.arrays import Array, Floats, Ints
from methods.core.batch import Batch, Inputs
from methods.core.checks import Checks, Each
from methods.core.inputs import AGGREGATE, STANDARD_ERROR, WIDTH, is_grouping
from methods.core.language import N_
from methods.core.options import Option
from methods.core.outputs import Output, Rows
from methods.core.problems import Problem, Refusal
from methods.disability.chosen import state_column
from methods.disability.prevalence import PREVALENCE, StateOptions, read_prevalences
from methods.disability.splitting import formulas
from methods.disability.splitting.formulas import ROUNDING, STEP
from methods.disability.splitting.pieces import Pieces
from methods.disability.states import state_names

CLOSE_AGE_NOT_ROUND = Problem(
    "close_age_not_multiple_of_five",
    N_("close_age is {age}, but must end a five-year group. Give a multiple of 5."),
)
TOO_FEW_GROUPS = Problem(
    "too_few_groups_to_split",
    N_(
        "A curve needs two age groups, counted from the first in which the prevalence is above "
        "0. Give more groups, or leave this column out of states."
    ),
)
STARTS_AT_ONE = Problem(
    "split_starts_at_full_prevalence",
    N_(
        "The curve cannot start from a prevalence of 100%. Correct the figure, or leave this "
        "column out of states."
    ),
)
MODELLED_PATTERN = Problem(
    "modelled_pattern",
    N_(
        "These prevalences are modelled. Within each given group their shape comes from a curve, "
        "and it can jump at the bounds. Do not use them in disability-incidence."
    ),
    beside_headline=True,
)
NO_POPULATION_WEIGHTS = Problem(
    "no_population_weights",
    N_(
        "Every year of age was given the same weight, which usually understates prevalence at "
        "old ages. Add the population by five-year groups as the second input."
    ),
    beside_headline=True,
)
PREVALENCE_CAPPED = Problem(
    "prevalence_capped",
    N_("The curve takes “{name}” above 100% at ages {ages}, where it was held at 100%."),
)
FLAT_CURVE = Problem(
    "split_curve_flat",
    N_(
        "The curve of “{name}” is flat within {ages}, as it is before a group with no cases. "
        "The prevalence was spread evenly there."
    ),
)
STATE_RENAMED = Problem(
    "split_state_renamed",
    N_("“{name}” means something else in a prevalence table, so its column is called “{other}”."),
)
SURVEY_COLUMNS_DROPPED = Problem(
    "survey_columns_not_split",
    N_(
        "These columns are not carried into the split table: {names}. Results made from it will "
        "not allow for sampling error or for persons in institutions."
    ),
)


@dataclass(frozen=True, kw_only=True)
class SplitOptions(StateOptions):
    states: Annotated[
        tuple[str, ...] | None,
        Option(
            N_("States"),
            N_("Column names, parted by commas."),
            unset=N_("All, in the order of the columns"),
        ),
    ] = None
    close_age: Annotated[
        int,
        Option(
            N_("Age at which the open group is taken to end"),
            N_("A multiple of 5. If the last group is closed, its own end is used."),
            above=0,
            at_most=OLDEST_AGE,
        ),
    ] = 90
    smooth: Annotated[
        bool, Option(N_("Smooth the curve"), N_("With a moving average of three terms."))
    ] = True
    keep_totals: Annotated[
        bool,
        Option(
            N_("Keep the prevalence of each given group"),
            N_("Arriaga's own steps do not."),
        ),
    ] = True

    def __post_init__(self) -> None:
        if self.close_age % STEP:
            raise Refusal(CLOSE_AGE_NOT_ROUND(option="close_age", age=self.close_age))


class Split(NamedTuple):
    """One state: its `curve` r and its `prevalence` by piece, and its `factor` by given group."""

    curve: Floats
    prevalence: Floats
    factor: Floats


def split_age_groups(inputs: Inputs, options: SplitOptions, checks: Checks) -> Output:
    data, population = inputs["data"], inputs.get("population")
    prevalences = read_prevalences(data, options)
    pieces = Pieces(data, population, close_age=options.close_age, unknown_age=options.unknown_age)
    checks.warn(MODELLED_PATTERN)
    checks.warn(NO_POPULATION_WEIGHTS, population is None)
    _warn_of_survey_columns(data, prevalences)

    columns: dict[str, Floats] = {}
    check, working = [], []
    for state, given in prevalences.items():
        split = _split(data, state, given, pieces, options)
        name = _column_name(data, state, taken={*prevalences, *columns})
        columns[name] = pieces.mean(pieces.five_year, split.prevalence)
        rebuilt = pieces.mean(data.ages, split.prevalence)
        rows = Rows.by_age(data.ages, given=given, rebuilt=rebuilt, factor=split.factor)
        check.append(rows.labelled(state=state))
        working.append(_working(pieces, given, split).labelled(state=state))

    ages = pieces.five_year
    tables = {
        "prevalence": Rows({"age": ages.lower, "n": ages.n, "label": _labels(ages), **columns}),
        "check": Rows.stack(check),
        "pieces": Rows.stack(working),
    }
    gaps = np.abs(np.subtract(tables["check"].columns["given"], tables["check"].columns["rebuilt"]))
    details = {
        "end_age": pieces.end,
        "given_groups": len(data.ages),
        "split_groups": len(ages),
        "weighted": population is not None,
    }
    return Output({"largest_gap": np.fmax.reduce(gaps, axis=1)}, tables, details)


def _split(data: Batch, state: str, given: Floats, pieces: Pieces, options: SplitOptions) -> Split:
    first = _first_group(data, state, given)
    closed = Ages(data.ages.lower, data.ages.years_within(0, pieces.end))
    starts = pieces.ages.lower // STEP * STEP
    curve = formulas.five_year_rates(closed, given, first, starts, smooth=options.smooth)

    group = data.ages.holding(pieces.ages.lower)
    scaled, factor = curve.copy(), np.ones_like(given)
    if options.keep_totals:
        shares = pieces.shares(data.ages)
        for row in range(len(data.ages)):
            own = group == row
            scaled[:, own], factor[:, row] = formulas.scale_to(
                curve[:, own], shares[:, own], given[:, row]
            )

    fitted = np.arange(len(data.ages)) >= first[:, None]
    scaled = np.where(fitted[:, group], scaled, given[:, group])
    name = data.heading(state)
    data.warn(PREVALENCE_CAPPED, scaled > 1 + ROUNDING, name=name, ages=Each(pieces.ages.labels))
    data.warn(FLAT_CURVE, fitted & np.isnan(factor), name=name, ages=Each(data.ages.labels))
    return Split(
        np.where(fitted[:, group], curve, np.nan),
        np.minimum(scaled, 1),
        np.where(fitted, factor, np.nan),
    )


def _first_group(data: Batch, state: str, given: Floats) -> Ints:
    """Where each population's curve starts: the first group with a prevalence above 0."""
    column = state_column(data, state)
    if len(data.ages) < 2:
        data.stop(TOO_FEW_GROUPS, column, 0)
    begun = given[:, :-1] > 0
    data[-1:].refuse(TOO_FEW_GROUPS, column, ~begun.any(axis=1, keepdims=True))
    first: Ints = begun.argmax(axis=1)
    is_first = np.arange(len(data.ages)) == first[:, None]
    data.refuse(STARTS_AT_ONE, column, is_first & (given == 1))
    return first


def _working(pieces: Pieces, given: Floats, split: Split) -> Rows:
    return Rows.by_age(
        pieces.ages,
        weight=pieces.shares(pieces.given),
        given=given[:, pieces.given.holding(pieces.ages.lower)],
        curve=split.curve,
        split=split.prevalence,
    )


def _labels(ages: Ages) -> Array:
    """A group of one year is `4-4`: a bare number would make the column read as a state."""
    return np.where(ages.widths == 1, ages.labels + "-" + ages.labels, ages.labels)


def _column_name(data: Batch, state: str, taken: Collection[str]) -> str:
    """The state's own name, unless the next method would read that as something else."""
    reserved = state in ("age", WIDTH, "label", AGGREGATE) or PREVALENCE.declares(state)
    if not (reserved or is_grouping(state)) and state_names([state]) == [state]:
        return state
    name = state
    while name in taken:
        name += "_state"
    data.warn(STATE_RENAMED, name=state, other=name)
    return name


def _warn_of_survey_columns(data: Batch, states: Collection[str]) -> None:
    columns = ["sample_size", "institutional", *(state + STANDARD_ERROR for state in states)]
    names = [data.heading(column) for column in columns if column in data]
    data.warn(SURVEY_COLUMNS_DROPPED, bool(names), names=names)
