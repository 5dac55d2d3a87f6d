"""The rows of many groups in one set of columns, and how those of several batches are joined."""

import math
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from methods.core.arrays import Array, Bools, Ints


@dataclass(frozen=True)
class Block:
    """The rows of all groups in one set of columns, sorted by the number of their group."""

    group: Ints
    columns: Mapping[str, Array]

    @classmethod
    def join(cls, blocks: Sequence["Block"]) -> "Block":
        """One block of many. A column that some of them lack is missing in their rows."""
        blocks = [block for block in blocks if block.columns or len(block.group)]
        if not blocks:
            return cls(np.empty(0, dtype=int), {})
        # The order of the columns must not depend on how the groups were batched.
        blocks = sorted(blocks, key=lambda block: block.group[0] if len(block.group) else np.inf)
        group = np.concatenate([block.group for block in blocks])
        # Rows move in stretches as long as all groups allow: mostly a whole table at a time.
        stretch = math.gcd(*(_common_length(block.group) for block in blocks)) or 1
        order = np.argsort(group[::stretch], kind="stable")
        place = np.empty_like(order)
        place[order] = np.arange(len(order))
        shares = np.split(
            place, np.cumsum([len(b.group) for b in blocks[:-1]], dtype=int) // stretch
        )
        places = [b._places(own) for b, own in zip(blocks, shares, strict=True)]
        names = dict.fromkeys(name for block in blocks for name in block.columns)
        parts = {name: _parts_of(name, blocks) for name in names}
        types = {name: np.result_type(*(p.dtype for p in own)) for name, own in parts.items()}
        # One large piece of memory costs the system much less than one for each column.
        # A last stretch takes the rows that are left out.
        shape = len(order) + 1, stretch
        room = {t: iter(np.empty((n, *shape), t)) for t, n in Counter(types.values()).items()}
        columns = {}
        for name, own in types.items():
            cells = next(room[own])
            for rows, part in zip(places, parts[name], strict=True):
                cells[rows] = part.reshape(-1, stretch) if part.ndim else part
            columns[name] = cells[:-1].ravel()
        return Block(np.repeat(group[::stretch][order], stretch), columns)

    def _places(self, places: Ints) -> Ints:
        """Where each stretch of the columns goes, given where those of `group` go."""
        return places

    def of(self, group: int) -> dict[str, Array]:
        rows = slice(*np.searchsorted(self.group, [group, group + 1]))
        return {name: cells[rows] for name, cells in self.columns.items()}


@dataclass(frozen=True)
class Unsifted(Block):
    """For `Block.join` alone, which saves a copy by leaving the refused out as it moves the rest.

    The columns are (populations, rows). `group` numbers only the rows of the `sound`.
    """

    sound: Bools

    def _places(self, places: Ints) -> Ints:
        by_population = places.reshape(np.count_nonzero(self.sound), -1)
        of_all = np.full((len(self.sound), by_population.shape[1]), -1)
        of_all[self.sound] = by_population
        return of_all.ravel()


def _common_length(group: Ints) -> int:
    """The largest number that divides each group's count of rows."""
    starts = np.flatnonzero(group[1:] != group[:-1]) + 1
    return math.gcd(int(np.gcd.reduce(starts)), len(group))


def _parts_of(name: str, blocks: Sequence[Block]) -> list[Array]:
    given = [block.columns.get(name) for block in blocks]
    numeric = all(part is None or part.dtype.kind in "iuf" for part in given)
    missing = np.array(np.nan if numeric else None)
    return [missing if part is None else part for part in given]
