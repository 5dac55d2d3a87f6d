"""The groups of one result ranked by a figure, and then searched, filtered and sorted."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cache, cached_property
from typing import NamedTuple

import numpy as np
import pandas as pd

from demoweb.presenting.account import is_caution
from demoweb.presenting.causes import Cause, count_causes, input_notes, shared_warnings
from demoweb.presenting.comparability import mismatches, traits_of
from demoweb.presenting.evidence import Evidence
from demoweb.presenting.figures import Wording
from demoweb.presenting.measures import Measure, Reading, main_measure, measures
from demoweb.reading.cells import folded
from methods.core.arrays import Array, Bools, Floats, Ints
from methods.core.language import N_, Language
from methods.core.populations import natural_order, natural_ranks
from methods.core.problems import Finding, Problem, Refusal

UNKNOWN_FIGURE = Problem(
    "unknown_figure", N_("There is no figure or column “{name}” here. Choose from: {known}.")
)
TOTALS_UNKNOWN = Problem(
    "totals_unknown",
    N_(
        "This result does not record which groups are totals of others, so a total such as the "
        "nation may be ranked among its parts. Run it again to set totals apart."
    ),
)

MOST_FILTER_VALUES = 40
MOST_SEARCH_WORDS = 10
LABEL, WARNINGS = "by.", "by-warnings"


@dataclass(frozen=True)
class Query:
    figure: str = ""
    """The name of the measure to rank by. By default, the main one."""
    keep: Mapping[str, str] = field(default_factory=dict)
    """A value for some grouping columns. Only these groups are ranked and counted."""
    search: str = ""
    cause: str = ""
    """The name of a cause. Like `search`, it hides groups and leaves the ranks as they are."""
    sort: str = ""
    """A measure's name, `by.COLUMN` or `by-warnings`; after `-` for the highest first."""


class Row(NamedTuple):
    group: int
    labels: list[str]
    rank: int | None
    is_total: bool
    readings: list[Reading]
    error: str
    cautions: list[str]
    warnings: list[str]


class Ranking:
    """Of the result's tables, this reads only each group's first and last rows."""

    def __init__(self, evidence: Evidence, language: Language, query: Query) -> None:
        self.evidence, self.query, self.result = evidence, query, evidence.result
        self.wording = Wording(self.result, language)
        self.measures = measures(self.wording)
        labels = np.array(self.result.groups, dtype=object).reshape(len(self.result.groups), -1)
        self._labels: dict[str, Array] = dict(zip(self.result.by, labels.T, strict=True))
        sortable = [*self.measures, *(LABEL + column for column in self.result.by), WARNINGS]
        _require(query.figure, [each.name for each in self.rankable])
        _require(query.sort.removeprefix("-"), sortable)
        for column in query.keep:
            _require(column, list(self.result.by))
        self.measure = self.measures.get(query.figure) or main_measure(self.measures, self._strata)

    @property
    def rankable(self) -> list[Measure]:
        return [each for each in self.measures.values() if each.is_number]

    @property
    def columns(self) -> list[Measure]:
        """The figure ranked by, and then the others."""
        return sorted(self.measures.values(), key=lambda each: each is not self.measure)

    @cached_property
    def filters(self) -> dict[str, list[str]]:
        """The grouping columns that have few values, each of which leaves groups to rank."""
        found = {name: sorted(set(own), key=natural_order) for name, own in self._labels.items()}
        ranked_together = np.bincount(self._strata).max()
        return {
            name: values
            for name, values in found.items()
            if 1 < len(values) <= MOST_FILTER_VALUES
            and (name in self.within or len(values) < ranked_together)
        }

    @cached_property
    def within(self) -> list[str]:
        """Areas are ranked within each sex and year, and years within each sex."""
        columns: list[str] = [name for name in ("sex", "year") if name in self.result.by]
        return columns[: len(self.result.by) - 1]

    @cached_property
    def totals(self) -> Bools:
        """The groups that hold others, among which they must not be ranked."""
        marked = np.isin(np.arange(len(self.result.groups)), list(self.result.aggregates))
        if "sex" in self._labels and "sex" not in self.within:
            sexes = self._labels["sex"]
            marked |= (sexes == "both") & (sexes != "both").any()
        return marked

    @cached_property
    def shared(self) -> list[Finding]:
        return shared_warnings(self.result)

    @cached_property
    def own_warnings(self) -> dict[int, list[Finding]]:
        """Of each group that has more than the shared ones."""
        found = self.result.group_warnings.items()
        return {g: own for g, all_ in found if (own := [w for w in all_ if w not in self.shared])}

    @cached_property
    def doubts(self) -> list[Finding]:
        """Why the groups ranked may not compare."""
        groups = np.flatnonzero(self._kept & ~np.isnan(self._values)).tolist()
        found = mismatches([(traits_of(self.evidence, self.wording, self.measures), groups)])
        may_hold_totals = not self.evidence.knows_totals and {*self.result.by} - {"sex", "year"}
        return [*found, TOTALS_UNKNOWN()] if may_hold_totals else found

    @property
    def notes(self) -> list[Finding]:
        return input_notes(self.evidence)

    @cached_property
    def causes(self) -> list[Cause]:
        kept = self._kept.tolist()
        return count_causes(
            ((group, error) for group, error in self.result.group_errors.items() if kept[group]),
            ((g, each) for g, own in self.own_warnings.items() if kept[g] for each in own),
        )

    @property
    def universal(self) -> list[Cause]:
        """Warnings that every computed group has, each with figures of its own."""
        computed = self._kept[self.result.figures.group].sum()
        return [each for each in self.causes if not each.failed and len(each.groups) == computed]

    @property
    def singled_out(self) -> set[int]:
        """The groups with a kind of warning that not all have."""
        universal = {each.name for each in self.universal}
        return {
            group for each in self.causes if each.name not in universal for group in each.groups
        }

    @cached_property
    def listed(self) -> list[int]:
        """The groups that the query asks for, in its order. Missing values come last."""
        order, sort = self._by_rank, self.query.sort
        if sort:
            sign = -1 if sort.startswith("-") else 1
            order = np.argsort(sign * self._sort_key(sort.removeprefix("-")), kind="stable")
        return list(order[self._shown[order]].tolist())

    @cached_property
    def plotted(self) -> list[int]:
        """Those of them that have the figure, from the highest of each stratum."""
        order = self._by_rank
        return list(order[(self._shown & ~np.isnan(self._values))[order]].tolist())

    def rank(self, group: int) -> int | None:
        return None if math.isnan(rank := self._ranks.item(group)) else int(rank)

    def stratum_name(self, group: int) -> str:
        return ", ".join(
            self.wording.label(name, self._labels[name][group]) for name in self.within
        )

    def row(self, group: int) -> Row:
        language, own = self.wording.language, self.own_warnings.get(group, [])
        error = self.result.group_errors.get(group)
        return Row(
            group,
            [self.wording.label(*pair) for pair in self.result.labels(group).items()],
            self.rank(group),
            bool(self.totals[group]),
            [each.of(group) for each in self.columns],
            error.message(language) if error else "",
            [each.message(language) for each in own if is_caution(each)],
            [each.message(language) for each in own if not is_caution(each)],
        )

    @cached_property
    def _strata(self) -> Ints:
        """For each group, a number that those ranked together share."""
        number = np.zeros(len(self.result.groups), dtype=int)
        for column in self.within:
            places = natural_ranks(self._labels[column])
            number = number * (places.max() + 1) + places
        return number

    @cached_property
    def _ranks(self) -> Floats:
        """1 for the highest of its stratum. Equal values share a rank."""
        values = pd.Series(np.where(self._kept & ~self.totals, self._values, np.nan))
        return values.groupby(self._strata).rank(method="min", ascending=False).to_numpy()

    @cached_property
    def _by_rank(self) -> Ints:
        return np.lexsort((-self._values, self._strata, np.isnan(self._values)))

    @cached_property
    def _shown(self) -> Bools:
        shown, query = self._kept.copy(), self.query
        if query.cause:
            groups = [g for cause in self.causes if cause.name == query.cause for g in cause.groups]
            shown &= np.isin(np.arange(len(shown)), groups)
        if words := folded(query.search).split()[:MOST_SEARCH_WORDS]:
            fold = cache(lambda column, label: folded(self.wording.label(column, label)))
            texts = [" ".join(map(fold, self.result.by, own)) for own in self.result.groups]
            shown &= [all(word in text for word in words) for text in texts]
        return shown

    @cached_property
    def _kept(self) -> Bools:
        kept = np.ones(len(self.result.groups), dtype=bool)
        for column, value in self.query.keep.items():
            kept &= self._labels[column] == value
        return kept

    @property
    def _values(self) -> Floats:
        return self.measure.values if self.measure else np.full(len(self.result.groups), np.nan)

    def _sort_key(self, name: str) -> Array:
        groups = range(len(self.result.groups))
        if name == WARNINGS:
            errors, warnings = self.result.group_errors, self.own_warnings
            return np.array([np.inf if g in errors else len(warnings.get(g, ())) for g in groups])
        if name not in self.measures:
            return natural_ranks(self._labels[name.removeprefix(LABEL)])
        measure = self.measures[name]
        if measure.is_number:
            return measure.values
        texts = np.array([measure.of(group).text for group in groups], dtype=object)
        return np.where(measure.present, natural_ranks(texts), np.nan)


def _require(name: str, known: list[str]) -> None:
    if name and name not in known:
        raise Refusal(UNKNOWN_FIGURE(name=name, known=known))
