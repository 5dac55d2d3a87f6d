"""Text files: CSV with any common separator and encoding, and cells pasted from a spreadsheet."""

import codecs
import csv
import io
import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import chain, islice

from demoweb.reading import limits
from demoweb.reading.aligned import ends_in_figure, is_figure, split_aligned
from demoweb.reading.cells import Grid
from demoweb.reading.packed import Packed
from demoweb.reading.recipe import DELIMITERS, Recipe
from methods.core.language import N_
from methods.core.problems import Problem, Refusal

NOT_A_TABLE = Problem(
    "not_a_table",
    N_("This file is not a table that can be read. Save it as CSV or as an Excel workbook."),
)
WRONG_ENCODING = Problem(
    "wrong_encoding", N_("The file is not in the encoding {encoding}. Choose another.")
)
ENCODING_ASSUMED = Problem(
    "encoding_assumed",
    N_("The file was read as Western European text. If accents look wrong, choose its encoding."),
)
OPEN_QUOTE = Problem(
    "open_quote", N_("A quotation mark opens here and is never closed. Close or remove it.")
)

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x19\x1c-\x1f]")
_OTHER_FORMATS = re.compile(
    r"""\s*(?:%PDF|\{\\rtf|<(?:\?xml|!doctype|html|table|meta|head)\b|\[?\s*\{\s*"|(?-i:ID;P(?:WXL|\s)))""",
    re.IGNORECASE,
)
"""Web pages, JSON and SYLK, some of which offices name `.xls`."""
_SEPARATOR_LINE = re.compile(r'"?sep=(.)"?[,;\t]*(?=[\r\n])', re.IGNORECASE)
_UNSPLIT = re.compile(r"\d[;\t|]|[;\t|]\d|\S {2,}[\d.]+$")
"""A figure that still clings to its neighbour."""
_SAMPLED_LINES, _SAMPLED_CHARACTERS = 300, 200_000


def decode(data: bytes, encoding: str | None) -> tuple[str, str]:
    """The text, and its encoding: as marked, else UTF-8, else that of Windows in the West."""
    for candidate in [encoding] if encoding else _likely_encodings(data):
        try:
            text = data.decode(candidate).removeprefix("\ufeff").rstrip("\x1a\0")
        except UnicodeError:
            continue
        sample = text[:4096]
        if _OTHER_FORMATS.match(sample) or len(_CONTROL.findall(sample)) > len(sample) / 20:
            raise Refusal(NOT_A_TABLE())
        return text, candidate
    raise Refusal(WRONG_ENCODING(encoding=encoding) if encoding else NOT_A_TABLE())


def _likely_encodings(data: bytes) -> list[str]:
    for mark, encoding in _MARKS.items():
        if data.startswith(mark):
            return [encoding]
    start = data[:200]
    for encoding, zeros, letters in (
        ("le", start[1::2], start[::2]),
        ("be", start[::2], start[1::2]),
    ):
        if zeros.count(0) > 0.8 * len(zeros) and not letters.count(0):
            return [f"utf-16-{encoding}"]
    return ["utf-8", "cp1252", "latin-1"]


def read_delimited(data: bytes, recipe: Recipe) -> Grid:
    text, encoding = decode(data, recipe.encoding)
    limits.check_shape(max(text.count("\n"), text.count("\r")))
    delimiter = recipe.delimiter
    if stated := _SEPARATOR_LINE.match(text):
        text = text[stated.end() :]
        delimiter = delimiter or (stated[1] if stated[1] in DELIMITERS else None)
    delimiter = delimiter or _likely_delimiter(text)
    rows = _split(text, delimiter) if delimiter else split_aligned(_lines(text))
    assumed = recipe.encoding is None and not encoding.startswith("utf")
    return Grid(
        rows,
        replace(recipe, encoding=encoding, delimiter=delimiter),
        notes=[ENCODING_ASSUMED()] if assumed else [],
    )


def _lines(text: str) -> Iterator[str]:
    # StringIO would hold four bytes for each character.
    return io.TextIOWrapper(io.BytesIO(text.encode()), encoding="utf-8", newline="")


def _reader(lines: Iterable[str], delimiter: str) -> Iterator[list[str]]:
    return csv.reader(lines, delimiter=delimiter, skipinitialspace=True)


def _likely_delimiter(text: str) -> str | None:
    """The delimiter that sets the figures apart, or None if only spaces do."""
    lines = list(islice(_lines(text[:_SAMPLED_CHARACTERS]), _SAMPLED_LINES))
    fits = {delimiter: _fit(lines, delimiter) for delimiter in DELIMITERS}
    best = max(fits, key=fits.__getitem__)
    with_figures, split = fits[best]
    spaced = sum(map(ends_in_figure, lines))
    is_aligned = spaced > 2 * with_figures and (best == "," or spaced > split)
    return None if is_aligned else best


def _fit(lines: list[str], delimiter: str) -> tuple[int, int]:
    """How many rows a delimiter splits cleanly into figures, and how many it splits at all."""
    rows: list[list[str]] = []
    with suppress(csv.Error):
        rows.extend(row for row in _reader(lines, delimiter) if len(row) > 1)
    clean = [row for row in rows if any(map(is_figure, row)) and not any(map(_UNSPLIT.search, row))]
    return len(clean), len(rows)


def _split(text: str, delimiter: str) -> Packed:
    limits.check_cells(text.count(delimiter))
    return Packed.of(_closed_rows(text, delimiter))


def _closed_rows(text: str, delimiter: str) -> Iterator[list[str]]:
    # A quotation mark that was left open swallows this added row.
    rows = _reader(chain(_lines(text), ["\0"]), delimiter)
    number, last = 0, None
    try:
        for row in rows:
            if last is not None:
                yield last
            number, last = number + 1, row
    except csv.Error:
        raise Refusal(OPEN_QUOTE(row=number + 1)) from None
    if last != ["\0"]:
        raise Refusal(OPEN_QUOTE(row=number))
