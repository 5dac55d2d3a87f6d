"""Array types, and the few operations along age that every family uses."""

from collections.abc import Iterable
from itertools import pairwise
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray

Floats = NDArray[np.floating[Any]]
Ints = NDArray[np.integer[Any]]
Bools = NDArray[np.bool_]
Array = NDArray[Any]


def from_here_on(values: Floats) -> Floats:
    """For each age, the sum over it and all higher ages."""
    return running(np.add, values[..., ::-1])[..., ::-1]


def running(operation: np.ufunc, values: Floats) -> Floats:
    """`operation.accumulate` along age, which for many populations is faster age by age."""
    if values.ndim != 2 or len(values) < 500 or values.dtype != float or values.strides[0] != 8:
        accumulated: Floats = operation.accumulate(values, axis=-1)
        return accumulated
    totals = values.copy(order="F")
    for before, own in pairwise(totals.T):
        operation(before, own, out=own)
    return totals


def following(values: Floats, last: float = 0.0) -> Floats:
    """For each age, the value of the next one; `last` follows the highest."""
    return np.concatenate([values[..., 1:], np.full_like(values[..., :1], last)], axis=-1)


def ratio(numerator: ArrayLike, denominator: ArrayLike, otherwise: ArrayLike = np.nan) -> Floats:
    """The quotient, and `otherwise` where the denominator is 0."""
    zero = np.equal(denominator, 0)
    if not np.ndim(otherwise) and not zero.any():
        return np.asarray(np.divide(numerator, denominator))
    return np.where(zero, otherwise, np.divide(numerator, np.where(zero, 1.0, denominator)))


def combine(columns: Iterable[Array], length: int) -> Ints:
    """One code for each distinct combination of the columns' values, from 0 up."""
    codes: Ints = np.zeros(length, dtype=np.int64)
    kinds = 1
    for column in columns:
        own, count = _codes(np.asarray(column))
        if kinds * count > 2**62:
            codes, distinct = pd.factorize(codes)
            kinds = len(distinct)
        codes *= count
        codes += own
        kinds *= count
    return renumbered(codes) if kinds > 1 else codes


def factorized(cells: Array) -> tuple[Ints, Array]:
    """As `pd.factorize`. Cells mostly share their objects, whose addresses compare faster."""
    if cells.dtype != object:
        return pd.factorize(cells)
    objects = renumbered(np.frombuffer(cells.tobytes(), np.intp))
    examples = examples_of(objects)
    codes, distinct = pd.factorize(cells[examples])
    return (objects if len(distinct) == len(examples) else codes[objects]), distinct


def examples_of(codes: Ints) -> Ints:
    """For each code from 0 up, a position that holds it."""
    examples = np.zeros(codes.max(initial=-1) + 1, dtype=np.intp)
    examples[codes] = np.arange(len(codes))
    return examples


def renumbered(numbers: Ints) -> Ints:
    """Codes from 0 up, in order of appearance. A run of equal numbers is looked up once."""
    changes = numbers[1:] != numbers[:-1]
    if len(numbers) < 1000 or np.count_nonzero(changes) > len(numbers) // 4:
        return pd.factorize(numbers, size_hint=min(len(numbers), 1024))[0]
    starts = np.concatenate([[0], np.flatnonzero(changes) + 1])
    return np.repeat(pd.factorize(numbers[starts])[0], np.diff(starts, append=len(numbers)))


def _codes(column: Array) -> tuple[Ints, int]:
    """Codes from 0, and a number above them all. Small whole numbers serve as they are."""
    whole = column.dtype.kind in "iub" and len(column)
    if whole and column.min() >= 0 and (most := int(column.max())) < 2**31:
        return column.astype(np.int64, copy=False), most + 1
    codes, distinct = pd.factorize(column, use_na_sentinel=False)
    return codes, max(len(distinct), 1)
