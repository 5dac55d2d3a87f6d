"""Rows held as numbers that stand for their cells, so that each distinct cell is read once."""

from array import array
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import chain, count, islice, pairwise
from typing import Self, overload

import numpy as np

from demoweb.reading import limits
from demoweb.reading.cells import Cell, Row
from methods.core.arrays import Array, Bools, Ints

_BATCH = 256
"""Rows in hand at a time: too few to wake the garbage collector."""


class Packed(Sequence[Row]):
    def __init__(self, cells: Array, codes: Array, starts: Ints) -> None:
        self.cells = cells
        """The distinct cells. The first is the empty one."""
        self._codes, self._starts = codes, starts
        self.lengths: Ints = np.diff(starts)

    @classmethod
    def of(cls, rows: Iterable[Row]) -> Self:
        """Refuses too many rows or cells as they come."""
        if isinstance(rows, cls):
            return rows
        known: dict[Cell, int] = defaultdict(count(1).__next__, {"": 0})
        codes, lengths, width = array("i"), array("q", [0]), 0
        remaining = iter(rows)
        while batch := list(islice(remaining, _BATCH)):
            lengths.extend(map(len, batch))
            width = max(width, *lengths[-len(batch) :])
            limits.check_shape(len(lengths) - 1, width)
            codes.fromlist(list(map(known.__getitem__, chain.from_iterable(batch))))
        cells = np.fromiter(known, dtype=object, count=len(known))
        return cls(cells, np.asarray(codes), np.cumsum(lengths))

    def __len__(self) -> int:
        return len(self.lengths)

    @overload
    def __getitem__(self, index: int) -> Row: ...
    @overload
    def __getitem__(self, index: slice) -> list[Row]: ...
    def __getitem__(self, index: int | slice) -> Row | list[Row]:
        rows = range(len(self))[index]
        if isinstance(rows, int):
            return self[rows : rows + 1][0]
        if rows.step != 1 or not rows:
            return [self[row] for row in rows]
        starts = self._starts[rows.start : rows.stop + 1]
        cells = self.cells[self._codes[starts[0] : starts[-1]]].tolist()
        return [cells[start:end] for start, end in pairwise((starts - starts[0]).tolist())]

    def __iter__(self) -> Iterator[Row]:
        return chain.from_iterable(self[i : i + _BATCH] for i in range(0, len(self), _BATCH))

    def column(self, place: int, rows: Ints) -> Array:
        """The codes of one column, with the empty cell where a row is too short."""
        codes = np.zeros(len(rows), dtype=self._codes.dtype)
        reaches = self.lengths[rows] > place
        codes[reaches] = self._codes[self._starts[rows[reaches]] + place]
        return codes

    def having(self, test: Callable[[Cell], object]) -> Bools:
        """The rows in which any cell passes the test."""
        passes = np.fromiter(map(test, self.cells), dtype=bool, count=len(self.cells))
        found, filled = np.zeros(len(self), dtype=bool), self.lengths > 0
        found[filled] = np.logical_or.reduceat(passes[self._codes], self._starts[:-1][filled])
        return found

    def equal_to(self, row: int, rows: Ints) -> Ints:
        """Those of the rows that repeat one row."""
        same: Ints = rows[self.lengths[rows] == self.lengths[row]]
        for place, code in enumerate(self._codes[self._starts[row] : self._starts[row + 1]]):
            same = same[self.column(place, same) == code]
        return same
