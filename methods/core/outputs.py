"""How a method declares its figures, and the arrays in which it returns them."""

import re
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, field, replace
from enum import Enum, auto
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike

from methods.core.ages import Ages
from methods.core.arrays import Array, Bools
from methods.core.language import N_, Qualified

YEARS = N_("years")
PERCENT = N_("%")
PERSON_YEARS = N_("person-years")


class Kind(Enum):
    NUMBER = auto()
    WHOLE = auto()
    TRUTH = auto()
    TEXT = auto()
    COLUMN = auto()
    """Text that names a column of the user's table, and is shown as its heading."""


@dataclass(frozen=True)
class Quantity:
    """What a figure is, and how it is shown. Only the showing is ever rounded."""

    label: str
    unit: str = ""
    decimals: int = 2
    kind: Kind = Kind.NUMBER
    symbol: str = ""
    words: Mapping[str, str] = field(default_factory=dict, hash=False)
    """For text that the method itself writes, how each value is shown."""
    thousands: bool = True
    """False for a calendar year, which takes no thousands mark."""
    percent: bool = False
    """True for a proportion that is shown as a percentage. `decimals` are the proportion's."""


AGE = Quantity(N_("Age"), decimals=0, kind=Kind.WHOLE)
BY_AGE = {"age": AGE, "n": Quantity(N_("Width of the age group"), YEARS, 0, Kind.WHOLE)}
COMPARED = Quantity(N_("Population compared"), kind=Kind.TEXT)


LIMITS = {"_lower": N_("{figure}, lower limit"), "_upper": N_("{figure}, upper limit")}


def declaring(declared: Mapping[str, Quantity], key: str) -> tuple[str, dict[str, str]] | None:
    """The key or pattern that declares `key`, with what fills it: `ex_<state>` for `ex_healthy`."""
    if key in declared:
        return key, {}
    for pattern in declared:
        if "<" in pattern and (
            match := re.fullmatch(re.sub(r"<(\w+)>", r"(?P<\1>.+?)", pattern), key)
        ):
            return pattern, match.groupdict()
    return None


def find_quantity(
    declared: Mapping[str, Quantity], key: str, resampled: Collection[str] = ()
) -> tuple[Quantity, dict[str, str]] | None:
    """The quantity of `key`, with what fills its pattern. A limit takes after its estimate.

    `resampled` holds the keys beside it, if they come with resampled limits. There `ex_lower`
    is a limit of `ex`; elsewhere it may be `ex_<state>` of a state called “lower”.
    """
    found = declaring(declared, key)
    for end, frame in LIMITS.items():
        stem = key.removesuffix(end)
        is_limit = stem != key and (stem in resampled or not found)
        if is_limit and (estimate := declaring(declared, stem)):
            quantity = declared[estimate[0]]
            return replace(quantity, label=Qualified(frame, quantity.label), symbol=""), estimate[1]
    return found and (declared[found[0]], found[1])


@dataclass(frozen=True)
class Table:
    title: str
    columns: Mapping[str, Quantity]
    note: str = ""


@dataclass(frozen=True)
class Rows:
    """A table for every population of a batch. Columns broadcast to (populations, rows)."""

    columns: Mapping[str, ArrayLike]
    keep: Bools | None = None
    """The rows that each population has, where that differs among them."""

    @classmethod
    def by_age(cls, ages: Ages, **columns: ArrayLike) -> Self:
        return cls({"age": ages.lower, "n": ages.n, **columns})

    @classmethod
    def stack(cls, parts: Iterable["Rows"]) -> Self:
        """The rows of tables with the same columns, one table after another."""
        parts = list(parts)
        size = max(part.shape[0] for part in parts)
        spread = [part.spread(size) for part in parts]
        columns = {name: np.hstack([part[name] for part in spread]) for name in spread[0]}
        return cls(columns, np.hstack([part.kept(size) for part in parts]))

    @property
    def shape(self) -> tuple[int, ...]:
        return np.broadcast_shapes((1, 1), *map(np.shape, self.columns.values()))

    def labelled(self, **labels: str) -> "Rows":
        """The same rows, after leading columns that hold one text each."""
        return Rows({**labels, **self.columns}, self.keep)

    def first(self) -> dict[str, Array]:
        """Each population's first row, as a summary."""
        return {name: cells[:, 0] for name, cells in self.spread(self.shape[0]).items()}

    def spread(self, size: int) -> dict[str, Array]:
        shape = size, self.shape[1]
        return {name: np.broadcast_to(as_array(v), shape) for name, v in self.columns.items()}

    def kept(self, size: int) -> Bools:
        return np.broadcast_to(True if self.keep is None else self.keep, (size, self.shape[1]))


def as_array(values: ArrayLike | None) -> Array:
    """An array in which text is held by reference, and nothing is a missing number."""
    array = np.asarray(np.nan if values is None else values)
    return array.astype(object) if array.dtype.kind == "U" else array


@dataclass(frozen=True)
class Output:
    """What a method returns for a batch. A summary value is one for all, or one for each."""

    summary: Mapping[str, ArrayLike]
    tables: Mapping[str, Rows] = field(default_factory=dict)
    details: Mapping[str, Any] = field(default_factory=dict)
    """Values that the steps quote. One named like an option says what its default came to."""
