"""A block with its header understood, and its rows sorted into stretches of one population."""

from collections import Counter
from collections.abc import Collection
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from demoweb.reading.age_labels import says_years
from demoweb.reading.blocks import Block, Panel
from demoweb.reading.cells import Grid, slug
from demoweb.reading.compound_headings import Path
from demoweb.reading.facets import TOTAL, is_note, is_total, mentions, sex_of, unmarked
from demoweb.reading.header import Heading, paths, read_header
from demoweb.reading.headings import holds_ages, name_of
from demoweb.reading.sections import after_total, closing_totals, leading_totals
from demoweb.reading.sheet import Sheet
from demoweb.reading.vocabulary import WORDS
from methods.core.arrays import Array


@dataclass
class Stretch:
    lines: list[str]
    """What announces it."""
    rows: list[int] = field(default_factory=list)


class Page:
    def __init__(
        self,
        sheet: Sheet,
        block: Block,
        grid: Grid,
        footnotes: Collection[str],
        expected: Collection[str] = (),
    ) -> None:
        self.sheet, self.block = sheet, block
        self.data = [row for row in block.body if sheet.is_data[row]]
        stubs = block.panels[0].stubs
        pieces = (dict.fromkeys(sheet.texts[block.header, column]) for column in stubs)
        self.stub_headings = [unmarked(" ".join(filter(None, own)), footnotes) for own in pieces]
        self.stub_names = [
            _facet_of(heading, sheet.texts[self.data, column])
            for heading, column in zip(self.stub_headings, stubs, strict=True)
        ]
        self.columns = [column for panel in block.panels for column in panel.figures]
        merged = [span for span in grid.merged if span.top in block.header]
        self.paths: list[Path] = [
            path
            for panel in block.panels
            for path in paths(sheet, block.header, panel.figures, merged, footnotes)
        ]
        about_age = any(mentions(text, "age") for text in self.stub_headings)
        headings = read_header(self.paths, self.stub_names, expected, about_age=about_age)
        self.headings: dict[int, Heading] = {
            column: heading
            for column, heading in zip(self.columns, headings, strict=True)
            if heading
        }
        self.facets = {facet for heading in self.headings.values() for facet in heading.facets}

    @property
    def by_age(self) -> bool:
        return "age" in self.facets or "age" in self.stub_names

    def stretches(self) -> tuple[list[Stretch], list[int]]:
        """Also the rows of words that announce nothing."""
        sheet, leading = self.sheet, self.leading_totals()
        stubs = self.block.panels[0].stubs
        if self._closing_totals:
            return self._closed_stretches(), []
        labels = [tuple(row) for row in sheet.texts[np.ix_(self.data, stubs)]]
        has_sections = "age" in self.stub_names or len(set(labels)) < len(labels)
        stretches, idle = [Stretch([])], []
        for row in self.block.body:
            if sheet.is_data[row] and row not in leading:
                stretches[-1].rows.append(row)
                continue
            line = sheet.texts[row, stubs[-1]] if row in leading else sheet.line(row)
            if row in leading or (_announces(line) and (has_sections or sex_of(line))):
                if stretches[-1].rows:
                    stretches.append(Stretch([]))
                stretches[-1].lines.append(unmarked(line))
                stretches[-1].rows += [row] if row in leading else []
            else:
                idle.append(row)
        return stretches, idle

    @cached_property
    def _closing_totals(self) -> dict[int, str]:
        """The rows that end a block and name it, each with that name."""
        if self.stub_names != ["age"] or len(self.data) < len(self.block.body):
            return {}
        labels = self.sheet.texts[self.data, self.block.panels[0].stubs[0]].tolist()
        return {self.data[i]: after_total(labels[i]) for i in closing_totals(labels)}

    def _closed_stretches(self) -> list[Stretch]:
        """What follows the last block, such as a grand total, is of all the blocks."""
        stretches, rows = [], []
        for row in self.data:
            rows.append(row)
            if row in self._closing_totals:
                stretches.append(Stretch([self._closing_totals[row]], rows))
                rows = []
        return stretches + [Stretch([TOTAL], rows)] * bool(rows)

    def leading_totals(self) -> dict[int, str]:
        if self._closing_totals:
            return dict.fromkeys(self._closing_totals, TOTAL)
        facet = self.stub_names[-1] if self.stub_names else ""
        if facet not in ("age", "sex") or len(self.stub_names) > 1:
            return {}
        labels = self.sheet.texts[self.data, self.block.panels[0].stubs[-1]].tolist()
        return {self.data[index]: label for index, label in leading_totals(labels, facet).items()}

    def labels(self, panel: Panel) -> Array:
        """The stubs of each row of data, with the labels that are given once repeated."""
        labels: Array = self.sheet.texts[np.ix_(self.data, panel.stubs)]
        if leading := self.leading_totals():
            own = zip(self.data, labels[:, -1], strict=True)
            labels[:, -1] = [leading.get(row, label) for row, label in own]
        begins = np.zeros(len(labels), dtype=bool)
        for index in self.stubs_given_once():
            filled = labels[:, index] != ""
            # A label ends where the one to its left does.
            last = np.maximum.accumulate(np.where(filled | begins, np.arange(len(filled)), 0))
            # A grand total under the last block is not that block's.
            alone = filled.sum() > 1 and labels[-1, -1] not in labels[:-1, -1]
            closes = is_total(labels[-1, -1]) and (alone or is_total(labels[-2, -1]))
            closes &= not filled[-1]
            labels[:, index] = labels[last, index]
            begins[1:] |= labels[1:, index] != labels[:-1, index]
            labels[-1, index] = "" if closes else labels[-1, index]
        for row in np.flatnonzero((labels == "").any(axis=1)).tolist():
            written = [label for label in labels[row] if label]
            if len(written) == 1 and is_total(written[0]):
                labels[row] = written[0]
        return labels

    def stubs_given_once(self) -> list[int]:
        """The outer stubs whose labels stand only in the first of their rows."""
        stubs, names = self.block.panels[0].stubs, self.stub_names
        inner = names.index("age") if "age" in names else len(stubs) - 1
        inner = max(inner, names.index("sex")) if {"age", "sex"} <= set(names) else inner
        return [
            index
            for index in range(inner)
            if names[index] not in WORDS["remark"]
            and _is_given_once(self.sheet.texts[self.data, stubs[index]] != "")
        ]


def _facet_of(heading: str, texts: Array) -> str:
    labels = Counter(texts)
    # Among the ages may stand the names of many more areas, but each only once.
    among_areas = any(map(says_years, labels)) and holds_ages(heading, texts.tolist())
    if among_areas or holds_ages(heading, list(labels)):
        return "age"
    sexes = Counter(sex for label in labels.elements() if (sex := sex_of(label)))
    by_sex = sexes["male"] and sexes["female"] and sexes.total() >= len(texts) / 2
    return "sex" if by_sex else name_of(heading)


def _announces(line: str) -> bool:
    return not is_note(line) and slug(line) not in WORDS["continued"]


def _is_given_once(filled: Array) -> bool:
    followed_by_blank = filled[:-1] & ~filled[1:]
    return bool(filled[0] and followed_by_blank.sum() > filled.sum() / 2)
