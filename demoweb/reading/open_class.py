"""Eurostat's open-ended age class, which starts where each population's own figures end."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from demoweb.reading.cells import slug
from demoweb.reading.vocabulary import WORDS
from methods.core.ages import parse_age
from methods.core.arrays import Array, Bools, Ints


def is_open_class(label: str) -> bool:
    return slug(label) in WORDS["open_class"]


def place_open_class(
    frame: pd.DataFrame, populations: Ints, figures: Sequence[str]
) -> tuple[Array, Bools]:
    """The ages with that class as `85+`, and the empty rows that it stands for or has no use for.

    The class keeps its label if it has a figure and no closed age below it has one.
    """
    codes, labels = pd.factorize(frame["age"].to_numpy())
    ages = np.array([parse_age(label) or (np.nan, np.nan) for label in labels], dtype=float)
    lower, end = ages[codes, 0], ages.sum(axis=1)[codes]
    is_class = np.array([is_open_class(label) for label in labels])[codes]
    filled = frame[list(figures)].notna().any(axis=1).to_numpy()

    def highest(values: Array) -> Array:
        found: Array = pd.Series(values).groupby(populations).transform("max").to_numpy()
        return found

    start = highest(np.where(filled, end, np.nan))
    placed = is_class & filled & np.isfinite(start)
    named = frame["age"].to_numpy(dtype=object, copy=True)
    named[placed] = [f"{age:g}+" for age in start[placed]]
    return named, ~filled & (is_class | (highest(placed) & (lower >= start)))
