"""What a table often leaves unsaid: its open age, the unit of its ages, its disability."""

from collections.abc import Collection, Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd

from demoweb.reading.age_bounds import age_bounds, highest
from demoweb.reading.age_labels import says_years
from demoweb.reading.column import Column
from demoweb.reading.facets import mentions
from demoweb.reading.headings import is_in_months
from demoweb.reading.naming import NO_SUCH_HEADING
from demoweb.reading.questions import Answer, Question, ask
from demoweb.reading.scaling import ALL_COLUMNS
from methods.core.ages import OLDEST_AGE
from methods.core.arrays import Bools, Ints
from methods.core.inputs import PERCENT
from methods.core.language import N_
from methods.core.problems import Finding, Problem, Refusal

MAY_BE_OPEN = Problem(
    "last_age_may_be_open",
    N_(
        "The last age, {age}, has far more persons than the one before it, so it may hold "
        "everyone older. Say whether it does. In a recipe: {entries}"
    ),
)
LEFT_CLOSED = Problem(
    "last_age_left_closed",
    N_(
        "The last age, {age}, was read as that age alone, though it has far more persons than "
        "the one before. If it holds everyone older, say so (“last_age” in the recipe)."
    ),
)
OPEN = Problem("answer_open", N_("That age and over"))
CLOSED = Problem("answer_closed", N_("That age alone"))
LAST_AGE_OPENED = Problem("last_age_opened", N_("The last age was read as open: {ages}."))
WHICH_DISABILITY = Problem(
    "which_disability",
    N_("Several columns speak of disability. Say which one to use. In a recipe: {entries}"),
)
DISABILITY_CHOSEN = Problem(
    "disability_chosen",
    N_("It was taken as “disability”, and {count} other columns were left out."),
)

MONTHS_OR_YEARS = Problem(
    "ages_may_be_months",
    N_(
        "The title speaks of ages in months, weeks or days. Say whether these ages are in years. "
        "In a recipe: {entries}"
    ),
)
IN_YEARS = Problem("answer_in_years", N_("They are years"))
NOT_IN_YEARS = Problem("answer_not_in_years", N_("They are not years"))

DISABILITY = "disability"
_YOUNGEST_OPEN_AGE, _FEWEST_PERSONS, _HEAP = 80, 50, 1.5


def open_last_age(frame: pd.DataFrame, populations: Ints) -> list[Finding]:
    """Open each population's last age group, in place."""
    lower, width = age_bounds(frame)
    last = np.isfinite(width) & (lower == highest(lower, populations))
    opened = [f"{age:g}+" for age in lower[last]]
    frame.loc[last, "age"] = opened
    return [LAST_AGE_OPENED(ages=[*dict.fromkeys(opened)])] if opened else []


def ask_about_last_age(
    frame: pd.DataFrame, populations: Ints, count: str
) -> tuple[list[Question], list[Finding]]:
    """Old ages thin out, so a heap at the last single age suggests that it is open."""
    lower, width = age_bounds(frame)
    last, counts = highest(lower, populations), frame[count].to_numpy()
    is_last = np.isfinite(width) & (lower == last) & (lower >= _YOUNGEST_OPEN_AGE)
    # Populations that end at the same age are taken together, which evens out chance.
    at_last, before = (
        np.bincount(last[rows].astype(int), np.nan_to_num(counts[rows]), OLDEST_AGE + 1)
        for rows in (is_last, lower == last - 1)
    )
    heaps = np.flatnonzero((at_last >= _FEWEST_PERSONS) & (at_last > _HEAP * before) & (before > 0))
    doubtful = is_last & np.isin(lower, heaps)
    # Ages to 89 or 99 fill whole decades, as tables of single ages are commonly cut.
    usual = lower % 10 == 9

    def first(rows: Bools) -> list[dict[str, Any]]:
        found = np.flatnonzero(rows)[:1]
        return [{"row": int(frame.index[row]), "age": frame["age"].iloc[row]} for row in found]

    answers = Answer(OPEN(), {"last_age": "open"}), Answer(CLOSED(), {"last_age": "closed"})
    return (
        [ask(MAY_BE_OPEN(**place), *answers) for place in first(doubtful & ~usual)],
        [LEFT_CLOSED(**place) for place in first(doubtful & usual)],
    )


def ask_about_months(ages: Column, titles: Sequence[str]) -> list[Question]:
    if not any(map(is_in_months, titles)) or any(map(says_years, ages.texts)):
        return []
    answers = [
        Answer(label(), {"columns": {ages.heading: name}})
        for label, name in ((NOT_IN_YEARS, "age_code"), (IN_YEARS, "age"))
    ]
    return [ask(MONTHS_OR_YEARS(column=ages.heading), *answers)]


def ask_about_disability(
    names: Mapping[str, str | None], labels: Collection[str]
) -> list[Question]:
    candidates = [
        heading
        for heading, name in names.items()
        if name and heading not in labels
        if mentions(heading, "disability") and not mentions(heading.partition(" ")[0], "without")
    ]
    settled = {DISABILITY, DISABILITY + PERCENT} & set(names.values())
    if len(candidates) < 2 or settled or "age" not in names.values():
        return []
    answers = [Answer(heading, {DISABILITY: heading}) for heading in candidates]
    return [ask(WHICH_DISABILITY(), *answers, Answer(ALL_COLUMNS(), {DISABILITY: ""}))]


def choose_disability(
    names: dict[str, str | None], labels: Collection[str], chosen: str
) -> Sequence[Finding]:
    """Name the chosen column in place, and leave out all other figures but their base."""
    if chosen not in names:
        raise Refusal(NO_SUCH_HEADING(name=chosen, found=list(names)))
    bases = ("population", "total", "not_stated", "sample_size", None)
    others = [h for h, name in names.items() if h not in (chosen, *labels) and name not in bases]
    in_percent = (names[chosen] or "").endswith(PERCENT)
    names |= dict.fromkeys(others) | {chosen: DISABILITY + PERCENT * in_percent}
    return [DISABILITY_CHOSEN(column=chosen, count=len(others))]
