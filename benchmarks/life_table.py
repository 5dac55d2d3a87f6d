"""The library's life tables beside pydemography's.

Ours start from one long frame of counts and end in data frames, with every check made and with
standard errors. pydemography is handed each group's rates as an array, outside its time.
"""

from collections.abc import Iterator
from importlib import import_module
from importlib.util import find_spec
from pathlib import Path

import numpy as np
import pandas as pd

import methods
from benchmarks.country import AGES, BY, check_summary, country, rates_of
from benchmarks.measuring import side_by_side
from benchmarks.scale import Scale
from benchmarks.table import NotMeasured, Row, duration

THEIR_TABLES = 300


def measure(scale: Scale, folder: Path) -> Iterator[Row]:
    data = country(scale.areas)

    def ours() -> tuple[methods.Result, pd.DataFrame, pd.DataFrame]:
        result = methods.run("life-table", {"data": data}, by=BY)
        return result, result.summary, result.tables["life_table"]

    _, summary, table = ours()
    check_summary(summary, data)
    rows = table.assign(age=np.resize(AGES, len(table))).merge(data, on=[*BY, "age"], how="left")
    np.testing.assert_allclose(rows["mx"], rows["deaths"] / rows["population"], rtol=1e-9)

    if not find_spec("pydemography"):
        raise NotMeasured("pydemography is not installed: `pip install --group bench`")
    life_expectancy = import_module("pydemography").life_expectancy
    rates, ages = rates_of(data), np.array([0, 1, *range(5, 90, 5)])
    rates = rates[rates[:, -1] > 0][:THEIR_TABLES]

    def theirs() -> None:
        for mx in rates:
            life_expectancy(mx, ages, restype="lifetable")

    with np.errstate(all="ignore"):
        theirs()
        figures, worded, other = side_by_side(
            scale.rounds(21), ours, lambda: ours()[0].warnings, theirs
        )
    each = other / len(rates)
    ratio = each * scale.groups / figures
    yield Row(
        f"`methods.run`, {scale.groups:,} groups, beside pydemography",
        f"{ratio:.0f} times as fast ({duration(figures)}, against {duration(each)} a table)",
        "at least 50; goal 100",
        ratio >= 50,
    )
    yield Row(
        "The same, with every warning put into words",
        f"{each * scale.groups / worded:.0f} times as fast ({duration(worded)})",
    )
