"""The warnings of a run's groups, gathered from its batches when they are first read."""

from collections.abc import ItemsView, Iterator, Mapping, Sequence, ValuesView
from functools import cached_property

from methods.core.arrays import Ints
from methods.core.checks import Checks
from methods.core.problems import Finding


class GroupWarnings(Mapping[int, Sequence[Finding]]):
    """In the order of the groups. One that was refused has its error instead."""

    def __init__(self, batches: Sequence[tuple[Ints, Checks]]) -> None:
        self._batches = batches

    @cached_property
    def _gathered(self) -> dict[int, list[Finding]]:
        found: dict[int, list[Finding]] = {}
        for groups, checks in self._batches:
            numbers, errors = groups.tolist(), checks.errors
            found |= {numbers[i]: own for i, own in checks.warnings.items() if i not in errors}
        return {group: found[group] for group in sorted(found)}

    def __getitem__(self, group: int) -> Sequence[Finding]:
        return self._gathered[group]

    def __iter__(self) -> Iterator[int]:
        return iter(self._gathered)

    def __len__(self) -> int:
        return len(self._gathered)

    def items(self) -> ItemsView[int, Sequence[Finding]]:
        return self._gathered.items()

    def values(self) -> ValuesView[Sequence[Finding]]:
        return self._gathered.values()
