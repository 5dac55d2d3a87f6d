"""The published tables that `child-mortality` reads, and formulas that interpolate in them."""

from typing import NamedTuple

from demoweb.presenting.workbook.layout import Column, Table
from demoweb.presenting.workbook.terms import (
    EXP,
    IF,
    INDEX,
    LN,
    MATCH,
    MAX,
    MIN,
    NOT_AVAILABLE,
    Span,
    Term,
    or_dash,
)
from demoweb.presenting.workbook.working.desk import Desk, titled
from methods.core.coefficients import coefficients
from methods.core.language import N_
from methods.core.outputs import Quantity
from methods.mortality.child.levels import MODEL_AGES, STANDARD_E0, model_levels
from methods.mortality.child.multipliers import PACKAGE
from methods.mortality.child.options import ENTRIES


class Position(NamedTuple):
    """A row of a table, and the share of the way to the next one."""

    row: Term
    share: Term

    def read(self, span: Span) -> Term:
        here = INDEX(span, self.row)
        return here + self.share * (INDEX(span, self.row + 1) - here)


class Finder:
    """Two columns of a table of working, in which each row finds its position."""

    def __init__(self, desk: Desk, table: Table) -> None:
        self._row = desk.step(table, "i", N_("Row among the coefficients"), 0)
        self._share = desk.step(table, "f", N_("Share of the way to the next row"), 4)

    def find(self, row: int, wanted: Term, span: Span) -> Position:
        """Dashes, if `wanted` lies beyond the column."""
        last = span.cells[-1]
        rising = last.value > span.cells[0].value
        found = MIN(MATCH(wanted + 0, span, 1 if rising else -1), len(span.cells) - 1)
        self._row[row] = or_dash(
            IF(wanted > last if rising else wanted < last, NOT_AVAILABLE, found)
        )
        here, following = INDEX(span, self._row[row]), INDEX(span, self._row[row] + 1)
        self._share[row] = or_dash((wanted - here) / (following - here))
        return Position(self._row[row], self._share[row])


class Brass:
    """Brass's table of multipliers, entered by one index."""

    def __init__(self, desk: Desk, entry: str, index: Term) -> None:
        published = coefficients(PACKAGE, "child_brass_multipliers").sort_values(entry)
        label = desk.say(ENTRIES[entry])
        title = titled(desk.say(N_("Brass's multipliers")), label)
        table = desk.coefficients.table(title, [str(row + 1) for row in range(len(published))])
        guide = table.column(entry, Quantity(label)).hold(published[entry])
        self._columns = {
            name: table.column(name, Quantity("")).hold(published[name])
            for name in published.columns
            if name.startswith("k_")
        }
        working = desk.sheet.table(title, [""])
        held = desk.step(working, entry, N_("Index, held within the table"), 4)
        held[0] = MIN(guide[-1], MAX(guide[0], index))
        self._position = Finder(desk, working).find(0, held[0], guide.span())

    def multiplier(self, mothers: int) -> Term:
        return self._position.read(self._columns[f"k_{mothers}"].span())


class Model:
    """A family of model life tables, level by level, and its standard for the logits."""

    def __init__(self, desk: Desk) -> None:
        details = desk.wording.result.details.of(desk.group)
        family, sex, family_label, sex_label = (
            details[name][0] for name in ("family", "sex", "family_label", "sex_label")
        )
        model = model_levels(family, sex)
        title = titled(*map(desk.say, (N_("Model life tables"), family_label, sex_label)))
        table = desk.coefficients.table(title, [str(row + 1) for row in range(len(model.levels))])
        self.levels, self.e0 = (
            table.column(key, desk.wording.quantity("estimates", key)).hold(values).span()
            for key, values in (("level", model.levels), ("e0", model.e0))
        )
        self.q = {
            age: _q(desk, table, age).hold(q).span()
            for age, q in zip(MODEL_AGES, model.q, strict=True)
        }
        title = desk.say(
            N_("Standard for the logits: life expectancy of {years}"), years=STANDARD_E0
        )
        table = desk.coefficients.table(title, [""])
        self.standard = {
            age: _q(desk, table, age).hold([q])[0]
            for age, q in zip(MODEL_AGES, model.standard, strict=True)
        }

    def alpha(self, q: Term, age: int) -> Term:
        return _logit(q) - _logit(self.standard[age])

    def q_at_alpha(self, alpha: Term, age: int) -> Term:
        return 1 / (1 + EXP(-2 * (alpha + _logit(self.standard[age]))))


def _q(desk: Desk, table: Table, age: int) -> Column:
    return desk.step(table, f"q({age})", N_("Probability of dying by age {age}"), 5, age=str(age))


def _logit(q: Term) -> Term:
    return LN(q / (1 - q)) / 2
