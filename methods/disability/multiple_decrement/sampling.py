"""The chance variation of exits by cause."""

import numpy as np

from methods.core.inputs import SAMPLE_SIZE
from methods.core.language import N_
from methods.core.resampling.declaration import Drawn, Sampling
from methods.core.resampling.sample import Sample
from methods.disability.multiple_decrement.causes import exposure_column
from methods.disability.multiple_decrement.onset import ONSET_FORM
from methods.disability.multiple_decrement.stayers import is_stayers
from methods.disability.multistate.passage import PassageOptions
from methods.life_tables.cause_columns import cause_columns, is_total


def _draw(sample: Sample, options: PassageOptions) -> Drawn:
    columns = sorted(cause_columns(sample.undeclared))
    if all(name in sample for name in ONSET_FORM):
        sample.needs("population (kind = counts)", "exposure (kind = rates)")
    if options.kind == "shares":
        drawn = sample.independent_cells(*columns)
    elif options.kind == "rates":
        drawn = _events(sample, columns)
    else:
        drawn = _persons(sample, columns, options.kind)
    counts = [sample[name] for name in columns]
    sample.warn_of_zeros(np.any([(each == 0) & (each > 0).any() for each in counts], axis=0))
    # The totals were checked against the causes as given, and have no part in the figures.
    totals = [name for name in sample.undeclared if is_total(name) and name not in columns]
    return drawn | {name: np.full((sample.replicates, len(counts[0])), np.nan) for name in totals}


def _events(sample: Sample, columns: list[str]) -> Drawn:
    exposure = exposure_column(sample.measures, sample.heading)
    if exposure is None:
        sample.needs("exposure (kind = rates)", "population (kind = counts)")
    events = {name: sample[name] for name in columns}
    size = sample.size(sample[exposure], *events.values())
    return {name: sample.poisson(own, sample[exposure] / size) for name, own in events.items()}


def _persons(sample: Sample, columns: list[str], kind: str) -> Drawn:
    if kind == "probabilities" and SAMPLE_SIZE not in sample:
        sample.needs(SAMPLE_SIZE, "population (kind = counts)")
    base = sample["population"] if kind == "counts" else np.ones(len(sample.known))
    stayers = [name for name in columns if is_stayers(name)]
    exits = {name: sample[name] for name in columns if name not in stayers or stayers == columns}
    drawn = sample.multinomial(exits, base, sample.size(base, *exits.values()))
    if stayers and stayers != columns:
        stayed = np.maximum(base - np.sum(list(drawn.values()), axis=0), 0)
        drawn |= {name: stayed / len(stayers) for name in stayers}
    return drawn


BY_CAUSE = Sampling(
    _draw,
    N_(
        "The exits of persons followed are drawn from a multinomial distribution, and so are "
        "probabilities beside a column sample_size. Events beside an exposure, and counts to "
        "share out, are Poisson. Rates alone, and a table of onset, cannot be resampled."
    ),
)
