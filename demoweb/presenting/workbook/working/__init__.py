"""One group's working as live formulas, for the methods that are taught and audited by hand."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np

from demoweb.presenting.figures import Wording
from demoweb.presenting.small_cells_quoted import is_small
from demoweb.presenting.workbook.layout import Cell, Look, Place, Sheet
from demoweb.presenting.workbook.working import child_mortality, life_table, onset, smam, sullivan
from demoweb.presenting.workbook.working.desk import Desk, titled
from methods.core.checks import BatchStopped, Checks
from methods.core.language import N_
from methods.core.planning import Plan
from methods.core.result import SUMMARY, Result

BUILDERS: dict[str, Callable[[Desk], None]] = {
    "life-table": life_table.build,
    "sullivan": sullivan.build,
    "smam": smam.build,
    "disability-onset": onset.build,
    "child-mortality": child_mortality.build,
}
HOW_TO_USE = (
    N_("Change a yellow cell, and the formulas follow. The other sheets keep the run's figures."),
    N_("The formulas make none of the run's checks, and their age groups and choices are fixed."),
)
DISAGREES = N_(
    "The formulas are left out, because they would not give exactly the figures of this run."
)
NO_INPUTS = N_("The formulas are left out, because the inputs of the run could not be read.")
HAS_SMALL_CELLS = N_("The formulas are left out, because their input cells hold small counts.")


@dataclass(frozen=True)
class Working:
    sheets: tuple[Sheet, ...] = ()
    left_out: str = ""
    """Why there are no sheets, for a method that usually has them."""

    def cells(self) -> Iterator[Cell]:
        return (cell for sheet in self.sheets for cell in sheet.cells.values())

    def count_small_cells(self, minimum: int) -> int:
        counts = [float(cell.value) for cell in self.cells() if cell.is_count]
        return int(is_small(counts, minimum).sum())

    def without_small_cells(self, minimum: int) -> "Working":
        """With an input blanked the formulas would be wrong, so none is kept."""
        return Working(left_out=HAS_SMALL_CELLS) if self.count_small_cells(minimum) else self


def work_out(wording: Wording, plan: Plan | None, group: int) -> Working:
    """`plan` holds the inputs of the run. Formulas that miss its figures are never handed out."""
    result = wording.result
    if result.method.id not in BUILDERS or group in result.group_errors:
        return Working()
    if plan is None:
        return Working(left_out=NO_INPUTS)
    if result.method_version != plan.method.version or [*plan.groups] != [*result.groups]:
        return Working(left_out=DISAGREES)
    try:
        desk = Desk(wording, group, plan.load(np.array([group]), Checks(1)), plan.options)
        desk.sheet.line(titled(desk.say(result.method.title), wording.group(group)), Look.TITLE)
        for sentence in HOW_TO_USE:
            desk.sheet.line(desk.say(sentence))
        with np.errstate(all="ignore"):
            BUILDERS[result.method.id](desk)
    except BatchStopped:
        return Working(left_out=DISAGREES)
    working = Working(tuple(sheet for sheet in (desk.sheet, desk.coefficients) if sheet.cells))
    agrees = all(
        _same(float(cell.value), figure_at(result, group, cell.place))
        for cell in working.cells()
        if cell.place and cell.look is not Look.INPUT
    )
    return working if agrees else Working(left_out=DISAGREES)


def figure_at(result: Result, group: int, place: Place) -> float:
    """NaN where the result has none."""
    rows = (result.figures if place.table == SUMMARY else result.blocks[place.table]).of(group)
    if place.column not in rows:
        return math.nan
    found = rows[place.column]
    wanted = np.ones(len(found), dtype=bool)
    for key, label in place.labels.items():
        wanted &= rows[key] == label
    return float(found[wanted][0]) if wanted.any() else math.nan


def _same(one: float, other: float) -> bool:
    both_missing = math.isnan(one) and math.isnan(other)
    return both_missing or math.isclose(one, other, rel_tol=1e-9, abs_tol=1e-10)
