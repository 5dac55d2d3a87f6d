"""Eurostat's open-ended age class, which starts where each population's own figures end."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from demoweb.reading.age_bounds import age_bounds, highest
from demoweb.reading.cells import slug
from demoweb.reading.vocabulary import WORDS
from methods.core.arrays import Array, Bools, Ints


def is_open_class(label: str) -> bool:
    return slug(label) in WORDS["open_class"]


def place_open_class(
    frame: pd.DataFrame, populations: Ints, figures: Sequence[str]
) -> tuple[Array, Bools]:
    """The ages with that class as `85+`, and the empty rows that it stands for or has no use for.

    The class keeps its label if it has a figure and no closed age below it has one.
    """
    lower, width = age_bounds(frame)
    ages = frame["age"]
    is_class = ages.isin(list(filter(is_open_class, ages.unique()))).to_numpy()
    filled = frame[list(figures)].notna().any(axis=1).to_numpy()
    start = highest(np.where(filled, lower + width, np.nan), populations)
    placed = is_class & filled & np.isfinite(start)
    named = ages.to_numpy(dtype=object, copy=True)
    named[placed] = [f"{age:g}+" for age in start[placed]]
    return named, ~filled & (is_class | (highest(placed, populations) & (lower >= start)))
