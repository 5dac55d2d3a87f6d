"""Which columns of a prevalence table are states: disabilities or health problems."""

import re
from collections.abc import Sequence

from methods.core.inputs import PERCENT, STANDARD_ERROR
from methods.disability.levels import cut_offs, find_domains, level_columns
from methods.life_tables.cause_columns import LIFE_TABLE_COLUMNS

_NO_STATES = {*LIFE_TABLE_COLUMNS, "deaths"}
_NEGATED = re.compile(
    r"(?:.+_)??(?:without|no|not|non|sin|sem|sans)_(.+)"
    r"|(.+)_(?:free|none|no_difficulty|ninguna|ninguna_dificultad)"
)
_DISABILITY = ("disab", "discap", "defici", "incapa", "handicap", "limit", "dific", "diffic")
_WITH = ("", "with_", "con_", "com_", "avec_")


def state_columns(columns: Sequence[str]) -> list[str]:
    """The columns that are states, or levels of one. A count wins over its own percentage."""
    return [
        column
        for column in columns
        if not (
            (name := column.removesuffix(PERCENT)) in _NO_STATES
            or column.endswith(STANDARD_ERROR)
            or negated_state(column, columns) is not None
            or (name != column and name in columns)
        )
    ]


def find_states(columns: Sequence[str]) -> dict[str, tuple[str, ...]]:
    """Each state, with the columns that add up to it."""
    own = state_columns(columns)
    domains = find_domains(own)
    levels = level_columns(domains)
    plain: dict[str, tuple[str, ...]] = {
        column.removesuffix(PERCENT): (column,) for column in own if column not in levels
    }
    return plain | cut_offs(domains)


def state_names(columns: Sequence[str]) -> list[str]:
    return list(find_states(columns))


def negated_state(column: str, columns: Sequence[str]) -> str | None:
    """For a column of persons without a state, that state's name ("" if the table lacks it).

    `no_schooling` may well be a state, so a negation counts only if it is that of another
    column or of a word for disability.
    """
    negated = _NEGATED.fullmatch(column.removesuffix(PERCENT))
    if negated is None:
        return None
    state = negated[1] or negated[2]
    names = [name.removesuffix(PERCENT) for name in columns]
    for prefix in _WITH:
        if prefix + state in names:
            return prefix + state
    state = re.sub("^(?:a|any|alguna|ninguna)_", "", state)
    levels = find_domains(columns).get(state, {})
    return "" if state.startswith(_DISABILITY) or "a_lot" in levels else None
