"""The counts of households that the result shows, and the margins that give one back."""

from collections.abc import Mapping

import numpy as np

from methods.core.arrays import Array, Floats
from methods.core.disclosure import Linked, ShownCount
from methods.disability.households.compute import TOTAL

_COUNT, _OF_SIZE, _OF_CLASS = "households", "within_size_percent", "within_disabled_percent"
_BY_SIZE = ("without_disabled", "with_disabled", "with_disabled_percent")
_SUMMARY = {
    "all": ("households", "with_disabled_percent"),
    "older": ("older_households", "older_with_disabled_percent"),
}


def _in_scope(scope: str) -> ShownCount:
    def inner_cells(table: Mapping[str, Array]) -> Floats:
        inner = (table["scope"] == scope) & (table["size"] != TOTAL) & (table["disabled"] != TOTAL)
        return np.where(inner, table[_COUNT], np.nan)

    size, disabled = ("scope", "size"), ("scope", "disabled")
    return ShownCount(
        "households",
        inner_cells,
        (_COUNT,),
        (
            Linked("households", (_COUNT,), size, {"disabled": TOTAL}),
            Linked("households", (_COUNT,), disabled, {"size": TOTAL}),
            Linked("households", (_COUNT,), ("scope",), {"size": TOTAL, "disabled": TOTAL}),
            # Any percentage gives its base back, beside a count that is left.
            Linked("households", (_OF_SIZE,), size),
            Linked("households", (_OF_SIZE,), ("scope",), {"size": TOTAL}),
            Linked("households", (_OF_CLASS,), disabled),
            Linked("households", (_OF_CLASS,), ("scope",), {"disabled": TOTAL}),
            Linked("by_size", _BY_SIZE, size),
            Linked("summary", _SUMMARY[scope]),
        ),
    )


SHOWN_COUNTS = tuple(map(_in_scope, _SUMMARY))
