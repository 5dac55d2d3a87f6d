"""A table of prevalences on the sheet: its input cells, and each state's share as a formula."""

from collections.abc import Mapping, Sequence

from demoweb.presenting.workbook.layout import Column
from demoweb.presenting.workbook.terms import MIN, Term, added
from demoweb.presenting.workbook.working.desk import Desk, Given, Population
from methods.core.inputs import PERCENT
from methods.core.language import N_
from methods.disability.states import find_states


def prevalences(
    desk: Desk, population: Population, states: Mapping[str, str], also: Sequence[str] = ()
) -> tuple[Given, dict[str, Column]]:
    """`states` holds their titles. A state's column is empty where it is not measured."""
    data = population.inputs["data"]
    found = find_states(data.undeclared)
    names = [*dict.fromkeys(name for state in states for name in found[state])]
    counted = [name for name in names if "population" in data and not name.endswith(PERCENT)]
    bases = [name for name in ("population", "not_stated") if counted and name in data]
    given = desk.given(
        "data",
        data,
        [*bases, *names, *(name for name in also if name in data)],
        counts=[*bases, *counted, "sample_size"],
        prorated=[*bases, *counted],
        about=population.title,
        labels=population.in_inputs,
    )

    def share(name: str, row: int) -> Term:
        cell = given[name][row]
        if name not in counted:
            return cell / 100 if name.endswith(PERCENT) else cell
        everyone = given["population"][row]
        return cell / (everyone - given["not_stated"][row] if "not_stated" in given else everyone)

    columns = {}
    for state, title in states.items():
        column = desk.step(given.table, "π", N_("Prevalence of “{state}”"), 4, state=title)
        may_pass_one = len(found[state]) > 1 or desk.options.unknown_age == "prorate"
        measured = data.values(found[state][0], blank=True)[0] >= 0
        for row in measured.nonzero()[0].tolist():
            total = added(share(name, row) for name in found[state])
            column[row] = MIN(1, total) if may_pass_one else total
        columns[state] = column
    return given, columns
