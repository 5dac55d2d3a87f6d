"""How well resampled limits agree with analytic errors, and how often they cover the truth.

    python -m tests.methods.intervals.figures

The surveys are those of `test_coverage.py`, more of them and with another seed.
"""

from typing import Any

import pandas as pd

import methods
from tests.methods.intervals.individuals import CASES, coverage
from tests.tables import fixture, published

Z = 1.959964


def compare(method: str, inputs: dict[str, pd.DataFrame], key: str, **options: Any) -> None:
    [row] = methods.run(method, inputs, options | {"replicates": 10_000}).summary.to_dict("records")
    implied = (row[f"{key}_upper"] - row[f"{key}_lower"]) / (2 * Z)
    print(f"{method} {key}: analytic {row[f'{key}_se']:.4f}, resampled {implied:.4f}")


def main() -> None:
    belgium = {
        "data": published("sullivan-guide-belgium/prevalence.csv"),
        "life_table": published("sullivan-guide-belgium/life_table.csv"),
    }
    compare("sullivan", belgium, "dfle")
    compare("life-table", {"data": fixture("austria-1992-men/deaths.csv")}, "e0", sex="male")
    women = fixture("panama-1976/marital_status.csv").query("sex == 'female'")
    fit = methods.run("coale-mcneil", {"data": women}).tables["fit"]
    fitted = fit[["age", "n"]].assign(total=2000, single=(2000 * (1 - fit["fitted"])).round())
    for data in (fitted, women):
        compare("coale-mcneil", {"data": data}, "marriage_age")
    for method, (population, options, figures) in CASES.items():
        covered = coverage(
            method, population, options, size=4000, surveys=2000, replicates=500, seed=1
        )
        for key, table, row in figures:
            print(f"{method} {key} {row or ''}: {covered(key, table, **row):.1%} covered")


if __name__ == "__main__":
    main()
