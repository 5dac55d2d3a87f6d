"""OpenDocument spreadsheets, where one element may stand for many rows or cells."""

from zipfile import ZipFile

from demoweb.reading import limits
from demoweb.reading.cells import Span
from demoweb.reading.spreadsheets.survey import Attributes, Survey, scan

CONTENT = "content.xml"
_VALUES = tuple(f"office:{kind}value" for kind in ("", "string-", "date-", "time-", "boolean-"))


class Ods:
    """The parser loads every sheet at once, so the limit on cells holds for them together."""

    def __init__(self, archive: ZipFile) -> None:
        self._sheets: list[Survey] = []
        self._cells_before = 0
        self._rows = self._columns = range(0)
        self._characters = self._copies = 0
        scan(archive.open(CONTENT), self._on_element, lambda text: self._count(len(text)))

    def survey(self, sheet: int) -> Survey:
        return self._sheets[sheet]

    def _on_element(self, name: str, given: Attributes) -> None:
        if name in ("table-cell", "covered-table-cell"):
            self._columns = _following(self._columns, given.get("table:number-columns-repeated"))
            self._on_cell(self._sheets[-1], given)
        elif name == "table-row":
            self._rows = _following(self._rows, given.get("table:number-rows-repeated"))
            self._columns, self._copies = range(0), 0
        elif name == "table":
            self._cells_before += sum(sheet.height * sheet.width for sheet in self._sheets[-1:])
            self._sheets.append(Survey())
            self._rows = range(0)
        elif name == "s":  # a run of spaces
            limits.check_shape(1, spaces := int(given.get("text:c", 1)))
            self._count(spaces)
        elif name in ("p", "tab", "line-break"):
            self._count(1)

    def _count(self, characters: int) -> None:
        """The parser copies a cell's text as often as the cell is repeated."""
        self._characters += max(characters, 0) * self._copies
        limits.check_characters(self._characters)

    def _on_cell(self, sheet: Survey, given: Attributes) -> None:
        self._copies = 0
        if given.keys().isdisjoint(("office:value-type", "table:formula", *_VALUES)):
            return
        top, left = self._rows[0], self._columns[0]
        sheet.reach(self._rows[-1], self._columns[-1])
        limits.check_cells(self._cells_before + sheet.height * sheet.width)
        self._copies = len(self._rows) * len(self._columns)
        self._count(sum(len(given.get(key, "")) for key in (*_VALUES[1:], "table:formula")))
        if given.get("office:value-type") == "percentage":
            sheet.percentages.append(Span(top, left, self._rows[-1], self._columns[-1]))
        down = int(given.get("table:number-rows-spanned", 1))
        across = int(given.get("table:number-columns-spanned", 1))
        if down > 1 or across > 1:
            sheet.merged.append(Span(top, left, top + down - 1, left + across - 1))


def _following(before: range, repeated: str | None) -> range:
    return range(before.stop, before.stop + int(repeated or 1))
