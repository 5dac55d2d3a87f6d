"""The blank table that a user fills in for one input of a method."""

from demoweb.presenting.as_csv import csv_bytes
from demoweb.presenting.workbook.book import TEXT, Book
from methods.core.inputs import Input
from methods.core.language import Language


def blank_csv(spec: Input) -> bytes:
    return csv_bytes(spec.template())


def blank_workbook(spec: Input, language: Language) -> bytes:
    """Its labels are formatted as text, so that a spreadsheet leaves 5-9 alone."""
    book = Book()
    columns = [
        (heading, TEXT if heading in spec.keys else "General", cells)
        for heading, *cells in zip(*spec.template(), strict=True)
    ]
    book.add_table(language.text(spec.title), columns)
    return book.close()
