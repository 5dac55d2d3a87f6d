"""The working of `child-mortality`, in each of its variants."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace

import numpy as np

from demoweb.presenting.workbook.layout import Column, Table
from demoweb.presenting.workbook.terms import (
    AND,
    AVERAGE,
    IF,
    ISNUMBER,
    NOT_AVAILABLE,
    Term,
    added,
    or_dash,
)
from demoweb.presenting.workbook.working.child_model import Brass, Finder, Model, Position
from demoweb.presenting.workbook.working.child_reports import reports
from demoweb.presenting.workbook.working.desk import Desk, titled
from methods.core.ages import Ages
from methods.core.coefficients import coefficients
from methods.core.language import N_
from methods.core.outputs import Quantity
from methods.core.result import SUMMARY
from methods.mortality.child.compute import OLDER_MOTHERS
from methods.mortality.child.multipliers import CHILD_AGE, PACKAGE

TABLE = "estimates"
Coefficients = Mapping[int, Mapping[str, Term]]
"""For each group of mothers, by its first age."""


def build(desk: Desk) -> None:
    options = desk.options
    brass = options.variant == "brass"
    settings = desk.settings(
        mean_age=options.mean_age if brass or options.variant == "palloni-heligman" else None,
        median_age=options.median_age if brass else None,
        survey_date=options.survey_date,
    )
    counted = reports(desk)
    known = settings | counted.ratios
    rows = desk.computed(TABLE)
    ages = Ages(rows["age"], rows["n"])
    mothers = ages.lower.tolist()
    multipliers, model = _multipliers(desk, mothers, known), Model(desk)

    table = desk.by_age(desk.wording.table_title(TABLE), ages)

    def column(key: str) -> Column:
        return desk.figure(table, TABLE, key, ages)

    dead = column("proportion_dead").fill(or_dash(counted.proportion_dead(age)) for age in mothers)
    k = column("multiplier").fill(multipliers)
    column("child_age").hold(CHILD_AGE[age] for age in mothers)
    q = column("q0_x")
    for row in range(len(ages)):
        product = k[row] * dead[row]
        q[row] = or_dash(IF(AND(k[row] > 0, product < 1), product, NOT_AVAILABLE))
    column("lx").fill(or_dash(1 - cell) for cell in q.span().cells)

    placed = {"years_before": column("years_before").fill(_dates(desk, mothers, known))}
    if "survey_date" in known:
        years = placed["years_before"]
        placed["reference_date"] = column("reference_date").fill(
            known["survey_date"] - years[row] if row in years else None for row in range(len(ages))
        )
    table = desk.by_age(desk.say(N_("The estimates in the model life tables")), ages)
    finder = Finder(desk, table)
    modelled = {row: CHILD_AGE[age] for row, age in enumerate(mothers) if CHILD_AGE[age] in model.q}
    positions = {row: finder.find(row, q[row], model.q[age]) for row, age in modelled.items()}
    placed |= {key: column(key) for key in ("level", "alpha")}
    for row, age in modelled.items():
        placed["level"][row] = or_dash(positions[row].read(model.levels))
        placed["alpha"][row] = or_dash(model.alpha(q[row], age))
    _indices(desk, model, column, positions, placed["alpha"])
    _summarise(desk, model, table, placed, [age in options.summary_ages for age in mothers])


def _multipliers(desk: Desk, mothers: Sequence[int], known: Mapping[str, Term]) -> list[Term]:
    options = desk.options
    if options.variant == "brass":
        entries = [options.entry if age < OLDER_MOTHERS else options.older_entry for age in mothers]
        tables = {entry: Brass(desk, entry, known[entry]) for entry in dict.fromkeys(entries)}
        return [tables[entry].multiplier(age) for entry, age in zip(entries, mothers, strict=True)]
    title = N_("Coefficients of the multipliers")
    if options.variant == "sullivan":
        rows = _published(desk, title, "child_sullivan", "ab").values()
        lines = dict(zip(options.mothers, rows, strict=True))
        return [lines[age]["a"] + lines[age]["b"] * known["p2_p3"] for age in mothers]
    names = "abc" if options.variant == "trussell" else "abcd"
    lines = dict(_published(desk, title, "child_regressions", names, options.variant))
    factors = dict(zip(names[1:], ("p1_p2", "p2_p3", "mean_age"), strict=False))
    return [
        added([lines[age]["a"], *(lines[age][c] * known[name] for c, name in factors.items())])
        for age in mothers
    ]


def _dates(desk: Desk, mothers: Sequence[int], known: Mapping[str, Term]) -> list[Term | None]:
    """Brass and Sullivan borrow Trussell's, which need the youngest mothers and stop at 50."""
    if "p1_p2" not in known:
        return []
    variant = "palloni-heligman" if desk.options.variant == "palloni-heligman" else "trussell"
    lines = _published(desk, N_("Coefficients of the dates"), "child_regressions", "efg", variant)
    return [
        line["e"] + line["f"] * known["p1_p2"] + line["g"] * known["p2_p3"]
        if (line := lines.get(age))
        else None
        for age in mothers
    ]


def _published(desk: Desk, title: str, file: str, names: str, variant: str = "") -> Coefficients:
    rows = coefficients(PACKAGE, file)
    if variant:
        rows = rows[(rows["variant"] == variant) & (rows["family"] == desk.options.model_family)]
    ages = Ages(rows["age"].to_numpy(), np.full(len(rows), 5.0))
    table = desk.coefficients.table(titled(desk.say(title), variant), ages.labels.tolist(), "age")
    columns = {name: table.column(name, Quantity("")).hold(rows[name]) for name in names}
    return {
        age: {name: column[row] for name, column in columns.items()}
        for row, age in enumerate(ages.lower.tolist())
    }


def _indices(
    desk: Desk,
    model: Model,
    column: Callable[[str], Column],
    positions: Mapping[int, Position],
    alpha: Column,
) -> None:
    """What each level, or each alpha, implies at the ages by which estimates are compared."""

    def q(row: int, age: int) -> Term:
        if desk.options.conversion == "level":
            return positions[row].read(model.q[age])
        return model.q_at_alpha(alpha[row], age)

    e0, q0_1, q0_5, q1_5, l2 = map(column, ("e0", "q0_1", "q0_5", "q1_5", "l2"))
    for row, position in positions.items():
        e0[row] = or_dash(position.read(model.e0))
        q0_1[row], q0_5[row] = or_dash(q(row, 1)), or_dash(q(row, 5))
        q1_5[row] = or_dash(1 - (1 - q0_5[row]) / (1 - q0_1[row]))
        l2[row] = or_dash(1 - q(row, 2))


def _summarise(
    desk: Desk, model: Model, table: Table, placed: Mapping[str, Column], chosen: Sequence[bool]
) -> None:
    """Means over the chosen groups of mothers that have a usable estimate."""
    usable = placed["level" if desk.options.conversion == "level" else "alpha"]
    rows = [row for row, is_chosen in enumerate(chosen) if is_chosen]
    results, means = desk.results(), {}
    for key, cells in placed.items():
        if all(row in cells for row in rows):
            kept = cells
            if cells is not usable:
                label = N_("{name}, if it enters the summary")
                kept = desk.step(
                    table, f"{key}*", label, cells.quantity.decimals, name=cells.quantity.label
                )
                kept.quantity = replace(kept.quantity, thousands=False)
                for row in rows:
                    kept[row] = or_dash(IF(ISNUMBER(usable[row]), cells[row], NOT_AVAILABLE))
            mean = or_dash(AVERAGE(*(kept[row] for row in rows)))
            means[key] = desk.figure(results, SUMMARY, key).fill([mean])
    position = Finder(desk, results).find(0, means["level"][0], model.levels)
    _indices(
        desk, model, lambda key: desk.figure(results, SUMMARY, key), {0: position}, means["alpha"]
    )
