"""The table of transitions: a column `<from>_to_<to>` for each move between states."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from methods.core.arrays import Floats
from methods.core.batch import Batch
from methods.core.checks import Each
from methods.core.common import EMPTY_POPULATION, SMALL_SAMPLE
from methods.core.inputs import (
    FIVE_YEAR_AGES,
    PERCENT,
    STANDARD_ERROR,
    SURVEY_COLUMNS,
    Input,
    OtherColumns,
)
from methods.core.language import N_
from methods.core.problems import Problem
from methods.disability.multistate.matrices import identity_like
from methods.disability.multistate.passage import Flows, PassageOptions

TO = "_to_"
SMALLEST_SAMPLE = 30

NO_TRANSITIONS = Problem(
    "no_transitions",
    N_("No column names a move between states. Name them like healthy_to_disabled."),
)
UNCLEAR_TRANSITION = Problem(
    "unclear_transition",
    N_("The name does not say which state is left for which. Join two states with one “_to_”."),
)
PERCENT_NOT_TAKEN = Problem(
    "transition_in_percent",
    N_("This method takes no percentages. Divide by 100, and name the column without “percent”."),
)
NO_STAYERS = Problem(
    "no_stayers",
    N_("Counts need the persons who stayed in their state. Add the column “{name}”."),
)
STAYERS_DISAGREE = Problem(
    "stayers_disagree",
    N_(
        "“{name}” and the probabilities of leaving do not add up to 1 at ages {ages}. Everyone "
        "who does not leave was taken to stay. Look for a missing column."
    ),
    beside_headline=True,
)
SEVERAL_ABSORBING = Problem(
    "several_absorbing_states",
    N_(
        "No column leads out of these states, so no years are counted in them: {states}. "
        "If people live on in one, add its exits or correct its spelling."
    ),
    beside_headline=True,
)
NO_DEATHS_IN_STATE = Problem(
    "state_without_deaths",
    N_(
        "Nobody dies while in these states, which lengthens life: {states}. Look for a column "
        "of deaths that is missing or misspelt."
    ),
    beside_headline=True,
)
NEVER_ENTERED = Problem(
    "state_never_entered",
    N_(
        "Nobody starts in these states or reaches them, so their columns do not count towards "
        "the population's years: {states}. Correct their spelling, or add the moves into them."
    ),
    beside_headline=True,
)
COLUMNS_NOT_READ = Problem(
    "transition_columns_not_read",
    N_("These columns were not used: {columns}. If one holds moves or exits, rename it."),
    beside_headline=True,
)


def transition_columns(columns: Sequence[str]) -> list[str]:
    return [name for name in columns if TO in name and not name.endswith(STANDARD_ERROR)]


TRANSITIONS = Input(
    N_("Transitions by age"),
    N_(
        "One column for each move, named like healthy_to_disabled or disabled_to_dead. "
        "Counts also need those who stay, as in healthy_to_healthy."
    ),
    columns=SURVEY_COLUMNS,
    others=OtherColumns(
        N_("Move between states"), "healthy_to_disabled", transition_columns, marker=TO
    ),
    template_rows=FIVE_YEAR_AGES,
    template_columns=(
        "healthy_to_disabled",
        "healthy_to_dead",
        "disabled_to_healthy",
        "disabled_to_dead",
    ),
)


class Transitions(NamedTuple):
    states: list[str]
    """The living states, in the order in which they appear as origins."""
    flows: Flows
    persons: Floats | None
    """From counts, those in each state at the first wave: (populations, ages, states)."""


def read_transitions(data: Batch, options: PassageOptions) -> Transitions:
    moves = _named_moves(data)
    states = list(dict.fromkeys(origin for origin, _ in moves.values()))
    absorbing = list(dict.fromkeys(end for _, end in moves.values() if end not in states))
    data.warn(SEVERAL_ABSORBING, len(absorbing) > 1, states=absorbing)
    # A message about a state points at the first of its exits.
    ordered = sorted(moves, key=lambda column: len(set(moves[column])) == 1)
    columns = [next(c for c in ordered if moves[c][0] == state) for state in states]
    if options.kind == "rates":
        moves = {column: (origin, end) for column, (origin, end) in moves.items() if origin != end}
    warn_of_unread(data, [name for name in data.undeclared if name not in moves])

    values = {column: data.values(column) for column in moves}
    persons = None
    if options.kind == "counts":
        _check_counts(data, _as_matrix(data, values, states).sum(axis=-1), states, columns)
        matrix = _as_matrix(data, data.allot_unknown_ages(values, options.unknown_age), states)
        persons = matrix.sum(axis=-1)
        matrix = matrix / persons[..., None]
    else:
        matrix = _as_matrix(data, values, states)
        _check_stayers(data, matrix.sum(axis=-1), states, list(moves))
    living, deaths = matrix[..., :-1], matrix[..., -1]
    data.warn(NO_DEATHS_IN_STATE, (deaths == 0).all(axis=1), states=Each(states))
    return Transitions(
        states, Flows(living * (1 - identity_like(living)), deaths, columns), persons
    )


def warn_of_unreached(data: Batch, states: Sequence[str], start_shares: Floats) -> None:
    """Warn of states to which no chain of columns leads from one that people start in."""
    leads = np.eye(len(states), dtype=bool)
    for origin, end in _named_moves(data).values():
        if end in states:
            leads[states.index(origin), states.index(end)] = True
    reached = (start_shares > 0) @ np.linalg.matrix_power(leads, len(states))
    data.warn(NEVER_ENTERED, ~reached, states=Each(states))


def warn_of_unread(data: Batch, columns: Sequence[str]) -> None:
    data.warn(COLUMNS_NOT_READ, bool(columns), columns=[data.heading(name) for name in columns])


def refuse_percentages(data: Batch, columns: Sequence[str]) -> None:
    for column in columns:
        if column.endswith(PERCENT):
            data.stop(PERCENT_NOT_TAKEN, column)


def _named_moves(data: Batch) -> dict[str, tuple[str, str]]:
    """The origin and destination of each column."""
    columns = transition_columns(data.undeclared)
    if not columns:
        data.stop(NO_TRANSITIONS)
    refuse_percentages(data, columns)
    moves = {}
    for column in columns:
        origin, _, end = column.partition(TO)
        if not (origin and end) or TO in end:
            data.stop(UNCLEAR_TRANSITION, column)
        moves[column] = origin, end
    return moves


def _as_matrix(data: Batch, values: dict[str, Floats], states: list[str]) -> Floats:
    """Origins in rows. The last column gathers every absorbing state."""
    matrix = np.zeros((*data.shape, len(states), len(states) + 1))
    for column, cells in values.items():
        origin, _, end = column.partition(TO)
        matrix[..., states.index(origin), states.index(end) if end in states else -1] += cells
    return matrix


def _check_counts(data: Batch, persons: Floats, states: list[str], columns: list[str]) -> None:
    for origin, (state, column) in enumerate(zip(states, columns, strict=True)):
        if (stayers := state + TO + state) not in data.undeclared:
            data.stop(NO_STAYERS, name=stayers)
        data.refuse(EMPTY_POPULATION, column, persons[..., origin] == 0)
    data.warn(
        SMALL_SAMPLE,
        (persons < SMALLEST_SAMPLE).any(axis=-1),
        limit=SMALLEST_SAMPLE,
        ages=Each(data.ages.labels),
    )


def _check_stayers(data: Batch, totals: Floats, states: list[str], columns: list[str]) -> None:
    for origin, state in enumerate(states):
        if (stayers := state + TO + state) in columns:
            off = np.abs(totals[..., origin] - 1) > 0.005
            data.warn(
                STAYERS_DISAGREE, off, name=data.heading(stayers), ages=Each(data.ages.labels)
            )
