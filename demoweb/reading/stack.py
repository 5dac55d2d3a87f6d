"""The blocks of a sheet that make up one table, and an account of everything around them."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cached_property
from itertools import compress, filterfalse, takewhile

import numpy as np

from demoweb.reading.blocks import find_blocks
from demoweb.reading.cells import Grid, slug
from demoweb.reading.column import column_letters
from demoweb.reading.facets import is_note, is_whole
from demoweb.reading.headings import declared_columns, name_of
from demoweb.reading.layout import (
    NO_HEADER,
    TOO_MANY_CELLS,
)
from demoweb.reading.packed import Packed
from demoweb.reading.pages import Page, Stretch
from demoweb.reading.parts import Part, rectangles, runs, shown, shown_runs
from demoweb.reading.sex_lines import spell_out_sexes
from demoweb.reading.sheet import AREA_LINE, Sheet
from demoweb.reading.units import says_percent
from demoweb.reading.vocabulary import WORDS
from methods.core.language import N_
from methods.core.problems import Finding, Problem, Refusal

ROWS_LEFT_OUT = Problem(
    "rows_left_out",
    N_("These rows have no figures, or belong to another table, and were left out: {rows}."),
)
COLUMNS_LEFT_OUT = Problem(
    "columns_without_place",
    N_("These columns lack the heading, age or year of the others, and were left out: {columns}."),
)

_LAST_WORDS = re.compile(r"(.+?)(?: ?\(([^()]+)\)|(?:,| [-–—]) ?([^ ,]+))")


class Stack:
    """The first table by age, or else the first of all, with the later blocks of its shape."""

    def __init__(self, grid: Grid) -> None:
        self.grid, recipe = grid, grid.recipe
        self._rows = rows = Packed.of(grid.rows)
        if not rows.lengths.any():
            raise Refusal(NO_HEADER())
        top = recipe.header_row
        self.sheet = sheet = Sheet(rows, range(top + (recipe.header_rows or 1) - 1 if top else 0))
        blocks = find_blocks(sheet, recipe)
        words = [row for row in sheet.rows if not sheet.is_data[row]]
        marks = {mark[0] for row in words if (mark := re.match(r"\d(?!\d)", sheet.line(row)))}
        pages = [page for block in blocks if (page := Page(sheet, block, grid, marks)).headings]
        if not pages or (top and pages[0].block.header[0] != top - 1):
            raise Refusal(NO_HEADER(row=top))
        main = pages[0] if top else max(pages, key=lambda page: page.by_age)
        alike = [
            page
            for index, page in enumerate(pages)
            if (page.stub_names == main.stub_names and index >= pages.index(main))
            or (page.stub_headings, page.paths) == (main.stub_headings, main.paths)
        ]
        # A block has no column for a sex or an age of which it has nobody.
        expected = ({"sex"} & {facet for page in alike for facet in page.facets}) | (
            {"age"} & main.facets
        )
        alike = [
            page if expected <= page.facets else Page(sheet, page.block, grid, marks, expected)
            for page in alike
        ]
        self.pages = [page for page in alike if page.headings and page.facets == alike[0].facets]
        kept = {page.block.header[0] for page in self.pages}
        self.others = [page for page in pages if page.block.header[0] not in kept]
        if not self.pages:
            raise Refusal(NO_HEADER(row=top))
        self.stretches: list[list[Stretch]] = []
        self.idle: list[int] = []
        for page, lines in zip(self.pages, self._announcements(), strict=True):
            stretches, idle = page.stretches()
            stretches[0].lines[:0] = lines
            self.stretches.append(stretches)
            self.idle += idle
        spell_out_sexes([stretch for own in self.stretches for stretch in own])

    def _announcements(self) -> list[list[str]]:
        """For each block, the lines above it and atop its header that set it apart."""
        above = [self._lines_above(page) for page in self.pages]
        areas = [line for line in above[0] if AREA_LINE.match(line)]
        shared = set(above[0]).intersection(*above[1:]) - set(areas)
        lines = [[line for line in own if line not in shared] for own in above]
        # The first block has the table's titles above it too.
        most = max(map(len, lines[1:]), default=0)
        if areas:
            lines[0] = lines[0][lines[0].index(areas[0]) :]
        else:
            lines[0] = lines[0][-most:] if most else []
        tops = [_spanning(page) for page in self.pages]
        for page, own, top in zip(self.pages, lines, tops, strict=True):
            if top and len(set(tops)) > 1 and name_of(top) not in declared_columns():
                own.append(top)
                page.headings = {
                    column: replace(heading, measure=heading.measure[1:])
                    for column, heading in page.headings.items()
                }
        return lines

    def _lines_above(self, page: Page) -> list[str]:
        sheet, rows = self.sheet, page.block.titles
        if rows and rows[0] and sheet.is_data[rows[0] - 1]:
            # Lines that touch the block above are its footnotes, if others follow a gap.
            touching = runs(rows)[0][1] - rows[0] + 1
            rows = rows[touching:] or rows
        rows = sorted({*rows} - {*self._empty_areas(page)})
        cells = (sheet.filled(row) for row in rows if not self._is_footnote(row))
        lines = (" ".join(dict.fromkeys(filterfalse(_is_filler, own))) for own in cells)
        return list(filter(None, map(_without_continuation, lines)))

    def _empty_areas(self, page: Page) -> list[int]:
        """The lines of areas that are announced above a block, but have none of their own."""
        rows, line = page.block.titles, self.sheet.line
        areas = [row for row in rows if AREA_LINE.match(line(row))]
        last = max((row for row in rows if row in areas or is_whole(line(row))), default=0)
        return [row for row in rows if areas and areas[0] <= row < last]

    def _is_footnote(self, row: int) -> bool:
        line = self.sheet.line(row)
        return not AREA_LINE.match(line) and (is_note(line) or bool(self.sheet.figures[row].any()))

    def refuse_overlong_rows(self) -> None:
        """In a text file, a cell beyond the header means that the row's cells have shifted."""
        lengths, delimiter = self._rows.lengths, self.grid.recipe.delimiter
        for page in self.pages if delimiter else ():
            width = int(lengths[page.block.header].max())
            beyond = self.sheet.kinds[page.data, width:].any(axis=1)
            for row in compress(page.data, np.ravel(beyond)):
                place = {"row": row + 1, "found": int(lengths[row]), "expected": width}
                raise Refusal(TOO_MANY_CELLS(**place, delimiter=delimiter))

    @cached_property
    def titles(self) -> list[int]:
        """Without a row of the columns' codes, which is as wide as the header."""
        main = self.pages[0]
        wide = max(len(main.columns), 5)
        return [row for row in main.block.titles if len(self.sheet.filled(row)) <= wide]

    @cached_property
    def footnotes(self) -> list[int]:
        sheet, first = self.sheet, self.pages[0].block.header[0]
        headers = {row for page in self.others for row in page.block.header}
        after = [row for row in sheet.rows if row > self.pages[-1].block.body[-1]]
        last = takewhile(lambda row: not (sheet.is_data[row] or row in headers), after)
        among = [row for row in self.idle if is_note(sheet.line(row))]
        between = [row for page in self.pages for row in page.block.titles if row > first]
        return sorted({*among, *filter(self._is_footnote, between), *last})

    @cached_property
    def left_out(self) -> list[int]:
        used = {*self.titles, *(row for page in self.pages[1:] for row in page.block.titles)}
        used |= {row for page in self.pages for row in (*page.block.header, *page.block.body)}
        empty = [row for page in self.pages for row in self._empty_areas(page)]
        return sorted((set(self.sheet.rows) - used | {*self.idle, *empty}) - set(self.footnotes))

    def notes(self) -> Iterator[Finding]:
        if self.left_out:
            yield ROWS_LEFT_OUT(rows=shown_runs(row + 1 for row in self.left_out))
        unplaced = [
            f"{column_letters(column + 1)} {' / '.join(path)}".strip()
            for page in self.pages
            for column, path in zip(page.columns, page.paths, strict=True)
            if column not in page.headings
        ]
        if unplaced:
            yield COLUMNS_LEFT_OUT(columns=shown([*dict.fromkeys(unplaced)]))

    def parts(self) -> list[Part]:
        def numbers(indexes: Sequence[int]) -> list[int]:
            return [index + 1 for index in indexes]

        everything = range(1, self.sheet.cells.shape[1] + 1)
        parts = []
        for page in self.pages:
            block, data = page.block, numbers(page.data)
            stubs = [column for panel in block.panels for column in panel.stubs]
            parts += rectangles("title", numbers(block.titles), everything)
            parts += rectangles("header", numbers(block.header), numbers([*stubs, *page.columns]))
            parts += rectangles("labels", numbers(block.body), numbers(stubs))
            parts += rectangles("values", data, numbers([*page.headings]))
            parts += rectangles("ignored", data, numbers([*{*page.columns} - {*page.headings}]))
        parts += rectangles("footnote", numbers(self.footnotes), everything)
        return parts + rectangles("ignored", numbers(self.left_out), everything)


def _without_continuation(line: str) -> str:
    """`Table 1 (continued)` is `Table 1` again."""
    found = _LAST_WORDS.fullmatch(line)
    return found[1] if found and slug(found[2] or found[3]) in WORDS["continued"] else line


def _is_filler(text: str) -> bool:
    return slug(text) in WORDS["continued"] or (says_percent(text) and len(text.split()) == 2)


def _spanning(page: Page) -> str:
    """The heading that stands over all of a block's figures, if one does."""
    tops = {heading.measure[:1] for heading in page.headings.values()}
    return "".join(tops.pop()) if len(tops) == 1 and len(page.block.header) > 1 else ""
