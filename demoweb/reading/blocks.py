"""The blocks of a sheet: each a header, with titles above it and rows of data below."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from demoweb.reading.age_labels import read_age
from demoweb.reading.facets import is_note, is_total, is_year, mentions, sex_of
from demoweb.reading.headings import is_known, is_label_heading
from demoweb.reading.layout import is_units
from demoweb.reading.recipe import Recipe
from demoweb.reading.sheet import AREA_LINE, NUMBER, SIGN, TEXT, Sheet
from demoweb.reading.units import is_unit

DEEPEST_HEADER = 10


class Panel(NamedTuple):
    """Columns of labels and their columns of figures. Printed pages may stand side by side."""

    stubs: list[int]
    figures: list[int]


@dataclass
class Block:
    titles: list[int]
    header: list[int]
    body: list[int] = field(default_factory=list)
    """Rows of data, and the rows of words among them."""
    panels: list[Panel] = field(default_factory=list)


def find_blocks(sheet: Sheet, recipe: Recipe) -> list[Block]:
    blocks: list[Block] = []
    words: list[int] = []
    for row in sheet.rows:
        if not sheet.is_data[row]:
            words.append(row)
            continue
        last = _last_heading(sheet, words, row, None if blocks else recipe)
        if last is not None and blocks and _is_stray(sheet, words, blocks[-1]):
            sheet.is_data[words[0]] = True
        elif last is not None:
            blocks.append(Block(words[:last], [words[last]]))
            words = words[last + 1 :]
        if blocks:
            blocks[-1].body += [*words, row]
            words = []
        else:
            words.append(row)
    for block in blocks:
        block.panels = list(_panels(sheet, block, recipe.label_columns))
        _head_panels(sheet, block)
        _raise_header(sheet, block, recipe.header_row if block is blocks[0] else None, recipe)
    return [block for block in blocks if block.panels]


def _last_heading(sheet: Sheet, words: list[int], data: int, recipe: Recipe | None) -> int | None:
    """Which of the rows of words is the last that has headings over the figures of a row."""
    if not words:
        return None
    figures = sheet.figures[data] if sheet.figures[data].any() else sheet.kinds[data] == 0
    if recipe and recipe.header_row and recipe.header_rows:
        end = recipe.header_row + recipe.header_rows - 1
        return max((index for index, row in enumerate(words) if row < end), default=None)
    for index, row in reversed([*enumerate(words)]):
        over = np.count_nonzero(sheet.kinds[row, figures])
        if over >= min(2, max(1, figures.sum())) and not _is_aside(sheet, row):
            return index
    return None


def _is_stray(sheet: Sheet, words: list[int], block: Block) -> bool:
    """Whether a lone row of words is a spoilt row of data, and no new header."""
    row, header = words[0], block.header[0]
    texts = sheet.filled(row)
    like_header = texts[0] == sheet.filled(header)[0] or is_label_heading(texts[0])
    in_line = sheet.first[row] == sheet.first[block.body[-1]]
    return len(words) == 1 and in_line and not (like_header or any(map(_heads_figures, texts[1:])))


def _is_aside(sheet: Sheet, row: int) -> bool:
    line = sheet.line(row)
    return sheet.is_data[row] or is_note(line) or AREA_LINE.match(line) is not None


def _panels(sheet: Sheet, block: Block, given: int | None) -> Iterator[Panel]:
    data = [row for row in block.body if sheet.is_data[row]]
    kinds, texts = sheet.kinds[data], sheet.texts[data]
    used = np.flatnonzero(kinds.any(axis=0)).tolist()
    wordy = (kinds == TEXT).sum(axis=0) > (kinds >= SIGN).sum(axis=0)
    above = sheet.texts[[*block.titles[-DEEPEST_HEADER:], *block.header][::-1]]
    heading = {column: next(filter(None, above[:, column]), "") for column in used}

    count = 0 if _heads_figures(heading[used[0]]) else 1
    for index, column in enumerate(used):
        if wordy[column] or is_label_heading(heading[column]):
            count = index + 1
        elif _heads_figures(heading[column]) or not wordy[used[index + 1 : index + 2]].any():
            break
    count = given or count

    def repeats_stub(column: int) -> bool:
        same_heading = heading[column] and heading[column] == heading[used[0]]
        same_cells = wordy[column] and (texts[:, column] == texts[:, used[0]]).all()
        return bool(count and (same_cells or (same_heading and wordy[column] == wordy[used[0]])))

    starts = [0, *(i for i, column in enumerate(used) if i > count and repeats_stub(column))]
    for start, end in zip(starts, [*starts[1:], len(used)], strict=True):
        stubs, rest = used[start : start + count], used[start + count : end]
        stubs += [
            column
            for column in rest
            if len(starts) == 1
            and wordy[column]
            and NUMBER not in kinds[:, column]
            and not _heads_figures(heading[column])
        ]
        if figures := [column for column in rest if column not in stubs]:
            yield Panel(stubs, figures)


def _heads_figures(heading: str) -> bool:
    if is_label_heading(heading):
        return False
    return any(test(heading) for test in (is_known, is_total, is_year, sex_of, read_age))


def _head_panels(sheet: Sheet, block: Block) -> None:
    """`Males` and `Females`, each above the labels of its own panel, head that panel's figures."""
    if len(block.panels) < 2 or not block.titles or not block.panels[0].stubs:
        return
    row, corners = block.titles[-1], [panel.stubs[0] for panel in block.panels]
    texts = sheet.texts[row, corners].tolist()
    if texts == sheet.filled(row) and len(set(texts)) == len(texts):
        firsts = [panel.figures[0] for panel in block.panels]
        for cells in (sheet.texts, sheet.kinds):
            cells[row, firsts + corners] = cells[row, corners + firsts]


def _raise_header(sheet: Sheet, block: Block, top: int | None, recipe: Recipe) -> None:
    """Take rows from the titles into the header, for as long as they head the figures."""
    while block.titles and block.panels and len(block.header) < DEEPEST_HEADER:
        row = block.titles[-1]
        if not (row >= top - 1 if top else _belongs_to_header(sheet, block, row, recipe)):
            return
        block.header.insert(0, block.titles.pop())


def _belongs_to_header(sheet: Sheet, block: Block, row: int, recipe: Recipe) -> bool:
    figures = [column for panel in block.panels for column in panel.figures]
    stubs = block.panels[0].stubs
    over = [text for text in sheet.texts[row, figures] if text]
    stub = " ".join(filter(None, sheet.texts[row, stubs]))
    stubs_headed = sheet.kinds[np.ix_(block.header, stubs)].any()
    if _is_aside(sheet, row):
        return False
    below = [tuple(column) for column in sheet.texts[np.ix_(block.header, figures)].T]
    incomplete = len(set(below)) < len(below) or not all(map(any, below))
    adjacent = block.header[0] == row + 1
    if not over and stubs_headed and mentions(stub, "by"):
        return False
    if not over:
        return (incomplete or not stubs_headed) and len(stub.split()) < 5 and is_label_heading(stub)
    if all(is_unit(text) or mentions(text, "continued") for text in over):
        return False
    if stub and adjacent and (sheet.texts[row, stubs] == sheet.texts[block.header[0], stubs]).all():
        return True
    # A title that was cut at its commas runs on from a long first cell.
    if recipe.delimiter == "," and stubs_headed and len(stub.split()) > 4:
        return False
    if incomplete:
        return adjacent or len(over) > 1 or not stubs_headed
    if not stub:
        return adjacent and (bool(stubs) or len(over) > 1)
    # In a text file, a title with a comma in it has several cells too.
    in_cells = recipe.delimiter != "," or len(over) > 1 or is_label_heading(stub)
    return (not stubs_headed and in_cells) or is_units(sheet.filled(block.header[0]))
