"""From counts of households to their distribution by size and members with disability."""

from typing import NamedTuple

import numpy as np

from methods.core.arrays import Floats, ratio
from methods.core.batch import Inputs
from methods.core.checks import Checks
from methods.core.common import ResamplingOptions
from methods.core.outputs import Output, Rows
from methods.disability.households import formulas
from methods.disability.households.members import Members, read_households

TOTAL = "total"
TOP_SIZE, TOP_DISABLED = 6, 3


class Tabulation(NamedTuple):
    """The households of one scope. The last size and the last class are the totals."""

    sizes: list[str]
    classes: list[str]
    cells: Floats

    @property
    def households(self) -> Floats:
        return self.cells[:, :, -1]

    @property
    def with_disabled(self) -> Floats:
        return np.asarray(self.cells[:, :, 1:-1].sum(axis=2))

    @property
    def with_disabled_percent(self) -> Floats:
        return 100 * ratio(self.with_disabled, self.households)

    def every_cell(self) -> Rows:
        figures = {
            "households": self.cells,
            "within_size_percent": formulas.percent_within_size(self.cells),
            "within_disabled_percent": formulas.percent_within_disabled(self.cells),
        }
        return Rows(
            {
                "size": np.repeat(self.sizes, len(self.classes)),
                "disabled": np.tile(self.classes, len(self.sizes)),
                **{name: values.reshape(len(values), -1) for name, values in figures.items()},
            }
        )

    def by_size(self) -> Rows:
        return Rows(
            {
                "size": self.sizes[:-1],
                "without_disabled": self.cells[:, :-1, 0],
                "with_disabled": self.with_disabled[:, :-1],
                "with_disabled_percent": self.with_disabled_percent[:, :-1],
            }
        )


def household_indicators(inputs: Inputs, options: ResamplingOptions, checks: Checks) -> Output:
    households, members = read_households(inputs["data"])
    everyone = _tabulate(households, members["size"], members["disabled"])
    scopes = {"all": everyone}
    summary: dict[str, Floats | float] = {
        "households": everyone.households[:, -1],
        "with_disabled_percent": everyone.with_disabled_percent[:, -1],
        "older_households": np.nan,
        "older_with_disabled_percent": np.nan,
    }
    if "older" in members:
        with_older = households * (members["older"].fewest > 0)
        older = scopes["older"] = _tabulate(with_older, members["size"], members["older_disabled"])
        summary["older_households"] = older.households[:, -1]
        summary["older_with_disabled_percent"] = older.with_disabled_percent[:, -1]
    return Output(
        summary,
        {
            "households": Rows.stack(t.every_cell().labelled(scope=s) for s, t in scopes.items()),
            "by_size": Rows.stack(t.by_size().labelled(scope=s) for s, t in scopes.items()),
        },
    )


def _tabulate(households: Floats, size: Members, disabled: Members) -> Tabulation:
    top_size, top_disabled = size.top_class(TOP_SIZE), disabled.top_class(TOP_DISABLED)
    cells = formulas.cross_tabulate(
        households,
        np.clip(size.fewest, 1, top_size) - 1,
        np.minimum(disabled.fewest, top_disabled),
        shape=(top_size, top_disabled + 1),
    )
    return Tabulation(_classes(1, top_size), _classes(0, top_disabled), cells)


def _classes(first: int, top: int) -> list[str]:
    return [*map(str, range(first, top)), f"{top}+", TOTAL]
