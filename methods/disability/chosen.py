"""The states that a run is about, and where the user's table has them."""

from collections.abc import Sequence

from methods.core.batch import Batch
from methods.core.inputs import PERCENT
from methods.core.language import N_
from methods.core.problems import Problem
from methods.disability.levels import find_domains, left_out, without_cut_off
from methods.disability.states import find_states, state_columns

NO_STATES = Problem(
    "no_states",
    N_("The table has no column for a disability or health problem. Add one beside the ages."),
)
UNKNOWN_STATE = Problem(
    "unknown_state", N_("The table has no state “{name}”. Its states are: {known}.")
)
LEFT_OUT_OF_DOMAIN = Problem(
    "level_not_recognised",
    N_(
        "The Washington Group cut-offs of “{name}” leave out these columns: {columns}. If one is "
        "a level of difficulty, name it {name}_some, {name}_a_lot or {name}_cannot."
    ),
    beside_headline=True,
)
NO_CUT_OFF = Problem(
    "level_forms_no_cut_off",
    N_(
        "These levels of difficulty were not used: {columns}. They form a Washington Group "
        "cut-off only beside a column of their domain that ends in “_a_lot”. Add it, or rename "
        "them to use them alone."
    ),
    beside_headline=True,
)


def chosen_states(data: Batch, chosen: Sequence[str] | None) -> dict[str, tuple[str, ...]]:
    found = find_states(data.undeclared)
    if not found:
        data.stop(NO_STATES)
    names = [name if name in found else name.removesuffix(PERCENT) for name in chosen or found]
    for name in names:
        if name not in found:
            data.stop(UNKNOWN_STATE, name=name, known=list(found))
    return {name: found[name] for name in names}


def warn_of_unused_levels(data: Batch) -> None:
    columns = state_columns(data.undeclared)
    domains = find_domains(columns)
    for domain, own in left_out(columns, domains).items():
        data.warn(LEFT_OUT_OF_DOMAIN, bool(own), name=domain, columns=[*map(data.heading, own)])
    unused = without_cut_off(domains)
    data.warn(NO_CUT_OFF, bool(unused), columns=[*map(data.heading, unused)])


def state_heading(data: Batch, state: str) -> str:
    """What the user's own table calls a state."""
    in_percent = state not in data and state + PERCENT in data
    return data.heading(state + PERCENT if in_percent else state)


def state_column(data: Batch, state: str) -> str:
    """The column in which to point at a state's cells: its own, or the first of its levels."""
    return find_states(data.undeclared)[state][0]
