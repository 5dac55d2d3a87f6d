"""The tables that set the groups of a run side by side."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

from demoweb.presenting.comparability import Traits, mismatches, traits_of
from demoweb.presenting.evidence import Evidence
from demoweb.presenting.figures import MISSING, Wording, is_missing
from demoweb.presenting.limits import name_interval
from demoweb.presenting.measures import Measure, by_group, measures
from demoweb.presenting.report.document import Band, Column, Table
from methods.core.language import N_
from methods.core.outputs import Kind
from methods.core.result import SUMMARY

Filled = tuple[Column, list[str]]
"""A column, with a cell for each group."""


@dataclass(frozen=True)
class AllGroups:
    evidence: Evidence
    wording: Wording

    @cached_property
    def doubts(self) -> list[str]:
        """Why the groups may not compare."""
        found = mismatches([(self._traits, self._computed)])
        return [each.message(self.wording.language) for each in found]

    def table(self, marks: Mapping[int, str], label: str, *, whole: bool) -> Table:
        """A row for each group: its headline figures, or with `whole` all of its summary."""
        wording, result, text = self.wording, self.wording.result, self.wording.language.text
        groups = range(len(result.groups))
        filled: list[Filled] = [
            (Column(wording.grouping(name)), [wording.label(name, g[at]) for g in result.groups])
            for at, name in enumerate(result.by)
        ]
        if not whole and (headlines := list(self._headlines())):
            filled += [*self._differences(), *headlines]
        else:
            filled += _whole_summary(wording, groups)
        if marks:
            filled.append((Column(text(N_("Warnings"))), [marks.get(g, "") for g in groups]))
        kept = [
            " + ".join(wording.label(name, value) for value in values)
            for name, values in result.where.items()
            if name not in result.by
        ]
        title = " · ".join([text(N_("Main figures of all the groups")), *kept])
        band = Band("", list(zip(*(cells for _, cells in filled), strict=True)))
        columns = [column for column, _ in filled]
        return Table(label, title, columns, [band], len(result.by), self.doubts)

    def _headlines(self) -> Iterator[Filled]:
        result = self.wording.result
        for measure in (each for each in self._measures.values() if each.is_headline):
            readings = [measure.of(group) for group in range(len(result.groups))]
            name = measure.quantity.label
            yield Column(name, measure.quantity.unit, measure.is_number), [r.text for r in readings]
            if measure.has_limits:
                kind = name_interval(result, self.wording.language)
                limits = [each.limits or MISSING for each in readings]
                yield Column(name, kind, is_number=True, is_limit=True), limits

    def _differences(self) -> Iterator[Filled]:
        """What the figures rest on, such as an age, where the groups differ in it."""
        shown: list[Sequence[str]] = []
        for trait in self._traits.values():
            texts = [trait.texts[group] for group in self._computed]
            if len(set(texts)) > 1 and texts not in shown:
                shown.append(texts)
                yield Column(trait.label), list(trait.texts)

    @cached_property
    def _computed(self) -> list[int]:
        return list(self.wording.result.figures.group.tolist())

    @cached_property
    def _measures(self) -> Mapping[str, Measure]:
        return measures(self.wording)

    @cached_property
    def _traits(self) -> Traits:
        return traits_of(self.evidence, self.wording, self._measures)


def side_by_side(wording: Wording, groups: Sequence[int], label: str) -> Table:
    """The whole summary of a few groups, with a column for each."""
    text = wording.language.text
    rows = [
        [f"{column.label} ({column.gloss})" if column.gloss else column.label, *cells]
        for column, cells in _whole_summary(wording, groups)
    ]
    columns = [Column(wording.group(group) or text(N_("Value")), "", True) for group in groups]
    title = wording.table_title(SUMMARY)
    return Table(label, title, [Column(text(N_("Indicator"))), *columns], [Band("", rows)])


def _whole_summary(wording: Wording, groups: Sequence[int]) -> Iterator[Filled]:
    for key, own in by_group(wording.result, wording.result.figures).items():
        values, quantity = own.tolist(), wording.quantity(SUMMARY, key)
        if not all(is_missing(values[group]) for group in groups):
            is_number = quantity.kind in (Kind.NUMBER, Kind.WHOLE)
            cells = [wording.show(key, quantity, values[group]) for group in groups]
            yield Column(quantity.label, quantity.unit, is_number), cells
