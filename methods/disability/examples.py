"""The example that the methods on one census share."""

from methods.citations import INEGI
from methods.core.declaration import Example
from methods.core.language import N_

MEXICO_2020 = Example(
    N_("Mexico, 2020"),
    f"{INEGI}.",
    {"data": "mexico-2020-disability/census.csv"},
    by=("sex",),
)
