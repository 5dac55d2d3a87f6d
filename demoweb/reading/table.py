"""A file read as a tidy table, with an account of how."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace

import pandas as pd

from demoweb.reading.accounting import figures_outside
from demoweb.reading.caveats import caveats
from demoweb.reading.cells import Grid
from demoweb.reading.column_numbers import without_column_numbers
from demoweb.reading.corrections import corrected
from demoweb.reading.crossed import is_crossed, uncrossed
from demoweb.reading.data_browser import as_printed
from demoweb.reading.formats import read_grid
from demoweb.reading.layout import Layout, find_layout
from demoweb.reading.long_form import widened
from demoweb.reading.older_recipes import brought_up_to_date, fits
from demoweb.reading.parts import Part
from demoweb.reading.questions import Question
from demoweb.reading.recipe import Recipe
from demoweb.reading.tidying import Tidying
from methods.core.problems import Finding, Refusal


@dataclass(frozen=True)
class Table:
    frame: pd.DataFrame
    """Indexed by each row's number in the file. One row of a file may give several."""
    recipe: Recipe
    """With the choices filled in that read the file the same way again."""
    sheets: Sequence[str] = ()
    captions: Sequence[str] = ()
    notes: Sequence[Finding] = ()
    faults: Sequence[Finding] = ()
    """What must be settled before the table can be used at all."""
    bad_cells: Sequence[Finding] = ()
    """The first cells that are not what their column needs. They spoil only their own group."""
    questions: Sequence[Question] = ()
    """The faults that an answer settles."""
    parts: Sequence[Part] = ()

    @property
    def headings(self) -> dict[str, str]:
        return {name: heading for heading, name in reversed([*self.recipe.columns.items()]) if name}


def read_table(data: bytes, recipe: Recipe | None = None) -> Table:
    """Raises `Refusal` if there is no table to show. Lesser trouble is listed in the table."""
    return table_of(read_grid(data, recipe or Recipe()))


def table_of(grid: Grid) -> Table:
    """The table in a file's own cells, by the grid's recipe. The grid is left as it is."""
    grid, layout = _laid_out(corrected(grid))
    tidy = Tidying(layout, grid.recipe)
    # A number of rows binds only beside a first row, so filling that in could change the reading.
    header_row = grid.recipe.header_row if grid.recipe.header_rows else layout.header_row
    outside = figures_outside(grid.rows, layout.parts)
    return Table(
        tidy.frame,
        replace(tidy.recipe, header_row=header_row),
        grid.sheets,
        [*layout.titles, *layout.footnotes],
        [*caveats(layout), *grid.notes, *layout.notes, *outside, *tidy.notes],
        [*layout.faults, *tidy.faults, *(question.finding for question in tidy.questions)],
        tidy.bad_cells,
        tidy.questions,
        [*layout.parts, *tidy.parts],
    )


def _laid_out(whole: Grid) -> tuple[Grid, Layout]:
    """As the cells suggest, unless the recipe names the headings of a more literal reading."""
    grid = without_column_numbers(as_printed(whole))
    layout = _layout(grid, crossed=is_crossed(grid))
    recipe = brought_up_to_date(grid.recipe, layout)
    if not fits(recipe, layout):
        readings = [(whole, is_crossed(whole))] if grid is not whole else []
        if not (recipe.layout or layout.has_lines) and _has_one_row_of_headings(layout):
            readings.append((grid, False))
        for other, crossed in readings:
            with suppress(Refusal):
                if fits(other.recipe, literal := _layout(other, crossed=crossed)):
                    return other, literal
    return replace(grid, recipe=recipe), layout


def _layout(grid: Grid, *, crossed: bool) -> Layout:
    layout = uncrossed(grid) if crossed else find_layout(grid)
    return widened(replace(layout, multiplied=grid.multiplied), grid.recipe)


def _has_one_row_of_headings(layout: Layout) -> bool:
    headers = [part for part in layout.parts if part.kind == "header"]
    return all(part.first_row == part.last_row == layout.header_row for part in headers)
