"""A result's tables as a report prints them."""

from collections.abc import Sequence
from itertools import groupby

from demoweb.presenting.report.document import Band, Column, Table
from demoweb.presenting.tables import ShownTable

LEAST_BAND = 5
"""Leading text that stays the same for so many rows, on average, becomes a title over them."""
MOST_STUB = 4
LEAST_CROSSED, MOST_ACROSS = 40, 8


def printed(table: ShownTable, label: str, title: str) -> Table:
    columns = [
        Column(h.quantity.label, h.gloss, h.is_number, h.key.endswith(("_lower", "_upper")))
        for h in table.headings
    ]
    notes = [table.note] if table.note else []
    if crossed := _crossed(table):
        return Table(label, title, *crossed, 1, notes)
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
    return Table(label, title, columns[lead:], bands, _stub(columns[lead:], bands), notes)


def _crossed(table: ShownTable) -> tuple[list[Column], list[Band]] | None:
    """A long, narrow table by two keys, with a column for each value of the one that is text."""
    keys, measures = table.headings[:2], table.headings[2:]
    pairs = {(row[0], row[1]) for row in table.rows} if measures else set()
    texts = [at for at, key in enumerate(keys) if not key.is_number and key.key != "age"]
    if not (texts and LEAST_CROSSED <= len(table.rows) == len(pairs)):
        return None
    across, down = texts[0], 1 - texts[0]
    names, stubs = (list(dict.fromkeys(row[at] for row in table.rows)) for at in (across, down))
    is_grid = len(names) * len(stubs) == len(pairs)
    if not (is_grid and len(measures) < len(names) <= MOST_ACROSS):
        return None
    rows = {(row[across], row[down]): row for row in table.rows}
    stub = Column(keys[down].quantity.label, keys[down].gloss, keys[down].is_number)
    bands = [
        Band(
            ", ".join(filter(None, [measure.quantity.label, measure.gloss])),
            [[each, *(rows[name, each][place] for name in names)] for each in stubs],
        )
        for place, measure in enumerate(measures, 2)
    ]
    return [stub, *(Column(name, is_number=True) for name in names)], bands


def _stub(columns: Sequence[Column], bands: Sequence[Band]) -> int:
    """The fewest leading columns that tell the rows of a band apart."""
    for count in range(1, min(MOST_STUB, len(columns) - 1) + 1):
        if all(len({(*row[:count],) for row in band.rows}) == len(band.rows) for band in bands):
            return count
    return 1
