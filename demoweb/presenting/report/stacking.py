"""Sets several rows of a very long table in one, since Typst's memory grows with the cells."""

import re
from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

from demoweb.presenting.report.fitting import LONGEST_WORD, PADDING, Piece, indent, width_of

ROWS = 10
NO_BREAK = "\N{NO-BREAK SPACE}"
SPARE = 1.3
"""Text that may break is trusted not to only if it has this many times its measured width."""

# Another script would come from another font, whose lines may be higher.
_LATIN = re.compile("[ -~\xa0-\xac\xae-\u017f–\u202f]*")
_UNBREAKABLE = re.compile(r"(?:[\w .,'\u202f]|(?<![^ ])-(?=\d))*|–|\[\d+\](?:, \[\d+\])*")

Row = Sequence[str]


class SetRow(NamedTuple):
    cells: Row
    stacked: bool = False
    """If so, each cell holds a line for each of several rows."""


def stacked(rows: Sequence[Row], piece: Piece, size: float) -> Iterator[SetRow]:
    """A row that might take a second line stays alone, or figures would slip beside other names."""
    rooms = [
        width - 2 * PADDING - indent(piece.table, place) for place, width in enumerate(piece.widths)
    ]

    def is_one_line(row: Row) -> bool:
        return all(_stays_whole(cell, size, room) for cell, room in zip(row, rooms, strict=True))

    for together, run in groupby(rows, is_one_line):
        own = list(run)
        if not together:
            yield from map(SetRow, own)
            continue
        for start in range(0, len(own), ROWS):
            cells = [
                "\n".join(cell.replace(" ", NO_BREAK) or NO_BREAK for cell in column)
                for column in zip(*own[start : start + ROWS], strict=True)
            ]
            yield SetRow(cells, stacked=True)


def _stays_whole(cell: str, size: float, room: float) -> bool:
    if not _LATIN.fullmatch(cell) or any(len(word) > LONGEST_WORD for word in cell.split(" ")):
        return False
    return width_of(cell, size) * (1 if _UNBREAKABLE.fullmatch(cell) else SPARE) <= room
