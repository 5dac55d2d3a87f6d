"""A last look at a layout: no row of figures may pass for a title or a footnote unremarked."""

from collections.abc import Sequence

from demoweb.reading.cells import Row, text_of
from demoweb.reading.facets import is_year
from demoweb.reading.numbers import is_number
from demoweb.reading.parts import Part, shown_runs
from methods.core.language import N_
from methods.core.problems import Finding, Problem

FIGURES_OUTSIDE = Problem(
    "figures_outside_table",
    N_(
        "These rows hold figures, but were read as titles or footnotes: {rows}. If they belong "
        "to the table, say where it starts (“header_row” in the recipe), or correct their labels."
    ),
)


def figures_outside(rows: Sequence[Row], parts: Sequence[Part]) -> list[Finding]:
    around = {
        number
        for part in parts
        if part.kind in ("title", "footnote")
        for number in range(part.first_row, part.last_row + 1)
    }
    found = [number for number in around if _holds_figures(rows[number - 1])]
    return [FIGURES_OUTSIDE(rows=shown_runs(found))] if found else []


def _holds_figures(row: Row) -> bool:
    """A row's first cell may number a footnote, and a year may date a title."""
    texts = [text for text in map(text_of, row) if text][1:]
    return any(is_number(text) and not is_year(text) for text in texts)
