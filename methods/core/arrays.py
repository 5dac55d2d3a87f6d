"""Array types, and the few operations along age that every family uses."""

from collections.abc import Iterable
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
    return np.cumsum(values[..., ::-1], axis=-1)[..., ::-1]


def following(values: Floats, last: float = 0.0) -> Floats:
    """For each age, the value of the next one; `last` follows the highest."""
    return np.concatenate([values[..., 1:], np.full_like(values[..., :1], last)], axis=-1)


def ratio(numerator: ArrayLike, denominator: ArrayLike, otherwise: ArrayLike = np.nan) -> Floats:
    """The quotient, and `otherwise` where the denominator is 0."""
    zero = np.equal(denominator, 0)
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
        codes, kinds = codes * count + own, kinds * count
    return pd.factorize(codes)[0] if kinds > 1 else codes


def _codes(column: Array) -> tuple[Ints, int]:
    """Codes from 0, and a number above them all. Small whole numbers serve as they are."""
    whole = column.dtype.kind in "iub" and len(column)
    if whole and column.min() >= 0 and (most := int(column.max())) < 2**31:
        return column.astype(np.int64, copy=False), most + 1
    codes, distinct = pd.factorize(column, use_na_sentinel=False)
    return codes, max(len(distinct), 1)
