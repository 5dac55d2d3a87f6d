"""Percentages and other figures that stand where counts are expected, and betray themselves."""

from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd

from demoweb.reading.age_bounds import age_bounds
from demoweb.reading.questions import Answer, Question, ask
from demoweb.reading.scaling import PER
from methods.core.arrays import Array, combine
from methods.core.inputs import PERCENT
from methods.core.language import N_
from methods.core.problems import Finding, Problem

MAY_BE_PERCENTAGES = Problem(
    "may_be_percentages",
    N_(
        "The figures of {columns} add up to 100, so they may be percentages and not counts. "
        "Say which they are. In a recipe: {entries}"
    ),
)
READ_AS_COUNTS = Problem(
    "hundred_read_as_counts",
    N_(
        "It was read as counts, though its total is 100. If it holds percentages, proportions "
        "made from it are right, but numbers of persons and margins of error are not."
    ),
)
COUNTS_WITH_DECIMALS = Problem(
    "counts_with_decimals",
    N_(
        "It was read as counts, though most of its figures have decimals. If they are thousands, "
        "give the factor (“scale” in the recipe). If they are rates or means, rename the column."
    ),
)
MAY_BE_RATES = Problem(
    "may_be_rates",
    N_(
        "These figures have decimals, and are too few for the deaths of this population. Say "
        "whether they are rates or counts. In a recipe: {entries}"
    ),
)
COUNTS = Problem("answer_counts", N_("Counts"))
PERCENTAGES = Problem("answer_percentages", N_("Percentages"))

_BASES = ("total", "population", "women")
_FEWEST_AGES = 3
_OLD_AGE, _LOWEST_OLD_RATE = 60, 0.005
"""From age 60 up, populations lose several times this share of their number in a year."""


def find_shares(
    frame: pd.DataFrame,
    totals: pd.DataFrame,
    counts: Mapping[str, str],
    others: Mapping[str, str],
    groups: Sequence[str],
) -> tuple[list[Question], list[Finding]]:
    """`counts` has the headings of the columns that methods take as counts, and `others` those
    of any that may be. `totals` are the rows that total the ages.

    One sum of 100 may be chance, and gets a note. Several, or a printed one, get a question.
    """
    if len(frame) < 2:
        return [], []
    numbers = {n: heading for n, heading in {**counts, **others}.items() if frame[n].dtype == float}
    if hundreds := [n for n in numbers if n in _BASES and (frame[n] == 100).all()]:
        return [], [READ_AS_COUNTS(column=numbers[hundreds[0]])] if len(numbers) > 1 else []
    low = [name for name in numbers if frame[name].max() <= 100]
    small = [name for name in low if name in counts and frame[name].max() > 0]
    for names in (low, small):
        parts = [name for name in names if name not in _BASES]
        across = frame[parts].sum(axis=1).to_numpy()
        if len(parts) > 1 and counts.keys() & parts and _are_hundreds(across, len(parts)):
            return [_which_are_they({name: numbers[name] for name in parts})], []
    sums = {name: found for name in small if (found := _sums_of_100(frame, name, groups))}
    printed = any(totals[name].notna().any() for name in sums)
    if sum(sums.values()) > 1 or printed:
        return [_which_are_they({name: counts[name] for name in sums})], []
    return [], [READ_AS_COUNTS(column=counts[name]) for name in sums]


def fractional_counts(frame: pd.DataFrame, counts: Mapping[str, str]) -> list[Finding]:
    """A note on the first column of counts that is mostly small figures with decimals."""
    for name, heading in counts.items():
        figures = frame[name].dropna()
        if figures.dtype == float and ((figures % 1 != 0) & (figures < 1000)).mean() > 0.5:
            return [COUNTS_WITH_DECIMALS(column=heading)]
    return []


def find_rates(frame: pd.DataFrame, counts: Mapping[str, str]) -> list[Question]:
    """`deaths` with decimals are in doubt if they would leave the old all but immortal."""
    if "deaths" not in counts or not {"age", "population"} <= set(frame):
        return []
    deaths, population = frame["deaths"], frame["population"]
    if deaths.dtype != float or population.dtype != float or (deaths % 1 > 0).mean() <= 0.5:
        return []
    ages, _ = age_bounds(frame)
    old = deaths.notna() & (ages >= _OLD_AGE)
    if deaths[old].sum() >= _LOWEST_OLD_RATE * population[old].sum():
        return []
    renamed = {"columns": {counts["deaths"]: "mx"}}
    rates = [Answer(PER(base=by), renamed | {"scale": {"mx": 1 / by}}) for by in (1000, 100_000, 1)]
    as_counts = Answer(COUNTS(), {"scale": {"deaths": 1}})
    return [ask(MAY_BE_RATES(column=counts["deaths"]), *rates, as_counts)]


def _sums_of_100(frame: pd.DataFrame, name: str, groups: Sequence[str]) -> int:
    """How many populations there are, if each adds up to 100 over its ages, or its sexes do."""
    if "age" not in frame:
        return 0
    ways = [(frame, groups)]
    if "sex" in groups:
        ways.append((frame[frame["sex"] != "both"], [each for each in groups if each != "sex"]))
    for rows, labels in ways:
        populations = combine((rows[label].to_numpy() for label in labels), len(rows))
        sizes = np.bincount(populations)
        sums = np.bincount(populations, np.nan_to_num(rows[name].to_numpy()))
        if len(sizes) and sizes.min() >= _FEWEST_AGES and _are_hundreds(sums, int(sizes.max())):
            return len(sizes)
    return 0


def _are_hundreds(sums: Array, terms: int) -> bool:
    """Within three standard deviations of the error of rounding so many terms to whole numbers."""
    return bool((abs(sums - 100) <= max(1, 3 * np.sqrt(terms / 12))).all())


def _which_are_they(headings: Mapping[str, str]) -> Question:
    renamed = {heading: name + PERCENT for name, heading in headings.items()}
    return ask(
        MAY_BE_PERCENTAGES(columns=[f"“{heading}”" for heading in headings.values()]),
        Answer(PERCENTAGES(), {"columns": renamed}),
        Answer(COUNTS(), {"scale": dict.fromkeys(headings, 1)}),
    )
