"""What is learnt of a sheet, whatever the workbook's format."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import IO
from xml.parsers import expat

from demoweb.reading import limits
from demoweb.reading.cells import Span

Attributes = Mapping[str, str]

_BUILT_IN_PERCENT_FORMATS = (9, 10)
_LITERAL = re.compile(r'"[^"]*"|[\\_*].|\[[^\]]*\]')


@dataclass
class Survey:
    height: int = 0
    width: int = 0
    percentages: list[Span] = field(default_factory=list)
    merged: list[Span] = field(default_factory=list)
    """Only those that the parser does not give."""
    formulas: list[Span] = field(default_factory=list)
    """Only in a workbook that asks to be calculated when it is opened."""

    def reach(self, row: int, column: int) -> None:
        """Take in a filled cell, and refuse the sheet as soon as it is too large."""
        if row >= self.height or column >= self.width:
            self.height, self.width = max(self.height, row + 1), max(self.width, column + 1)
            limits.check_shape(self.height, self.width)


def is_percent_format(number: int, codes: Mapping[int, str]) -> bool:
    """Whether an Excel number format multiplies by 100. A % in quotation marks does not."""
    if number in codes:
        return "%" in _LITERAL.sub("", codes[number])
    return number in _BUILT_IN_PERCENT_FORMATS


def scan(
    file: IO[bytes],
    on_element: Callable[[str, Attributes], None],
    on_text: Callable[[str], None] | None = None,
) -> None:
    """Report each XML element by its name without a prefix, in constant memory."""

    def refuse_entity(*_: object) -> None:
        raise ValueError("No spreadsheet declares entities.")

    parser = expat.ParserCreate()
    parser.StartElementHandler = lambda name, given: on_element(name.rpartition(":")[2], given)
    parser.CharacterDataHandler = on_text
    parser.EntityDeclHandler = refuse_entity
    parser.buffer_text = True
    with file:
        while chunk := file.read(limits.MEGABYTE):
            parser.Parse(chunk)
    parser.Parse(b"", True)
