"""The chance variation of the moves of persons followed from one wave to the next."""

from collections import defaultdict

import numpy as np

from methods.core.arrays import Floats, ratio
from methods.core.language import N_
from methods.core.problems import Problem
from methods.core.resampling.declaration import Drawn, Sampling
from methods.core.resampling.sample import Sample
from methods.disability.multistate.passage import PassageOptions
from methods.disability.multistate.transitions import TO, transition_columns

NOT_COUNTED = Problem(
    "limits_need_persons_followed",
    N_(
        "Rates and probabilities do not say how many persons were followed. For resampled "
        "limits, give the counts and set kind to counts; or leave out the option replicates."
    ),
)


def _draw(sample: Sample, options: PassageOptions) -> Drawn:
    if options.kind != "counts":
        sample.refuse(NOT_COUNTED)
    by_origin: dict[str, dict[str, Floats]] = defaultdict(dict)
    for column in sorted(transition_columns(sample.undeclared)):
        by_origin[column.partition(TO)[0]][column] = sample[column]
    cells = [counts for moves in by_origin.values() for counts in moves.values()]
    everyone = np.nansum(cells, axis=0)
    observed = ratio(sample.size(everyone, *cells), everyone, 0)
    drawn: Drawn = {}
    for moves in by_origin.values():
        persons = np.nansum(list(moves.values()), axis=0)
        drawn |= sample.multinomial(moves, persons, persons * observed)
    # A move that nobody makes at any age is taken to be impossible.
    sample.warn_of_zeros(np.any([(counts == 0) & (counts > 0).any() for counts in cells], axis=0))
    return drawn


MOVES = Sampling(
    _draw,
    N_(
        "The moves from each state at each age are drawn from a multinomial distribution. "
        "Only counts can be resampled, not rates or probabilities."
    ),
)
