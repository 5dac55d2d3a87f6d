"""A column that gives the unit of each row, such as `THS_PER` beside `PC`."""

from collections.abc import Iterable, Mapping, Sequence

import pandas as pd

from demoweb.reading.multiples import multiple_of
from demoweb.reading.scaling import multiplied
from demoweb.reading.vocabulary import WORDS
from methods.core.language import N_
from methods.core.problems import Finding, Problem

ROWS_SCALED = Problem(
    "rows_scaled",
    N_("The figures in the unit “{unit}” were multiplied by {factor:,}, and are now in “units”."),
)

Multiples = Mapping[tuple[str, str], int]
"""For a column's name and one of its labels, the factor: 1 if it was applied otherwise."""


def find_multiples(frame: pd.DataFrame, labels: Iterable[str]) -> Multiples:
    """Those of the first column that has any: a second would only say the same again."""
    for name in (name for name in labels if name.removesuffix("_code") in WORDS["unit"]):
        if found := {(name, u): by for u in frame[name].unique() if (by := multiple_of(u))}:
            return found
    return {}


def apply_multiples(
    frame: pd.DataFrame, multiples: Multiples, counts: Sequence[str], headings: Mapping[str, str]
) -> list[Finding]:
    """In place. The unit is replaced too, so that the tidy table is not multiplied again."""
    notes = []
    for (name, unit), factor in multiples.items():
        rows = (frame[name] == unit).to_numpy()
        frame.loc[rows, name] = "units"
        if factor > 1 and rows.any():
            for count in counts:
                frame.loc[rows, count] = multiplied(frame[count].to_numpy()[rows], factor)
            notes.append(ROWS_SCALED(column=headings[name], unit=unit, factor=factor))
    return notes
