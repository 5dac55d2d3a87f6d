"""A result's tables as a report prints them."""

from collections.abc import Sequence
from itertools import groupby

from demoweb.presenting.report.document import Band, Column, Table
from demoweb.presenting.tables import ShownTable

LEAST_BAND = 5
"""Leading text that stays the same for so many rows, on average, becomes a title over them."""
MOST_STUB = 4


def printed(table: ShownTable, label: str, title: str) -> Table:
    columns = [Column(h.quantity.label, h.gloss, h.is_number) for h in table.headings]
    lead = 0
    while lead < len(columns) - 2 and not columns[lead].is_number:
        runs = sum(1 for _ in groupby(row[: lead + 1] for row in table.rows))
        if table.headings[lead].key == "age" or runs * LEAST_BAND > len(table.rows):
            break
        lead += 1
    bands = [
        Band(
            " · ".join(f"{c.label}: {text}" for c, text in zip(columns, texts, strict=False)),
            [row[lead:] for row in rows],
        )
        for texts, rows in groupby(table.rows, lambda row: row[:lead])
    ]
    notes = [table.note] if table.note else []
    return Table(label, title, columns[lead:], bands, _stub(columns[lead:], bands), notes)


def _stub(columns: Sequence[Column], bands: Sequence[Band]) -> int:
    """The fewest leading columns that tell the rows of a band apart."""
    for count in range(1, min(MOST_STUB, len(columns) - 1) + 1):
        if all(len({(*row[:count],) for row in band.rows}) == len(band.rows) for band in bands):
            return count
    return 1
