"""The figures in which a stored result and a recomputed one differ."""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from demoweb.pipeline.bundle.manifest import Entry, Text
from methods.core.language import N_
from methods.core.problems import Finding, Problem
from methods.core.result import SUMMARY

RELATIVE = 1e-9
ABSOLUTE = 1e-12
"""A residual that should be 0 comes out as rounding error, which differs between machines."""

FIGURE_DIFFERS = Problem("figure_differs", N_("{figure}: stored {stored}, recomputed {now}."))
ROWS_DIFFER = Problem("rows_differ", N_("{figure}: rows stored {stored}, recomputed {now}."))
NOT_STORED = Problem("figure_not_stored", N_("{figure}: recomputed, but not in the bundle."))
NOT_RECOMPUTED = Problem(
    "figure_not_recomputed", N_("{figure}: in the bundle, but not recomputed.")
)

Cell = Text | bool | float | None
Row = dict[Text, Cell]


class GroupEntry(Entry):
    """One of the `results` of a result's JSON. A group that failed has no summary."""

    group: dict[Text, Text]
    summary: Row | None = None
    tables: dict[Text, list[Row]] = {}  # noqa: RUF012 (pydantic copies a default)


@dataclass
class Comparison:
    """Compares results. `added` allows for the figures that a later release gives besides."""

    added: bool = False
    compared: int = field(default=0, init=False)

    def results(
        self, stored: Iterable[GroupEntry], fresh: Iterable[Mapping[str, Any]]
    ) -> Iterator[Finding]:
        unmatched = {frozenset(each["group"].items()): each for each in fresh}
        for old in stored:
            new = unmatched.pop(frozenset(old.group.items()), {})
            place = _labels(old.group)
            if old.summary is not None and "summary" in new:
                yield from self._row([*place, SUMMARY], old.summary, new["summary"])
                yield from self._tables(place, old.tables, new["tables"])
            elif old.summary is not None or not new:
                yield NOT_RECOMPUTED(figure=_name(place or [SUMMARY]))
            elif "summary" in new:
                yield NOT_STORED(figure=_name(place or [SUMMARY]))
        for new in unmatched.values():
            yield NOT_STORED(figure=_name(_labels(new["group"]) or [SUMMARY]))

    def _tables(
        self, place: list[str], old: Mapping[str, list[Row]], new: Mapping[str, list[Row]]
    ) -> Iterator[Finding]:
        yield from self._unmatched(place, old, new)
        for name in filter(new.__contains__, old):
            if len(old[name]) != len(new[name]):
                figure = _name([*place, name])
                yield ROWS_DIFFER(figure=figure, stored=len(old[name]), now=len(new[name]))
                continue
            for number, (was, now) in enumerate(zip(old[name], new[name], strict=True), 1):
                row = f"age {now['age']}" if "age" in now else f"#{number}"
                yield from self._row([*place, name, row], was, now)

    def _row(self, place: list[str], old: Row, new: Row) -> Iterator[Finding]:
        self.compared += len(old)
        if old == new:
            return
        yield from self._unmatched(place, old, new)
        for key in filter(new.__contains__, old):
            if not _same(old[key], new[key]):
                yield FIGURE_DIFFERS(figure=_name([*place, key]), stored=old[key], now=new[key])

    def _unmatched(
        self, place: list[str], old: Mapping[str, Any], new: Mapping[str, Any]
    ) -> Iterator[Finding]:
        yield from (NOT_RECOMPUTED(figure=_name([*place, key])) for key in old if key not in new)
        if not self.added:
            yield from (NOT_STORED(figure=_name([*place, key])) for key in new if key not in old)


def _same(old: Cell, new: Cell) -> bool:
    if not (isinstance(old, int | float) and isinstance(new, int | float)):
        return old == new
    return math.isclose(old, new, rel_tol=RELATIVE, abs_tol=ABSOLUTE)


def _labels(group: Mapping[str, str]) -> list[str]:
    return [f"{column}={label}" for column, label in group.items()]


def _name(place: Sequence[str]) -> str:
    return " / ".join(place)
