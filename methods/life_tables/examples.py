"""The example that the methods on causes of death share."""

from methods.citations import PRESTON
from methods.core.declaration import Example
from methods.core.language import N_, Qualified

INDIA_AND_CHINA = Example(
    N_("India and China, men, 1990"),
    Qualified(N_("{figure}, box 4.3. The life tables are built from its death rates."), PRESTON),
    {
        "life_table": "india-china-1990-men/life_tables.csv",
        "causes": "india-china-1990-men/causes.csv",
    },
    {"compare": "area", "compare_values": ("India", "China")},
)
