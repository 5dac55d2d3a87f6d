"""The chance variation of a prevalence table."""

from collections.abc import Sequence
from functools import partial
from typing import Any

import numpy as np

from methods.core.arrays import Floats, ratio
from methods.core.inputs import PERCENT, SAMPLE_SIZE, STANDARD_ERROR
from methods.core.language import N_
from methods.core.resampling.declaration import Drawn, Sampling
from methods.core.resampling.sample import Sample
from methods.disability.levels import find_domains
from methods.disability.states import find_states, state_columns

ANY = "any"
_NESTED = {"some_multiple", "some"}

States = dict[str, tuple[str, ...]]
"""Each state, with the columns that add up to it."""


def _draw(sample: Sample, options: Any, *, summed: bool = False) -> Drawn:
    states = find_states(sample.undeclared)
    chosen = {name.removesuffix(PERCENT) for name in options.states or states}
    chosen |= {ANY} if summed else set()
    domains = find_domains(state_columns(sample.undeclared)).values()
    nested = {own["some_multiple"]: own["some"] for own in domains if {*own} >= _NESTED}
    sets = [sorted(own.values()) for own in domains]
    sets += [[*own] for own in states.values() if not any(own[0] in each for each in sets)]
    used = {column for name in chosen & states.keys() for column in states[name]}
    sets = sorted(each for each in sets if used & {*each})
    if summed and ANY not in states and not _has_errors(sample):
        # The method adds the types up, which holds only if nobody has two of them.
        sets, nested = [sorted(used)], {}

    drawn: Drawn = {}
    for columns in sets:
        own = {n: parts for n, parts in states.items() if n in chosen and parts[0] in columns}
        size = _size(sample, own)
        shares = {column: _share(sample, column) for column in columns}
        inner = {part: whole for part, whole in nested.items() if part in shares}
        apart = shares | {whole: shares[whole] - shares[part] for part, whole in inner.items()}
        again = sample.apart(columns[0]).multinomial(apart, np.ones(len(size)), size)
        again |= {whole: again[whole] + again[part] for part, whole in inner.items()}
        drawn |= {column: cells * _unit(sample, column) for column, cells in again.items()}
        for parts in own.values():
            sample.warn_of_zeros(np.sum([shares[column] for column in parts], axis=0) == 0)
    return drawn


def _answered(sample: Sample) -> Floats:
    return sample["population"] - np.nan_to_num(sample["not_stated"])


def _is_count(sample: Sample, column: str) -> bool:
    return "population" in sample and not column.endswith(PERCENT)


def _unit(sample: Sample, column: str) -> Floats | float:
    """What a column would hold if everyone were in the state."""
    if _is_count(sample, column):
        # A row of unknown age may have cases and no population. It then keeps them.
        return np.where(_answered(sample) > 0, _answered(sample), 1)
    return 100 if column.endswith(PERCENT) else 1


def _share(sample: Sample, column: str) -> Floats:
    return sample[column] / _unit(sample, column)


def _has_errors(sample: Sample) -> bool:
    return any(name.endswith(STANDARD_ERROR) and name in sample for name in sample.undeclared)


def _size(sample: Sample, states: States) -> Floats:
    """The simple random sample behind states that are drawn together: the smallest of theirs."""
    sizes = [_size_of_state(sample, name, columns) for name, columns in states.items()]
    smallest: Floats = np.fmin.reduce([np.where(size > 0, size, np.nan) for size in sizes])
    return np.nan_to_num(smallest)


def _size_of_state(sample: Sample, state: str, columns: Sequence[str]) -> Floats:
    share = np.sum([_share(sample, column) for column in columns], axis=0)
    if (error := state + STANDARD_ERROR) in sample:
        return ratio(share * (1 - share), sample[error] ** 2, 0)
    if SAMPLE_SIZE not in sample:
        if _has_errors(sample):
            # The table is a survey's, so its population is no number of observations.
            sample.needs(error, SAMPLE_SIZE)
        if "population" not in sample:
            sample.needs(SAMPLE_SIZE, error, "population")
    base = _answered(sample) if "population" in sample else np.ones(len(share))
    counts = [sample[column] for column in columns if _is_count(sample, column)]
    return sample.size(np.where(np.isnan(share), np.nan, base), *counts)


BY_STATE = Sampling(
    _draw,
    N_(
        "Each prevalence is drawn from a binomial distribution, and the levels of one domain "
        "from a multinomial. The sample is the one that the state's standard error implies; or "
        "else sample_size; or else the population. Proportions alone cannot be resampled."
    ),
)
BY_TYPE = Sampling(
    partial(_draw, summed=True),
    N_(
        "Types that are added up are drawn together, from a multinomial distribution; beside a "
        "column “any”, each is binomial. The sample is the one that the standard error implies; "
        "or else sample_size; or else the population. Proportions alone cannot be resampled."
    ),
)
