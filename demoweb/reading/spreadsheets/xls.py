"""Binary Excel workbooks, BIFF5 and BIFF8. Source: [MS-XLS], section 2.4."""

import struct
from bisect import bisect_left
from collections.abc import Iterator, Sequence
from itertools import accumulate

from demoweb.reading import limits
from demoweb.reading.cells import Span
from demoweb.reading.spreadsheets.compound_file import read_stream
from demoweb.reading.spreadsheets.survey import Survey, is_percent_format

_EOF, _PASSWORD, _SHEET, _STYLE, _FORMAT, _STRINGS = 0x0A, 0x2F, 0x85, 0xE0, 0x41E, 0xFC
_DIMENSIONS, _RUN_OF_NUMBERS, _CONTINUE, _SHARED_LABEL = 0x200, 0xBD, 0x3C, 0xFD
_CELLS = (0x06, 0xD6, 0xFD, 0x203, 0x204, 0x205, 0x27E)
"""Formula, RString, LabelSst, Number, Label, BoolErr, RK. Each opens with row, column, style."""
_BIFF8 = b"\x00\x06"


class Xls:
    """The parser loads every sheet at once, so the limit on cells holds for them together."""

    def __init__(self, data: bytes) -> None:
        self._stream = read_stream(data, ("workbook", "book"))
        self._is_biff8 = self._stream[4:6] == _BIFF8
        starts, formats, codes = [], [], {}
        strings: list[bytes] = []
        before = 0
        for kind, body in self._records(0):
            before = before if kind == _CONTINUE else kind
            if kind == _CONTINUE and before == _STRINGS:
                strings.append(body)
            elif kind == _SHEET:
                starts.append(_number(body[:4]))
            elif kind == _STYLE:
                formats.append(_number(body[2:4]))
            elif kind == _FORMAT:
                codes[_number(body[:2])] = self._format_code(body)
            elif kind == _STRINGS:
                limits.check_cells(_number(body[4:8]))
                strings = [body[8:]]
            elif kind == _PASSWORD:
                raise ValueError("The workbook is encrypted.")
        self._percent_styles = {i for i, f in enumerate(formats) if is_percent_format(f, codes)}
        self._lengths, self._characters = list(string_lengths(strings)), 0
        self._sheets, cells = [], 0
        for start in starts:
            self._sheets.append(sheet := self._survey(start))
            limits.check_cells(cells := cells + sheet.height * sheet.width)

    def survey(self, sheet: int) -> Survey:
        return self._sheets[sheet]

    def _survey(self, start: int) -> Survey:
        survey = Survey()
        for kind, body in self._records(start):
            if kind == _DIMENSIONS:
                top, end, left, right = struct.unpack_from(
                    "<IIHH" if len(body) > 12 else "<4H", body
                )
                if top > end or left > right:
                    raise ValueError("The sheet ends before it starts.")
                limits.check_shape(end, right)
            elif kind in _CELLS or kind == _RUN_OF_NUMBERS:
                if kind == _SHARED_LABEL:
                    # The parser copies a shared string into every cell that shows it.
                    index = _number(body[6:10])
                    self._characters += sum(self._lengths[index : index + 1])
                    limits.check_characters(self._characters)
                row, first = struct.unpack_from("<HH", body)
                places = range(4, len(body) - 2, 6) if kind == _RUN_OF_NUMBERS else [4]
                for column, place in enumerate(places, first):
                    survey.reach(row, column)
                    if _number(body[place : place + 2]) in self._percent_styles:
                        survey.percentages.append(Span(row, column, row, column))
        return survey

    def _records(self, position: int) -> Iterator[tuple[int, bytes]]:
        while position + 4 <= len(self._stream):
            kind, length = struct.unpack_from("<HH", self._stream, position)
            if kind == _EOF:
                return
            position += 4 + length
            yield kind, self._stream[position - length : position]

    def _format_code(self, body: bytes) -> str:
        if not self._is_biff8:
            return body[3:].decode("latin-1")
        return body[5:].decode("utf-16-le" if body[4] & 1 else "latin-1", "replace")


def string_lengths(records: Sequence[bytes]) -> Iterator[int]:
    """Of the shared strings. Where one runs into the next record, a byte says its width anew."""
    data, ends = b"".join(records), [*accumulate(map(len, records))]
    position = 0
    while position + 3 <= len(data):
        length, flags = struct.unpack_from("<HB", data, position)
        yield length
        position += 3
        trailer = 0
        for flag, size, unit in ((8, 2, 4), (4, 4, 1)):  # runs of formats, then phonetic data
            if flags & flag:
                trailer += unit * _number(data[position : position + size])
                position += size
        while length and position < len(data):
            end, width = ends[bisect_left(ends, position)], 1 + (flags & 1)
            taken = min(length, (end - position) // width)
            position, length = position + taken * width, length - taken
            if length:
                flags, position = _number(data[end : end + 1]), end + 1
        position += trailer


def _number(data: bytes) -> int:
    return int.from_bytes(data, "little")
