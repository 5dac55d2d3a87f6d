"""The example that the methods on one table of marital status share."""

from methods.citations import CELADE
from methods.core.declaration import Example
from methods.core.language import N_

PANAMA_1976 = Example(
    N_("Panama, 1976"),
    f"{CELADE}, annex I, cuadro 1A.",
    {"data": "panama-1976/marital_status.csv"},
    by=("sex",),
)
