"""The relatives alive and dead, whom the reports and the proportion alive give back."""

from collections.abc import Mapping

import numpy as np

from methods.core.arrays import Array, Floats
from methods.core.disclosure import Linked, ShownCount


def _alive(working: Mapping[str, Array]) -> Floats:
    return np.asarray(working["reports"] * working["proportion_alive"])


def _dead(working: Mapping[str, Array]) -> Floats:
    return np.asarray(working["reports"] - _alive(working))


SHOWN_COUNTS = tuple(
    ShownCount(
        "working",
        count,
        ("reports", "proportion_alive"),
        (Linked("survivorship", ("proportion_alive",)),),
    )
    for count in (_alive, _dead)
)
