"""A sheet of working: tables of cells, one below the other, before they are written to a file."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from enum import Enum, auto
from typing import Any

from xlsxwriter.utility import xl_rowcol_to_cell

from demoweb.presenting.workbook.terms import Operand, Span, Term, term
from methods.core.outputs import Quantity


class Look(Enum):
    TITLE = auto()
    NOTE = auto()
    GLOSS = auto()
    HEADING = auto()
    LABEL = auto()
    FIXED = auto()
    """A number that lays the sheet out, such as an age, or a published coefficient."""
    INPUT = auto()
    ITERATED = auto()
    FORMULA = auto()


@dataclass(frozen=True)
class Place:
    """Where a cell's figure stands in an input, among the options, or in the result."""

    table: str
    column: str
    labels: Mapping[str, Any] = field(default_factory=dict)


@dataclass(frozen=True)
class Cell:
    look: Look
    value: float | str
    formula: str = ""
    decimals: int | None = None
    """None shows as many as the number has."""
    thousands: bool = True
    place: Place | None = None
    is_count: bool = False


@dataclass
class Sheet:
    name: str
    from_elsewhere: bool = False
    """Whether the formulas that use its cells stand on another sheet."""
    cells: dict[tuple[int, int], Cell] = field(default_factory=dict)
    height: int = 0

    def put(self, row: int, column: int, cell: Cell) -> Term:
        """Returns the term by which a formula refers to the cell."""
        self.cells[row, column] = cell
        address = xl_rowcol_to_cell(row, column)
        if self.from_elsewhere:
            address = f"'{self.name}'!{address}"
        value = math.nan if isinstance(cell.value, str) else cell.value
        empty = not cell.formula and math.isnan(value)
        return Term(address, 0.0 if empty else value, empty=empty)

    def reserve(self, rows: int) -> int:
        """The first of so many new rows."""
        self.height += rows
        return self.height - rows

    def line(self, text: str, look: Look = Look.NOTE) -> None:
        self.put(self.reserve(1), 0, Cell(look, text))

    def table(self, title: str, labels: Sequence[str], heading: str = "") -> "Table":
        self.reserve(1)
        self.line(title, Look.TITLE)
        top = self.reserve(2 + len(labels)) + 2
        self.put(top - 1, 0, Cell(Look.HEADING, heading))
        for row, label in enumerate(labels, top):
            self.put(row, 0, Cell(Look.LABEL, label))
        return Table(self, top, len(labels))


@dataclass
class Table:
    sheet: Sheet
    top: int
    size: int
    width: int = 1

    def column(
        self, key: str, quantity: Quantity, places: Sequence[Place] = (), *, is_count: bool = False
    ) -> "Column":
        """A new column, to be filled in any order. `quantity` is translated already."""
        self.sheet.put(self.top - 2, self.width, Cell(Look.GLOSS, quantity.label))
        self.sheet.put(self.top - 1, self.width, Cell(Look.HEADING, key))
        self.width += 1
        return Column(self, self.width - 1, quantity, places, is_count)


@dataclass
class Column:
    """Assigning a term to a row writes a formula. Reading a row gives a reference to its cell."""

    table: Table
    index: int
    quantity: Quantity
    places: Sequence[Place | None]
    is_count: bool
    _references: dict[int, Term] = field(default_factory=dict)

    def __getitem__(self, row: int) -> Term:
        return self._references[row % self.table.size]

    def __contains__(self, row: int) -> bool:
        return row in self._references

    def __setitem__(self, row: int, formula: Operand) -> None:
        formula = term(formula)
        self._put(row, Look.FORMULA, formula.value, formula.text)

    def fill(self, formulas: Iterable[Operand | None]) -> "Column":
        """From the first row down. None leaves a row empty."""
        for row, formula in enumerate(formulas):
            if formula is not None:
                self[row] = formula
        return self

    def hold(self, values: Iterable[float], look: Look = Look.FIXED) -> "Column":
        for row, value in enumerate(values):
            self.hold_one(row, value, look)
        return self

    def hold_one(self, row: int, value: float, look: Look) -> None:
        self._put(row, look, float(value), "")

    def span(self, start: int = 0, stop: int | None = None) -> Span:
        return Span([self[row] for row in range(self.table.size)[start:stop]])

    def _put(self, row: int, look: Look, value: float, formula: str) -> None:
        row %= self.table.size
        cell = Cell(
            look,
            value,
            formula,
            None if look in (Look.INPUT, Look.FIXED) else self.quantity.decimals,
            self.quantity.thousands,
            self.places[row] if row < len(self.places) else None,
            self.is_count,
        )
        self._references[row] = self.table.sheet.put(self.table.top + row, self.index, cell)
