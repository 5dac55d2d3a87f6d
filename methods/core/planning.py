"""From tables and options to groups, and from groups to batches. Nothing is computed here."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import chain, combinations
from typing import Any

import numpy as np

from methods.core.arrays import Bools, Ints, combine
from methods.core.batch import Batch, Inputs
from methods.core.checks import Checks
from methods.core.comparison import (
    compared_column,
    find_comparison,
    settle_comparison,
)
from methods.core.declaration import AnyMethod
from methods.core.language import N_
from methods.core.options import parse_options
from methods.core.populations import Populations, natural_ranks
from methods.core.problems import Problem, Refusal
from methods.core.resampling.declaration import NO_INTERVALS, RESAMPLING, Drawn, NoIntervals
from methods.core.tidy import Source, Tidy, as_label

UNKNOWN_ROLE = Problem(
    "unknown_role", N_("This method has no input “{role}”. Its inputs are: {known}.")
)
MISSING_INPUT = Problem(
    "missing_input", N_("This method needs a table in its input “{role}” ({title!t}). Add one.")
)
UNKNOWN_COLUMN = Problem(
    "unknown_column",
    N_("No table has a column “{name}” to split or select by. The columns are: {found}."),
)
NOT_A_GROUPING = Problem(
    "not_a_grouping",
    N_("This method reads “{name}” as data, so the run cannot be split by it. Leave it out."),
)
NOT_SHARED = Problem(
    "counts_not_shared",
    N_(
        "The table has no column “{name}”, and its figures cannot serve several groups. "
        "Add the column; or, instead of splitting by it, keep only one of its values."
    ),
)
GROUP_MISSING = Problem(
    "group_missing",
    N_(
        "The table has no rows for {group}. Add them, spell the labels alike in every "
        "table or, if it is a result, see why that group failed there."
    ),
)
SAME_IN_BOTH = Problem(
    "same_in_both",
    N_("The table has no column “{columns}”, so the same figures serve both populations."),
)
LABELS_DIFFER = Problem(
    "labels_differ",
    N_("One table is for {name} “{first}” and another for “{second}”. Do they belong together?"),
    beside_headline=True,
)

Where = Mapping[str, Any]
"""For each column, the value to keep or a list of them."""


@dataclass(frozen=True)
class Part:
    """One input, or its half under `compare`, matched to the groups of the run."""

    role: str
    side: int | None
    populations: Populations
    serving: Ints

    def rows_of(self, groups: Ints) -> Ints:
        return self.populations.rows_of(self.serving[groups])


class Plan:
    """A request that has passed every check that applies to the run as a whole."""

    def __init__(
        self,
        method: AnyMethod,
        sources: Mapping[str, Source],
        options: Mapping[str, Any],
        by: Sequence[str] = (),
        where: Where | None = None,
    ) -> None:
        self.method = method
        self.by = tuple(dict.fromkeys(by))
        self.where = {name: _wanted(name, value) for name, value in (where or {}).items()}
        parsed = parse_options(method.options, _without_resampling(method, options))
        self.inputs = self._read_inputs(sources, compared_column(parsed))
        self.comparison = find_comparison(parsed, self.inputs, self.by)
        self.options = settle_comparison(parsed, self.comparison)

        halves = list(self._split_inputs())
        self.groups = self._find_groups([populations for _, _, populations in halves])
        self.parts = [
            Part(role, side, populations, populations.find(self.groups, self.by))
            for role, side, populations in halves
        ]

    def batches(self, largest: int, among: Ints | None = None) -> Iterator[Ints]:
        """The groups `among` these that are laid out alike in every input, batch by batch."""
        if among is None:
            among = np.arange(len(self.groups))
        if not len(among):
            return
        layouts = (
            np.where(
                part.serving < 0, -1, part.populations.layouts(self.method.labels)[part.serving]
            )
            for part in self.parts
        )
        kinds = combine((layout[among] for layout in layouts), len(among))
        order = among[np.argsort(kinds, kind="stable")]
        for alike in np.split(order, np.cumsum(np.bincount(kinds))[:-1]):
            yield from np.split(alike, range(largest, len(alike), largest))

    def aggregates(self) -> Bools:
        """The groups whose rows are all marked as totals, in an input that has every `by`."""
        marked = np.zeros(len(self.groups), dtype=bool)
        for part in self.parts:
            if self.by and part.populations.by == [*self.by]:
                marked |= (part.serving >= 0) & part.populations.aggregates()[part.serving]
        return marked

    def load(
        self, groups: Ints, checks: Checks, drawn: Mapping[int, Drawn] | None = None
    ) -> Inputs:
        """The inputs of one batch. For replicates, `drawn` holds the columns of each part."""
        sides: dict[int | None, dict[str, Batch]] = {None: {}, 0: {}, 1: {}}
        for index, part in enumerate(self.parts):
            tidy, serving = part.populations.tidy, part.serving[groups]
            if serving[0] < 0:
                names = np.array([self._describe(group, part) for group in groups], dtype=object)
                checks.stop(GROUP_MISSING, **tidy.place, group=names)
            batch = Batch(tidy, part.rows_of(groups), checks, (drawn or {}).get(index))
            self._warn_if_shared(part, batch)
            sides[part.side][part.role] = batch
        if self.comparison is None:
            return self._gather(sides[None], checks)
        pair = [self._gather(sides[None] | sides[side], checks) for side in (0, 1)]
        labels = dict(pair[0].labels.items() & pair[1].labels.items())
        return Inputs(sides[None], labels, pair, self.comparison.values)

    def _read_inputs(self, sources: Mapping[str, Source], compared: str | None) -> dict[str, Tidy]:
        declared = self.method.inputs
        for role in sources:
            if role not in declared:
                raise Refusal(UNKNOWN_ROLE(role=role, known=list(declared)))
        for role, spec in declared.items():
            if spec.required and role not in sources:
                raise Refusal(MISSING_INPUT(role=role, title=spec.title))
        columns = list(
            dict.fromkeys(
                str(column)
                for role, source in sources.items()
                for column in source.frame.columns
                if column not in declared[role].own_keys
            )
        )
        for name in (*self.by, *self.where):
            if name not in columns:
                raise Refusal(UNKNOWN_COLUMN(name=name, found=columns))
        grouping = {*self.by, *self.where, *self.method.labels, *filter(None, [compared])}
        inputs = {
            role: Tidy(sources[role], spec, grouping=grouping, where=self.where)
            for role, spec in declared.items()
            if role in sources
        }
        for name in self.by:
            for tidy in inputs.values():
                if name in tidy.spec.keys or tidy.spec.declares(name):
                    raise tidy.refusal(NOT_A_GROUPING, name=name)
                if name not in (*tidy.labels, *tidy.spec.own_keys) and tidy.spec.shared is None:
                    raise tidy.refusal(NOT_SHARED, name=name)
        return inputs

    def _split_inputs(self) -> Iterator[tuple[str, int | None, Populations]]:
        for role, tidy in self.inputs.items():
            if self.comparison is None or not self.comparison.splits(tidy):
                yield role, None, Populations(tidy, np.arange(len(tidy)), self.by)
                continue
            for side, value in enumerate(self.comparison.values):
                rows = np.flatnonzero(tidy.labels[self.comparison.column].among([value]))
                yield role, side, Populations(tidy, rows, self.by)

    def _find_groups(self, inputs: Sequence[Populations]) -> list[tuple[str, ...]]:
        """Groups come from the inputs that cannot be shared: a spare life table makes none."""
        if not self.by:
            return [()]
        leading = [
            each
            for each in inputs
            if (each.tidy.spec.shared is None or each.tidy.spec.leads) and each.by == [*self.by]
        ]
        leading = leading or [max(inputs, key=lambda each: len(each.by))]
        for name in self.by:
            if name not in leading[0].by:
                raise leading[0].tidy.refusal(NOT_SHARED, name=name)
        if len(leading) == 1:
            return leading[0].sorted_names
        groups = list(dict.fromkeys(chain.from_iterable(each.names for each in leading)))
        ranks = [natural_ranks([own[i] for own in groups]) for i in range(len(self.by))]
        return [groups[index] for index in np.lexsort(ranks[::-1]).tolist()]

    def _describe(self, group: int, part: Part) -> str:
        labels = dict(zip(self.by, self.groups[group], strict=True))
        named = [f"{name} = {labels[name]}" for name in part.populations.by]
        if self.comparison is not None and part.side is not None:
            named.append(f"{self.comparison.column} = {self.comparison.values[part.side]}")
        return ", ".join(named)

    def _warn_if_shared(self, part: Part, batch: Batch) -> None:
        tidy = part.populations.tidy
        lacking = [name for name in self.by if name not in tidy.labels]
        if tidy.spec.shared is None:
            lacking = [name for name in lacking if name not in tidy.spec.own_keys]
        else:
            lacking += [n for n in self.where if n not in (*tidy.labels, *lacking)]
        if self.comparison is not None and tidy.spec.compared and part.side is None:
            lacking.append(self.comparison.column)
        if lacking:
            batch.warn(tidy.spec.shared or SAME_IN_BOTH, columns=lacking)

    def _gather(self, batches: dict[str, Batch], checks: Checks) -> Inputs:
        """One population's inputs, with a warning if they are labelled as different ones."""
        for name in ("sex", "area", "area_code") if len(batches) > 1 and not checks.quiet else ():
            labelled = [
                batch.label(name)
                for role, batch in batches.items()
                if name not in self.inputs[role].keys and name in self.inputs[role].labels
            ]
            for first, second in combinations(labelled, 2):
                checks.warn(LABELS_DIFFER, first != second, name=name, first=first, second=second)
        labels: dict[str, str] = {}
        for name in self.method.labels:
            for batch in batches.values():
                if (values := batch.label(name)) is not None:
                    labels.setdefault(name, values[0])
        return Inputs(batches, labels)


def _without_resampling(method: AnyMethod, options: Mapping[str, Any]) -> Mapping[str, Any]:
    """Tell why a method has no replicates, rather than that it has no such option."""
    if not isinstance(method.intervals, NoIntervals):
        return options
    for name in RESAMPLING:
        if options.get(name) is not None and str(options[name]):
            raise Refusal(NO_INTERVALS(option=name, reason=method.intervals.reason))
    return {name: value for name, value in options.items() if name not in RESAMPLING}


def _wanted(column: str, value: Any) -> list[str]:
    values = value if isinstance(value, list | tuple | set) else [value]
    return [as_label(each, column) for each in values]
