"""The parts of a grid, as they were recognised."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import Any, Literal, NamedTuple

import numpy as np

from methods.core.language import N_

Kind = Literal["title", "header", "labels", "values", "total", "footnote", "ignored"]
KINDS: dict[Kind, str] = {
    "title": N_("Title"),
    "header": N_("Headings"),
    "labels": N_("Labels"),
    "values": N_("Figures"),
    "total": N_("Totals, used as checks"),
    "footnote": N_("Footnotes"),
    "ignored": N_("Left out"),
}


class Part(NamedTuple):
    """A rectangle, counted from 1 with both ends included. A later part covers an earlier one."""

    kind: Kind
    first_row: int
    last_row: int
    first_column: int
    last_column: int


def rectangles(kind: Kind, rows: Iterable[int], columns: Iterable[int]) -> list[Part]:
    """The fewest parts that cover these rows in these columns."""
    across = runs(columns)
    return [Part(kind, *down, *span) for down in runs(rows) for span in across]


def runs(numbers: Iterable[int]) -> list[tuple[int, int]]:
    """The first and last of each stretch of consecutive numbers."""
    ordered = np.sort(numbers if isinstance(numbers, np.ndarray) else list(numbers))
    if not len(ordered):
        return []
    gaps = np.flatnonzero(np.diff(ordered) > 1)
    return list(zip(ordered[[0, *(gaps + 1)]].tolist(), ordered[[*gaps, -1]].tolist(), strict=True))


def shown_runs(numbers: Iterable[int]) -> list[str]:
    """For a message: `3-5`, `9`."""
    return shown([f"{a}-{b}" if a < b else f"{a}" for a, b in runs(numbers)])


def covering(kind: Kind, cells: Iterable[tuple[int, int]]) -> list[Part]:
    """Parts that cover these cells, each given by its row and column."""
    columns_of = defaultdict(set)
    for row, column in cells:
        columns_of[row].add(column)
    rows_of = defaultdict(list)
    for row, columns in columns_of.items():
        rows_of[frozenset(columns)].append(row)
    return [part for columns, rows in rows_of.items() for part in rectangles(kind, rows, columns)]


def shown(items: Sequence[Any], most: int = 12) -> list[Any]:
    """The start of a list, for a message."""
    return [*items[:most], *["…"] * (len(items) > most)]
