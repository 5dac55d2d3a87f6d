"""Office Open XML (ECMA-376), Transitional and Strict."""

import posixpath
from array import array
from collections.abc import Sequence
from functools import lru_cache
from typing import IO
from zipfile import ZipFile

from demoweb.reading import limits
from demoweb.reading.cells import Span
from demoweb.reading.spreadsheets.survey import Attributes, Survey, is_percent_format, scan

_STRINGS = "xl/sharedstrings.xml"


class Xlsx:
    """Sheets are surveyed one at a time, as they are parsed."""

    def __init__(self, archive: ZipFile) -> None:
        self._archive = archive
        self._parts = {name.lower().replace("\\", "/"): name for name in archive.namelist()}
        links = self._elements("xl/_rels/workbook.xml.rels", "Relationship")
        targets = {link["Id"]: link["Target"] for _, link in links}
        self._sheets = [
            next((targets.get(link, "") for key, link in sheet.items() if key.endswith(":id")), "")
            for _, sheet in self._elements("xl/workbook.xml", "sheet")
        ]
        self._percent_styles = self._find_percent_styles()
        self._lengths = self._measure_strings()
        self._is_uncalculated = any(
            given.get("fullCalcOnLoad") in ("1", "true")
            for _, given in self._elements("xl/workbook.xml", "calcPr")
        )

    def survey(self, sheet: int) -> Survey:
        survey = Survey()
        row = column = -1
        style, shared = "", 0

        def on_element(name: str, given: Attributes) -> None:
            nonlocal row, column, style, shared
            if name == "c":
                style, column = given.get("s", "0"), column + 1
                shared += given.get("t") == "s"
                if address := given.get("r"):
                    letters = address.rstrip("0123456789")
                    row, column = int(address[len(letters) :]) - 1, _column(letters)
            elif name in ("v", "is", "f"):
                survey.reach(row, column)
                if name == "f":
                    survey.formulas += [Span(row, column, row, column)] * self._is_uncalculated
                elif style in self._percent_styles:
                    survey.percentages.append(Span(row, column, row, column))
            elif name == "row":
                row, column = int(given.get("r", row + 2)) - 1, -1

        scan(self._open_sheet(sheet), on_element)
        if shared * max(self._lengths, default=0) > limits.MOST_CHARACTERS:
            self._check_strings_shown(sheet)
        return survey

    def _open_sheet(self, sheet: int) -> IO[bytes]:
        target = self._sheets[sheet]
        folder = "/" if target.startswith("xl/") else "/xl"
        return self._open(posixpath.normpath(posixpath.join(folder, target))[1:])

    def _measure_strings(self) -> Sequence[int]:
        """The length of each shared string."""
        lengths = array("q")

        def on_element(name: str, given: Attributes) -> None:
            if name == "si":
                lengths.append(0)
                limits.check_cells(len(lengths))
            elif name == "sst":
                limits.check_cells(int(given.get("uniqueCount", 0)))

        def on_text(text: str) -> None:
            if lengths:
                lengths[-1] += len(text)

        if _STRINGS in self._parts:
            scan(self._open(_STRINGS), on_element, on_text)
        limits.check_characters(sum(lengths))
        return lengths

    def _check_strings_shown(self, sheet: int) -> None:
        """The parser copies a shared string into every cell that shows it."""
        is_shared, total = False, 0
        index: str | None = None

        def on_element(name: str, given: Attributes) -> None:
            nonlocal is_shared, index, total
            if index is not None:
                # The parser takes an index that it cannot read for the first string's.
                digits = index.strip()
                own = self._lengths[int(digits)] if digits.isdecimal() else 0
                total += own if digits == index and own else max(own, self._lengths[0])
                limits.check_characters(total)
            is_shared = given.get("t") == "s" if name == "c" else is_shared
            index = "" if is_shared and name == "v" else None

        def on_text(text: str) -> None:
            nonlocal index
            index = None if index is None else (index + text)[:100]

        scan(self._open_sheet(sheet), on_element, on_text)
        on_element("", {})

    def _find_percent_styles(self) -> set[str]:
        if "xl/styles.xml" not in self._parts:
            return set()
        codes, formats, section = {}, [], ""
        for name, given in self._elements(
            "xl/styles.xml", "numFmts", "numFmt", "cellStyleXfs", "cellXfs", "xf", "dxfs"
        ):
            if name not in ("numFmt", "xf"):
                section = name
            elif section == "numFmts":
                codes[int(given["numFmtId"])] = given.get("formatCode", "")
            elif section == "cellXfs":
                formats.append(int(given.get("numFmtId", 0)))
        return {str(i) for i, number in enumerate(formats) if is_percent_format(number, codes)}

    def _open(self, part: str) -> IO[bytes]:
        return self._archive.open(self._parts[part.lower()])

    def _elements(self, part: str, *names: str) -> list[tuple[str, Attributes]]:
        found = []

        def on_element(name: str, given: Attributes) -> None:
            if name in names:
                found.append((name, given))
                limits.check_shape(len(found))

        scan(self._open(part), on_element)
        return found


@lru_cache(maxsize=limits.MOST_COLUMNS)
def _column(letters: str) -> int:
    """0 for A, and 26 for AA."""
    number = 0
    for letter in letters.upper():
        number = 26 * number + ord(letter) - ord("A") + 1
    return number - 1
