"""Age groups that span others, such as `0-4` among single years or `15+` among groups."""

import math
from collections.abc import Mapping, Sequence
from functools import lru_cache

import numpy as np
import pandas as pd

from demoweb.reading.headings import declared_columns
from demoweb.reading.parts import shown
from demoweb.reading.totals import MOST_SHOWN, disagreement, leeway, rounding_unit
from methods.core.ages import UNKNOWN, parse_age
from methods.core.arrays import Array, Bools, Ints
from methods.core.language import N_
from methods.core.problems import Finding, Problem

SUBTOTALS_LEFT_OUT = Problem(
    "subtotals_left_out", N_("These age groups span others, and were left out: {ages}.")
)
OVERLAPS_KEPT = Problem(
    "overlaps_kept",
    N_(
        "These age groups overlap others that are not seen to add up to them, so they were kept: "
        "{ages}. Correct them. If they are subtotals, say so in the recipe: {entries}"
    ),
)


def find_subtotals(
    frame: pd.DataFrame, populations: Ints, counts: Mapping[str, str], *, trusted: bool
) -> tuple[Bools, list[Finding]]:
    """The rows of subtotals. A group that its parts do not add up to may be a typing error.

    It stays, unless the user has said that such groups are to be `trusted` as subtotals. One that
    cannot be checked, such as `18+` among five-year groups, goes only beside others that add up.
    """
    agrees, differs, unchecked = np.zeros((3, len(frame)), dtype=bool)
    ages = frame["age"].to_numpy()
    if not _spanning(tuple(pd.unique(ages))):
        return agrees, []
    values = frame[list(counts)].to_numpy(dtype=float)
    units = np.array([rounding_unit(column) for column in values.T], dtype=float)
    headings = list(counts.values())
    # A column that no method names may hold a ratio in whole numbers, which adds up to nothing.
    telling = [index == 0 or name in declared_columns() for index, name in enumerate(counts)]
    mismatches: list[tuple[int, int, int, int, float]] = []
    for rows in _laid_out_alike(ages, populations):
        labels = ages[rows[0]]
        unknown = np.nansum(values[rows[:, labels == UNKNOWN]], axis=1)
        for turn, (whole, parts) in enumerate(_spanning(tuple(labels)).items()):
            own = rows[:, whole]
            sums = values[rows[:, parts]].sum(axis=1)
            rest = values[own] - sums
            checked = ~np.isnan(rest).all(axis=1) & bool(parts)
            # An open subtotal may hold those of unknown age too.
            gaps = np.minimum(abs(rest), abs(rest - unknown * labels[whole].endswith("+")))
            wrong = (gaps > leeway(values[own], len(parts), units)) & checked[:, None]
            unchecked[own], differs[own] = ~checked, wrong[:, telling].any(axis=1)
            agrees[own] = checked & ~differs[own]
            mismatches += [
                (populations[own[i]], turn, column, own[i], sums[i, column])
                for i, column in np.argwhere(wrong)[:MOST_SHOWN].tolist()
            ]
    notes = [
        disagreement(frame.index[row], headings[column], values[row, column], parts_sum)
        for _, _, column, row, parts_sum in sorted(mismatches)[:MOST_SHOWN]
    ]
    found = agrees | (unchecked & (trusted or agrees.any())) | (differs & trusted)
    if (kept := (differs | unchecked) & ~found).any():
        entry = '{"subtotals": "drop"}'
        notes.insert(0, OVERLAPS_KEPT(ages=shown(pd.unique(ages[kept]).tolist()), entries=entry))
    if found.any():
        notes.insert(0, SUBTOTALS_LEFT_OUT(ages=shown(pd.unique(ages[found]).tolist(), 30)))
    return found, notes


def _laid_out_alike(ages: Array, populations: Ints) -> list[Ints]:
    """For each sequence of ages, the rows of the populations that have it: one line for each."""
    codes, order = pd.factorize(ages)[0], np.argsort(populations, kind="stable")
    alike: dict[bytes, list[Ints]] = {}
    for rows in np.split(order, np.flatnonzero(np.diff(populations[order])) + 1):
        alike.setdefault(codes[rows].tobytes(), []).append(rows)
    return [np.array(rows) for rows in alike.values()]


@lru_cache(maxsize=64)
def _spanning(ages: Sequence[str]) -> dict[int, list[int]]:
    """The groups that narrower ones cover, each with the parts that fill it exactly, if any do."""
    spans = {i: (age[0], sum(age)) for i, label in enumerate(ages) if (age := parse_age(label))}
    kept, wholes = dict(spans), []
    for index, (start, end) in sorted(spans.items(), key=lambda s: (s[1][0] - s[1][1], s[1][0])):
        if end - start == 1:
            break
        others = sorted(span for span in kept.values() if span != (start, end))
        narrower = [(a, b) for a, b in others if a > start or b < end]
        if any(start <= a and b <= end for a, b in others) and _reach(narrower, start) >= end:
            wholes.append(index)
            del kept[index]
    parts = {}
    for whole in wholes:
        start, end = spans[whole]
        inside = [index for index, (a, b) in kept.items() if start <= a and b <= end]
        fills = _reach(sorted(kept[index] for index in inside), start) == end
        parts[whole] = inside if fills else []
    return parts


def _reach(spans: Sequence[tuple[int, float]], start: float) -> float:
    """How far sorted spans run on from an age without a gap."""
    for first, end in spans:
        if first <= start < math.inf:
            start = max(start, end)
    return start
