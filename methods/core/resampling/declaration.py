"""How an input says what chance does to its counts, and a method which figures get limits."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

from methods.core.arrays import Floats
from methods.core.language import N_
from methods.core.outputs import Kind, Quantity
from methods.core.problems import Problem

if TYPE_CHECKING:
    from methods.core.resampling.sample import Sample

NO_INTERVALS = Problem(
    "no_intervals",
    N_("This method cannot give resampled limits. {reason!t} Leave out the option {option}."),
)

RESAMPLING = ("replicates", "seed")
"""The options that only a method with `Intervals` has."""

FAILED = "replicates_failed"
REPLICATES_FAILED = Quantity(N_("Replicates that failed"), decimals=0, kind=Kind.WHOLE)

Drawn = dict[str, Floats]
"""Columns as (replicates, rows). A column that is left out keeps its figures."""


@dataclass(frozen=True)
class Sampling:
    """The chance variation of one input."""

    draw: Callable[["Sample", Any], Drawn]
    """Takes one population and the method's options. With nothing drawn, the table is exact."""
    help: str


@dataclass(frozen=True)
class Intervals:
    """The estimates that get limits. A key may be a pattern, as it is declared."""

    summary: tuple[str, ...]
    tables: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    note: str = ""
    """Which figures get none and why, and what else the limits leave out."""


@dataclass(frozen=True)
class NoIntervals:
    reason: str


UNDECLARED = NoIntervals(N_("It does not say how chance varies its counts."))
