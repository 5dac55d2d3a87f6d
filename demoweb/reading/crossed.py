"""Tables laid out for print, with populations in the header or in blocks, brought to tidy rows."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from demoweb.reading.blocks import Panel
from demoweb.reading.cells import Grid
from demoweb.reading.column import Column
from demoweb.reading.facets import TOTAL, is_total, is_whole
from demoweb.reading.header import SPAN_ASSUMED, doubtful_spans
from demoweb.reading.layout import (
    Layout,
    is_units,
    numbered,
)
from demoweb.reading.long_form import VALUE, spread_measures
from demoweb.reading.measures import measure_heading, shortest_headings, unheaded_measure
from demoweb.reading.pages import Page
from demoweb.reading.parts import shown
from demoweb.reading.sections import MEASURE, UNIT, announced
from demoweb.reading.sex_lines import doubtful_measures, doubtful_sexes
from demoweb.reading.stack import Stack
from demoweb.reading.units import says_percent, speaks_of_thousands
from methods.core.arrays import Array
from methods.core.language import N_
from methods.core.problems import Finding, Problem, Refusal

FROM_HEADINGS = Problem(
    "read_from_headings", N_("These were read from the headings, and became columns: {names}.")
)
FROM_LINES = Problem(
    "read_from_lines", N_("The rows were labelled by the lines above them: {labels}.")
)
NAME_INFERRED = Problem(
    "name_inferred",
    N_(
        "No heading says what these figures are, so their name was taken from the title or from "
        "the column beside them. If they count only some persons or events, rename them "
        "(“columns” in the recipe)."
    ),
)
LABELS_REPEATED = Problem(
    "labels_filled_down", N_("Labels that are given once were repeated in the rows below them.")
)
UNITS_DIFFER = Problem(
    "units_differ",
    N_(
        "Only some of the tables on this sheet are in thousands. Read one at a time "
        "(“header_row” and “last_row” in the recipe)."
    ),
)

SAMPLED_ROWS = 300
_ROW, _COLUMN, _CELL = "#row", "#column", "#cell"
Facets = Mapping[str, str]


def is_crossed(grid: Grid) -> bool:
    """Whether the start of the grid shows more than one row of headings over plain columns."""
    recipe = grid.recipe
    if recipe.layout or recipe.label_columns or (recipe.header_rows or 1) > 1:
        return recipe.layout != "plain"
    sample = grid.rows[: (recipe.header_row or 0) + SAMPLED_ROWS]
    try:
        table = Stack(replace(grid, rows=sample))
    except Refusal:
        return False
    page = table.pages[0]
    header = [row for row in page.block.header if not is_units(page.sheet.filled(row))]
    return bool(
        len(header) > 1
        or (page.facets - {"residence"} and not _is_tidy_by_sex(table))
        or len(page.block.panels) > 1
        or any(other.paths != page.paths for other in table.pages)
        or (page.sheet.figures[header].any() and not page.by_age)
        or (page.by_age and page.stubs_given_once())
        or any(stretch.lines for own in table.stretches for stretch in own)
        or (table.others and page.by_age and page.block.body[-1] + 1 not in table.sheet.rows)
    )


def _is_tidy_by_sex(table: Stack) -> bool:
    """Methods take columns `male` and `female`, unless a title says what else they count."""
    page, titles = table.pages[0], [table.sheet.line(row) for row in table.titles]
    headings = [" ".join(path) if titles else " ".join(path).lower() for path in page.paths]
    return (
        sorted(headings) in (["female", "male"], ["female", "male", "total"])
        and page.by_age
        and unheaded_measure(titles, ()) == VALUE
    )


def uncrossed(grid: Grid) -> Layout:
    stack = Stack(grid)
    stack.refuse_overlong_rows()
    main, sheet = stack.pages[0], stack.sheet
    stretches = [stretch for own in stack.stretches for stretch in own]
    said = announced([stretch.lines for stretch in stretches], _name_of_whole(main))
    said_of = {row: own for each, own in zip(stretches, said, strict=True) for row in each.rows}
    titles = [sheet.line(row) for row in stack.titles]
    inferred: set[str] = set()
    chunks = list(_facts(stack, said_of, titles, inferred))
    facts = {name: np.concatenate([chunk[name] for chunk in chunks]) for name in chunks[0]}

    rows, across = facts.pop(_ROW), facts.pop(_COLUMN)
    figures = replace(Column.of(VALUE, rows, facts.pop(_CELL)), across=across)
    measures = Column.of(MEASURE, rows, facts.pop(MEASURE))
    labels = [Column.of(heading, rows, cells) for heading, cells in facts.items()]
    columns, faults = spread_measures(labels, measures, figures)
    stubs = dict(zip(_stub_headings(main), main.stub_names, strict=True))
    differing = list(_differing_units(stack))
    doubts = [*doubtful_measures(sheet, stretches, said)]
    spans = [*doubtful_spans(sheet, main.block.header, main.columns, grid.merged)]
    doubts += [span for span in spans if span.code != SPAN_ASSUMED.code]
    # A recipe that renames the blocks' column has said what their lines are.
    if grid.recipe.columns.get("area", "area") == "area":
        doubts += doubtful_sexes(sheet, stretches, said)
    lines = [] if differing else [line for stretch in stretches for line in stretch.lines]
    return Layout(
        header_row=main.block.header[0] + 1,
        columns=columns,
        written=[column.heading for column in columns],
        titles=titles,
        footnotes=[*dict.fromkeys(map(sheet.line, stack.footnotes))],
        notes=[
            *_notes(main, said),
            *(NAME_INFERRED(column=heading) for heading in sorted(inferred)),
            *(span for span in spans if span.code == SPAN_ASSUMED.code),
            *stack.notes(),
        ],
        parts=stack.parts(),
        labels={column.heading: stubs.get(column.heading, "") for column in labels},
        faults=[*faults, *differing, *doubts],
        block_titles=stretches[0].lines,
        has_lines=len(stretches) > 1 or bool(stretches[0].lines),
        asides=[*sheet.texts[main.block.header].ravel(), *lines],
    )


def _differing_units(stack: Stack) -> Iterator[Finding]:
    """One factor serves a whole column, so a block cannot have a unit of its own."""
    first, *later = (
        any(speaks_of_thousands(stack.sheet.line(row)) for row in page.block.titles)
        for page in stack.pages
    )
    for_all = first and not any(map(speaks_of_thousands, stack.stretches[0][0].lines))
    for page, own in zip(stack.pages[1:], later, strict=True):
        if own != first and not for_all:
            yield UNITS_DIFFER(row=page.block.header[0] + 1)
            return


def _name_of_whole(page: Page) -> str:
    """The area of a first block that no line announces: `National` in its header, or a number."""
    texts = (text for path in page.paths for text in path)
    return next((text for text in texts if is_whole(text) and not is_total(text)), "#1")


def _stub_headings(page: Page) -> list[str]:
    written = zip(numbered(page.stub_headings), page.block.panels[0].stubs, strict=True)
    return [text or f"#{column + 1}" for text, column in written]


def _facts(
    stack: Stack, said_of: Mapping[int, Facets], titles: Sequence[str], inferred: set[str]
) -> Iterator[dict[str, Array]]:
    """For each panel, one entry for each of its cells: the labels, the measure and the place.

    Measures that no heading names are added to `inferred`.
    """
    pages, main = stack.pages, stack.pages[0]
    facets = [*next(iter(main.headings.values())).facets]
    measures = shortest_headings([h.measure for page in pages for h in page.headings.values()])
    default = unheaded_measure(titles, measures.values())
    # What the first block's own title names does not hold for a block with another title.
    titled_apart = unheaded_measure(stack.stretches[0][0].lines, ()) != VALUE
    for page in pages:
        said = [said_of[row] for row in page.data]
        above = [page.sheet.line(row) for row in page.block.titles]
        if titled_apart and above:
            default = unheaded_measure(above, measures.values())
        in_percent = any(map(says_percent, above or titles))
        kinds = [(own.get(MEASURE, ""), bool(own.get(UNIT, in_percent))) for own in said]
        codes, distinct = pd.factorize(pd.Series(kinds))
        for panel in page.block.panels:
            columns = [column for column in panel.figures if column in page.headings]
            headings = [page.headings[column] for column in columns]
            down, across = _cells_in_order(page, panel, len(columns))
            chunk: dict[str, Array] = {}
            for name in (name for name in said[0] if name not in (MEASURE, UNIT)):
                heading = f"{name}_of_block" if name in (*facets, *page.stub_names) else name
                chunk[heading] = _objects([own[name] for own in said])[down]
            for heading, cells in zip(_stub_headings(main), page.labels(panel).T, strict=True):
                chunk[heading] = cells[down]
            for facet in facets:
                chunk[facet] = _objects([h.facets.get(facet, TOTAL) for h in headings])[across]
            named = [
                [measure_heading(measures[h.measure], line, default, percent) for h in headings]
                for line, percent in distinct
            ]
            inferred |= {
                name
                for (line, _), own in zip(distinct, named, strict=True)
                for name, heading in zip(own, headings, strict=True)
                if name == default != VALUE and not line and measures[heading.measure] != name
            }
            chunk[MEASURE] = _objects(named)[codes[down], across]
            rows, places = np.array(page.data)[down], np.array(columns, dtype=int)[across]
            yield chunk | {
                _ROW: rows + 1,
                _COLUMN: places + 1,
                _CELL: page.sheet.cells[rows, places],
            }


def _cells_in_order(page: Page, panel: Panel, width: int) -> tuple[Array, Array]:
    """Each population's ages stay together, whichever way they run."""
    filled = page.sheet.kinds[np.ix_(page.data, [*panel.stubs, *panel.figures])].any(axis=1)
    rows, columns = np.flatnonzero(filled), np.arange(width)
    down, across = np.meshgrid(rows, columns, indexing="xy" if "age" in page.stub_names else "ij")
    return down.ravel(), across.ravel()


def _notes(main: Page, said: Sequence[Facets]) -> Iterator[Finding]:
    if main.facets:
        yield FROM_HEADINGS(names=sorted(main.facets))
    if labels := [*dict.fromkeys(filter(None, (" ".join(each.values()) for each in said)))]:
        yield FROM_LINES(labels=shown(labels))
    if main.stubs_given_once():
        yield LABELS_REPEATED()


def _objects(values: Sequence[object]) -> Array:
    return np.array(values, dtype=object)
