"""The ages of a tidy table's rows as numbers, and how far each population's reach."""

import numpy as np
import pandas as pd

from methods.core.ages import parse_age
from methods.core.arrays import Array, Floats, Ints


def age_bounds(frame: pd.DataFrame) -> tuple[Floats, Floats]:
    """Each row's lower bound and width. Both are NaN where its label is no age group."""
    codes, labels = pd.factorize(frame["age"].to_numpy())
    parsed = [parse_age(label) or (np.nan, np.nan) for label in labels]
    lower, width = np.array(parsed, dtype=float).reshape(-1, 2).T
    return lower[codes], width[codes]


def highest(values: Array, populations: Ints) -> Array:
    """For each row, the highest value in its population."""
    found: Array = pd.Series(values).groupby(populations).transform("max").to_numpy()
    return found
