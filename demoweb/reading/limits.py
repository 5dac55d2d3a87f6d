"""How large a table may be. Readers check these before they spend the memory."""

from methods.core.language import N_
from methods.core.problems import Problem, Refusal

MEGABYTE = 2**20
MOST_BYTES = 500 * MEGABYTE
"""Of a file, and of what a gzip file unpacks to."""
MOST_WORKBOOK_BYTES = 1000 * MEGABYTE
"""Unpacked: the XML of a workbook is several times as long as the same table in CSV."""
MOST_CHARACTERS = 200_000_000
"""In the cells of a workbook, which stores a text once however many cells show it."""
MOST_ROWS = 3_000_000
MOST_COLUMNS = 16_384
MOST_CELLS = 30_000_000

FILE_TOO_LARGE = Problem(
    "file_too_large",
    N_("The file is larger than {megabytes:,} MB. Split it, for example by year or by region."),
)
UNPACKS_TOO_LARGE = Problem(
    "unpacks_too_large",
    N_(
        "Unpacked, the file is larger than {megabytes:,} MB. "
        "Split it, for example by year or by region."
    ),
)
OVER_ROW_LIMIT = Problem(
    "over_row_limit",
    N_("The table has more than {most:,} rows. Split it, for example by year or by region."),
)
OVER_COLUMN_LIMIT = Problem(
    "over_column_limit", N_("The file has more than {most:,} columns. Keep those that you need.")
)
OVER_CELL_LIMIT = Problem(
    "over_cell_limit",
    N_(
        "The table spans too many cells: more than {most:,}. Split it, or remove "
        "the columns that you do not need and any stray cell far from the others."
    ),
)
OVER_TEXT_LIMIT = Problem(
    "over_text_limit",
    N_(
        "The cells of the workbook hold more than {most:,} characters. Remove the columns of "
        "long text, or save the table as CSV."
    ),
)


def check_characters(characters: int) -> None:
    if characters > MOST_CHARACTERS:
        raise Refusal(OVER_TEXT_LIMIT(most=MOST_CHARACTERS))


def check_size(size: int) -> None:
    if size > MOST_BYTES:
        raise Refusal(FILE_TOO_LARGE(megabytes=MOST_BYTES // MEGABYTE))


def check_unpacked(size: int, most: int) -> None:
    if size > most:
        raise Refusal(UNPACKS_TOO_LARGE(megabytes=most // MEGABYTE))


def check_cells(cells: int) -> None:
    if cells > MOST_CELLS:
        raise Refusal(OVER_CELL_LIMIT(most=MOST_CELLS))


def check_shape(rows: int, columns: int = 1) -> None:
    """Empty cells count too, since the table is held as a rectangle."""
    if rows > MOST_ROWS:
        raise Refusal(OVER_ROW_LIMIT(most=MOST_ROWS))
    if columns > MOST_COLUMNS:
        raise Refusal(OVER_COLUMN_LIMIT(most=MOST_COLUMNS))
    check_cells(rows * columns)
