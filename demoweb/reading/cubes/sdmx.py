"""SDMX-CSV 1.0 and 2.0: the dimensions, then OBS_VALUE, then the attributes.

Source: SDMX Technical Working Group, SDMX-CSV data message field guide.
"""

import re
from collections import Counter
from dataclasses import replace
from decimal import Decimal

import numpy as np

from demoweb.reading.cells import Cell, Grid
from demoweb.reading.cubes.codes import UNITS, labelled, unit_captions
from demoweb.reading.cubes.long_form import (
    BAD_FIGURE,
    FLAGS_LEFT_OUT,
    LONGEST_QUOTED,
    MISSING,
    SIGNS_MISSING,
    WRONG_LENGTH,
    figure,
    long_rows,
    tally,
)
from demoweb.reading.packed import Packed
from methods.core.language import N_
from methods.core.problems import Finding, Problem, Refusal

DELETES = Problem(
    "sdmx_deletes",
    N_(
        "Line {line} of the file deletes a figure, so the file is a list of changes. "
        "Download the data set itself."
    ),
)
ATTRIBUTES_LEFT_OUT = Problem(
    "sdmx_attributes_left_out",
    N_("These columns describe the figures, and were left out: {names}."),
)
MULTIPLIED = Problem(
    "sdmx_multiplied", N_("Figures were multiplied as the column UNIT_MULT says: by {factors:,}.")
)
ROWS_MOVED = Problem(
    "sdmx_rows_moved",
    N_(
        "Titles were put above the table: row {first} in messages is line 2 of the file, and so on."
    ),
)

_VALUE, _MULTIPLIER, _ACTION = "OBS_VALUE", "UNIT_MULT", "ACTION"
_FLOWS = ("DATAFLOW", "STRUCTURE_ID")
_FRAME = ("STRUCTURE", "STRUCTURE_NAME", _ACTION, "LAST UPDATE", "SERIES_KEY", "OBS_KEY", *_FLOWS)
"""The columns of the message itself, which are neither dimensions nor attributes."""
_FLAGS = ("OBS_STATUS", "OBS_FLAG")
_ALWAYS_DIMENSIONS = ("SEX", "AGE", "REF_AREA", "GEO", "TIME_PERIOD")
_NO_FIGURE = ("", "NaN", "#N/A", "NA", ":")
_MISSING_STATUSES = ("H", "L", "M", "O", "Q")  # of the code list CL_OBS_STATUS
_IDENTIFIER = re.compile(r"[A-Z][A-Z0-9_]*")
_CODE_AND_NAME = re.compile(r"(\S+?): (.*)", re.DOTALL)
_POWER = re.compile(r"-?\d{1,2}", re.ASCII)


def is_sdmx(grid: Grid) -> bool:
    ids = [_id(cell).upper() for cell in grid.rows[0]] if grid.rows else []
    if _VALUE not in ids or ids[0] in ("DATAFLOW", "STRUCTURE"):
        return _VALUE in ids
    return _MULTIPLIER in ids and not _is_taken_as_it_stands(grid, ids.index(_MULTIPLIER))


def _is_taken_as_it_stands(grid: Grid, multiplier: int) -> bool:
    """Whether the recipe does the multiplying itself, or names a column that multiplies nothing."""
    if max(grid.recipe.scale.values(), default=1) > 1:
        return True
    powers = (str(cell) for row in grid.rows[1:] for cell in row[multiplier : multiplier + 1])
    return grid.rows[0][multiplier] in grid.recipe.columns and set(powers) <= {"", "0"}


def read_sdmx(grid: Grid) -> Grid:
    message = _Message(grid)
    for line, action in zip(message.lines, message.codes(_ACTION), strict=True):
        if action == "D":
            raise Refusal(DELETES(line=line))
    figures, figure_notes = _figures(message, grid.recipe.delimiter)

    kept = message.dimensions()
    read = [labelled(message.heading(n), message.cells(n), message.meanings(n)) for n in kept]
    dimensions = [dimension for dimension, _ in read]
    units = [
        labelled(name, message.cells(name), message.meanings(name))[0]
        for name in UNITS
        if name in message.columns
    ]
    captions = [*message.titles(), *unit_captions(units)]
    used = {*kept, *_FRAME, *_FLAGS, *UNITS, _VALUE, _MULTIPLIER}
    left_out = [message.heading(n) for n in message.columns if n not in used and message.filled(n)]
    notes = [
        *grid.notes,
        *([ROWS_MOVED(first=len(captions) + 2)] if captions else []),
        *(note for _, own in read for note in own),
        *figure_notes,
        *([ATTRIBUTES_LEFT_OUT(names=left_out)] if left_out else []),
    ]
    rows = long_rows(captions, dimensions, _VALUE, figures)
    multiplied = any(note.code == MULTIPLIED.code for note in figure_notes)
    return replace(grid, rows=rows, notes=notes, multiplied=multiplied)


def _id(heading: Cell) -> str:
    """`SEX` of `SEX: Sex`, and `STRUCTURE` of `STRUCTURE[;]`."""
    return re.split(r"[:\[]", str(heading))[0].strip()


class _Message:
    """The columns by their identifiers in capitals, in any of the three ways to give names."""

    def __init__(self, grid: Grid) -> None:
        self._header = [str(cell) for cell in grid.rows[0]]
        self._rows = rows = Packed.of(grid.rows)
        self._body = np.flatnonzero(rows.having(bool))[1:]
        self.lines: list[int] = (self._body + 1).tolist()
        for row in self._body[rows.lengths[self._body] != len(self._header)].tolist():
            found = len(rows[row])
            raise Refusal(WRONG_LENGTH(line=row + 1, found=found, expected=len(self._header)))
        ids = [_id(heading).upper() for heading in self._header]
        value = ids.index(_VALUE)
        after_value = "".join(self._header[value + 1 : value + 2])
        self._names_in_cells = ":" in self._header[value]
        self._names_beside = (
            "STRUCTURE_NAME" in ids and bool(after_value) and not _IDENTIFIER.fullmatch(after_value)
        )
        self.columns: dict[str, int] = {}
        for index, name in enumerate(ids):
            if name in _FRAME or not (self._names_beside and (index - value) % 2):
                self.columns.setdefault(name, index)

    def heading(self, name: str) -> str:
        return _id(self._header[self.columns[name]])

    def cells(self, name: str) -> list[str]:
        return self._cells_at(self.columns.get(name, len(self._header)))

    def _cells_at(self, place: int) -> list[str]:
        cells: list[str] = self._rows.cells[self._rows.column(place, self._body)].tolist()
        return cells

    def filled(self, name: str) -> bool:
        return any(self.cells(name))

    def meanings(self, name: str) -> dict[str, tuple[str, str]]:
        """The code and the name of each distinct cell."""
        cells, beside = self.cells(name), self.columns.get(name, len(self._header)) + 1
        if self._names_beside and name not in _FRAME and beside < len(self._header):
            names = dict(zip(cells, self._cells_at(beside), strict=True))
            return {cell: (cell.strip(), str(own).strip()) for cell, own in names.items()}
        found = {cell: _CODE_AND_NAME.fullmatch(cell) for cell in dict.fromkeys(cells)}
        if self._names_in_cells or all(both for cell, both in found.items() if cell):
            return {cell: (b[1], b[2].strip()) if b else (cell, "") for cell, b in found.items()}
        return {cell: (cell.strip(), "") for cell in found}

    def codes(self, name: str) -> list[str]:
        meanings = self.meanings(name)
        return [meanings[cell][0] for cell in self.cells(name)]

    def dimensions(self) -> list[str]:
        """Also the data flow and the unit where they vary, since they then tell figures apart."""

        def is_dimension(name: str) -> bool:
            if name in (*_FLOWS, *UNITS) and len(set(self.cells(name))) > 1:
                return True
            if name in (*_FRAME, *_FLAGS, _MULTIPLIER):
                return False
            return name in _ALWAYS_DIMENSIONS or self.columns[name] < self.columns[_VALUE]

        return list(filter(is_dimension, self.columns))

    def titles(self) -> list[str]:
        flows = [flow for name in _FLOWS for flow in self.meanings(name).values() if flow[0]]
        if len(flows) != 1:
            return []
        ((flow, name),) = flows
        return [*filter(None, [name or self.cells("STRUCTURE_NAME")[0]]), f"Source: {flow}"]


def _figures(message: _Message, delimiter: str | None) -> tuple[list[Cell], list[Finding]]:
    """SDMX has no thousands marks, and a decimal comma only where commas do not part cells."""
    values = [value.strip() for value in message.cells(_VALUE)]
    has_commas = delimiter != "," and any("," in value for value in values)
    marks = str.maketrans(",.", ".,") if has_commas else {}
    statuses, others = map(message.codes, _FLAGS)
    powers = message.codes(_MULTIPLIER)
    figures: list[Cell] = []
    missing: Counter[str] = Counter()
    flags: Counter[str] = Counter()
    for line, value, status, other, power in zip(
        message.lines, values, statuses, others, powers, strict=True
    ):
        if value in _NO_FIGURE or status in _MISSING_STATUSES:
            missing[value if value in _NO_FIGURE else f"OBS_STATUS = {status}"] += 1
            figures.append(MISSING)
            continue
        number = figure(value.translate(marks))
        if number is not None and power not in ("", "0"):
            if not _POWER.fullmatch(power):
                raise Refusal(BAD_FIGURE(line=line, value=power[:LONGEST_QUOTED]))
            number = figure(str(Decimal(repr(number)).scaleb(int(power))))
        if number is None:
            raise Refusal(BAD_FIGURE(line=line, value=value[:LONGEST_QUOTED]))
        if flag := other or ("" if status == "A" else status):  # A is a normal value
            flags[flag] += 1
        figures.append(number)
    factors = sorted({10 ** int(power) for power in set(powers) if _POWER.fullmatch(power)} - {1})
    return figures, [
        *tally(SIGNS_MISSING, "signs", missing),
        *tally(FLAGS_LEFT_OUT, "flags", flags),
        *([MULTIPLIED(factors=factors)] if factors else []),
    ]
