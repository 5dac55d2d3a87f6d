"""How a method declares the input counts that its result shows, so that small ones can go."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

from methods.core.arrays import Array, Floats

DETAILS = "details"
"""Stands for a method's details where the name of a table is asked for."""


@dataclass(frozen=True)
class Linked:
    """Figures outside a count's own row that give it back, such as its total."""

    table: str
    """One of the method's tables, `summary` or `details`."""
    columns: tuple[str, ...]
    same: tuple[str, ...] = ()
    """Columns in which a row must agree with the count's. With none, every row of the group."""
    only: Mapping[str, str] = field(default_factory=dict)
    """Labels that a row must have."""


@dataclass(frozen=True)
class ShownCount:
    """A count of persons or events in each row of a table. Errors and limits go with a figure."""

    table: str
    count: str | Callable[[Mapping[str, Array]], Floats]
    """A column; or a function of the columns, for a count that a rate and its base give."""
    beside: tuple[str, ...] = ()
    """Columns of the same row that give the count back."""
    linked: tuple[Linked, ...] = ()
