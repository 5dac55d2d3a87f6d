"""A method is declared once. Forms, commands, schemas, pages and exports derive from it."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, Generic

from methods.core.batch import Inputs
from methods.core.charts import Chart
from methods.core.checks import Checks
from methods.core.common import ResamplingOptions
from methods.core.disclosure import ShownCount
from methods.core.inputs import Input
from methods.core.options import Option, OptionsT, declared_options
from methods.core.outputs import Output, Quantity, Table
from methods.core.resampling.declaration import (
    FAILED,
    REPLICATES_FAILED,
    RESAMPLING,
    UNDECLARED,
    Intervals,
    NoIntervals,
)


@dataclass(frozen=True)
class Family:
    title: str
    order: int
    leading: tuple[str, ...] = ()
    """The ids of the methods that are listed first. The others follow by id."""


@dataclass(frozen=True)
class Headline:
    """The answer, as figures and one sentence. The first headline that can be filled is used.

    The sentence may quote the summary, the options and the method's details.
    """

    figures: tuple[str, ...]
    sentence: str
    table: str = ""
    """Take the figures from the first row of this table, not from the summary."""
    details: Mapping[str, Quantity] = field(default_factory=dict)
    """For a figure that is one of the method's details, what it is."""


@dataclass(frozen=True)
class Step:
    """A step of the working. It is left out where a value that it quotes is missing."""

    text: str
    formula: str = ""
    when: Mapping[str, Any] = field(default_factory=dict)
    """Options or details, and the values that they must have for the step to apply."""


@dataclass(frozen=True)
class Use:
    """Inputs for which a result table is fit. Like columns are not enough: they must mean alike."""

    role: str
    methods: tuple[str, ...] = ()
    """By default, every method whose input of that role finds its columns in the table."""
    options: Mapping[str, str] = field(default_factory=dict)
    """Options that the next run must have. They may quote this run's, or the method's details:
    `{mortality_ratio}`. If a detail is lacking or differs among groups, no link is offered."""


@dataclass(frozen=True)
class Selection:
    """A choice that the method leaves to the analyst, among the rows of one of its tables."""

    table: str
    per: str
    """The column for each of whose values one row is chosen."""
    names: tuple[str, ...]
    """The columns that name a row. The option takes their values, joined by `/`."""
    shown: tuple[str, ...]
    """The figures to choose by."""
    option: str
    reason: str
    """The options for the choice and its reason, with `{}` for the value of `per`."""
    advice: str


@dataclass(frozen=True)
class Example:
    title: str
    source: str
    inputs: Mapping[str, str]
    """The file of each role, under `fixtures/`."""
    options: Mapping[str, Any] = field(default_factory=dict)
    by: tuple[str, ...] = ()


@dataclass(frozen=True, kw_only=True)
class Method(Generic[OptionsT]):
    id: str
    version: str = "1"
    """Raised whenever the same input would give other figures."""
    family: Family
    title: str
    question: str
    citations: tuple[str, ...]
    assumptions: tuple[str, ...]
    departures: tuple[str, ...] = ()
    """Where the method differs from its printed source or from other programs, and why."""
    inputs: Mapping[str, Input]
    options: type[OptionsT]
    labels: tuple[str, ...] = ()
    """Grouping columns that the method reads. All populations of a batch agree in them."""
    group_titles: Mapping[str, str] = field(default_factory=dict)
    """For a grouping column whose bare `{label}` would mislead, how a group's title words it."""
    compute: Callable[[Inputs, OptionsT, Checks], Output]
    summary: Mapping[str, Quantity]
    tables: Mapping[str, Table]
    headlines: tuple[Headline, ...]
    steps: tuple[Step, ...]
    charts: tuple[Chart, ...]
    example: Example
    intervals: Intervals | NoIntervals = UNDECLARED
    shown_counts: tuple[ShownCount, ...] = ()
    """The input counts that the result shows, and the figures that give them back."""
    selection: Selection | None = None
    uses: Mapping[str, tuple[Use, ...]] = field(default_factory=dict)
    """For a table, or the summary, the inputs to which it is offered."""

    def __post_init__(self) -> None:
        if isinstance(self.intervals, Intervals):
            if not issubclass(self.options, ResamplingOptions):
                raise TypeError(f"{self.id}: Intervals need ResamplingOptions.")
            object.__setattr__(self, "summary", {**self.summary, FAILED: REPLICATES_FAILED})

    @cached_property
    def declared_options(self) -> dict[str, Option]:
        unused = RESAMPLING if isinstance(self.intervals, NoIntervals) else ()
        declared = declared_options(self.options)
        return {name: option for name, option in declared.items() if name not in unused}

    def use_of(self, table: str, method_id: str, role: str) -> Use | None:
        """How one of this method's tables serves an input, if it is fit to."""
        uses = (use for use in self.uses.get(table, ()) if use.role == role)
        return next((use for use in uses if not use.methods or method_id in use.methods), None)


AnyMethod = Method[Any]
